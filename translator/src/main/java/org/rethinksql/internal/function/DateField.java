package org.rethinksql.internal.function;

import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.JulianFields;
import java.time.temporal.WeekFields;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Interval;

/** A part of a date or time that a {@link DatePattern} can show: a number of so many digits, or a name. */
enum DateField {
    YEAR(4, DateField::year),
    YEAR_WITH_COMMA(4, DateField::year),
    YEAR_OF_MILLENNIUM(3, time -> year(time) % 1000),
    YEAR_OF_CENTURY(2, time -> year(time) % 100),
    YEAR_OF_DECADE(1, time -> year(time) % 10),
    CENTURY(2, time -> DateParts.extract("century", time, ZoneOffset.UTC).longValue()),
    ISO_YEAR(4, DateField::isoYear),
    ISO_YEAR_OF_MILLENNIUM(3, time -> isoYear(time) % 1000),
    ISO_YEAR_OF_CENTURY(2, time -> isoYear(time) % 100),
    ISO_YEAR_OF_DECADE(1, time -> isoYear(time) % 10),
    QUARTER(1, time -> time.get(IsoFields.QUARTER_OF_YEAR)),
    MONTH(2, LocalDateTime::getMonthValue),
    MONTH_NAME(names(Month.values(), 9), LocalDateTime::getMonthValue),
    MONTH_ABBREVIATION(names(Month.values(), 3), LocalDateTime::getMonthValue),
    ROMAN_MONTH(
            List.of("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"),
            LocalDateTime::getMonthValue),
    ISO_WEEK(2, time -> time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR)),
    ALIGNED_WEEK(2, time -> time.get(ChronoField.ALIGNED_WEEK_OF_YEAR)),
    WEEK_OF_MONTH(1, time -> time.get(ChronoField.ALIGNED_WEEK_OF_MONTH)),
    SUNDAY_WEEK(2, time -> time.get(WeekFields.of(DayOfWeek.SUNDAY, 7).weekOfYear())),
    MONDAY_WEEK(2, time -> time.get(WeekFields.of(DayOfWeek.MONDAY, 7).weekOfYear())),
    DAY(2, LocalDateTime::getDayOfMonth),
    DAY_OF_YEAR(3, LocalDateTime::getDayOfYear),
    ISO_DAY_OF_YEAR(
            3,
            time -> time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR) * 7L
                    - 7
                    + time.getDayOfWeek().getValue()),
    JULIAN_DAY(1, time -> time.getLong(JulianFields.JULIAN_DAY)),
    DAY_NAME(names(DayOfWeek.values(), 9), time -> time.getDayOfWeek().getValue()),
    DAY_ABBREVIATION(names(DayOfWeek.values(), 3), time -> time.getDayOfWeek().getValue()),
    ISO_WEEKDAY(1, time -> time.getDayOfWeek().getValue()),
    WEEKDAY_FROM_0(1, time -> time.getDayOfWeek().getValue() % 7),
    WEEKDAY_FROM_1(1, time -> time.getDayOfWeek().getValue() % 7 + 1),
    HOUR(2, LocalDateTime::getHour),
    HOUR_OF_HALF(2, time -> time.get(ChronoField.CLOCK_HOUR_OF_AMPM)),
    HALF_OF_DAY(List.of("AM", "PM"), time -> time.getHour() / 12 + 1),
    DOTTED_HALF_OF_DAY(List.of("A.M.", "P.M."), time -> time.getHour() / 12 + 1),
    ERA(List.of("AD", "BC"), time -> time.getYear() < 1 ? 2 : 1),
    DOTTED_ERA(List.of("A.D.", "B.C."), time -> time.getYear() < 1 ? 2 : 1),
    MINUTE(2, LocalDateTime::getMinute),
    SECOND(2, LocalDateTime::getSecond),
    SECOND_OF_DAY(5, time -> time.get(ChronoField.SECOND_OF_DAY)),
    MILLISECOND(3, time -> time.get(ChronoField.MILLI_OF_SECOND)),
    MICROSECOND(6, time -> time.get(ChronoField.MICRO_OF_SECOND)),
    FRACTION_1(1, time -> time.get(ChronoField.MICRO_OF_SECOND) / 100_000),
    FRACTION_2(2, time -> time.get(ChronoField.MICRO_OF_SECOND) / 10_000),
    FRACTION_3(3, time -> time.get(ChronoField.MICRO_OF_SECOND) / 1000),
    FRACTION_4(4, time -> time.get(ChronoField.MICRO_OF_SECOND) / 100),
    FRACTION_5(5, time -> time.get(ChronoField.MICRO_OF_SECOND) / 10),
    FRACTION(6, time -> time.get(ChronoField.MICRO_OF_SECOND));

    private final int width;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> names;

    @SuppressWarnings("ImmutableEnumChecker")
    private final ToLongFunction<LocalDateTime> value;

    DateField(int digits, ToLongFunction<LocalDateTime> value) {
        this.width = digits;
        this.names = List.of();
        this.value = value;
    }

    DateField(List<String> names, ToLongFunction<LocalDateTime> value) {
        this.width = names.stream().mapToInt(String::length).max().orElseThrow();
        this.names = names;
        this.value = value;
    }

    int width() {
        return width;
    }

    /** The names of the values from 1 up, or none if the field is a number. */
    List<String> names() {
        return names;
    }

    /** The field under which a value that is read is kept, however it was written. */
    DateField plain() {
        return switch (this) {
            case YEAR_WITH_COMMA, YEAR_OF_MILLENNIUM, YEAR_OF_CENTURY, YEAR_OF_DECADE -> YEAR;
            case ISO_YEAR, ISO_YEAR_OF_MILLENNIUM, ISO_YEAR_OF_CENTURY, ISO_YEAR_OF_DECADE -> YEAR;
            case MONTH_NAME, MONTH_ABBREVIATION, ROMAN_MONTH -> MONTH;
            case ISO_WEEK -> ALIGNED_WEEK;
            case ISO_DAY_OF_YEAR -> DAY_OF_YEAR;
            case HOUR_OF_HALF -> HOUR;
            case MICROSECOND, FRACTION_1, FRACTION_2, FRACTION_3, FRACTION_4, FRACTION_5 -> FRACTION;
            case DAY_NAME, DAY_ABBREVIATION -> ISO_WEEKDAY;
            case DOTTED_HALF_OF_DAY -> HALF_OF_DAY;
            case DOTTED_ERA -> ERA;
            default -> this;
        };
    }

    /** Whether it is part of an ISO 8601 week date. */
    boolean isOfIsoWeeks() {
        return name().startsWith("ISO_");
    }

    /** Whether it is part of a date in the calendar of months, so that it cannot be part of a week date. */
    boolean isOfMonths() {
        return switch (plain()) {
            case YEAR, MONTH, DAY, DAY_OF_YEAR, ALIGNED_WEEK, WEEK_OF_MONTH, WEEKDAY_FROM_0, WEEKDAY_FROM_1 ->
                !isOfIsoWeeks();
            default -> false;
        };
    }

    String words() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    /** The field of an interval. Where days are counted through the year, a month has 30. */
    long of(Interval interval) {
        int years = interval.months() / 12;
        int months = interval.months() % 12;
        long days = interval.months() * 30L + interval.days();
        long hours = interval.micros() / Interval.HOUR;
        return switch (this) {
            case YEAR, YEAR_WITH_COMMA -> years;
            case YEAR_OF_MILLENNIUM, YEAR_OF_CENTURY, YEAR_OF_DECADE -> years % (long) Math.pow(10, width);
            case CENTURY -> years / 100;
            case QUARTER -> (months - 1) / 3 + 1;
            case MONTH -> months;
            case ROMAN_MONTH -> Math.floorMod(interval.months() - (interval.months() > 0 ? 1 : 0), 12) + 1;
            case ALIGNED_WEEK -> (days - 1) / 7 + 1;
            case WEEK_OF_MONTH -> (interval.days() - 1L) / 7 + 1;
            case DAY -> interval.days();
            case DAY_OF_YEAR -> days;
            case HOUR -> hours;
            case HOUR_OF_HALF -> hours % 12 == 0 ? 12 : hours % 12;
            case HALF_OF_DAY, DOTTED_HALF_OF_DAY -> hours % 24 >= 12 ? 2 : 1;
            case MINUTE -> interval.micros() / Interval.MINUTE % 60;
            case SECOND -> interval.micros() / Interval.SECOND % 60;
            case SECOND_OF_DAY -> interval.micros() / Interval.SECOND;
            case MILLISECOND, MICROSECOND, FRACTION_1, FRACTION_2, FRACTION_3, FRACTION_4, FRACTION_5, FRACTION ->
                interval.micros() % Interval.SECOND / (long) Math.pow(10, 6.0 - width);
            default -> throw new SqlError(SqlState.INVALID_DATETIME, "An INTERVAL or a TIME has no " + words());
        };
    }

    long of(LocalDateTime time) {
        return value.applyAsLong(time);
    }

    String name(LocalDateTime time) {
        return names.get((int) of(time) - 1);
    }

    private static long year(LocalDateTime time) {
        return time.get(ChronoField.YEAR_OF_ERA);
    }

    private static long isoYear(LocalDateTime time) {
        return DateParts.extract("isoyear", time, ZoneOffset.UTC).abs().longValue();
    }

    private static List<String> names(Enum<?>[] constants, int letters) {
        return Arrays.stream(constants)
                .map(constant ->
                        constant.name().charAt(0) + Text.lower(Text.substring(constant.name(), 2, letters - 1L)))
                .toList();
    }
}
