package org.rethinksql.internal.value;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Exact conversions between the three classes of number, and their text. */
public final class Numbers {
    /** A double holds every integer up to this one. */
    public static final long MAX_SAFE_INTEGER = 1L << 53;

    /** PostgreSQL's limits on the digits before and after a DECIMAL's point. */
    public static final int MAX_INTEGER_DIGITS = 131_072;

    public static final int MAX_SCALE = 16_383;

    private static final Pattern INTEGER = Pattern.compile("[+-]?[0-9]+");
    private static final Pattern DECIMAL = Pattern.compile("[+-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)([eE][+-]?[0-9]{1,9})?");
    private static final double[] POWERS_OF_TEN = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8};

    private Numbers() {}

    public static boolean isSafe(long integer) {
        return integer >= -MAX_SAFE_INTEGER && integer <= MAX_SAFE_INTEGER;
    }

    /** Whether the double is whole and within a long's range. */
    public static boolean isLong(double value) {
        return value == Math.rint(value) && value >= -0x1p63 && value < 0x1p63;
    }

    /** Whether the value is neither NaN nor an infinity. */
    public static boolean isFinite(Object value) {
        return !(value instanceof Double real) || Double.isFinite(real);
    }

    /** The number as a decimal: for a double, the shortest one that reads back as it. */
    public static BigDecimal decimal(Number number) {
        if (number instanceof BigDecimal decimal) {
            return decimal;
        } else if (!(number instanceof Double)) {
            return BigDecimal.valueOf(number.longValue());
        }
        double value = number.doubleValue();
        if (!Double.isFinite(value)) {
            throw new SqlError(SqlState.NUMERIC_OUT_OF_RANGE, "A finite number is needed here, not " + text(value));
        }
        return Math.abs(value) <= (double) MAX_SAFE_INTEGER && isLong(value)
                ? BigDecimal.valueOf((long) value)
                : trimmed(shortest(value));
    }

    /** The shortest decimal of a double at the given scale, or null if it has more digits than that. */
    static @Nullable BigDecimal decimal(double value, int scale) {
        if (scale >= 0 && scale < POWERS_OF_TEN.length) {
            // A double keeps 15 digits, so dividing back checks the result without formatting the number.
            double unscaled = Math.rint(value * POWERS_OF_TEN[scale]);
            if (Math.abs(unscaled) < 1e15 && unscaled / POWERS_OF_TEN[scale] == value) {
                return BigDecimal.valueOf((long) unscaled, scale);
            }
        }
        return rescaled(decimal(value), scale);
    }

    static @Nullable BigDecimal rescaled(BigDecimal value, int scale) {
        BigDecimal rounded = round(value, scale, RoundingMode.DOWN);
        return rounded.compareTo(value) == 0 ? rounded : null;
    }

    /** The double whose shortest text is this decimal, or null if there is none. */
    public static @Nullable Double heldAsDouble(BigDecimal value) {
        double nearest = value.doubleValue();
        boolean held = (value.precision() <= 15 && Math.abs(value.scale()) < 200)
                || (Double.isFinite(nearest) && shortest(nearest).compareTo(value) == 0);
        return held ? nearest : null;
    }

    /** The decimal with no zeros at the end of its fraction. */
    public static BigDecimal trimmed(BigDecimal value) {
        // Stripping is slow for a long number, and needless for a whole one.
        BigDecimal stripped = value.scale() <= 0 ? value : value.stripTrailingZeros();
        return stripped.scale() < 0 ? stripped.setScale(0) : stripped;
    }

    /** Rounds to a number of places, which may be negative. The result's scale never is. */
    public static BigDecimal round(BigDecimal value, long places, RoundingMode mode) {
        // Rounding far to the left of the digits always gives zero and is slow, so the scale is clamped.
        int leftmost = Math.min(0, value.scale() - value.precision() - 1);
        int scale = (int) Math.max(leftmost, Math.min(MAX_SCALE, places));
        BigDecimal rounded = value.setScale(scale, mode);
        return scale < 0 ? rounded.setScale(0) : rounded;
    }

    /** A double as PostgreSQL prints it: {@code 0.25}, {@code 1e+20}, {@code NaN}. */
    public static String text(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        } else if (value == 0) {
            return 1 / value < 0 ? "-0" : "0";
        }
        BigDecimal digits = shortest(value).stripTrailingZeros();
        int exponent = digits.precision() - digits.scale() - 1;
        if (exponent >= -4 && exponent < 15) {
            return digits.toPlainString();
        }
        return digits.scaleByPowerOfTen(-exponent).toPlainString() + String.format(Locale.ROOT, "e%+03d", exponent);
    }

    /** Returns the value, or fails if it is out of range for this kind of integer. */
    public static long checked(long value, Kind kind) {
        if (kind == Kind.INTEGER ? value != (int) value : kind == Kind.SMALLINT && value != (short) value) {
            throw outOfRange(kind);
        }
        return value;
    }

    /** Returns the value, or fails if it has more digits than a DECIMAL allows. */
    public static BigDecimal checked(BigDecimal value) {
        if (value.scale() > MAX_SCALE || (long) value.precision() - value.scale() > MAX_INTEGER_DIGITS) {
            throw outOfRange(Kind.DECIMAL);
        }
        return value.scale() < 0 ? value.setScale(0) : value;
    }

    public static SqlError outOfRange(Kind kind) {
        return new SqlError(SqlState.NUMERIC_OUT_OF_RANGE, SqlType.of(kind).name() + " out of range");
    }

    /** Rounds as PostgreSQL does: a decimal half away from zero, a double half to even. */
    static long toLong(Number number, Kind kind) {
        if (number instanceof BigDecimal decimal) {
            BigInteger whole = decimal.setScale(0, RoundingMode.HALF_UP).toBigInteger();
            if (whole.bitLength() > 63) {
                throw outOfRange(kind);
            }
            return checked(whole.longValue(), kind);
        } else if (number instanceof Double real) {
            double whole = Math.rint(real);
            if (!isLong(whole)) {
                throw outOfRange(kind);
            }
            return checked((long) whole, kind);
        }
        return checked(number.longValue(), kind);
    }

    public static double toDouble(Number number) {
        double value = number.doubleValue();
        if (number instanceof BigDecimal decimal
                && (Double.isInfinite(value) || (value == 0 && decimal.signum() != 0))) {
            throw outOfRange(Kind.DOUBLE);
        }
        return value;
    }

    /** Reads text as a number for the given kind, or gives null if it is not one. */
    static @Nullable Number parse(String text, Kind kind) {
        String bare = text.strip();
        if ((kind.isInteger() ? INTEGER : DECIMAL).matcher(bare).matches()) {
            BigDecimal value = checked(new BigDecimal(bare));
            return kind == Kind.DOUBLE && value.signum() == 0 ? Double.valueOf(bare) : value;
        } else if (kind != Kind.DOUBLE && kind != Kind.DECIMAL) {
            return null;
        }
        return switch (bare.toLowerCase(Locale.ROOT)) {
            case "nan" -> Double.NaN;
            case "infinity", "+infinity", "inf", "+inf" -> Double.POSITIVE_INFINITY;
            case "-infinity", "-inf" -> Double.NEGATIVE_INFINITY;
            default -> null;
        };
    }

    /** Java 17's own {@code Double.toString} sometimes prints a digit too many. */
    private static BigDecimal shortest(double value) {
        return new BigDecimal(NumberOutput.toString(value, true));
    }
}
