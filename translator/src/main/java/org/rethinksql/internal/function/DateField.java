package org.rethinksql.internal.function;

import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.WeekFields;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;

/** A part of a date or time that a {@link DatePattern} can show: a number of so many digits, or a name. */
enum DateField {
    YEAR(4, time -> time.get(ChronoField.YEAR_OF_ERA)),
    YEAR_OF_CENTURY(2, time -> time.get(ChronoField.YEAR_OF_ERA) % 100),
    CENTURY(2, time -> DateParts.extract("century", time, ZoneOffset.UTC).longValue()),
    ISO_YEAR(4, time -> DateParts.extract("isoyear", time, ZoneOffset.UTC).abs().longValue()),
    QUARTER(1, time -> time.get(IsoFields.QUARTER_OF_YEAR)),
    MONTH(2, LocalDateTime::getMonthValue),
    MONTH_NAME(names(Month.values(), 9), LocalDateTime::getMonthValue),
    MONTH_ABBREVIATION(names(Month.values(), 3), LocalDateTime::getMonthValue),
    ISO_WEEK(2, time -> time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR)),
    ALIGNED_WEEK(2, time -> time.get(ChronoField.ALIGNED_WEEK_OF_YEAR)),
    WEEK_OF_MONTH(1, time -> time.get(ChronoField.ALIGNED_WEEK_OF_MONTH)),
    SUNDAY_WEEK(2, time -> time.get(WeekFields.of(DayOfWeek.SUNDAY, 7).weekOfYear())),
    MONDAY_WEEK(2, time -> time.get(WeekFields.of(DayOfWeek.MONDAY, 7).weekOfYear())),
    DAY(2, LocalDateTime::getDayOfMonth),
    DAY_OF_YEAR(3, LocalDateTime::getDayOfYear),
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
    SECOND_OF_DAY(1, time -> time.get(ChronoField.SECOND_OF_DAY)),
    MILLISECOND(3, time -> time.get(ChronoField.MILLI_OF_SECOND)),
    MICROSECOND(6, time -> time.get(ChronoField.MICRO_OF_SECOND));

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
            case YEAR_OF_CENTURY, ISO_YEAR -> YEAR;
            case MONTH_NAME, MONTH_ABBREVIATION -> MONTH;
            case DAY_NAME, DAY_ABBREVIATION -> ISO_WEEKDAY;
            case DOTTED_HALF_OF_DAY -> HALF_OF_DAY;
            case DOTTED_ERA -> ERA;
            default -> this;
        };
    }

    long of(LocalDateTime time) {
        return value.applyAsLong(time);
    }

    String name(LocalDateTime time) {
        return names.get((int) of(time) - 1);
    }

    private static List<String> names(Enum<?>[] constants, int letters) {
        return Arrays.stream(constants)
                .map(constant ->
                        constant.name().charAt(0) + Text.lower(Text.substring(constant.name(), 2, letters - 1L)))
                .toList();
    }
}
