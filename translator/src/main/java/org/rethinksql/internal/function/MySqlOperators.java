package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlType;

/** MySQL's divisions, which give NULL for a divisor of zero, and its operators on 64 unsigned bits. */
public final class MySqlOperators {
    /** The places that a quotient shows beyond those of its dividend. */
    public static final int QUOTIENT_DIGITS = 4;

    /** MySQL computes a quotient's places in groups of this many. */
    private static final int GROUP = 9;

    private static final Map<List<String>, ScalarFunction> DIVISIONS = divisions();

    private MySqlOperators() {}

    /** One of {@code /}, {@code %} and {@code div}, or {@code rounded /} for a quotient with only the places that it shows. */
    public static ScalarFunction division(String operator) {
        return Objects.requireNonNull(DIVISIONS.get(List.of(operator)));
    }

    private static Map<List<String>, ScalarFunction> divisions() {
        Registry registry = new Registry();
        registry.scalar("/")
                .form("decimal, decimal -> decimal", unlessZero(c -> quotient(c.decimal(0), c.decimal(1))))
                .form("double, double -> double", unlessZero(c -> Arithmetic.divide(c.real(0), c.real(1))));
        registry.scalar("rounded /")
                .form("decimal, decimal -> decimal", unlessZero(c -> shownQuotient(c.decimal(0), c.decimal(1))));
        Registry.Computation remainder = unlessZero(c -> c.real(0) % c.real(1) + 0.0);
        registry.scalar("%")
                .form("bigint, bigint -> bigint", unlessZero(c -> c.integer(0) % c.integer(1)))
                .form("decimal, decimal -> decimal", unlessZero(c -> Arithmetic.remainder(c.decimal(0), c.decimal(1))))
                .form("double, double -> double", remainder)
                .form("whole, whole -> whole", remainder);
        Registry.Computation whole = unlessZero(c -> Casts.cast(
                Arithmetic.quotient(c.decimal(0), c.decimal(1)),
                SqlType.DECIMAL,
                SqlType.BIGINT,
                Casts.Mode.EXPLICIT,
                c.zone()));
        registry.scalar("div")
                .form(
                        "bigint, bigint -> bigint",
                        unlessZero(c -> Arithmetic.divide(c.integer(0), c.integer(1), Kind.BIGINT)))
                .form("decimal, decimal -> bigint", whole)
                .form("double, double -> bigint", whole);
        return registry.scalars();
    }

    private static Registry.Computation unlessZero(Registry.Computation division) {
        return c -> ((Number) c.value(1)).doubleValue() == 0 ? null : division.apply(c);
    }

    /** The quotient with all the places that MySQL computes. */
    private static BigDecimal quotient(BigDecimal a, BigDecimal b) {
        int places =
                Math.max(grouped(a.scale()) + grouped(b.scale()), grouped(a.scale() + b.scale() + QUOTIENT_DIGITS));
        return Numbers.checked(a.divide(b, places, RoundingMode.DOWN));
    }

    static BigDecimal shownQuotient(BigDecimal a, BigDecimal b) {
        return quotient(a, b).setScale(a.scale() + QUOTIENT_DIGITS, RoundingMode.HALF_UP);
    }

    private static int grouped(int places) {
        return (places + GROUP - 1) / GROUP * GROUP;
    }

    /** The binder gives these their operands as 64 bits, and shows their results without a sign. */
    static void define(Registry registry) {
        String binary = "bigint, bigint -> bigint";
        registry.scalar("&").form(binary, c -> c.integer(0) & c.integer(1));
        registry.scalar("|").form(binary, c -> c.integer(0) | c.integer(1));
        registry.scalar("bitxor").form(binary, c -> c.integer(0) ^ c.integer(1));
        registry.scalar("<<").form(binary, c -> shiftsAllOut(c) ? 0 : c.integer(0) << c.integer(1));
        registry.scalar(">>").form(binary, c -> shiftsAllOut(c) ? 0 : c.integer(0) >>> c.integer(1));
        registry.scalar("bitnot").form("bigint -> bigint", c -> ~c.integer(0));
        registry.scalar("bit_count").form("bigint -> bigint", c -> (long) Long.bitCount(c.integer(0)));
        registry.scalar("xor").form("bool, bool -> bool", c -> !c.value(0).equals(c.value(1)));
    }

    private static boolean shiftsAllOut(Call call) {
        return call.integer(1) < 0 || call.integer(1) >= Long.SIZE;
    }
}
