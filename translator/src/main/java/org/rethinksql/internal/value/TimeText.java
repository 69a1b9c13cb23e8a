package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.Locale;
import java.util.regex.Pattern;

/** Parses and prints dates and times. */
public final class TimeText {
    private static final Pattern SESSION_DATE = Pattern.compile(
            "(?is)\\s*(?:(?:now|today|tomorrow|yesterday)(?:\\s+\\d.*)?|\\d\\d?[-/. ]\\w{1,9}[-/. ]\\d{2,4}\\b.*|[a-z]{3,9}[-/. ]\\d\\d?[-/., ]+\\d\\d\\b.*)\\s*");
    private static final Pattern OTHER_DATE =
            Pattern.compile("(?is)\\s*(?:epoch|-?infinity)\\s*|\\s*(?:[a-z]{3,9}[-/., ]+){0,2}(?=\\d).*\\d{4}.*");

    private TimeText() {}

    /** A quick test that passes the usual spellings of a date, and little else. */
    public static boolean mayBeDate(String text) {
        return OTHER_DATE.matcher(text).matches() || dependsOnSession(text);
    }

    /** Whether the text looks like a date that depends on the current time or on the order of a date's fields. */
    public static boolean dependsOnSession(String text) {
        return SESSION_DATE.matcher(text).matches();
    }

    /** Parses a DATE, TIME, TIMESTAMP or TIMESTAMPTZ. Only TIMESTAMPTZ uses a zone in the text. */
    public static Temporal parse(String text, Kind kind, CastSettings settings) {
        Temporal iso = IsoTimes.read(text, kind, settings.zone());
        return iso == null ? TimeReader.read(text, kind, settings) : iso;
    }

    /** A date or time as PostgreSQL prints it. */
    public static String write(Temporal value) {
        if (Times.isInfinite(value)) {
            return Times.infinity(value) > 0 ? "infinity" : "-infinity";
        }
        return writeFields(value) + era(value);
    }

    /** A timestamp in ISO 8601's form, except that infinity and years outside 1 to 9999 are as in PostgreSQL. */
    public static String writeIso(Temporal value, DateTimeFormatter format) {
        LocalDate date = LocalDate.from(value);
        if (Times.isInfinite(value)) {
            return write(value);
        }
        String iso = format.format(value);
        return Times.isOrdinary(date) ? iso : writeFields(date) + iso.substring(iso.indexOf('T')) + era(date);
    }

    private static String era(Temporal value) {
        return value.isSupported(ChronoField.YEAR) && value.get(ChronoField.YEAR) < 1 ? " BC" : "";
    }

    private static String writeFields(Temporal value) {
        if (value instanceof OffsetDateTime time) {
            return writeFields(time.toLocalDateTime()) + offset(time.getOffset());
        } else if (value instanceof LocalDateTime time) {
            return writeFields(time.toLocalDate()) + " " + writeFields(time.toLocalTime());
        } else if (value instanceof LocalDate date && !Times.isOrdinary(date)) {
            return String.format(
                    Locale.ROOT,
                    "%04d-%02d-%02d",
                    date.get(ChronoField.YEAR_OF_ERA),
                    date.getMonthValue(),
                    date.getDayOfMonth());
        } else if (value instanceof LocalTime time) {
            StringBuilder text = new StringBuilder();
            long micros = Times.micros(time);
            appendClock(text, micros / Interval.SECOND, (int) (micros % Interval.SECOND) * 1000);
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
