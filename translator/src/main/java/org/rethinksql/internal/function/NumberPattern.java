package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.function.NumberLayout.Symbol;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** The functions to_char and to_number for numbers. */
final class NumberPattern {
    private static final int DOUBLE_DIGITS = 15;
    private static final int REAL_DIGITS = 6;

    private NumberPattern() {}

    static String toChar(Call call) {
        SqlType type = call.type(0);
        int significant = type.variant() == Variant.REAL ? REAL_DIGITS : DOUBLE_DIGITS;
        return NumberWriter.write(
                call.cached(call.text(1), NumberLayout::new),
                (Number) call.value(0),
                type.kind().isFloating() ? significant : Integer.MAX_VALUE,
                call.environment().has(SqlMode.Choice.POSTGRESQL_NUMBERS));
    }

    /** PostgreSQL drops the digits that the layout has no place for. Outside its mode they are an error. */
    static @Nullable BigDecimal toNumber(Call call) {
        NumberLayout layout = call.cached(call.text(1), NumberLayout::new);
        if (call.environment().has(SqlMode.Choice.POSTGRESQL_NUMBERS)) {
            return layout.source.isEmpty() ? null : NumberReader.read(layout, call.text(0), false);
        }
        return isPlain(layout) ? byDigits(layout, call.text(0)) : NumberReader.read(layout, call.text(0), true);
    }

    /** Whether the digits, the point and a minus in the text can only belong to the number. */
    private static boolean isPlain(NumberLayout layout) {
        return Stream.of(Symbol.BRACKETS, Symbol.SHIFT, Symbol.EXPONENT, Symbol.ROMAN)
                        .noneMatch(layout::has)
                && layout.items.stream()
                        .noneMatch(item ->
                                item.symbol() == Symbol.TEXT && item.text().matches("[-0-9.]"));
    }

    /** Reads the digits wherever they stand. */
    private static BigDecimal byDigits(NumberLayout layout, String text) {
        String digits = text.replaceAll("[^0-9.]", "");
        if (digits.matches("\\d+\\.?\\d*|\\.\\d+")) {
            BigDecimal value = new BigDecimal(digits);
            if (value.scale() <= layout.places && Arithmetic.exponent(value) < layout.whole) {
                return text.contains("-") ? value.negate() : value;
            }
        }
        throw NumberReader.misfit(layout, text);
    }
}
