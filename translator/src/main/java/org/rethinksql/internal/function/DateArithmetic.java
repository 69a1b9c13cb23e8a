package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.List;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.NamedZone;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.Unit;
import org.rethinksql.internal.value.Values;

/** Sums, differences and truncation of dates, times and intervals. */
final class DateArithmetic {
    /** The {@link Overload} names of the types that keep their type when an interval is added. */
    static final List<String> SHIFTABLE = List.of("timestamp", "timestamptz", "time");

    private DateArithmetic() {}

    static LocalDate plusDays(LocalDateTime date, long days) {
        return Times.isInfinite(date)
                ? date.toLocalDate()
                : Times.checked(date.toLocalDate().plusDays(days));
    }

    static int days(LocalDateTime from, LocalDateTime to) {
        return (int) ChronoUnit.DAYS.between(finite(from), finite(to));
    }

    /** Returns the value, or fails if it is infinite. */
    static <T> T finite(T value) {
        if (Times.isInfinite(value)) {
            throw new SqlError(
                    SqlState.DATETIME_OUT_OF_RANGE, "A finite date is needed here, not " + Values.text(value));
        }
        return value;
    }

    /** Adds the months and days on the zone's calendar, and then the rest as elapsed time. */
    static Temporal plus(Object value, Interval interval, ZoneId zone) {
        if (value instanceof LocalTime time) {
            return Times.timeOfDay(Math.floorMod(Times.micros(time) + interval.micros() % Interval.DAY, Interval.DAY));
        } else if (Times.isInfinite(value)) {
            return value instanceof OffsetDateTime time ? time : Times.local(value, zone);
        }
        if (!(value instanceof OffsetDateTime time)) {
            LocalDateTime shifted =
                    Times.local(value, zone).plusMonths(interval.months()).plusDays(interval.days());
            return Times.checked(shifted.plus(interval.micros(), ChronoUnit.MICROS));
        }
        OffsetDateTime month = interval.months() == 0
                ? time
                : Times.inZone(Times.local(time, zone).plusMonths(interval.months()), zone);
        OffsetDateTime day = interval.days() == 0
                ? month
                : Times.inZone(Times.local(month, zone).plusDays(interval.days()), zone);
        return Times.checked(day.plus(interval.micros(), ChronoUnit.MICROS));
    }

    /** The time that elapses from the second to the first, in days of 24 hours and the rest. */
    static Interval minus(Object a, Object b) {
        if (a instanceof LocalTime time) {
            return new Interval(0, 0, Times.micros(time) - Times.micros((LocalTime) b));
        }
        long micros = micros((Temporal) b, (Temporal) a);
        return new Interval(0, (int) (micros / Interval.DAY), micros % Interval.DAY);
    }

    /**
     * The microseconds between two times. It counts seconds first, as {@code ChronoUnit.MICROS} overflows past 292
     * years.
     */
    static long micros(Temporal from, Temporal to) {
        long seconds = ChronoUnit.SECONDS.between(finite(from), finite(to));
        long rest = ChronoUnit.MICROS.between(from.plus(seconds, ChronoUnit.SECONDS), to);
        try {
            return Math.addExact(Math.multiplyExact(seconds, Interval.SECOND), rest);
        } catch (ArithmeticException e) {
            throw new SqlError(SqlState.DATETIME_OUT_OF_RANGE, "INTERVAL out of range", e);
        }
    }

    /** The difference field by field, borrowing the length of the earlier date's month. */
    static Interval age(LocalDateTime later, LocalDateTime earlier) {
        if (finite(later).isBefore(finite(earlier))) {
            return age(earlier, later).negate();
        }
        long micros = micros(earlier.toLocalTime(), later.toLocalTime());
        int days = later.getDayOfMonth() - earlier.getDayOfMonth() - (micros < 0 ? 1 : 0);
        int months = monthNumber(later) - monthNumber(earlier) - (days < 0 ? 1 : 0);
        return new Interval(
                months,
                days < 0 ? days + earlier.toLocalDate().lengthOfMonth() : days,
                Math.floorMod(micros, Interval.DAY));
    }

    /** Carries whole days out of the time, whole months out of the days, or both. */
    static Interval justify(Interval value, boolean hours, boolean days) {
        int sign = value.length().compareTo(Duration.ZERO);
        long dayCount = value.days() + (days ? 30L * value.months() : 0) + (hours ? value.micros() / Interval.DAY : 0);
        long micros = hours ? value.micros() % Interval.DAY : value.micros();
        if (hours && sign != 0 && Long.signum(dayCount) * Long.signum(micros) < 0) {
            micros += Long.signum(dayCount) * Interval.DAY;
            dayCount -= Long.signum(dayCount);
        }
        return Interval.of(
                BigDecimal.valueOf(days ? dayCount / 30 : value.months()),
                BigDecimal.valueOf(days ? dayCount % 30 : dayCount),
                BigDecimal.valueOf(micros));
    }

    static LocalDateTime truncate(LocalDateTime time, Unit unit) {
        if (Times.isInfinite(time)) {
            return time;
        }
        LocalDate date = time.toLocalDate();
        int year = date.getYear();
        return Times.checked(
                switch (unit) {
                    case MICROSECOND, MILLISECOND, SECOND, MINUTE, HOUR -> {
                        long step = unit.span().micros() * 1000;
                        yield date.atTime(
                                LocalTime.ofNanoOfDay(time.toLocalTime().toNanoOfDay() / step * step));
                    }
                    case DAY -> date.atStartOfDay();
                    case WEEK -> date.with(DayOfWeek.MONDAY).atStartOfDay();
                    case MONTH -> date.withDayOfMonth(1).atStartOfDay();
                    case QUARTER ->
                        LocalDate.of(year, date.getMonth().firstMonthOfQuarter(), 1)
                                .atStartOfDay();
                    case YEAR -> LocalDateTime.of(year, 1, 1, 0, 0);
                    case DECADE -> LocalDateTime.of(year - Math.floorMod(year, 10), 1, 1, 0, 0);
                    case CENTURY -> LocalDateTime.of(year - Math.floorMod(year - 1, 100), 1, 1, 0, 0);
                    case MILLENNIUM -> LocalDateTime.of(year - Math.floorMod(year - 1, 1000), 1, 1, 0, 0);
                });
    }

    /**
     * Truncating to less than a day keeps the offset, so the hour that repeats when clocks go back stays unambiguous.
     */
    static OffsetDateTime truncate(OffsetDateTime time, Unit unit, NamedZone zone) {
        OffsetDateTime there = zone.shown(time);
        LocalDateTime start = truncate(there.toLocalDateTime(), unit);
        return unit.span().micros() > 0 ? start.atOffset(there.getOffset()) : zone.instant(start);
    }

    static Interval truncate(Interval value, Unit unit) {
        if (unit == Unit.WEEK) {
            throw Call.invalid("An INTERVAL cannot be truncated to weeks");
        }
        return value.truncatedTo(unit);
    }

    /** The start of the stride, counted from the origin, in which a time falls. */
    static Temporal bin(Interval stride, Temporal time, Temporal origin, SqlMode mode) {
        if (Times.isInfinite(time)) {
            return time;
        }
        long step = Arithmetic.add(
                Arithmetic.multiply(stride.days(), Interval.DAY, Kind.BIGINT), stride.micros(), Kind.BIGINT);
        if (stride.months() != 0 || step <= 0) {
            throw new SqlError(
                    mode.has(Choice.POSTGRESQL_ERRORS) ? SqlState.DATETIME_OUT_OF_RANGE : SqlState.INVALID_ARGUMENT,
                    "date_bin needs a positive stride without months or years");
        }
        return time.minus(Math.floorMod(micros(origin, time), step), ChronoUnit.MICROS);
    }

    /** How many whole units lie between two times. */
    static long wholeUnits(Unit unit, LocalDateTime from, LocalDateTime to) {
        Interval step = unit.span();
        return step.months() > 0
                ? ChronoUnit.MONTHS.between(finite(from), finite(to)) / step.months()
                : micros(from, to) / (step.days() * Interval.DAY + step.micros());
    }

    /** How many times a new unit begins between two times. Weeks begin on Sunday, as in SQL Server. */
    static long boundaries(Unit unit, LocalDateTime from, LocalDateTime to) {
        int shift = unit == Unit.WEEK ? 1 : 0;
        return wholeUnits(
                unit,
                truncate(finite(from).plusDays(shift), unit),
                truncate(finite(to).plusDays(shift), unit));
    }

    /** A negative year is B.C., and there is no year 0. */
    static LocalDate date(long year, long month, long day) {
        try {
            int yearOfEra = ChronoField.YEAR_OF_ERA.range().checkValidIntValue(Math.abs(year), ChronoField.YEAR_OF_ERA);
            return finite(Times.checked(LocalDate.of(year < 0 ? 1 - yearOfEra : yearOfEra, (int) month, (int) day)));
        } catch (DateTimeException e) {
            throw new SqlError(SqlState.DATETIME_OUT_OF_RANGE, "There is no date " + year + "-" + month + "-" + day, e);
        }
    }

    /** The microseconds since midnight. As in PostgreSQL, a time may have 60 seconds, and may be 24:00. */
    static long timeOfDay(long hour, long minute, double second) {
        long micros = (long) Math.rint(second * 1e6);
        long sum = hour * Interval.HOUR + minute * Interval.MINUTE + micros;
        if (hour < 0
                || hour > 24
                || minute < 0
                || minute > 59
                || !(second >= 0)
                || micros > Interval.MINUTE
                || sum > Interval.DAY) {
            throw new SqlError(
                    SqlState.DATETIME_OUT_OF_RANGE,
                    "There is no time " + hour + ":" + minute + ":" + Numbers.text(second));
        }
        return sum;
    }

    private static int monthNumber(LocalDateTime time) {
        return time.getYear() * 12 + time.getMonthValue();
    }
}
