package org.rethinksql.internal.value;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.SqlMode.Choice;

/** The part of {@link Casts} that converts to dates, times and intervals. */
public final class TimeCasts {
    private static final int[] MICROS_PER_STEP = {1_000_000, 100_000, 10_000, 1000, 100, 10, 1};

    /** PostgreSQL counts time from the start of this year, and rounds a half away from it. */
    private static final int POSTGRESQL_EPOCH_YEAR = 2000;

    private TimeCasts() {}

    /** Reads text. Only in a literal does an interval's range say what a bare number counts. */
    static Object parse(String text, SqlType from, SqlType to, CastSettings settings) {
        if (to.kind() != Kind.INTERVAL) {
            return TimeText.parse(text, to.kind(), settings);
        }
        IntervalRange range = IntervalRange.of(from.kind() == Kind.UNKNOWN ? to : SqlType.INTERVAL);
        return IntervalText.parse(text, range, settings.mode());
    }

    /**
     * Converts between these types, or returns null if there is no such cast. An implicit cast may leave a TIMESTAMP's
     * range, so that any DATE can be compared with one.
     */
    static @Nullable Object convert(@Nullable Object value, Kind target, Casts.Mode mode, ZoneId zone) {
        if (value instanceof LocalTime time) {
            return target == Kind.INTERVAL ? new Interval(0, 0, Times.micros(time)) : null;
        } else if (value instanceof Interval interval) {
            return target == Kind.TIME ? Times.timeOfDay(Math.floorMod(interval.micros(), Interval.DAY)) : null;
        } else if (!(value instanceof Temporal)) {
            return null;
        } else if (target == Kind.TIMESTAMPTZ) {
            OffsetDateTime instant =
                    value instanceof OffsetDateTime same ? same : Times.inZone(Times.local(value, zone), zone);
            return mode == Casts.Mode.IMPLICIT ? instant : Times.checked(instant);
        }
        LocalDateTime local = Times.local(value, zone);
        if (target == Kind.TIMESTAMP) {
            return mode == Casts.Mode.IMPLICIT ? local : Times.checked(local);
        } else if (target == Kind.TIME) {
            return Times.isInfinite(local) ? null : local.toLocalTime();
        }
        return target == Kind.DATE ? local.toLocalDate() : null;
    }

    /** Applies the precision of a TIME or a timestamp, or the precision and range of an INTERVAL. */
    public static Object limit(Object value, SqlType type, SqlMode mode) {
        int step = MICROS_PER_STEP[type.precision() < 0 || type.precision() > 6 ? 6 : type.precision()];
        if (value instanceof Interval interval) {
            return type.precision() == SqlType.ANY
                    ? interval
                    : round(IntervalRange.of(type).cut(interval), step);
        } else if (Times.isInfinite(value)) {
            return Times.infinite(Times.infinity(value), type.kind());
        }
        return value.equals(LocalTime.MAX)
                ? value
                : round((Temporal) value, step * 1000, mode.has(Choice.POSTGRESQL_TIMES));
    }

    private static Interval round(Interval interval, int step) {
        long rest = interval.micros() % step;
        long change = Math.abs(rest) * 2 < step ? -rest : Long.signum(rest) * (long) step - rest;
        return interval.plus(new Interval(0, 0, change));
    }

    private static Temporal round(Temporal time, int step, boolean asPostgresql) {
        int rest = time.get(ChronoField.NANO_OF_SECOND) % step;
        if (rest == 0) {
            return time;
        }
        Temporal down = time.minus(rest, ChronoUnit.NANOS);
        boolean halfGoesDown = asPostgresql
                && !(time instanceof LocalTime)
                && Times.local(time, ZoneOffset.UTC).getYear() < POSTGRESQL_EPOCH_YEAR;
        if (rest < step / 2 || (rest == step / 2 && halfGoesDown)) {
            return down;
        }
        Temporal up = down.plus(step, ChronoUnit.NANOS);
        if (up.equals(LocalTime.MIDNIGHT)) {
            return asPostgresql ? LocalTime.MAX : down;
        }
        // Other databases have no 24:00 or year 10000, so only PostgreSQL's mode rounds up to them.
        boolean leavesOrdinaryYears =
                !(up instanceof LocalTime) && down.get(ChronoField.YEAR) == 9999 && up.get(ChronoField.YEAR) > 9999;
        return leavesOrdinaryYears && !asPostgresql ? down : up;
    }
}
