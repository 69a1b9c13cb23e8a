package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoField;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.MySqlTimeText;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.Values;

/** Reads any value as a date or a time, as MySQL's date functions do. What is neither gives null. */
final class MySqlTimes {
    /** 838:59:59, the longest TIME. */
    private static final long LONGEST = 839 * Interval.HOUR - Interval.SECOND;

    private static final Pattern DATE_ALONE =
            Pattern.compile("(?:\\d{1,8}(?:\\.\\d+)?|\\d+\\p{Punct}+\\d+\\p{Punct}+\\d+)\\D*");
    private static final Pattern CLOCK =
            Pattern.compile("(?:(\\d{1,9}) +(?=\\d)|(?=\\d+:\\d))(\\d{1,9})(?::(\\d+)(?::(\\d+))?)?(?:\\.(\\d+))?");
    private static final Pattern NUMBER = Pattern.compile("(\\d{1,18})(?:\\.(\\d+))?");

    private MySqlTimes() {}

    /** A LocalDate if the value has no time of day, and otherwise a LocalDateTime. A TIME is taken to be today's. */
    static @Nullable Object moment(Object value, Environment environment) {
        if (Times.isInfinite(value)) {
            return null;
        } else if (value instanceof LocalDate || value instanceof LocalDateTime) {
            return value;
        } else if (value instanceof OffsetDateTime) {
            return Times.local(value, environment.zone());
        } else if (value instanceof LocalTime || value instanceof Interval) {
            Long micros = duration(value, environment);
            return micros == null
                    ? null
                    : LocalDate.ofInstant(environment.now(), environment.zone())
                            .atStartOfDay()
                            .plusNanos(micros * 1000);
        }
        LocalDateTime time = MySqlTimeText.dateTime(value, environment.zone());
        return time != null
                        && time.toLocalTime().equals(LocalTime.MIDNIGHT)
                        && DATE_ALONE.matcher(text(value)).matches()
                ? time.toLocalDate()
                : time;
    }

    static @Nullable LocalDateTime dateTime(Object value, Environment environment) {
        Object moment = moment(value, environment);
        return moment == null ? null : Times.local(moment, environment.zone());
    }

    /** Whether a value that could be a TIME is a date and time instead. A date alone, as text, is not. */
    static boolean hasDate(Object value, Environment environment) {
        if (value instanceof String || value instanceof Number) {
            return text(value).length() >= 12
                    && moment(value, environment) instanceof LocalDateTime
                    && !CLOCK.matcher(text(value)).matches();
        }
        return value instanceof LocalDate || value instanceof LocalDateTime || value instanceof OffsetDateTime;
    }

    /** The microseconds of a TIME, which in MySQL may be negative or longer than a day. */
    static @Nullable Long duration(Object value, Environment environment) {
        if (value instanceof LocalTime time) {
            return Times.micros(time);
        } else if (value instanceof Interval span) {
            return span.months() != 0 ? null : clipped(span.days() * (double) Interval.DAY + (double) span.micros());
        } else if (hasDate(value, environment)) {
            LocalDateTime time = dateTime(value, environment);
            return time == null ? null : Times.micros(time.toLocalTime());
        }
        String text = text(value);
        Long length = unsigned(text.startsWith("-") ? text.substring(1) : text);
        return length == null ? null : (text.startsWith("-") ? -length : length);
    }

    private static @Nullable Long unsigned(String text) {
        Matcher clock = CLOCK.matcher(text);
        Matcher packed = NUMBER.matcher(text);
        if (clock.lookingAt()) {
            return duration(
                    number(clock, 1) * 24 + number(clock, 2),
                    number(clock, 3),
                    number(clock, 4),
                    fraction(clock.group(5)));
        } else if (!packed.lookingAt()) {
            return null;
        }
        long digits = number(packed, 1);
        return digits > 8_385_959
                ? null
                : duration(digits / 10_000, digits / 100 % 100, digits % 100, fraction(packed.group(2)));
    }

    static @Nullable Long duration(long hours, long minutes, long seconds, long micros) {
        return minutes < 0 || minutes > 59 || seconds > 59
                ? null
                : clipped((double) hours * Interval.HOUR
                        + (double) (minutes * Interval.MINUTE + seconds * Interval.SECOND + micros));
    }

    static long clipped(double micros) {
        return (long) Math.max(-LONGEST, Math.min(LONGEST, micros));
    }

    /** The number with which text begins, or 0. */
    static BigDecimal decimal(Object value) {
        if (value instanceof Number number) {
            return Numbers.decimal(number);
        }
        String text = text(value);
        Matcher digits =
                NUMBER.matcher(text).region(text.startsWith("-") || text.startsWith("+") ? 1 : 0, text.length());
        return digits.lookingAt() ? new BigDecimal(text.substring(0, digits.end())) : BigDecimal.ZERO;
    }

    /** MySQL rounds a number and cuts text. The result is kept small enough for any sum of dates to stay in a long. */
    static long integer(Object value) {
        BigDecimal whole =
                decimal(value).setScale(0, value instanceof String ? RoundingMode.DOWN : RoundingMode.HALF_UP);
        return (long) Math.max(-1e15, Math.min(1e15, whole.doubleValue()));
    }

    static String text(Object value) {
        if (value instanceof Boolean truth) {
            return truth ? "1" : "0";
        }
        return value instanceof Number number
                ? Numbers.decimal(number).toPlainString()
                : Values.text(value).strip();
    }

    /** A year of two digits lies between 1970 and 2069. */
    static int fullYear(int year) {
        return year + (year < 70 ? 2000 : 1900);
    }

    /** The microseconds that these digits after a point stand for. */
    static long fraction(@Nullable String digits) {
        return digits == null ? 0 : Long.parseLong((digits + "000000").substring(0, 6));
    }

    private static long number(Matcher fields, int group) {
        return fields.group(group) == null ? 0 : integer(fields.group(group));
    }

    /** A result as the type that the call has. It is NULL outside MySQL's years. */
    static @Nullable Object result(@Nullable Object moment, Call call) {
        LocalDateTime time = moment == null ? null : Times.local(moment, call.zone());
        if (time == null || !Times.isOrdinary(time.toLocalDate())) {
            return null;
        }
        Kind kind = call.resultType().kind();
        if (kind == Kind.DATE) {
            return time.toLocalDate();
        } else if (kind == Kind.TIMESTAMP) {
            return time;
        }
        return MySqlDateFormats.write(
                time,
                moment instanceof LocalDate
                        ? "%Y-%m-%d"
                        : (time.get(ChronoField.NANO_OF_SECOND) == 0 ? "%Y-%m-%d %T" : "%Y-%m-%d %T.%f"));
    }

    /** A TIME result as the type that the call has. Only an INTERVAL or text can hold more than a time of day. */
    static @Nullable Object timeResult(@Nullable Long micros, Call call) {
        if (micros == null) {
            return null;
        }
        Kind kind = call.resultType().kind();
        Interval length = new Interval(0, 0, clipped((double) micros));
        if (kind == Kind.INTERVAL) {
            return length;
        } else if (kind != Kind.TIME) {
            return MySqlDateFormats.writeTime(length.micros(), micros % Interval.SECOND == 0 ? "%T" : "%T.%f");
        } else if (micros < 0 || micros >= Interval.DAY) {
            throw SqlError.unsupported("The TIME " + Values.text(length) + ", which is no time of day,");
        }
        return Times.timeOfDay(micros);
    }
}
