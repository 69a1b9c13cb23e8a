package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.util.stream.IntStream;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.NumberLayout.Item;
import org.rethinksql.internal.function.NumberLayout.Symbol;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.Values;

/** Reads one number from text as PostgreSQL's to_number does: each item of the layout takes about one character. */
final class NumberReader {
    private final NumberLayout layout;
    private final int[] text;
    private final StringBuilder digits = new StringBuilder();
    private int at;
    private int count;
    private int places = -1;

    /** A plus or a minus once one is found, and until then 0. */
    private int sign;

    private NumberReader(NumberLayout layout, String text) {
        this.layout = layout;
        this.text = text.codePoints().toArray();
    }

    /** With {@code whole}, it is an error if the text has a digit that the layout has no place for. */
    static BigDecimal read(NumberLayout layout, String text, boolean whole) {
        if (layout.has(Symbol.EXPONENT) || layout.has(Symbol.ROMAN)) {
            throw SqlError.unsupported("EEEE or RN in to_number");
        }
        NumberReader reader = new NumberReader(layout, text);
        layout.items.forEach(reader::read);
        if (reader.count == 0 || (whole && reader.digitsRemain())) {
            throw misfit(layout, text);
        }
        BigDecimal value = new BigDecimal(reader.digits.toString());
        if (value.signum() != 0 && Arithmetic.exponent(value) >= layout.whole + layout.shift) {
            throw Numbers.outOfRange(Kind.DECIMAL);
        }
        value = reader.sign == '-' ? value.negate() : value;
        return layout.has(Symbol.SHIFT)
                ? value.movePointLeft(layout.shift).setScale(Math.max(layout.shift, Arithmetic.SIGNIFICANT_DIGITS))
                : value;
    }

    static SqlError misfit(NumberLayout layout, String text) {
        return new SqlError(SqlState.INVALID_CAST, Values.excerpt(text) + " does not fit the pattern " + layout.source);
    }

    private boolean digitsRemain() {
        return IntStream.range(at, text.length).anyMatch(this::isDigit);
    }

    private void read(Item item) {
        switch (item.symbol()) {
            case DIGIT, ZERO, POINT -> slot(item.symbol());
            case GROUP -> at += !layout.has(Symbol.FILL) && isAny(",") ? 1 : 0;
            case CURRENCY -> skipText(1);
            case ORDINAL -> skipText(layout.has(Symbol.POINT) ? 0 : 2);
            case MINUS -> fixedSign("-");
            case PLUS -> fixedSign("+");
            case FIXED_SIGN -> fixedSign("+-");
            case TEXT -> at++;
            case EXPONENT, FILL, BRACKETS, ROMAN, IGNORED, SIGN, SHIFT -> {}
        }
    }

    private void slot(Symbol symbol) {
        at += isAny(" ") ? 1 : 0;
        if (sign == 0 && count == 0 && symbol.isDigit() && isAny(layout.has(Symbol.BRACKETS) ? "+-<" : "+-")) {
            sign = text[at++] == '+' ? '+' : '-';
        }
        boolean taken = isDigit(at) ? places < layout.places : isAny(".") && places < 0 && layout.has(Symbol.POINT);
        if (taken) {
            count += isDigit(at) ? 1 : 0;
            places += places >= 0 || !isDigit(at) ? 1 : 0;
            digits.appendCodePoint(text[at]);
        }
        if (sign == 0 && count > 0) {
            at += taken && layout.has(Symbol.SIGN) && isAny(at + 1, "+-") ? 1 : 0;
            sign = (taken ? layout.has(Symbol.SIGN) : layout.hasFixedSign()) && isAny("+-") ? text[at] : 0;
        }
        at++;
    }

    private void fixedSign(String signs) {
        if (isAny(signs)) {
            sign = text[at++];
        } else {
            skipText(1);
        }
    }

    /** Skips up to this many characters, but none that could be part of a number. */
    private void skipText(int most) {
        for (int i = 0; i < most && !isAny("0123456789.,+-"); i++) {
            at++;
        }
    }

    private boolean isDigit(int index) {
        return isAny(index, "0123456789");
    }

    private boolean isAny(String characters) {
        return isAny(at, characters);
    }

    private boolean isAny(int index, String characters) {
        return index < text.length && characters.indexOf(text[index]) >= 0;
    }
}
