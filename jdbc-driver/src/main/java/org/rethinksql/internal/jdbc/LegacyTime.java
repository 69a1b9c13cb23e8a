package org.rethinksql.internal.jdbc;

import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.SimpleTimeZone;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.TypedValue;

/**
 * A {@code java.sql} date or timestamp. It means its local time for a column without a zone, and its instant for a
 * column with one. These classes use the Julian calendar before 1582, so they are converted field by field.
 *
 * @param natural the type that it has if no column decides
 */
record LegacyTime(OffsetDateTime time, Kind natural) {
    private static final int FIRST_GREGORIAN_YEAR = 1583;

    /** The milliseconds that stand for infinity and -infinity in PostgreSQL's driver. */
    private static final long INFINITY = 9_223_372_036_825_200_000L;

    private static final long MINUS_INFINITY = -9_223_372_036_832_400_000L;

    TypedValue as(Kind wanted) {
        if (wanted == Kind.TIMESTAMPTZ || (natural == Kind.TIMESTAMPTZ && !wanted.hasDate() && wanted != Kind.TIME)) {
            return new TypedValue(time, SqlType.TIMESTAMPTZ);
        } else if (natural == Kind.DATE) {
            return new TypedValue(time.toLocalDate(), SqlType.DATE);
        }
        return wanted == Kind.TIME
                ? new TypedValue(time.toLocalTime(), SqlType.TIME)
                : new TypedValue(time.toLocalDateTime(), SqlType.TIMESTAMP);
    }

    /** Converts an instant to local time in the calendar's zone, or else in the JVM's. */
    @SuppressWarnings("JavaUtilDate") // Date refuses toInstant.
    static OffsetDateTime read(java.util.Date moment, @Nullable Calendar zone) {
        if (moment.getTime() == INFINITY || moment.getTime() == MINUS_INFINITY) {
            return (OffsetDateTime) Times.infinite(Long.signum(moment.getTime()), Kind.TIMESTAMPTZ);
        }
        Calendar fields = calendar(zone);
        fields.setTimeInMillis(moment.getTime());
        int year = fields.get(Calendar.YEAR);
        try {
            return OffsetDateTime.of(
                    fields.get(Calendar.ERA) == GregorianCalendar.BC ? 1 - year : year,
                    fields.get(Calendar.MONTH) + 1,
                    fields.get(Calendar.DAY_OF_MONTH),
                    fields.get(Calendar.HOUR_OF_DAY),
                    fields.get(Calendar.MINUTE),
                    fields.get(Calendar.SECOND),
                    moment instanceof Timestamp exact ? exact.getNanos() : fields.get(Calendar.MILLISECOND) * 1_000_000,
                    ZoneOffset.ofTotalSeconds(
                            (fields.get(Calendar.ZONE_OFFSET) + fields.get(Calendar.DST_OFFSET)) / 1000));
        } catch (DateTimeException e) {
            throw new SqlError(SqlState.DATETIME_OUT_OF_RANGE, moment + " is not a day of the Gregorian calendar", e);
        }
    }

    /** Converts a local time in the calendar's zone, or else in the JVM's, to an instant. */
    static Timestamp moment(LocalDateTime time, @Nullable Calendar zone) {
        if (Times.isInfinite(time)) {
            return new Timestamp(Times.infinity(time) > 0 ? INFINITY : MINUS_INFINITY);
        }
        Calendar fields = calendar(zone);
        fields.clear();
        fields.set(
                time.getYear(),
                time.get(ChronoField.MONTH_OF_YEAR) - 1,
                time.getDayOfMonth(),
                time.getHour(),
                time.getMinute(),
                time.getSecond());
        Timestamp moment = new Timestamp(fields.getTimeInMillis());
        moment.setNanos(time.getNano());
        return moment;
    }

    static Timestamp moment(OffsetDateTime time) {
        if (time.getYear() >= FIRST_GREGORIAN_YEAR && !Times.isInfinite(time)) {
            return Timestamp.from(time.toInstant());
        }
        TimeZone offset = new SimpleTimeZone(time.getOffset().getTotalSeconds() * 1000, "offset");
        return moment(time.toLocalDateTime(), new GregorianCalendar(offset));
    }

    private static Calendar calendar(@Nullable Calendar zone) {
        return new GregorianCalendar(zone == null ? TimeZone.getDefault() : zone.getTimeZone());
    }
}
