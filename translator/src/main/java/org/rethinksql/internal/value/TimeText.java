package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Parses and prints dates and times. Forms such as 1/2/2021 are rejected, because day and month are ambiguous. */
public final class TimeText {
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)(?!\\d)");
    private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)(?!\\d)");
    private static final Pattern MONTH_FIRST = Pattern.compile("([A-Za-z]{3,9})[ -](\\d\\d?),?[ -](\\d{4})(?!\\d)");
    private static final Pattern DAY_FIRST = Pattern.compile("(\\d\\d?)[ -]([A-Za-z]{3,9})[ -](\\d{4})(?!\\d)");
    private static final Pattern CLOCK_AND_ZONE =
            Pattern.compile("(?:[Tt]|\\s*)(?:(\\d\\d?):(\\d\\d?)(?::(\\d\\d?)(?:\\.(\\d*))?)?(?:\\s*([AaPp])[Mm]\\b)?)?"
                    + "\\s*([+-][\\d:]+|[A-Za-z][\\w/+-]*)?");

    private static final Pattern ERA = Pattern.compile("(?i)\\s+(?:(BC)|AD)\\b");

    private TimeText() {}

    /** The parts of a parsed text. The time is in microseconds, since 24:00 is allowed. */
    private record Parts(
            @Nullable LocalDate date,
            long micros,
            boolean hasClock,
            @Nullable NamedZone zone) {}

    /** Parses a DATE, TIME, TIMESTAMP or TIMESTAMPTZ. Only TIMESTAMPTZ uses a zone in the text. */
    public static Temporal parse(String text, Kind kind, CastSettings settings) {
        Parts parts;
        try {
            parts = split(text.strip().equalsIgnoreCase("epoch") ? "1970-01-01 Z" : text.strip());
        } catch (DateTimeException e) {
            throw new SqlError(SqlState.DATETIME_OUT_OF_RANGE, Values.excerpt(text) + " has a field out of range", e);
        }
        if (parts != null && kind == Kind.TIME && parts.hasClock() && parts.micros() < Interval.DAY) {
            return LocalTime.ofNanoOfDay(parts.micros() * 1000);
        }
        LocalDate date = parts == null ? null : parts.date();
        if (parts == null || date == null || kind == Kind.TIME) {
            String example =
                    kind == Kind.TIME ? "13:45:00" : (kind == Kind.DATE ? "2024-12-31" : "2024-12-31 13:45:00");
            throw new SqlError(
                    SqlState.INVALID_DATETIME,
                    Values.excerpt(text) + " is not a valid " + SqlType.of(kind).name() + ". Write it like " + example);
        }
        LocalDateTime time =
                Times.checked(date.atStartOfDay().plusNanos(kind == Kind.DATE ? 0 : parts.micros() * 1000));
        if (kind == Kind.TIMESTAMPTZ) {
            return parts.zone() == null
                    ? Times.inZone(time, settings.zone())
                    : parts.zone().instant(time);
        }
        return kind == Kind.DATE ? date : time;
    }

    private static @Nullable Parts split(String written) {
        String text = withoutEra(written);
        Matcher part = YEAR_FIRST.matcher(text);
        LocalDate date = null;
        if (part.lookingAt() || part.usePattern(COMPACT).lookingAt()) {
            date = LocalDate.of(Times.number(part, 1), Times.number(part, 2), Times.number(part, 3));
        } else if (part.usePattern(MONTH_FIRST).lookingAt()) {
            date = LocalDate.of(Times.number(part, 3), month(part.group(1)), Times.number(part, 2));
        } else if (part.usePattern(DAY_FIRST).lookingAt()) {
            date = LocalDate.of(Times.number(part, 3), month(part.group(2)), Times.number(part, 1));
        }
        Matcher rest = CLOCK_AND_ZONE.matcher(text).region(date == null ? 0 : part.end(), text.length());
        if (!rest.matches() || (date == null && rest.group(1) == null)) {
            return null;
        }
        return new Parts(
                date, micros(rest), rest.group(1) != null, rest.group(6) == null ? null : NamedZone.of(rest.group(6)));
    }

    private static String withoutEra(String text) {
        Matcher era = ERA.matcher(text);
        if (!era.find()) {
            return text;
        } else if (era.group(1) != null) {
            throw Times.outOfRange();
        }
        return era.replaceFirst("");
    }

    private static long micros(Matcher clock) {
        int hour = Times.number(clock, 1);
        int minute = Times.number(clock, 2);
        int second = Times.number(clock, 3);
        String half = clock.group(5);
        long hours = half == null ? hour : hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
        long micros = hours * Interval.HOUR + minute * Interval.MINUTE + second * Interval.SECOND;
        if (clock.group(4) != null) {
            micros += (long) Math.rint(Double.parseDouble("0." + clock.group(4)) * 1e6);
        }
        if (micros > Interval.DAY || minute > 59 || second > 60 || (half != null && hour > 12)) {
            throw new DateTimeException("No such time of day");
        }
        return micros;
    }

    private static Month month(String name) {
        String upper = name.toUpperCase(Locale.ROOT);
        return Arrays.stream(Month.values())
                .filter(month -> month.name().startsWith(upper))
                .findFirst()
                .orElseThrow(() -> new DateTimeException("No such month"));
    }

    /** A date or time as PostgreSQL prints it. */
    public static String write(Temporal value) {
        // A zone can shift the first hours of the year 1 into the year before it.
        boolean beforeEra = value.isSupported(ChronoField.YEAR) && value.get(ChronoField.YEAR) < 1;
        return beforeEra ? writeFields(value) + " BC" : writeFields(value);
    }

    private static String writeFields(Temporal value) {
        if (value instanceof OffsetDateTime time) {
            return writeFields(time.toLocalDateTime()) + offset(time.getOffset());
        } else if (value instanceof LocalDateTime time) {
            return writeFields(time.toLocalDate()) + " " + writeFields(time.toLocalTime());
        } else if (value instanceof LocalDate date && (date.getYear() < 1 || date.getYear() > 9999)) {
            return String.format(
                    Locale.ROOT,
                    "%04d-%02d-%02d",
                    date.get(ChronoField.YEAR_OF_ERA),
                    date.getMonthValue(),
                    date.getDayOfMonth());
        } else if (value instanceof LocalTime time) {
            StringBuilder text = new StringBuilder();
            appendClock(text, time.toSecondOfDay(), (int) (time.toNanoOfDay() % 1_000_000_000));
            return text.toString();
        }
        return value.toString();
    }

    /** An offset with its minutes only if it has any: {@code +02}, {@code +05:30}. */
    public static String offset(ZoneOffset offset) {
        return offset.getTotalSeconds() == 0 ? "+00" : offset.getId().replaceFirst(":00$", "");
    }

    static void appendClock(StringBuilder text, long seconds, int nanos) {
        long[] fields = {seconds / 3600, seconds / 60 % 60, seconds % 60};
        for (int i = 0; i < fields.length; i++) {
            text.append(i == 0 ? "" : ":").append(fields[i] < 10 ? "0" : "").append(fields[i]);
        }
        if (nanos != 0) {
            text.append(BigDecimal.valueOf(nanos, 9)
                    .stripTrailingZeros()
                    .toPlainString()
                    .substring(1));
        }
    }
}
