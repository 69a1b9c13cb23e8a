package org.rethinksql.internal.value;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZoneId;
import java.time.temporal.Temporal;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** The fields that a {@link TimeReader} has found in a text, and the value that they make. None may come twice. */
final class TimeFields {
    enum Field {
        /** As it is written, before an era or a missing century is applied. */
        YEAR,
        MONTH,
        DAY,
        DAY_OF_YEAR,
        WEEKDAY,
        /** 1 for B.C. */
        ERA,
        HOUR,
        MINUTE,
        /** The microseconds since the start of the minute. */
        SECOND,
        /** 1 for PM. */
        HALF_OF_DAY,
        SUMMER_TIME
    }

    private final String text;
    private final Kind kind;
    private final Map<Field, Long> values = new EnumMap<>(Field.class);
    private @Nullable NamedZone zone;
    private boolean shortYear;

    /** Set if the date was not written field by field, so that its year is already exact. */
    private @Nullable LocalDate wholeDate;

    TimeFields(String text, Kind kind) {
        this.text = text;
        this.kind = kind;
    }

    boolean has(Field field) {
        return values.containsKey(field);
    }

    boolean hasDate() {
        return has(Field.YEAR) && has(Field.MONTH) && has(Field.DAY);
    }

    boolean hasPartOfDate() {
        return has(Field.YEAR) || has(Field.MONTH) || has(Field.DAY);
    }

    boolean hasClock() {
        return has(Field.HOUR) && has(Field.MINUTE) && has(Field.SECOND);
    }

    boolean hasShortYear() {
        return shortYear;
    }

    long get(Field field) {
        return values.getOrDefault(field, 0L);
    }

    void set(Field field, long value) {
        if (values.put(field, value) != null) {
            throw malformed();
        }
    }

    /** Takes a number that was read as one field for another. */
    void move(Field from, Field to) {
        set(to, get(from));
        values.remove(from);
    }

    void setYear(long year, int digits) {
        set(Field.YEAR, year);
        shortYear = digits <= 2;
    }

    void setDayOfYear(long day) {
        set(Field.DAY_OF_YEAR, day);
        set(Field.MONTH, 1);
        set(Field.DAY, 1);
    }

    void setDate(LocalDate date) {
        set(Field.YEAR, date.getYear());
        set(Field.MONTH, date.getMonthValue());
        set(Field.DAY, date.getDayOfMonth());
        wholeDate = date;
    }

    void setClock(long hour, long minute, long micros) {
        set(Field.HOUR, hour);
        set(Field.MINUTE, minute);
        set(Field.SECOND, micros);
    }

    void setClock(long micros) {
        setClock(micros / Interval.HOUR, micros / Interval.MINUTE % 60, micros % Interval.MINUTE);
    }

    void setZone(NamedZone named) {
        if (zone != null) {
            throw malformed();
        }
        zone = named;
    }

    Temporal value(ZoneId sessionZone) {
        long micros = micros();
        if (has(Field.SUMMER_TIME) && (zone == null || !zone.isFixed())) {
            throw malformed();
        } else if (kind == Kind.TIME) {
            if (hasDate()) {
                date();
            }
            if (!hasClock()) {
                throw malformed();
            }
            return Times.timeOfDay(micros);
        }
        LocalDate date = date();
        if (kind == Kind.DATE) {
            return Times.checked(date);
        }
        LocalDateTime time = date.atStartOfDay().plusNanos(micros * 1000);
        if (kind == Kind.TIMESTAMP) {
            return Times.checked(time);
        }
        OffsetDateTime instant = zone == null ? Times.inZone(time, sessionZone) : zone.instant(time);
        return Times.checked(instant.minusHours(get(Field.SUMMER_TIME)));
    }

    private long micros() {
        long hour = get(Field.HOUR);
        if (has(Field.HALF_OF_DAY)) {
            requireRange(hour <= 12);
            hour = hour % 12 + 12 * get(Field.HALF_OF_DAY);
        }
        long micros = hour * Interval.HOUR + get(Field.MINUTE) * Interval.MINUTE + get(Field.SECOND);
        // A leap second is the first of the next minute.
        requireRange(get(Field.MINUTE) < 60 && get(Field.SECOND) <= 61 * Interval.SECOND && micros <= Interval.DAY);
        return micros;
    }

    private LocalDate date() {
        if (wholeDate != null) {
            return wholeDate;
        }
        long year = get(Field.YEAR);
        boolean lacksCentury = shortYear && get(Field.ERA) == 0;
        requireRange(!has(Field.YEAR) || ((year > 0 || lacksCentury) && year < Year.MAX_VALUE));
        requireRange(!has(Field.MONTH) || (get(Field.MONTH) >= 1 && get(Field.MONTH) <= 12));
        requireRange(!has(Field.DAY) || (get(Field.DAY) >= 1 && get(Field.DAY) <= 31));
        if (!hasDate()) {
            throw malformed();
        } else if (get(Field.ERA) == 1) {
            year = 1 - year;
        } else if (lacksCentury) {
            year += year < 70 ? 2000 : 1900;
        }
        LocalDate first = LocalDate.of((int) year, (int) get(Field.MONTH), 1);
        requireRange(get(Field.DAY) <= first.lengthOfMonth());
        return first.plusDays(get(has(Field.DAY_OF_YEAR) ? Field.DAY_OF_YEAR : Field.DAY) - 1);
    }

    void requireRange(boolean inRange) {
        if (!inRange) {
            throw new SqlError(SqlState.DATETIME_OUT_OF_RANGE, Values.excerpt(text) + " has a field out of range");
        }
    }

    SqlError malformed() {
        return refused("is not a valid " + SqlType.of(kind).name());
    }

    SqlError refused(String reason) {
        String example = kind == Kind.TIME ? "13:45:00" : (kind == Kind.DATE ? "2024-12-31" : "2024-12-31 13:45:00");
        return new SqlError(
                SqlState.INVALID_DATETIME, Values.excerpt(text) + " " + reason + ". Write it like " + example);
    }
}
