package org.rethinksql.internal.value;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** The range, precision and zones of dates and times. */
public final class Times {
    private static final int[] NANOS_PER_STEP = {
        1_000_000_000, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000
    };

    /** Abbreviations stand for fixed offsets, as in PostgreSQL, whatever the season. */
    private static final String ABBREVIATIONS =
            "z+0 utc+0 gmt+0 zulu+0 wet+0 bst+1 cet+1 cest+2 eet+2 eest+3 msk+3 jst+9 "
                    + "kst+9 aest+10 aedt+11 nzst+12 nzdt+13 edt-4 est-5 cdt-5 cst-6 mdt-6 mst-7 pdt-7 pst-8 hst-10";

    private static final Pattern OFFSET = Pattern.compile("([+-])(\\d{1,2}?)(?::?(\\d\\d)(?::(\\d\\d))?)?");

    private Times() {}

    /** Loaded on first use, since listing the zones reads the JDK's zone file. */
    private static final class Zones {
        static final Map<String, String> IDS = new HashMap<>();

        static {
            ZoneId.getAvailableZoneIds().forEach(id -> IDS.put(id.toLowerCase(Locale.ROOT), id));
            Matcher entry = Pattern.compile("([a-z]+)([+-]\\d+)").matcher(ABBREVIATIONS);
            while (entry.find()) {
                IDS.put(entry.group(1), entry.group(2));
            }
        }

        private Zones() {}
    }

    /** A zone by its name in any case, its abbreviation, or its ISO 8601 offset, which is positive to the east. */
    public static ZoneId zone(String name) {
        try {
            Matcher offset = OFFSET.matcher(name);
            if (offset.matches()) {
                int seconds = number(offset, 2) * 3600 + number(offset, 3) * 60 + number(offset, 4);
                return ZoneOffset.ofTotalSeconds(offset.group(1).equals("-") ? -seconds : seconds);
            }
            return ZoneId.of(Zones.IDS.getOrDefault(name.toLowerCase(Locale.ROOT), ""));
        } catch (DateTimeException e) {
            throw new SqlError(SqlState.INVALID_ARGUMENT, "Unknown time zone " + Values.excerpt(name), e);
        }
    }

    /** The instant at which a zone's clocks show this time: the later one if they show it twice, as in PostgreSQL. */
    public static OffsetDateTime inZone(LocalDateTime time, ZoneId zone) {
        return time.atZone(zone).withLaterOffsetAtOverlap().toOffsetDateTime();
    }

    /** The local time in the zone of a TIMESTAMPTZ. A TIMESTAMP is returned as it is, and a DATE as its midnight. */
    public static LocalDateTime local(Object value, ZoneId zone) {
        if (value instanceof LocalDate date) {
            return date.atStartOfDay();
        }
        return value instanceof OffsetDateTime time
                ? time.atZoneSameInstant(zone).toLocalDateTime()
                : (LocalDateTime) value;
    }

    /** Returns the time, or fails if its year is outside 1 to 9999. */
    public static LocalDateTime checked(LocalDateTime time) {
        if (time.getYear() < 1 || time.getYear() > 9999) {
            throw outOfRange();
        }
        return time;
    }

    public static SqlError outOfRange() {
        return new SqlError(SqlState.DATETIME_OUT_OF_RANGE, "Date out of range: years run from 1 to 9999");
    }

    /** The nanoseconds to add to round a time to so many digits of a second, at most 6. */
    static long rounding(int nanos, int precision) {
        int step = step(precision);
        int rest = nanos % step;
        return rest < step / 2 ? -rest : step - rest;
    }

    static int step(int precision) {
        return NANOS_PER_STEP[precision < 0 || precision > 6 ? 6 : precision];
    }

    /** A group of digits, or 0 if it is absent. */
    static int number(Matcher matcher, int group) {
        return matcher.group(group) == null ? 0 : Integer.parseInt(matcher.group(group));
    }
}
