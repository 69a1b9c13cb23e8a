package org.rethinksql.internal.function;

import java.util.function.DoubleUnaryOperator;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlMode;

/** The circular functions in radians and in degrees, and the hyperbolic ones. */
final class Trigonometry {
    private static final double RADIANS = Math.PI / 180;

    /** Above this, adding 1 to a square changes nothing, and the square may overflow. */
    private static final double LARGE = 0x1p28;

    private Trigonometry() {}

    static void define(Registry registry) {
        registry.scalar("pi").form("-> double", c -> Math.PI);
        bounded(registry.scalar("degrees"), x -> x / RADIANS);
        bounded(registry.scalar("radians"), x -> x * RADIANS);
        real(registry.scalar("sin"), Math::sin);
        real(registry.scalar("cos"), Math::cos);
        real(registry.scalar("tan"), Math::tan);
        real(registry.scalar("cot"), x -> 1 / Math.tan(x));
        real(registry.scalar("asin"), Math::asin);
        real(registry.scalar("acos"), Math::acos);
        real(registry.scalar("atan"), Math::atan);
        registry.scalar("atan2", "atn2").form("double, double -> double", c -> Math.atan2(c.real(0), c.real(1)));
        degrees(registry);
        if (registry.has(SqlMode.Choice.POSTGRESQL_NUMBERS)) {
            real(registry.scalar("sinh"), Math::sinh);
            real(registry.scalar("cosh"), Math::cosh);
        } else {
            bounded(registry.scalar("sinh"), Math::sinh);
            bounded(registry.scalar("cosh"), Math::cosh);
        }
        real(registry.scalar("tanh"), Math::tanh);
        real(registry.scalar("asinh"), x -> Math.copySign(asinh(Math.abs(x)), x));
        real(registry.scalar("acosh"), x -> x < 1 ? Double.NaN : acosh(x));
        real(registry.scalar("atanh"), x -> Math.copySign(Math.log1p(2 * Math.abs(x) / (1 - Math.abs(x))) / 2, x));
    }

    /** Each is scaled so that it is exact at the multiples of 30 and 45 degrees where its value is rational. */
    private static void degrees(Registry registry) {
        real(registry.scalar("sind"), Trigonometry::sine);
        real(registry.scalar("cosd"), Trigonometry::cosine);
        real(registry.scalar("tand"), x -> sine(x) / cosine(x) / (sine(45) / cosine(45)) + 0.0);
        real(registry.scalar("cotd"), x -> cosine(x) / sine(x) / (cosine(45) / sine(45)) + 0.0);
        real(registry.scalar("asind"), x -> Math.copySign(arcsine(Math.abs(x)), x));
        real(registry.scalar("acosd"), x -> x > 0.5 ? arccosine(x) : 90 - Math.copySign(arcsine(Math.abs(x)), x));
        real(registry.scalar("atand"), x -> Math.atan(x) / Math.atan(1) * 45);
        registry.scalar("atan2d")
                .form("double, double -> double", c -> Math.atan2(c.real(0), c.real(1)) / Math.atan(1) * 45);
    }

    /** The angle from 0 to 180 degrees that has the same cosine. */
    private static double upperHalf(double degrees) {
        double angle = Math.abs(degrees % 360);
        return angle > 180 ? 360 - angle : angle;
    }

    private static double sine(double degrees) {
        double angle = Math.min(upperHalf(degrees), 180 - upperHalf(degrees));
        double size = angle <= 30 ? sineTo30(angle) : cosineTo60(90 - angle);
        return Math.copySign(size, Math.abs(degrees % 360) > 180 ? -degrees : degrees);
    }

    private static double cosine(double degrees) {
        double angle = Math.min(upperHalf(degrees), 180 - upperHalf(degrees));
        double size = angle <= 60 ? cosineTo60(angle) : sineTo30(90 - angle);
        return upperHalf(degrees) > 90 ? -size : size;
    }

    private static double sineTo30(double degrees) {
        return Math.sin(degrees * RADIANS) / Math.sin(30 * RADIANS) / 2;
    }

    private static double cosineTo60(double degrees) {
        return 1 - (1 - Math.cos(degrees * RADIANS)) / (1 - Math.cos(60 * RADIANS)) / 2;
    }

    private static double arcsine(double value) {
        return value <= 0.5 ? Math.asin(value) / Math.asin(0.5) * 30 : 90 - arccosine(value);
    }

    private static double arccosine(double value) {
        return Math.acos(value) / Math.acos(0.5) * 60;
    }

    private static double asinh(double x) {
        return x > LARGE ? Math.log(x) + Math.log(2) : Math.log1p(x + x * x / (1 + Math.sqrt(1 + x * x)));
    }

    private static double acosh(double x) {
        double t = x - 1;
        return x > LARGE ? Math.log(x) + Math.log(2) : Math.log1p(t + Math.sqrt(2 * t + t * t));
    }

    /** A function for which overflowing is an error too. */
    private static void bounded(Registry.Scalar function, DoubleUnaryOperator operation) {
        real(function, x -> Arithmetic.finite(operation.applyAsDouble(x), x, x));
    }

    /** A function of one double, for which leaving its domain is an error. */
    private static void real(Registry.Scalar function, DoubleUnaryOperator operation) {
        function.form("double -> double", c -> {
            double result = operation.applyAsDouble(c.real(0));
            if (Double.isNaN(result) && !Double.isNaN(c.real(0))) {
                throw new SqlError(
                        SqlState.NUMERIC_OUT_OF_RANGE, Numbers.text(c.real(0)) + " is outside the function's domain");
            }
            return result;
        });
    }
}
