package org.rethinksql.internal.value;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/**
 * The range and zones of dates and times.
 *
 * <p>{@code infinity} and {@code -infinity} are the {@code MAX} and {@code MIN} of LocalDate or LocalDateTime, in UTC for
 * a TIMESTAMPTZ. The time 24:00 is {@code LocalTime.MAX}. They compare correctly, but arithmetic must test for them.
 */
public final class Times {
    /** Julian day 0, in 4714 B.C. */
    private static final LocalDate FIRST_DATE = LocalDate.of(-4713, 11, 24);

    private static final int LAST_DATE_YEAR = 5_874_897;
    private static final int LAST_TIMESTAMP_YEAR = 294_276;
    private static final int DISTANT_YEAR = 50_000;

    private Times() {}

    /** 1 for {@code infinity}, -1 for {@code -infinity}, and 0 for any other value. */
    public static int infinity(Object value) {
        LocalDate date;
        if (value instanceof OffsetDateTime time) {
            date = time.toLocalDate();
        } else if (value instanceof LocalDateTime time) {
            date = time.toLocalDate();
        } else if (value instanceof LocalDate day) {
            date = day;
        } else {
            return 0;
        }
        return date.equals(LocalDate.MAX) ? 1 : (date.equals(LocalDate.MIN) ? -1 : 0);
    }

    public static boolean isInfinite(Object value) {
        return infinity(value) != 0;
    }

    /** The infinity with this sign, as a DATE, TIMESTAMP or TIMESTAMPTZ. */
    public static Temporal infinite(int sign, Kind kind) {
        LocalDateTime time = sign > 0 ? LocalDateTime.MAX : LocalDateTime.MIN;
        return kind == Kind.DATE ? time.toLocalDate() : (kind == Kind.TIMESTAMP ? time : time.atOffset(ZoneOffset.UTC));
    }

    /** A TIMESTAMPTZ as an application gets it, where infinity is {@code OffsetDateTime.MAX}. */
    public static OffsetDateTime forApplication(OffsetDateTime time) {
        return isInfinite(time) ? (infinity(time) > 0 ? OffsetDateTime.MAX : OffsetDateTime.MIN) : time;
    }

    /** Whether a value is a TIMESTAMPTZ so far from today that a double's seconds may not tell it from the next. */
    public static boolean isDistant(@Nullable Object value) {
        return value instanceof OffsetDateTime time && Math.abs(time.getYear()) > DISTANT_YEAR;
    }

    /** The instant at which a zone's clocks show this time: the later one if they show it twice, as in PostgreSQL. */
    public static OffsetDateTime inZone(LocalDateTime time, ZoneId zone) {
        return isInfinite(time)
                ? (OffsetDateTime) infinite(infinity(time), Kind.TIMESTAMPTZ)
                : time.atZone(zone).withLaterOffsetAtOverlap().toOffsetDateTime();
    }

    /** The same instant with the offset that a zone has then. */
    public static OffsetDateTime shownIn(OffsetDateTime time, ZoneId zone) {
        return isInfinite(time) ? time : time.atZoneSameInstant(zone).toOffsetDateTime();
    }

    /** The local time in the zone of a TIMESTAMPTZ. A TIMESTAMP is returned as it is, and a DATE as its midnight. */
    public static LocalDateTime local(Object value, ZoneId zone) {
        if (value instanceof LocalDate date) {
            return date.equals(LocalDate.MAX) ? LocalDateTime.MAX : date.atStartOfDay();
        }
        return value instanceof OffsetDateTime time ? shownIn(time, zone).toLocalDateTime() : (LocalDateTime) value;
    }

    /** The microseconds from midnight to a TIME. */
    public static long micros(LocalTime time) {
        return time.equals(LocalTime.MAX) ? Interval.DAY : time.toNanoOfDay() / 1000;
    }

    /** The TIME that is so many microseconds after midnight, at most a day. */
    public static LocalTime timeOfDay(long micros) {
        return micros == Interval.DAY ? LocalTime.MAX : LocalTime.ofNanoOfDay(micros * 1000);
    }

    public static LocalDate checked(LocalDate date) {
        check(date, "DATE", LAST_DATE_YEAR);
        return date;
    }

    public static LocalDateTime checked(LocalDateTime time) {
        check(time.toLocalDate(), "TIMESTAMP", LAST_TIMESTAMP_YEAR);
        return time;
    }

    public static OffsetDateTime checked(OffsetDateTime time) {
        int year = time.getYear();
        if (year < 0 || year >= LAST_TIMESTAMP_YEAR) {
            checked(local(time, ZoneOffset.UTC));
        }
        return time;
    }

    private static void check(LocalDate date, String type, int lastYear) {
        if ((date.getYear() > lastYear || date.isBefore(FIRST_DATE)) && !isInfinite(date)) {
            throw new SqlError(
                    SqlState.DATETIME_OUT_OF_RANGE, type + " out of range: years run from 4713 B.C. to " + lastYear);
        }
    }

    /** Whether a date lies in the years 1 to 9999, which every database and every RethinkDB driver can hold. */
    public static boolean isOrdinary(LocalDate date) {
        return date.getYear() >= 1 && date.getYear() <= 9999;
    }

    /** A group of digits, or 0 if it is absent. */
    static int number(Matcher matcher, int group) {
        return matcher.group(group) == null ? 0 : Integer.parseInt(matcher.group(group));
    }
}
