package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.ZoneId;
import java.time.temporal.Temporal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How MySQL reads a value as a number, and writes a double. */
public final class MySqlNumbers {
    /** The most digits of a DECIMAL, and the most after its point. */
    public static final int MAX_PRECISION = 65;

    public static final int MAX_SCALE = 30;

    private static final Pattern PREFIX =
            Pattern.compile("\\s*+([+-]?(?:\\d++(?:\\.\\d*+)?+|\\.\\d++)(?:[eE][+-]?\\d++)?+)");
    private static final Pattern INTEGER_PREFIX = Pattern.compile("\\s*+([+-]?\\d++)");

    /** Longer numbers are read as doubles, since no MySQL type keeps their digits. */
    private static final int LONGEST_EXACT = 100;

    private static final int PLAIN_DIGITS = 15;
    private static final int PLAIN_WIDTH = 22;

    private MySqlNumbers() {}

    /** The number at the start of a text, which is 0 if there is none. {@code complete} says that only spaces follow it. */
    public record Prefix(BigDecimal value, boolean complete) {}

    public static Prefix prefix(String text, boolean onlyInteger) {
        Matcher number = (onlyInteger ? INTEGER_PREFIX : PREFIX).matcher(text);
        if (!number.lookingAt()) {
            return new Prefix(BigDecimal.ZERO, false);
        }
        String digits = number.group(1);
        boolean complete = text.substring(number.end()).isBlank();
        if (digits.length() <= LONGEST_EXACT && digits.indexOf('e') < 0 && digits.indexOf('E') < 0) {
            return new Prefix(new BigDecimal(digits), complete);
        }
        double real = Double.parseDouble(digits);
        return new Prefix(
                Numbers.decimal(Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, real))),
                complete && Double.isFinite(real));
    }

    /** A number as it is, a boolean as 1 or 0, and a date or a time as its digits. Null for any other value. */
    public static @Nullable Number of(Object value, ZoneId zone) {
        if (value instanceof Number number) {
            return number;
        } else if (value instanceof Boolean truth) {
            return truth ? 1L : 0L;
        } else if (value instanceof Temporal time) {
            return Numbers.trimmed(
                    new BigDecimal(MySqlTimeText.write(time, SqlType.ANY, zone).replaceAll("[- :]", "")));
        } else if (value instanceof Interval length && length.months() == 0 && length.days() == 0) {
            return Numbers.trimmed(new BigDecimal(Values.text(length).replace(":", "")));
        } else if (value instanceof Json json && (json.exact() instanceof Number || json.exact() instanceof Boolean)) {
            return of(json.exact(), zone);
        }
        return null;
    }

    /** Rounds a double half to even, and any other number half away from zero. */
    public static BigDecimal whole(Number number) {
        return number instanceof Double real && Double.isFinite(real)
                ? new BigDecimal(Math.rint(real))
                : Numbers.decimal(number).setScale(0, RoundingMode.HALF_UP);
    }

    /** The 64 bits as a number without a sign. */
    public static BigDecimal unsigned(long bits) {
        return bits >= 0 ? BigDecimal.valueOf(bits) : new BigDecimal(Long.toUnsignedString(bits));
    }

    /** The type of a computed DECIMAL with this many places, or with any if that is not known. */
    public static SqlType decimal(int scale) {
        return scale < 0 ? SqlType.DECIMAL : new SqlType(Kind.DECIMAL, MAX_PRECISION, Math.min(scale, MAX_SCALE));
    }

    /** A double as MySQL prints it: {@code 0.00001}, {@code 1e15}. */
    public static String text(double value) {
        if (!Double.isFinite(value) || value == 0) {
            return Numbers.text(value + 0.0);
        }
        BigDecimal digits = Numbers.decimal(value).stripTrailingZeros();
        int point = digits.precision() - digits.scale();
        boolean plain = point > -PLAIN_DIGITS
                && (point <= PLAIN_DIGITS || digits.scale() > 0)
                && digits.toPlainString().length() <= PLAIN_WIDTH;
        return plain
                ? digits.toPlainString()
                : digits.scaleByPowerOfTen(1 - point).toPlainString() + "e" + (point - 1);
    }
}
