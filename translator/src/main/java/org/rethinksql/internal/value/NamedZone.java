package org.rethinksql.internal.value;

import java.time.DateTimeException;
import java.time.Instant;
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

/**
 * A time zone as SQL text names it. As in PostgreSQL, an abbreviation stands for one offset whatever the season, but
 * that offset can have changed over the years.
 */
public final class NamedZone {
    private static final String ABBREVIATIONS =
            "z+0 ut+0 utc+0 gmt+0 zulu+0 wet+0 bst+1 cet+1 met+1 cest+2 mest+2 eet+2 eest+3 msk+3 msd+4 jst+9 "
                    + "kst+9 aest+10 aedt+11 nzst+12 nzdt+13 edt-4 est-5 cdt-5 cst-6 mdt-6 mst-7 pdt-7 pst-8 hst-10";

    /** The abbreviations whose offset has changed, each with the region whose standard time it is. */
    private static final Map<String, String> REGIONS = Map.of("msk", "Europe/Moscow");

    private static final Pattern OFFSET = Pattern.compile("([+-])(\\d{1,2}?)(?::?(\\d\\d)(?::(\\d\\d))?)?");
    private static final int MAX_OFFSET_HOURS = 15;

    private final ZoneId zone;
    private final ZoneId region;

    private NamedZone(ZoneId zone, ZoneId region) {
        this.zone = zone;
        this.region = region;
    }

    /** Loaded on first use, since listing the zones reads the JDK's zone file. */
    private static final class Names {
        static final Map<String, String> IDS = new HashMap<>();

        static {
            ZoneId.getAvailableZoneIds().forEach(id -> IDS.put(id.toLowerCase(Locale.ROOT), id));
            Matcher entry = Pattern.compile("([a-z]+)([+-]\\d+)").matcher(ABBREVIATIONS);
            while (entry.find()) {
                IDS.put(entry.group(1), entry.group(2));
            }
        }

        private Names() {}
    }

    /** A zone by its name in any case, its abbreviation, or its ISO 8601 offset, which is positive to the east. */
    public static NamedZone of(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        try {
            Matcher offset = OFFSET.matcher(name);
            ZoneId zone = offset.matches() ? offset(offset) : ZoneId.of(Names.IDS.getOrDefault(lower, ""));
            return new NamedZone(zone, REGIONS.containsKey(lower) ? ZoneId.of(REGIONS.get(lower)) : zone);
        } catch (DateTimeException e) {
            throw new SqlError(SqlState.INVALID_ARGUMENT, "Unknown time zone " + Values.excerpt(name), e);
        }
    }

    public static NamedZone of(ZoneId zone) {
        return new NamedZone(zone, zone);
    }

    private static ZoneOffset offset(Matcher offset) {
        int sign = offset.group(1).equals("-") ? -1 : 1;
        if (Times.number(offset, 2) > MAX_OFFSET_HOURS) {
            throw new DateTimeException("No zone has such an offset");
        }
        return ZoneOffset.ofHoursMinutesSeconds(
                sign * Times.number(offset, 2), sign * Times.number(offset, 3), sign * Times.number(offset, 4));
    }

    /** The zone that the name stood for at an instant. */
    public ZoneId at(Instant instant) {
        if (region.equals(zone)) {
            return zone;
        }
        // Where Moscow's standard time was less than MSK is now, it had another name.
        ZoneOffset standard = region.getRules().getStandardOffset(instant);
        return standard.getTotalSeconds() > zone.getRules().getOffset(instant).getTotalSeconds() ? standard : zone;
    }

    /** The instant at which the zone's clocks show this time. */
    public OffsetDateTime instant(LocalDateTime time) {
        OffsetDateTime inRegion = Times.inZone(time, region);
        return region.equals(zone) ? inRegion : Times.inZone(time, at(inRegion.toInstant()));
    }

    /** What the zone's clocks show at an instant. */
    public LocalDateTime local(OffsetDateTime time) {
        return Times.local(time, at(time.toInstant()));
    }
}
