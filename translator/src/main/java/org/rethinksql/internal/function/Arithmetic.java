package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;

/** PostgreSQL's arithmetic, where Java's differs. */
final class Arithmetic {
    private static final int SIGNIFICANT_DIGITS = 16;
    private static final int MAX_QUOTIENT_SCALE = 1000;

    private Arithmetic() {}

    static long add(long a, long b, Kind kind) {
        return checked(a + b, sumOverflows(a, b), kind);
    }

    static boolean sumOverflows(long a, long b) {
        long sum = a + b;
        return ((a ^ sum) & (b ^ sum)) < 0;
    }

    static long subtract(long a, long b, Kind kind) {
        long difference = a - b;
        return checked(difference, ((a ^ b) & (a ^ difference)) < 0, kind);
    }

    static long multiply(long a, long b, Kind kind) {
        long product = a * b;
        return checked(product, Math.multiplyHigh(a, b) != product >> 63, kind);
    }

    static long divide(long a, long b, Kind kind) {
        requireDivisor(b != 0);
        return b == -1 ? subtract(0, a, kind) : a / b;
    }

    private static long checked(long result, boolean overflowed, Kind kind) {
        if (overflowed) {
            throw Numbers.outOfRange(kind);
        }
        return Numbers.checked(result, kind);
    }

    /** Returns the result of an operation on doubles, or fails if finite operands overflowed. */
    static double finite(double result, double a, double b) {
        if (Double.isInfinite(result) && Double.isFinite(a) && Double.isFinite(b)) {
            throw Numbers.outOfRange(Kind.DOUBLE);
        }
        return result;
    }

    static void requireDivisor(boolean notZero) {
        if (!notZero) {
            throw new SqlError(SqlState.DIVISION_BY_ZERO, "Division by zero");
        }
    }

    static BigDecimal divide(BigDecimal a, BigDecimal b) {
        requireDivisor(b.signum() != 0);
        return Numbers.checked(a.divide(b, quotientScale(a, b), RoundingMode.HALF_UP));
    }

    /** At least 16 significant digits, estimated as PostgreSQL does from its digits in base 10,000. */
    static int quotientScale(BigDecimal a, BigDecimal b) {
        int weight = weight(a) - weight(b) - (leadingDigit(a) <= leadingDigit(b) ? 1 : 0);
        return scale(SIGNIFICANT_DIGITS - 4 * weight, Math.max(a.scale(), b.scale()));
    }

    static BigDecimal remainder(BigDecimal a, BigDecimal b) {
        return a.subtract(quotient(a, b).multiply(b));
    }

    /** The whole part of a division. */
    static BigDecimal quotient(BigDecimal a, BigDecimal b) {
        requireDivisor(b.signum() != 0);
        return a.divide(b, 0, RoundingMode.DOWN);
    }

    static BigDecimal sqrt(BigDecimal value) {
        return sqrt(value, scale(SIGNIFICANT_DIGITS - (2 * weight(value) + 1), value.scale()));
    }

    static BigDecimal sqrt(BigDecimal value, int scale) {
        requireRoot(value.signum());
        BigInteger digits = value.movePointRight(2 * scale + 2).toBigInteger().sqrt();
        return new BigDecimal(digits, scale + 1).setScale(scale, RoundingMode.HALF_UP);
    }

    static double requireRoot(double value) {
        if (value < 0) {
            throw Call.invalid("Cannot take the square root of a negative number");
        }
        return value;
    }

    static double power(double base, double exponent) {
        if (base == 0 && exponent < 0) {
            throw Call.invalid("Zero raised to a negative power is undefined");
        } else if (base < 0 && Math.floor(exponent) < exponent) {
            throw notReal();
        }
        return base == 1 ? 1 : finite(Math.pow(base, exponent), base, exponent);
    }

    /** Exact to at least 16 significant digits, and for a whole exponent to at least 16 places. */
    static BigDecimal power(BigDecimal base, BigDecimal exponent) {
        BigDecimal estimate = Numbers.decimal(estimate(base, exponent));
        boolean whole = Numbers.trimmed(exponent).scale() <= 0;
        if (base.signum() < 0 && !whole) {
            throw notReal();
        } else if (estimate.signum() == 0) {
            return estimate.setScale(SIGNIFICANT_DIGITS);
        }
        int digits = estimate.precision() - estimate.scale();
        int scale = whole
                ? scale(Math.max(SIGNIFICANT_DIGITS, SIGNIFICANT_DIGITS - digits), base.scale())
                : scale(
                        SIGNIFICANT_DIGITS - (int) Math.log10(estimate.doubleValue()),
                        Math.max(base.scale(), exponent.scale()));
        int precision = Math.max(digits + scale, 0) + 20;
        BigDecimal result;
        if (whole && Math.abs(exponent.doubleValue()) <= 1e8) {
            result = base.pow(exponent.intValue(), new MathContext(precision));
        } else {

            result = DecimalPower.of(base.abs(), exponent, precision);
            result = base.signum() < 0 && exponent.toBigInteger().testBit(0) ? result.negate() : result;
        }
        return result.setScale(scale, RoundingMode.HALF_UP);
    }

    /** The size of a power. Near 1 it uses the base's distance from 1, which a double of the base would lose. */
    private static double estimate(BigDecimal base, BigDecimal exponent) {
        double distance = base.abs().subtract(BigDecimal.ONE).doubleValue();
        double times = Numbers.toDouble(exponent);
        return Math.abs(distance) < 1e-6
                ? finite(Math.exp(Math.log1p(distance) * times), 0, 0)
                : power(Numbers.toDouble(base.abs()), times);
    }

    private static SqlError notReal() {
        return Call.invalid("A negative number raised to a fractional power is not a real number");
    }

    private static int scale(int wanted, int least) {
        return Math.min(MAX_QUOTIENT_SCALE, Math.max(Math.max(wanted, least), 0));
    }

    private static int weight(BigDecimal value) {
        return value.signum() == 0 ? 0 : Math.floorDiv(value.precision() - value.scale() - 1, 4);
    }

    private static int leadingDigit(BigDecimal value) {
        return value.abs().scaleByPowerOfTen(-4 * weight(value)).intValue();
    }
}
