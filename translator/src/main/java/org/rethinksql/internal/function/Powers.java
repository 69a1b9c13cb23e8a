package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.stream.LongStream;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.Values;

/**
 * Powers, roots and logarithms. A DECIMAL result has the scale that PostgreSQL 15 chooses: at least 16 significant
 * digits by an estimate of its size, and no fewer places than an argument.
 */
final class Powers {
    private static final int DIGITS = Arithmetic.SIGNIFICANT_DIGITS;
    private static final int GUARD_DIGITS = 20;
    private static final double LOG10_E = 1 / Math.log(10);

    /** PostgreSQL computes no exponential of a larger argument. */
    private static final int MAX_EXPONENT = 6000;

    /** The decimal exponent below which a double is zero. */
    private static final int LEAST_DOUBLE = -324;

    private static final int MAX_FACTORIAL = 32_177;

    private Powers() {}

    static void define(Registry registry) {
        boolean postgresql = registry.has(SqlMode.Choice.POSTGRESQL_NUMBERS);
        registry.scalar("^", "power", "pow")
                .form("double, double -> double", c -> {
                    double result = power(c.real(0), c.real(1));
                    return postgresql ? Arithmetic.noUnderflow(result, c.real(0), c.real(1)) : result;
                })
                .form(
                        "decimal, decimal -> decimal",
                        NonFinite.binary((a, b) -> power(a, b, postgresql), Powers::power));
        registry.scalar("sqrt")
                .form("double -> double", c -> root(c.real(0)))
                .form("decimal -> decimal", NonFinite.unary(c -> sqrt(c.decimal(0)), Powers::root));
        registry.scalar("cbrt").form("double -> double", c -> Math.cbrt(c.real(0)));
        registry.scalar("factorial").form("bigint -> decimal", c -> factorial(c.integer(0)));
        registry.scalar("log2").form("double -> double", c -> log(2, c.real(0)));
        Registry.Scalar exp = registry.scalar("exp").form("double -> double", c -> {
            double result = Arithmetic.finite(Math.exp(c.real(0)), c.real(0), 0);
            return postgresql ? Arithmetic.noUnderflow(result, c.real(0), 1) : result;
        });
        Registry.Scalar ln = registry.scalar("ln").form("double -> double", c -> Math.log(positive(c.real(0))));
        Registry.Computation common = c -> Math.log10(positive(c.real(0)));
        Registry.Scalar log10 = registry.scalar("log10").form("double -> double", common);
        Registry.Scalar log = registry.scalar("log").form("double -> double", common);
        if (postgresql) {
            Registry.Computation exactCommon =
                    NonFinite.unary(c -> log(BigDecimal.TEN, c.decimal(0)), Powers::positive);
            Registry.Computation exact = NonFinite.binary(Powers::log, Powers::logOfNonFinite);
            exp.form("decimal -> decimal", NonFinite.unary(c -> exp(c.decimal(0)), Math::exp));
            ln.form("decimal -> decimal", NonFinite.unary(c -> ln(c.decimal(0)), Powers::positive));
            log10.form("decimal -> decimal", exactCommon);
            log.form("decimal -> decimal", exactCommon)
                    .form("decimal, decimal -> decimal", exact)
                    .form("bigint, bigint -> decimal", exact);
        }
        log.form("double, double -> double", c -> log(c.real(0), c.real(1)));
    }

    private static double root(double value) {
        if (value < 0) {
            throw new SqlError(SqlState.INVALID_POWER, "Cannot take the square root of a negative number");
        }
        return Math.sqrt(value);
    }

    private static BigDecimal sqrt(BigDecimal value) {
        return sqrt(value, Arithmetic.scale(DIGITS - (2 * Arithmetic.weight(value) + 1), value.scale()));
    }

    static BigDecimal sqrt(BigDecimal value, int scale) {
        root(value.signum());
        BigInteger digits = value.movePointRight(2 * scale + 2).toBigInteger().sqrt();
        return new BigDecimal(digits, scale + 1).setScale(scale, RoundingMode.HALF_UP);
    }

    private static double power(double base, double exponent) {
        requireReal(base, exponent < 0, !(Math.floor(exponent) < exponent));
        boolean isOne = base == 1 || (base == -1 && Double.isInfinite(exponent));
        return isOne ? 1 : Arithmetic.finite(Math.pow(base, exponent), base, exponent);
    }

    private static void requireReal(double base, boolean negativeExponent, boolean wholeExponent) {
        if (base == 0 && negativeExponent) {
            throw new SqlError(SqlState.INVALID_POWER, "Zero raised to a negative power is undefined");
        } else if (base < 0 && !wholeExponent) {
            throw new SqlError(
                    SqlState.INVALID_POWER, "A negative number raised to a fractional power is not a real number");
        }
    }

    /** For a whole exponent PostgreSQL 15 gives 16 places, and so fewer digits of a small result than we do otherwise. */
    private static BigDecimal power(BigDecimal base, BigDecimal exponent, boolean postgresql) {
        boolean whole = Arithmetic.isWhole(exponent);
        boolean isInteger = whole && exponent.toBigInteger().bitLength() < Integer.SIZE;
        requireReal(base.signum(), exponent.signum() < 0, whole);
        if (base.signum() == 0) {
            int scale = Arithmetic.scale(DIGITS, isInteger && postgresql ? base.scale() : 0);
            return BigDecimal.valueOf(exponent.signum() == 0 ? 1 : 0).setScale(scale);
        }
        double logarithm = DecimalSeries.roughLn(base.abs()).multiply(exponent).doubleValue();
        double size = logarithm * LOG10_E;
        if (isInteger ? size > Numbers.MAX_INTEGER_DIGITS : logarithm >= MAX_EXPONENT) {
            throw Numbers.outOfRange(Kind.DECIMAL);
        } else if (!postgresql && size < LEAST_DOUBLE) {
            return BigDecimal.ZERO.setScale(DIGITS);
        }
        size = Math.max(size, -MAX_EXPONENT);
        int scale;
        if (postgresql ? isInteger : whole) {
            int leadingZeros = postgresql ? 0 : Math.max(0, -(int) Math.floor(size + 1e-9) - 1);
            scale = Arithmetic.scale(DIGITS + leadingZeros, base.scale());
        } else {
            scale = Arithmetic.scale(DIGITS - wholePart(size), Math.max(base.scale(), exponent.scale()));
        }
        if (size < -scale - 2) {
            return BigDecimal.ZERO.setScale(scale);
        }
        return Numbers.checked(
                power(base, exponent, (int) size + scale + GUARD_DIGITS).setScale(scale, RoundingMode.HALF_UP));
    }

    /** The whole part of an estimate, which may fall just short of an exact power of ten. */
    private static int wholePart(double size) {
        return (int) (size * (1 + 1e-12));
    }

    private static BigDecimal power(BigDecimal base, BigDecimal exponent, int digits) {
        if (Arithmetic.isWhole(exponent) && exponent.toBigInteger().bitLength() < Integer.SIZE) {
            // BigDecimal takes no exponent of ten digits.
            MathContext context = new MathContext(digits);
            int times = exponent.intValue();
            return base.pow(times / 4, context).pow(4, context).multiply(base.pow(times % 4, context), context);
        }
        // The exponent multiplies the logarithm's error.
        int places = digits + Math.max(0, Arithmetic.exponent(exponent));
        BigDecimal magnitude = base.abs().compareTo(BigDecimal.ONE) == 0
                ? BigDecimal.ONE
                : DecimalSeries.exp(DecimalSeries.ln(base.abs(), places).multiply(exponent), digits);
        return base.signum() < 0 && exponent.toBigInteger().testBit(0) ? magnitude.negate() : magnitude;
    }

    private static BigDecimal exp(BigDecimal value) {
        double exponent = Math.max(value.doubleValue(), -MAX_EXPONENT);
        if (exponent >= MAX_EXPONENT) {
            throw Numbers.outOfRange(Kind.DECIMAL);
        }
        int size = (int) (exponent * LOG10_E);
        int scale = Arithmetic.scale(DIGITS - size, value.scale());
        return size < -scale - 1
                ? BigDecimal.ZERO.setScale(scale)
                : DecimalSeries.exp(value, size + scale + GUARD_DIGITS).setScale(scale, RoundingMode.HALF_UP);
    }

    private static BigDecimal ln(BigDecimal value) {
        int scale = Arithmetic.scale(DIGITS - sizeOfLn(value), value.scale());
        return DecimalSeries.ln(value, scale).setScale(scale, RoundingMode.HALF_UP);
    }

    private static BigDecimal log(BigDecimal base, BigDecimal value) {
        int baseSize = sizeOfLn(base);
        int size = sizeOfLn(value) - baseSize;
        Arithmetic.requireDivisor(base.compareTo(BigDecimal.ONE) != 0);
        int scale = Arithmetic.scale(DIGITS - size, Math.max(base.scale(), value.scale()));
        int places = scale + Math.max(0, size) + Math.max(0, -baseSize);
        return DecimalSeries.ln(value, places).divide(DecimalSeries.ln(base, places), scale, RoundingMode.HALF_UP);
    }

    /** PostgreSQL's estimate of the decimal exponent of a logarithm. It fails if there is no logarithm. */
    private static int sizeOfLn(BigDecimal value) {
        if (value.signum() <= 0) {
            throw noLogarithm(value);
        }
        BigDecimal distance = value.subtract(BigDecimal.ONE);
        if (distance.abs().compareTo(BigDecimal.ONE.movePointLeft(1)) <= 0) {
            return distance.signum() == 0 ? 0 : Arithmetic.exponent(distance);
        }
        return (int) Math.log10(Math.abs(DecimalSeries.roughLn(value).doubleValue()));
    }

    private static double log(double base, double value) {
        Arithmetic.requireDivisor(positive(base) != 1);
        double result = Math.log(positive(value)) / Math.log(base);
        // The quotient of two logarithms can miss a whole answer by one digit.
        return Math.pow(base, Math.rint(result)) == value ? Math.rint(result) : result;
    }

    /** In PostgreSQL the logarithm of infinity is infinity in every finite base. */
    private static double logOfNonFinite(double base, double value) {
        return Double.isNaN(base) || Double.isNaN(value) ? Double.NaN : positive(value) / positive(base);
    }

    private static double positive(double value) {
        if (value <= 0) {
            throw noLogarithm(value);
        }
        return value;
    }

    private static SqlError noLogarithm(Number value) {
        return new SqlError(SqlState.INVALID_LOGARITHM, "Cannot take the logarithm of " + Values.text(value));
    }

    private static BigDecimal factorial(long number) {
        if (number < 0 || number > MAX_FACTORIAL) {
            throw new SqlError(SqlState.NUMERIC_OUT_OF_RANGE, "factorial takes a number from 0 to " + MAX_FACTORIAL);
        }
        return new BigDecimal(LongStream.rangeClosed(2, number)
                .mapToObj(BigInteger::valueOf)
                .reduce(BigInteger.ONE, BigInteger::multiply));
    }
}
