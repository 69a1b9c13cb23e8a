package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.MySqlNumbers;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** MySQL's functions of numbers. Outside its domain, each gives NULL. */
final class MySqlMath {
    /** The modulus of the generator that a seed of RAND starts. */
    private static final long RANDOM_MODULUS = 0x3FFF_FFFF;

    /** No double has a digit this far from its point. */
    private static final int FARTHEST_PLACE = 400;

    private MySqlMath() {}

    static void define(Registry registry) {
        rounding(registry.scalar("round"), RoundingMode.HALF_UP, Math::rint);
        rounding(registry.scalar("truncate"), RoundingMode.DOWN, x -> x < 0 ? Math.ceil(x) : Math.floor(x));
        registry.scalar("sign").form("double -> bigint", c -> (long) Math.signum(c.real(0)));
        partial(registry.scalar("sqrt"), Math::sqrt);
        partial(registry.scalar("asin"), Math::asin);
        partial(registry.scalar("acos"), Math::acos);
        partial(registry.scalar("ln"), Math::log);
        partial(registry.scalar("log10"), Math::log10);
        partial(registry.scalar("log2"), MySqlMath::log2);
        partial(registry.scalar("log"), Math::log)
                .form(
                        "double, double -> double",
                        c -> c.real(0) <= 0 ? null : orNull(Math.log(c.real(1)) / Math.log(c.real(0))));
        registry.scalar("pow", "power").form("double, double -> double", c -> inRange(Math.pow(c.real(0), c.real(1))));
        registry.scalar("cot").form("double -> double", c -> inRange(1 / Math.tan(c.real(0))));
        registry.scalar("atan", "atan2")
                .form("double -> double", c -> Math.atan(c.real(0)))
                .form("double, double -> double", c -> Math.atan2(c.real(0), c.real(1)));
        registry.scalar("greatest").form("same, same, same... -> same", c -> extreme(c, 1));
        registry.scalar("least").form("same, same, same... -> same", c -> extreme(c, -1));
        registry.scalar("interval")
                .takesNull()
                .form(
                        "double, double, double... -> bigint",
                        c -> c.orNull(0) instanceof Double value
                                ? c.from(1).stream()
                                        .takeWhile(bound -> bound == null || (Double) bound <= value)
                                        .count()
                                : -1L);
        registry.scalar("rand")
                .nonDeterministic()
                .takesNull()
                .form("-> double", c -> ThreadLocalRandom.current().nextDouble())
                .form(
                        "bigint -> double",
                        c -> next(c.cached(c.orNull(0) == null ? 0L : c.integer(0), MySqlMath::seeds)));
        registry.scalar("format")
                .form("decimal, bigint -> text", c -> grouped(c.decimal(0), c.integer(1)))
                .form(
                        "double, bigint -> text",
                        c -> grouped(
                                Numbers.decimal(scaled(c.real(0), Math.max(0, c.integer(1)), Math::rint)),
                                c.integer(1)));
    }

    private static Registry.Scalar partial(Registry.Scalar function, DoubleUnaryOperator operation) {
        return function.form("double -> double", c -> orNull(operation.applyAsDouble(c.real(0))));
    }

    private static @Nullable Double orNull(double result) {
        return Double.isFinite(result) ? result : null;
    }

    private static double inRange(double result) {
        if (!Double.isFinite(result)) {
            throw Numbers.outOfRange(Kind.DOUBLE);
        }
        return result;
    }

    private static double log2(double value) {
        return value == Math.scalb(1.0, Math.getExponent(value))
                ? Math.getExponent(value)
                : Math.log(value) / Math.log(2);
    }

    private static void rounding(Registry.Scalar function, RoundingMode mode, DoubleUnaryOperator real) {
        Registry.Computation exact = c ->
                Numbers.round(c.decimal(0), Math.min(c.integer(1), c.decimal(0).scale()), mode);
        function.form(
                        "bigint, bigint -> bigint",
                        c -> Casts.cast(
                                Objects.requireNonNull(exact.apply(c)),
                                SqlType.DECIMAL,
                                SqlType.BIGINT,
                                Casts.Mode.EXPLICIT,
                                c.zone()))
                .form("decimal, bigint -> decimal", exact)
                .form("double, bigint -> double", c -> scaled(c.real(0), c.integer(1), real))
                .form(
                        "whole, bigint -> whole",
                        c -> Numbers.isLong(c.real(0))
                                ? ((Number) Objects.requireNonNull(exact.apply(c))).doubleValue()
                                : scaled(c.real(0), c.integer(1), real));
    }

    /** MySQL rounds a double by scaling it as a double. */
    private static double scaled(double value, long places, DoubleUnaryOperator toWhole) {
        double unit = Math.pow(10, (double) Math.abs(Math.max(-FARTHEST_PLACE, Math.min(FARTHEST_PLACE, places))));
        if (places < 0) {
            return Double.isInfinite(unit) ? 0 : toWhole.applyAsDouble(value / unit) * unit;
        }
        return Double.isFinite(value * unit) ? toWhole.applyAsDouble(value * unit) / unit : value;
    }

    private static Object extreme(Call call, int direction) {
        Object best = call.value(0);
        for (int i = 1; i < call.count(); i++) {
            best = Integer.signum(Values.compare(call.value(i), best)) == direction ? call.value(i) : best;
        }
        return best;
    }

    private static long[] seeds(long seed) {
        return new long[] {
            Integer.toUnsignedLong((int) (seed * 0x10001 + 55_555_555)) % RANDOM_MODULUS,
            Integer.toUnsignedLong((int) (seed * 0x1000_0001)) % RANDOM_MODULUS
        };
    }

    private static double next(long[] seeds) {
        seeds[0] = (seeds[0] * 3 + seeds[1]) % RANDOM_MODULUS;
        seeds[1] = (seeds[0] + seeds[1] + 33) % RANDOM_MODULUS;
        return (double) seeds[0] / (double) RANDOM_MODULUS;
    }

    private static String grouped(BigDecimal number, long places) {
        int scale = (int) Math.max(0, Math.min(MySqlNumbers.MAX_SCALE, places));
        return String.format(Locale.US, "%,." + scale + "f", number.setScale(scale, RoundingMode.HALF_UP));
    }
}
