package org.rethinksql.internal.value;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.regex.Matcher;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** The range, precision and zones of dates and times. */
public final class Times {
    private static final int[] NANOS_PER_STEP = {
        1_000_000_000, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000
    };

    private Times() {}

    /** The instant at which a zone's clocks show this time: the later one if they show it twice, as in PostgreSQL. */
    public static OffsetDateTime inZone(LocalDateTime time, ZoneId zone) {
        return time.atZone(zone).withLaterOffsetAtOverlap().toOffsetDateTime();
    }

    /** The local time in the zone of a TIMESTAMPTZ. A TIMESTAMP is returned as it is, and a DATE as its midnight. */
    public static LocalDateTime local(Object value, ZoneId zone) {
        if (value instanceof LocalDate date) {
            return date.atStartOfDay();
        }
        return value instanceof OffsetDateTime time
                ? time.atZoneSameInstant(zone).toLocalDateTime()
                : (LocalDateTime) value;
    }

    /** Returns the time, or fails if its year is outside 1 to 9999. */
    public static LocalDateTime checked(LocalDateTime time) {
        if (time.getYear() < 1 || time.getYear() > 9999) {
            throw outOfRange();
        }
        return time;
    }

    public static SqlError outOfRange() {
        return new SqlError(SqlState.DATETIME_OUT_OF_RANGE, "Date out of range: years run from 1 to 9999");
    }

    /** The nanoseconds to add to round a time to so many digits of a second, at most 6. */
    static long rounding(int nanos, int precision) {
        int step = step(precision);
        int rest = nanos % step;
        return rest < step / 2 ? -rest : step - rest;
    }

    static int step(int precision) {
        return NANOS_PER_STEP[precision < 0 || precision > 6 ? 6 : precision];
    }

    /** A group of digits, or 0 if it is absent. */
    static int number(Matcher matcher, int group) {
        return matcher.group(group) == null ? 0 : Integer.parseInt(matcher.group(group));
    }
}
