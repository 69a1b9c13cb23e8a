package org.rethinksql.internal.function;

import com.rethinkdb.gen.proto.TermType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.Values;

/** Rounding, roots, logarithms, trigonometry and the choice of an extreme. */
final class MathFunctions {
    private MathFunctions() {}

    static void define(Registry registry) {
        rounding(registry);
        registry.scalar("sign")
                .form("double -> double", c -> Math.signum(c.real(0)) + 0.0)
                .form("decimal -> decimal", c -> BigDecimal.valueOf(c.decimal(0).signum()));
        registry.scalar("div")
                .form("decimal, decimal -> decimal", c -> Arithmetic.quotient(c.decimal(0), c.decimal(1)))
                .form(
                        "double, double -> double",
                        c -> Arithmetic.quotient(c.decimal(0), c.decimal(1)).doubleValue())
                .form("bigint, bigint -> decimal", c -> Arithmetic.quotient(c.decimal(0), c.decimal(1)));
        registry.scalar("gcd")
                .form("int, int -> int", c -> Numbers.checked(gcd(c.integer(0), c.integer(1)), Kind.INTEGER))
                .form("bigint, bigint -> bigint", c -> gcd(c.integer(0), c.integer(1)));
        registry.scalar("lcm")
                .form("int, int -> int", c -> Numbers.checked(lcm(c.integer(0), c.integer(1)), Kind.INTEGER))
                .form("bigint, bigint -> bigint", c -> lcm(c.integer(0), c.integer(1)));
        registry.scalar("sqrt")
                .form("double -> double", c -> Math.sqrt(Arithmetic.requireRoot(c.real(0))))
                .form("decimal -> decimal", c -> Arithmetic.sqrt(c.decimal(0)));
        real(registry.scalar("cbrt"), Math::cbrt);
        real(registry.scalar("exp"), Math::exp);
        real(registry.scalar("ln"), x -> Math.log(positive(x)));
        real(registry.scalar("log10"), x -> Math.log10(positive(x)));
        real(registry.scalar("log2"), x -> logarithm(2, x));
        real(registry.scalar("log"), x -> Math.log10(positive(x)))
                .form("double, double -> double", c -> logarithm(c.real(0), c.real(1)));
        trigonometry(registry);
        registry.scalar("random", "rand")
                .nonDeterministic()
                .form("-> double", c -> ThreadLocalRandom.current().nextDouble())
                .form(
                        "bigint -> double",
                        c -> c.cached(c.integer(0), Random::new).nextDouble());
        registry.scalar("width_bucket")
                .form("decimal, decimal, decimal, int -> int", MathFunctions::bucket)
                .form("double, double, double, int -> int", MathFunctions::bucket);
        registry.scalar("greatest").takesNull().form("same, same... -> same", c -> extreme(c, 1));
        registry.scalar("least").takesNull().form("same, same... -> same", c -> extreme(c, -1));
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
        function.form("decimal -> decimal", c -> Numbers.round(c.decimal(0), 0, mode));
    }

    private static void toPlaces(Registry.Scalar function, DoubleUnaryOperator real, RoundingMode mode) {
        Registry.Computation decimal = c -> Numbers.round(c.decimal(0), c.integer(1, 0), mode);
        real(function, real)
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

    private static void trigonometry(Registry registry) {
        registry.scalar("pi").form("-> double", c -> Math.PI);
        real(registry.scalar("degrees"), x -> x / (Math.PI / 180));
        real(registry.scalar("radians"), x -> x * (Math.PI / 180));
        real(registry.scalar("sin"), Math::sin);
        real(registry.scalar("cos"), Math::cos);
        real(registry.scalar("tan"), Math::tan);
        registry.scalar("cot").form("double -> double", c -> 1 / Math.tan(c.real(0)));
        real(registry.scalar("asin"), Math::asin);
        real(registry.scalar("acos"), Math::acos);
        real(registry.scalar("atan"), Math::atan);
        registry.scalar("atan2", "atn2").form("double, double -> double", c -> Math.atan2(c.real(0), c.real(1)));
        real(registry.scalar("sinh"), Math::sinh);
        real(registry.scalar("cosh"), Math::cosh);
        real(registry.scalar("tanh"), Math::tanh);
    }

    /** A function of one double, for which leaving its domain or overflowing is an error. */
    private static Registry.Scalar real(Registry.Scalar function, DoubleUnaryOperator operation) {
        return function.form("double -> double", c -> {
            double x = c.real(0);
            double result = Arithmetic.finite(operation.applyAsDouble(x), x, x);
            if (Double.isNaN(result) && !Double.isNaN(x)) {
                throw new SqlError(
                        SqlState.NUMERIC_OUT_OF_RANGE, Numbers.text(x) + " is outside the function's domain");
            }
            return result;
        });
    }

    private static double positive(double value) {
        if (value <= 0) {
            throw Call.invalid("Cannot take the logarithm of " + Numbers.text(value));
        }
        return value;
    }

    private static double logarithm(double base, double value) {
        Arithmetic.requireDivisor(positive(base) != 1);
        double result = Math.log(positive(value)) / Math.log(base);
        // The quotient of two logarithms can miss a whole answer by one digit.
        return Math.pow(base, Math.rint(result)) == value ? Math.rint(result) : result;
    }

    private static long gcd(long a, long b) {
        return b == 0 ? Arithmetic.multiply(a, Long.signum(a), Kind.BIGINT) : gcd(b, a % b);
    }

    private static long lcm(long a, long b) {
        return a == 0 || b == 0 ? 0 : gcd(Arithmetic.multiply(a / gcd(a, b), b, Kind.BIGINT), 0);
    }

    private static long bucket(Call call) {
        BigDecimal offset = call.decimal(0).subtract(call.decimal(1));
        BigDecimal width = call.decimal(2).subtract(call.decimal(1));
        long count = call.integer(3);
        if (count <= 0 || width.signum() == 0) {
            throw Call.invalid("width_bucket needs two different bounds and at least one bucket");
        }
        BigDecimal before = offset.multiply(call.decimal(3)).divide(width, 0, RoundingMode.FLOOR);
        return before.signum() < 0
                ? 0
                : Arithmetic.add(before.min(call.decimal(3)).longValue(), 1, Kind.INTEGER);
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
