package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.Unit;
import org.rethinksql.internal.value.Values;

/** The fields that EXTRACT takes from a date, a time or an interval. */
final class DateParts {
    private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;
    private static final long SECONDS_OF_YEAR = 31_557_600;
    private static final Set<String> GROWING =
            Set.of("year", "isoyear", "decade", "century", "millennium", "julian", "epoch");

    private DateParts() {}

    /** The usual name of a field, from any of its spellings. */
    static String field(String word, boolean strict) {
        Unit unit = Unit.named(word, strict);
        String name = (unit == null ? word : unit.name()).toLowerCase(Locale.ROOT);
        return switch (name) {
            case "j", "jd" -> "julian";
            case "mm" -> "minute";
            case "timezone_h" -> "timezone_hour";
            case "timezone_m" -> "timezone_minute";
            default -> name;
        };
    }

    /** Of an infinite value, a field that only grows is infinite too, and one that repeats is NULL. */
    static @Nullable Number extractOrInfinity(String field, Object value, ZoneId zone) {
        if (!Times.isInfinite(value)) {
            return extract(field, value, zone);
        }
        // This fails if the type has no such field.
        extract(field, value instanceof LocalDate ? LocalDate.EPOCH : Instant.EPOCH.atOffset(ZoneOffset.UTC), zone);
        return GROWING.contains(field) ? Times.infinity(value) * Double.POSITIVE_INFINITY : null;
    }

    static BigDecimal extract(String field, Object value, ZoneId zone) {
        DateArithmetic.finite(value);
        BigDecimal part;
        if (value instanceof Interval interval) {
            part = ofInterval(field, interval);
        } else if (value instanceof LocalTime time) {
            long micros = Times.micros(time);
            part = field.equals("epoch") ? BigDecimal.valueOf(micros, 6) : ofClock(field, micros);
        } else if (value instanceof LocalDate date) {
            part = ofDate(field, date);
        } else {
            part = ofTimestamp(
                    field,
                    value instanceof OffsetDateTime time
                            ? time.atZoneSameInstant(zone).toOffsetDateTime()
                            : ((LocalDateTime) value).atOffset(ZoneOffset.UTC),
                    value instanceof OffsetDateTime);
        }
        if (part == null) {
            throw Call.invalid("There is no field " + Values.excerpt(field) + " in " + Values.excerpt(value));
        }
        return part;
    }

    /** PostgreSQL's date_part adds the pieces of a field in doubles, which can change the last digit. */
    static double summedInDoubles(String field, Object value, BigDecimal exact) {
        if (field.equals("second") || field.equals("millisecond")) {
            long micros = exact.unscaledValue().longValue();
            double unit = field.equals("second") ? 1e6 : 1e3;
            long fraction = micros % Interval.SECOND;
            return (double) (micros - fraction) / unit + (double) fraction / unit;
        } else if (field.equals("epoch") && value instanceof Interval interval) {
            int years = interval.months() / 12;
            return (double) interval.micros() / 1e6
                    + years * (double) SECONDS_OF_YEAR
                    + interval.months() % 12 * 30.0 * 86_400
                    + interval.days() * 86_400.0;
        }
        return exact.doubleValue();
    }

    private static @Nullable BigDecimal ofTimestamp(String field, OffsetDateTime time, boolean zoned) {
        int offset = time.getOffset().getTotalSeconds();
        long micros = time.getLong(ChronoField.MICRO_OF_DAY);
        return switch (field) {
            case "epoch" ->
                BigDecimal.valueOf(time.toEpochSecond()).add(BigDecimal.valueOf(micros % Interval.SECOND, 6));
            case "timezone" -> zoned ? BigDecimal.valueOf(offset) : null;
            case "timezone_hour" -> zoned ? BigDecimal.valueOf(offset / 3600) : null;
            case "timezone_minute" -> zoned ? BigDecimal.valueOf(offset / 60 % 60) : null;
            case "julian" ->
                BigDecimal.valueOf(time.toLocalDate().toEpochDay() + JULIAN_DAY_OF_EPOCH)
                        .add(Arithmetic.divide(BigDecimal.valueOf(micros), BigDecimal.valueOf(Interval.DAY)));
            default -> {
                BigDecimal part = ofDate(field, time.toLocalDate());
                yield part != null ? part : ofClock(field, micros);
            }
        };
    }

    private static @Nullable BigDecimal ofDate(String field, LocalDate date) {
        return switch (field) {
            case "year" -> period(date.getYear(), 1);
            case "month" -> BigDecimal.valueOf(date.getMonthValue());
            case "day" -> BigDecimal.valueOf(date.getDayOfMonth());
            case "quarter" -> BigDecimal.valueOf(date.get(IsoFields.QUARTER_OF_YEAR));
            case "week" -> BigDecimal.valueOf(date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR));
            case "isoyear" -> period(date.get(IsoFields.WEEK_BASED_YEAR), 1);
            case "dow" -> BigDecimal.valueOf(date.getDayOfWeek().getValue() % 7);
            case "isodow" -> BigDecimal.valueOf(date.getDayOfWeek().getValue());
            case "doy" -> BigDecimal.valueOf(date.getDayOfYear());
            case "decade" -> BigDecimal.valueOf(Math.floorDiv(date.getYear(), 10));
            case "century" -> period(date.getYear(), 100);
            case "millennium" -> period(date.getYear(), 1000);
            case "epoch" -> BigDecimal.valueOf(date.toEpochDay() * 86_400);
            case "julian" -> BigDecimal.valueOf(date.toEpochDay() + JULIAN_DAY_OF_EPOCH);
            default -> null;
        };
    }

    /** The number of the period of so many years that holds a year. There is no period 0: the one before 1 is -1. */
    private static BigDecimal period(int year, int years) {
        int number = Math.floorDiv(year - 1, years);
        return BigDecimal.valueOf(number < 0 ? number : number + 1);
    }

    private static @Nullable BigDecimal ofClock(String field, long micros) {
        return switch (field) {
            case "hour" -> BigDecimal.valueOf(micros / Interval.HOUR);
            case "minute" -> BigDecimal.valueOf(micros / Interval.MINUTE % 60);
            case "second" -> BigDecimal.valueOf(micros % Interval.MINUTE, 6);
            case "millisecond" -> BigDecimal.valueOf(micros % Interval.MINUTE, 3);
            case "microsecond" -> BigDecimal.valueOf(micros % Interval.MINUTE);
            default -> null;
        };
    }

    private static @Nullable BigDecimal ofInterval(String field, Interval interval) {
        int years = interval.months() / 12;
        int months = interval.months() % 12;
        return switch (field) {
            case "year" -> BigDecimal.valueOf(years);
            case "month" -> BigDecimal.valueOf(months);
            case "day" -> BigDecimal.valueOf(interval.days());
            case "quarter" -> BigDecimal.valueOf(months / 3 + 1);
            case "decade" -> BigDecimal.valueOf(years / 10);
            case "century" -> BigDecimal.valueOf(years / 100);
            case "millennium" -> BigDecimal.valueOf(years / 1000);
            // A year counts as 365.25 days, and a month as 30.
            case "epoch" ->
                BigDecimal.valueOf(years * SECONDS_OF_YEAR + (months * 30L + interval.days()) * 86_400)
                        .add(BigDecimal.valueOf(interval.micros(), 6));
            default -> ofClock(field, interval.micros());
        };
    }
}
