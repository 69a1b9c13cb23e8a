package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** Sizes in bytes, as text with a unit. */
final class SizeFunctions {
    private static final List<String> UNITS = List.of("bytes", "kB", "MB", "GB", "TB", "PB");
    private static final Pattern SIZE =
            Pattern.compile("\\s*([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)\\s*(\\S*)\\s*");
    private static final BigDecimal KILO = BigDecimal.valueOf(1024);

    /** A size of this many units is shown in the next unit. */
    private static final BigDecimal LIMIT = BigDecimal.valueOf(10 * 1024);

    private SizeFunctions() {}

    static void define(Registry registry) {
        Registry.Computation pretty =
                c -> Numbers.isFinite(c.value(0)) ? pretty(c.decimal(0)) : Values.text(c.value(0)) + " PB";
        registry.scalar("pg_size_pretty")
                .form("bigint -> text", pretty)
                .form("decimal -> text", pretty)
                .form("double -> text", pretty);
        registry.scalar("pg_size_bytes").form("text -> bigint", SizeFunctions::bytes);
    }

    private static String pretty(BigDecimal bytes) {
        BigDecimal size = bytes;
        int unit = 0;
        while (size.abs().compareTo(LIMIT) >= 0 && unit < UNITS.size() - 1) {
            size = bytes.divide(KILO.pow(++unit), 0, RoundingMode.HALF_UP);
        }
        return size.toPlainString() + " " + UNITS.get(unit);
    }

    private static Object bytes(Call call) {
        Matcher size = SIZE.matcher(call.text(0));
        boolean valid = size.matches();
        for (int unit = 0; valid && unit < UNITS.size(); unit++) {
            if (size.group(2).isEmpty() || size.group(2).equalsIgnoreCase(UNITS.get(unit))) {
                BigDecimal count = (BigDecimal)
                        Casts.cast(size.group(1), SqlType.VARCHAR, SqlType.DECIMAL, Casts.Mode.EXPLICIT, call.zone());
                return Casts.cast(
                        count.multiply(KILO.pow(unit)),
                        SqlType.DECIMAL,
                        SqlType.BIGINT,
                        Casts.Mode.EXPLICIT,
                        call.zone());
            }
        }
        throw Call.invalid(Values.excerpt(call.text(0)) + " is not a number of " + String.join(", ", UNITS));
    }
}
