package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;

/** PostgreSQL's arithmetic, where Java's differs. */
final class Arithmetic {
    static final int SIGNIFICANT_DIGITS = 16;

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

    /** Returns the result of an operation on doubles, or fails if it is zero though they are finite and not zero. */
    static double noUnderflow(double result, double a, double b) {
        if (result == 0 && a != 0 && b != 0 && Double.isFinite(a) && Double.isFinite(b)) {
            throw Numbers.outOfRange(Kind.DOUBLE);
        }
        return result;
    }

    static double divide(double a, double b) {
        requireDivisor(b != 0 || Double.isNaN(a));
        return finite(a / b, a, b);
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

    static BigDecimal multiply(BigDecimal a, BigDecimal b) {
        BigDecimal product = a.multiply(b);
        return Numbers.checked(
                product.scale() > Numbers.MAX_SCALE
                        ? product.setScale(Numbers.MAX_SCALE, RoundingMode.HALF_UP)
                        : product);
    }

    static boolean isWhole(BigDecimal value) {
        return value.scale() <= 0 || value.setScale(0, RoundingMode.DOWN).compareTo(value) == 0;
    }

    /** The power of ten of the first digit. */
    static int exponent(BigDecimal value) {
        return value.precision() - value.scale() - 1;
    }

    /** The scale of an inexact result. */
    static int scale(int wanted, int least) {
        return Math.min(MAX_QUOTIENT_SCALE, Math.max(Math.max(wanted, least), 0));
    }

    /** The power of 10,000 of the first digit in that base. */
    static int weight(BigDecimal value) {
        return value.signum() == 0 ? 0 : Math.floorDiv(exponent(value), 4);
    }

    private static int leadingDigit(BigDecimal value) {
        return value.abs().scaleByPowerOfTen(-4 * weight(value)).intValue();
    }
}
