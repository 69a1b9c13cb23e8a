package org.rethinksql.internal.function;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.time.temporal.JulianFields;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TimeCasts;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.Values;

/**
 * The fields that a {@link DateReader} has found, and the date and time that they make.
 *
 * <p>PostgreSQL takes a field of 0 for one that is absent, and lets one field overrule another. Outside its mode both
 * are errors.
 */
final class DateReading {
    private static final int MAX_OFFSET_HOURS = 15;

    private final String text;
    private final boolean asPostgresql;
    private final Map<DateField, Long> fields = new EnumMap<>(DateField.class);
    private boolean byIsoWeeks;
    private boolean byMonths;
    private boolean hasHalfDayClock;
    private int yearDigits;
    private int secondDigits = 6;
    private int zoneSign;
    private long zoneHours;
    private long zoneMinutes;

    DateReading(String text, boolean asPostgresql) {
        this.text = text;
        this.asPostgresql = asPostgresql;
    }

    void noteCalendar(DateField field) {
        byIsoWeeks |= field.isOfIsoWeeks();
        byMonths |= field.isOfMonths();
        if (byIsoWeeks && byMonths) {
            throw new SqlError(
                    SqlState.INVALID_DATETIME,
                    "A date pattern cannot mix IYYY, IW or ID with a calendar's year, month or day");
        }
    }

    void set(DateField written, long value) {
        DateField field = written.plain();
        yearDigits = field == DateField.YEAR ? written.width() : yearDigits;
        secondDigits = field == DateField.FRACTION && written != DateField.MICROSECOND ? written.width() : secondDigits;
        hasHalfDayClock |= written == DateField.HOUR_OF_HALF || field == DateField.HALF_OF_DAY;
        if (has(field) && get(field, 0) != value) {
            throw new SqlError(
                    SqlState.INVALID_DATETIME, Values.excerpt(text) + " has two values for its " + field.words());
        }
        fields.put(field, value);
    }

    void setZoneHours(boolean west, long hours) {
        zoneSign = west ? -1 : 1;
        zoneHours = hours;
    }

    void setZoneMinutes(long minutes) {
        zoneSign = zoneSign == 0 ? 1 : zoneSign;
        zoneMinutes = minutes;
    }

    LocalDate date() {
        // The fields that a date drops must be valid too.
        micros();
        offset();
        return Times.checked(day());
    }

    OffsetDateTime instant(ZoneId zone) {
        LocalDateTime time = Times.checked(day()).atStartOfDay().plusNanos(micros() * 1000);
        OffsetDateTime instant = Times.inZone(time, Objects.requireNonNullElse(offset(), zone));
        SqlType type = new SqlType(Kind.TIMESTAMPTZ, secondDigits, SqlType.ANY);
        return Times.checked(
                (OffsetDateTime) TimeCasts.limit(instant, type, asPostgresql ? SqlMode.POSTGRESQL : SqlMode.NATIVE));
    }

    private @Nullable ZoneOffset offset() {
        if (zoneHours < 0 || zoneHours > MAX_OFFSET_HOURS || zoneMinutes < 0 || zoneMinutes > 59) {
            throw new SqlError(
                    SqlState.INVALID_ZONE_OFFSET, Values.excerpt(text) + " has an offset that no time zone has");
        }
        return zoneSign == 0 ? null : ZoneOffset.ofTotalSeconds((int) (zoneSign * (zoneHours * 60 + zoneMinutes) * 60));
    }

    private LocalDate day() {
        LocalDate base = has(DateField.JULIAN_DAY)
                ? LocalDate.EPOCH.with(JulianFields.JULIAN_DAY, get(DateField.JULIAN_DAY, 0))
                : of(year(), 1, 1);
        int year = base.getYear();
        long dayOfYear = get(DateField.DAY_OF_YEAR, get(DateField.ALIGNED_WEEK, 1) * 7 - 6);
        boolean countsDays = has(DateField.DAY_OF_YEAR) || (has(DateField.ALIGNED_WEEK) && !byIsoWeeks);
        if (countsDays && year == 0 && get(DateField.ERA, 1) == 1) {
            throw new SqlError(SqlState.INVALID_DATETIME, "A day or week of the year needs a year too");
        } else if (byIsoWeeks && (countsDays || has(DateField.ALIGNED_WEEK))) {
            long weekday = countsDays ? 1 : get(DateField.ISO_WEEKDAY, 1);
            LocalDate date = of(year, 1, 4).with(DayOfWeek.MONDAY).plusDays(dayOfYear + weekday - 2);
            requireRange(asPostgresql || date.get(IsoFields.WEEK_BASED_YEAR) == year);
            return date;
        } else if (countsDays) {
            base = base.withDayOfYear(1).plusDays(dayOfYear - 1);
            requireRange(base.getYear() == year);
        }
        if (has(DateField.WEEK_OF_MONTH) && (asPostgresql || !has(DateField.DAY))) {
            fields.put(DateField.DAY, get(DateField.WEEK_OF_MONTH, 1) * 7 - 6);
        }
        if (!countsDays && !has(DateField.JULIAN_DAY)) {
            return of(year, get(DateField.MONTH, 1), get(DateField.DAY, 1));
        } else if (!asPostgresql) {
            set(DateField.MONTH, base.getMonthValue());
            set(DateField.DAY, base.getDayOfMonth());
        }
        return of(
                year,
                overruling(DateField.MONTH, base.getMonthValue(), countsDays),
                overruling(DateField.DAY, base.getDayOfMonth(), countsDays));
    }

    /** A month or day that is given overrules a computed one, except that a count of days overrules a 1. */
    private long overruling(DateField field, int computed, boolean countsDays) {
        return countsDays && get(field, 1) <= 1 ? computed : get(field, computed);
    }

    /** The year, where 0 is 1 B.C. */
    private long year() {
        int era = get(DateField.ERA, 1) == 1 ? 1 : -1;
        long year;
        if (has(DateField.CENTURY) && (!has(DateField.YEAR) || yearDigits <= 2)) {
            long century = era * get(DateField.CENTURY, 0);
            // A century runs from its year 01 to its year 00, and before our era from 00 to 01.
            long within =
                    has(DateField.YEAR) ? Math.floorMod(get(DateField.YEAR, 0) - 1, 100) + 1 : (century < 0 ? 100 : 1);
            year = Long.signum(century) * ((Math.abs(century) - 1) * 100 + within);
        } else {
            year = era * get(DateField.YEAR, asPostgresql ? 0 : 1);
        }
        requireRange(year != 0 || asPostgresql);
        return year < 0 ? year + 1 : year;
    }

    private LocalDate of(long year, long month, long day) {
        return DateArithmetic.date(year > 0 ? year : year - 1, month, day);
    }

    private long micros() {
        long seconds = get(DateField.SECOND_OF_DAY, 0);
        long hour = get(DateField.HOUR, seconds / 3600);
        long minute = get(DateField.MINUTE, seconds / 60 % 60);
        long second = get(DateField.SECOND, seconds % 60);
        long fraction = get(DateField.MILLISECOND, 0) * 1000 + get(DateField.FRACTION, 0);
        if (hasHalfDayClock) {
            if (hour < 1 || hour > 12) {
                throw new SqlError(
                        asPostgresql ? SqlState.INVALID_DATETIME : SqlState.DATETIME_OUT_OF_RANGE,
                        Values.excerpt(text) + " has an hour out of range for a 12-hour clock. Use HH24");
            }
            hour = hour % 12 + 12 * (get(DateField.HALF_OF_DAY, 1) - 1);
        }
        requireRange(hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && second >= 0 && second < 60);
        requireRange(fraction >= 0 && fraction < Interval.SECOND);
        return hour * Interval.HOUR + minute * Interval.MINUTE + second * Interval.SECOND + fraction;
    }

    private boolean has(DateField field) {
        Long value = fields.get(field);
        return value != null && (value != 0 || !asPostgresql);
    }

    private long get(DateField field, long ifAbsent) {
        return has(field) ? fields.getOrDefault(field, ifAbsent) : ifAbsent;
    }

    void requireRange(boolean inRange) {
        if (!inRange) {
            throw new SqlError(SqlState.DATETIME_OUT_OF_RANGE, Values.excerpt(text) + " has a field out of range");
        }
    }
}
