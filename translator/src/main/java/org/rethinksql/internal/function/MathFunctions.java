package org.rethinksql.internal.function;

import com.rethinkdb.gen.proto.TermType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.Values;

/** Rounding, divisors, buckets, and functions that choose or count among their arguments. */
final class MathFunctions {
    private MathFunctions() {}

    static void define(Registry registry) {
        rounding(registry);
        digits(registry);
        divisors(registry);
        Powers.define(registry);
        Trigonometry.define(registry);
        registry.scalar("sign")
                .form("double -> double", c -> c.real(0) > 0 ? 1.0 : (c.real(0) < 0 ? -1.0 : 0.0))
                .form(
                        "decimal -> decimal",
                        NonFinite.unary(c -> BigDecimal.valueOf(c.decimal(0).signum()), Math::signum));
        registry.scalar("random", "rand")
                .nonDeterministic()
                .form("-> double", c -> ThreadLocalRandom.current().nextDouble())
                .form(
                        "bigint -> double",
                        c -> c.cached(c.integer(0), Random::new).nextDouble());
        registry.scalar("width_bucket")
                .form("decimal, decimal, decimal, int -> int", c -> bucket(c, false))
                .form(
                        "double, double, double, int -> int",
                        c -> bucket(c, registry.has(SqlMode.Choice.POSTGRESQL_NUMBERS)))
                .form("element, array -> int", ArrayShapes::bucket);
        registry.scalar("greatest").takesNull().form("same, same... -> same", c -> extreme(c, 1));
        registry.scalar("least").takesNull().form("same, same... -> same", c -> extreme(c, -1));
        registry.scalar("num_nulls").takesNull().form("any, any... -> int", MathFunctions::nulls);
        registry.scalar("num_nonnulls").takesNull().form("any, any... -> int", c -> c.count() - nulls(c));
    }

    private static void digits(Registry registry) {
        Registry.Scalar scale = registry.scalar("scale");
        Registry.Scalar minScale = registry.scalar("min_scale");
        for (String overload : List.of("decimal -> int", "whole -> int")) {
            scale.form(
                    overload,
                    c -> Numbers.isFinite(c.value(0))
                            ? (Object) (long) c.decimal(0).scale()
                            : null);
            minScale.form(
                    overload,
                    c -> Numbers.isFinite(c.value(0))
                            ? (Object) (long) Numbers.trimmed(c.decimal(0)).scale()
                            : null);
        }
        registry.scalar("trim_scale")
                .form("decimal -> decimal", NonFinite.unary(c -> Numbers.trimmed(c.decimal(0)), x -> x))
                .form("whole -> whole", c -> c.value(0));
    }

    private static void divisors(Registry registry) {
        Registry.Computation quotient = NonFinite.binary(Arithmetic::quotient, Arithmetic::divide);
        registry.scalar("div")
                .form("decimal, decimal -> decimal", quotient)
                .form(
                        "double, double -> double",
                        c -> ((Number) Objects.requireNonNull(quotient.apply(c))).doubleValue())
                .form("bigint, bigint -> decimal", quotient);
        registry.scalar("gcd")
                .form("int, int -> int", c -> Numbers.checked(gcd(c.integer(0), c.integer(1)), Kind.INTEGER))
                .form("bigint, bigint -> bigint", c -> gcd(c.integer(0), c.integer(1)))
                .form("decimal, decimal -> decimal", NonFinite.binary(MathFunctions::gcd, (a, b) -> Double.NaN));
        registry.scalar("lcm")
                .form("int, int -> int", c -> Numbers.checked(lcm(c.integer(0), c.integer(1)), Kind.INTEGER))
                .form("bigint, bigint -> bigint", c -> lcm(c.integer(0), c.integer(1)))
                .form("decimal, decimal -> decimal", NonFinite.binary(MathFunctions::lcm, (a, b) -> Double.NaN));
    }

    private static void rounding(Registry registry) {
        toWhole(registry.scalar("floor"), Math::floor, RoundingMode.FLOOR, TermType.FLOOR);
        toWhole(registry.scalar("ceil", "ceiling"), Math::ceil, RoundingMode.CEILING, TermType.CEIL);
        toPlaces(registry.scalar("round"), Math::rint, RoundingMode.HALF_UP);
        toPlaces(registry.scalar("trunc", "truncate"), x -> x < 0 ? Math.ceil(x) : Math.floor(x), RoundingMode.DOWN);
    }

    private static void toWhole(Registry.Scalar function, DoubleUnaryOperator real, RoundingMode mode, TermType term) {
        for (String overload : List.of("double -> double", "whole -> whole")) {
            function.form(overload, c -> real.applyAsDouble(c.real(0))).reql(ReqlForms.direct(term));
        }
        function.form("decimal -> decimal", NonFinite.unary(c -> Numbers.round(c.decimal(0), 0, mode), real));
    }

    private static void toPlaces(Registry.Scalar function, DoubleUnaryOperator real, RoundingMode mode) {
        Registry.Computation decimal =
                NonFinite.unary(c -> Numbers.checked(Numbers.round(c.decimal(0), c.integer(1, 0), mode)), real);
        function.form("double -> double", c -> real.applyAsDouble(c.real(0)))
                .form("whole -> whole", c -> real.applyAsDouble(c.real(0)))
                .form("decimal, int? -> decimal", decimal)
                .form("bigint, int -> decimal", decimal)
                .form(
                        "double, int -> double",
                        c -> Double.isFinite(c.real(0))
                                ? Numbers.toDouble(Numbers.round(
                                        c.decimal(0),
                                        Math.min(c.integer(1), c.decimal(0).scale()),
                                        mode))
                                : c.real(0));
    }

    private static BigDecimal gcd(BigDecimal a, BigDecimal b) {
        int scale = Math.max(a.scale(), b.scale());
        return new BigDecimal(
                a.setScale(scale).unscaledValue().gcd(b.setScale(scale).unscaledValue()), scale);
    }

    private static BigDecimal lcm(BigDecimal a, BigDecimal b) {
        BigDecimal divisor = gcd(a, b);
        return divisor.signum() == 0
                ? divisor
                : Numbers.checked(
                        Arithmetic.quotient(a, divisor).multiply(b).abs().setScale(divisor.scale()));
    }

    private static long gcd(long a, long b) {
        return b == 0 ? Arithmetic.multiply(a, Long.signum(a), Kind.BIGINT) : gcd(b, a % b);
    }

    private static long lcm(long a, long b) {
        return a == 0 || b == 0 ? 0 : gcd(Arithmetic.multiply(a / gcd(a, b), b, Kind.BIGINT), 0);
    }

    /** With {@code inexact}, a value on an edge falls where PostgreSQL's arithmetic on doubles puts it. */
    private static long bucket(Call call, boolean inexact) {
        Number value = (Number) call.value(0);
        long count = call.integer(3);
        int direction = Values.compare(call.value(2), call.value(1));
        if (count <= 0 || direction == 0) {
            throw new SqlError(
                    SqlState.INVALID_WIDTH_BUCKET, "width_bucket needs two different bounds and at least one bucket");
        } else if (Double.isNaN(value.doubleValue())
                || !Numbers.isFinite(call.value(1))
                || !Numbers.isFinite(call.value(2))) {
            throw new SqlError(SqlState.INVALID_WIDTH_BUCKET, "width_bucket takes no NaN, and no infinite bound");
        } else if (Values.compare(value, call.value(1)) * direction < 0) {
            return 0;
        } else if (Values.compare(value, call.value(2)) * direction >= 0) {
            return Arithmetic.add(count, 1, Kind.INTEGER);
        } else if (inexact && Double.isFinite((double) count * (call.real(2) - call.real(1)))) {
            return (long) ((double) count * (call.real(0) - call.real(1)) / (call.real(2) - call.real(1)) + 1);
        }
        BigDecimal offset = call.decimal(0).subtract(call.decimal(1));
        BigDecimal width = call.decimal(2).subtract(call.decimal(1));
        return Arithmetic.quotient(offset.multiply(call.decimal(3)), width).longValue() + 1;
    }

    private static long nulls(Call call) {
        return call.from(0).stream().filter(Objects::isNull).count();
    }

    private static @Nullable Object extreme(Call call, int direction) {
        Object best = null;
        for (Object value : call.from(0)) {
            if (value != null && (best == null || Integer.signum(Values.compare(value, best)) == direction)) {
                best = value;
            }
        }
        return best;
    }
}
