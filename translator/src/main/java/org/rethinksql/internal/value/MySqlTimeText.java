package org.rethinksql.internal.value;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;

/** How MySQL reads a text or a number as a date or a time, and how it writes one. */
public final class MySqlTimeText {
    private static final Pattern DELIMITED = Pattern.compile(
            "\\s*+(\\d{1,4})\\p{Punct}++(\\d\\d?)\\p{Punct}++(\\d\\d?)"
                    + "(?:[T\\s\\p{Punct}]++(\\d\\d?)(?:\\p{Punct}++(\\d\\d?)(?:\\p{Punct}++(\\d\\d?)(?:\\.(\\d*+))?)?)?)?(?!\\d)");
    private static final Pattern COMPACT = Pattern.compile(
            "\\s*+(?=(?:\\d{6}|\\d{8}|\\d{12}|\\d{14})(?!\\d))((?=(?:\\d{8}|\\d{14})(?!\\d))\\d{4}|\\d\\d)(\\d\\d)(\\d\\d)"
                    + "(?:T?(\\d\\d)(\\d\\d)(\\d\\d)(?:\\.(\\d*+))?)?");
    private static final Pattern OFFSET = Pattern.compile("[+-](?:0\\d|1[0-3]):[0-5]\\d|[+]14:00");
    private static final Pattern CLOCK = Pattern.compile(
            "\\s*+(-?)(?:(?:(\\d{1,2})\\s++)?(\\d{1,3}):(\\d\\d?)(?::(\\d\\d?))?|(\\d{1,7}))(?:\\.(\\d*+))?(?!\\d)");

    /** A year of two digits is one of 1970 to 2069. */
    private static final int FIRST_SHORT_YEAR = 70;

    private static final int SECOND_DIGITS = 6;
    private static final int LONGEST_NUMBER = 14;

    private MySqlTimeText() {}

    /** What a text starts with. {@code complete} says that only spaces follow it. */
    public record Reading<T>(T value, boolean complete) {}

    /** A date, a text or a number as a local time in the zone. Null if it is not a valid one. */
    public static @Nullable LocalDateTime dateTime(Object value, ZoneId zone) {
        Reading<LocalDateTime> reading = readDateTime(value, zone);
        return reading == null ? null : reading.value();
    }

    /** A time, a date, a text or a number as a time of day. Null if it is not a valid one. */
    public static @Nullable LocalTime time(Object value, ZoneId zone) {
        Reading<LocalTime> reading = readTime(value, zone);
        return reading == null ? null : reading.value();
    }

    public static @Nullable Reading<LocalDateTime> readDateTime(Object value, ZoneId zone) {
        if (value instanceof Temporal && !(value instanceof LocalTime)) {
            return new Reading<>(Times.local(value, zone), true);
        }
        String text = value instanceof Number number ? padded(number) : MySqlCasts.unquoted(value, zone);
        Matcher parts = COMPACT.matcher(text);
        if (!parts.lookingAt() && !parts.usePattern(DELIMITED).lookingAt()) {
            return null;
        }
        int year = field(parts, 1);
        int century = parts.group(1).length() != 2 ? 0 : (year < FIRST_SHORT_YEAR ? 2000 : 1900);
        try {
            LocalDateTime local = LocalDateTime.of(
                            century + year,
                            field(parts, 2),
                            field(parts, 3),
                            field(parts, 4),
                            field(parts, 5),
                            field(parts, 6))
                    .plusNanos(nanos(parts.group(7)));
            String rest = text.substring(parts.end()).strip();
            return parts.group(6) != null && OFFSET.matcher(rest).matches()
                    ? new Reading<>(Times.local(local.atOffset(ZoneOffset.of(rest)), zone), true)
                    : new Reading<>(local, rest.isEmpty());
        } catch (DateTimeException noSuchDay) {
            return null;
        }
    }

    /** A number's digits, with the zeros at their start that make it one of the compact forms. */
    private static String padded(Number number) {
        if (!Numbers.isFinite(number) || number.doubleValue() < 0 || number.doubleValue() >= 1e14) {
            return "";
        }
        String text = Numbers.decimal(number).toPlainString();
        int digits = text.contains(".") ? text.indexOf('.') : text.length();
        int width = IntStream.of(6, 8, 12)
                .filter(each -> each >= digits)
                .findFirst()
                .orElse(LONGEST_NUMBER);
        return "0".repeat(width - digits) + text;
    }

    public static @Nullable Reading<LocalTime> readTime(Object value, ZoneId zone) {
        if (value instanceof LocalTime time) {
            return new Reading<>(time, true);
        }
        String text = MySqlCasts.unquoted(value, zone);
        boolean hasDate =
                value instanceof Temporal || text.strip().matches("(?s)\\d{12}.*|\\d+[-/]\\d+[-/]\\d+[ T]\\d.*");
        if (hasDate) {
            Reading<LocalDateTime> whole = readDateTime(value, zone);
            return whole == null ? null : new Reading<>(whole.value().toLocalTime(), whole.complete());
        }
        Matcher parts = CLOCK.matcher(text);
        if (!parts.lookingAt()) {
            return null;
        }
        int compact = field(parts, 6);
        int hours = field(parts, 2) * 24 + field(parts, 3) + compact / 10_000;
        int minutes = field(parts, 4) + compact / 100 % 100;
        int seconds = field(parts, 5) + compact % 100;
        if (minutes > 59 || seconds > 59) {
            return null;
        } else if (hours > 23 || !parts.group(1).isEmpty()) {
            throw SqlError.unsupported("The TIME " + Values.excerpt(text) + ", which is not a time of day,");
        }
        LocalTime time = LocalTime.of(hours, minutes, seconds);
        LocalTime exact = time.plusNanos(nanos(parts.group(7)));
        return new Reading<>(
                exact.isBefore(time) ? time : exact, text.substring(parts.end()).isBlank());
    }

    private static int field(Matcher parts, int group) {
        return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
    }

    /** The digits of a fraction of a second, rounded to microseconds. */
    private static long nanos(@Nullable String digits) {
        return digits == null
                ? 0
                : (Long.parseLong((digits + "0000000").substring(0, SECOND_DIGITS + 1)) + 5) / 10 * 1000;
    }

    /** Writes an instant as the local time in the zone. With {@link SqlType#ANY} digits, a fraction has six or none. */
    public static String write(Temporal value, int digits, ZoneId zone) {
        if (value instanceof LocalDate || Times.isInfinite(value)) {
            return TimeText.write(value);
        }
        LocalDateTime local = value instanceof LocalTime time ? time.atDate(LocalDate.EPOCH) : Times.local(value, zone);
        StringBuilder text =
                new StringBuilder(value instanceof LocalTime ? "" : TimeText.write(local.toLocalDate()) + " ");
        TimeText.appendClock(text, local.toLocalTime().toSecondOfDay(), 0);
        int nanos = local.get(ChronoField.NANO_OF_SECOND);
        int shown = digits >= 0 ? Math.min(digits, SECOND_DIGITS) : (nanos == 0 ? 0 : SECOND_DIGITS);
        if (shown > 0) {
            text.append('.').append(Integer.toString(1_000_000_000 + nanos), 1, 1 + shown);
        }
        return text.toString();
    }
}
