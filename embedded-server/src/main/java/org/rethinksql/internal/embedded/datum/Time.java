package org.rethinksql.internal.embedded.datum;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An instant, to the millisecond, with a fixed offset written as {@code +hh:mm}. */
public record Time(double epochSeconds, String timezone) {
    public static final String UTC = "+00:00";

    private static final Pattern OFFSET = Pattern.compile("([+-])([01]\\d|2[0-4])(?::?([0-5]\\d))?");

    public Time {
        double millis = epochSeconds * 1000;
        epochSeconds = Datums.finite(Datums.round(millis) / 1000);
        timezone = timezone.equals(UTC) ? UTC : normalize(timezone);
    }

    private static String normalize(String timezone) {
        if (timezone.equals("Z")) {
            return UTC;
        }
        Matcher offset = OFFSET.matcher(timezone);
        if (!offset.matches()) {
            throw ReqlError.logic("Invalid ISO 8601 timezone: `" + timezone + "`.");
        }
        String normal = offset.group(1) + offset.group(2) + ":" + Objects.requireNonNullElse(offset.group(3), "00");
        if (normal.equals("-00:00")) {
            throw ReqlError.logic("`" + timezone + "` is not a valid time offset.");
        }
        return normal.intern();
    }

    /** The start of a day in that zone. */
    public static Time midnight(LocalDate day, String timezone) {
        double seconds = (double) day.toEpochSecond(LocalTime.MIDNIGHT, ZoneOffset.UTC);
        return new Time(seconds - new Time(0, timezone).offsetSeconds(), timezone);
    }

    /** What a clock in this time's zone shows. */
    public LocalDateTime local() {
        if (epochSeconds < -17_987_443_200.0 || epochSeconds >= 253_402_300_800.0) {
            throw ReqlError.logic("Error in time logic: Year is out of valid range: 1400..9999.");
        }
        Instant shifted = Instant.ofEpochMilli(Math.round(epochSeconds * 1000)).plusSeconds(offsetSeconds());
        return LocalDateTime.ofInstant(shifted, ZoneOffset.UTC);
    }

    private int offsetSeconds() {
        int minutes = Integer.parseInt(timezone, 1, 3, 10) * 60 + Integer.parseInt(timezone, 4, 6, 10);
        return timezone.startsWith("-") ? -60 * minutes : 60 * minutes;
    }

    public Obj toObject() {
        return Obj.of(Datums.TYPE_FIELD, "TIME", "epoch_time", epochSeconds, "timezone", timezone);
    }
}
