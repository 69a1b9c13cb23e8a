package org.rethinksql.internal.value;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/**
 * A time zone as SQL text names it. As in PostgreSQL, an abbreviation stands for one offset whatever the season, but
 * that offset can have changed over the years.
 */
public final class NamedZone {
    private static final Pattern OFFSET = Pattern.compile("([+-])(\\d{1,7})(?::(\\d{1,7})?(?::(\\d{1,7})?)?)?");
    private static final Pattern HOURS = Pattern.compile("[+-]?(?:\\d{1,4}(?:\\.\\d*)?|\\.\\d+)");
    private static final int MAX_OFFSET_HOURS = 15;

    private final ZoneRules rules;

    /** The region whose standard time an abbreviation is, if its offset has changed. */
    private final @Nullable ZoneRules region;

    private NamedZone(ZoneRules rules, @Nullable ZoneRules region) {
        this.rules = rules;
        this.region = region;
    }

    /** Loaded on first use, since listing the zones reads the JDK's zone file. */
    private static final class Names {
        /** The JDK leaves these out of the IANA database. */
        static final Map<String, String> IDS = new HashMap<>(Map.of(
                "est",
                "-05:00",
                "mst",
                "-07:00",
                "hst",
                "-10:00",
                "roc",
                "Asia/Taipei",
                "gmt+0",
                "GMT",
                "gmt-0",
                "GMT"));

        static {
            ZoneId.getAvailableZoneIds().forEach(id -> IDS.put(id.toLowerCase(Locale.ROOT), id));
        }

        private Names() {}

        static @Nullable ZoneId find(String name) {
            String id = IDS.get(name.toLowerCase(Locale.ROOT));
            return id == null ? null : ZoneId.of(id);
        }
    }

    public static NamedZone of(ZoneId zone) {
        return new NamedZone(zone.getRules(), null);
    }

    /** A zone by its name in any case, its abbreviation, or its ISO 8601 offset, which is positive to the east. */
    public static NamedZone of(String name) {
        ZoneOffset offset = offset(name);
        return offset == null ? known(named(name), name) : of(offset);
    }

    /** A zone as {@code make_timestamptz} reads it: an offset is positive to the east unless a name comes before it. */
    public static NamedZone isoOrPosix(String name) {
        return name.matches("[\\d+-].*") ? of(name) : posix(name);
    }

    /** A zone as AT TIME ZONE reads it, where an offset follows POSIX and is positive to the west. */
    public static NamedZone posix(String name) {
        return known(find(name), name);
    }

    /**
     * The zone that {@code SET TIME ZONE} means. A bare number counts hours to the east. Any other offset follows POSIX,
     * and is positive to the west.
     */
    public static ZoneId forSession(String text) {
        ZoneId named = text.equalsIgnoreCase("UTC") ? ZoneOffset.UTC : Names.find(text);
        if (named != null) {
            return named;
        }
        try {
            if (HOURS.matcher(text).matches()) {
                return ZoneOffset.ofTotalSeconds((int) (Double.parseDouble(text) * 3600));
            }
            ZoneRules rules = known(PosixZones.parse(text), text);
            if (!rules.isFixedOffset()) {
                throw SqlError.unsupported("A session's time zone with POSIX rules for summer time");
            }
            return rules.getOffset(Instant.EPOCH);
        } catch (DateTimeException e) {
            throw outOfRange(text, e);
        }
    }

    /** A zone by its abbreviation, its name or in POSIX's notation, or null if there is none. */
    static @Nullable NamedZone find(String name) {
        NamedZone named = named(name);
        try {
            ZoneRules rules = named == null ? PosixZones.parse(name) : null;
            return rules == null ? named : new NamedZone(rules, null);
        } catch (DateTimeException e) {
            throw outOfRange(name, e);
        }
    }

    private static @Nullable NamedZone named(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        ZoneId abbreviated = ZoneAbbreviations.find(lower);
        ZoneId zone = abbreviated == null ? Names.find(lower) : abbreviated;
        return zone == null
                ? null
                : new NamedZone(
                        zone.getRules(),
                        lower.equals("msk") ? ZoneId.of("Europe/Moscow").getRules() : null);
    }

    /** An ISO 8601 offset, or null if the text is not one. */
    static @Nullable ZoneOffset offset(String text) {
        Matcher offset = OFFSET.matcher(text);
        if (!offset.matches()) {
            return null;
        }
        int first = Times.number(offset, 2);
        boolean compact = !text.contains(":") && offset.group(2).length() > 2;
        int hours = compact ? first / 100 : first;
        int minutes = compact ? first % 100 : Times.number(offset, 3);
        int seconds = Times.number(offset, 4);
        if (hours > MAX_OFFSET_HOURS || minutes > 59 || seconds > 59) {
            throw new SqlError(SqlState.INVALID_ZONE_OFFSET, "No time zone has the offset " + Values.excerpt(text));
        }
        return ZoneOffset.ofTotalSeconds((text.startsWith("-") ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds));
    }

    private static <T> T known(@Nullable T zone, String name) {
        if (zone == null) {
            throw unknown(name);
        }
        return zone;
    }

    static SqlError unknown(String name) {
        return new SqlError(SqlState.INVALID_ARGUMENT, "Unknown time zone " + Values.excerpt(name));
    }

    private static SqlError outOfRange(String name, DateTimeException cause) {
        return new SqlError(
                SqlState.INVALID_ARGUMENT,
                "The time zone " + Values.excerpt(name) + " has a field out of range. Offsets run to 18 hours",
                cause);
    }

    /** Whether the offset is the same all year. */
    boolean isFixed() {
        return rules.isFixedOffset();
    }

    private ZoneOffset offsetAt(Instant instant) {
        ZoneOffset offset = rules.getOffset(instant);
        // Where Moscow's standard time was less than MSK is now, it had another name.
        ZoneOffset standard = region == null ? offset : region.getStandardOffset(instant);
        return standard.getTotalSeconds() > offset.getTotalSeconds() ? standard : offset;
    }

    /** The instant at which the zone's clocks show this time. */
    public OffsetDateTime instant(LocalDateTime time) {
        if (Times.isInfinite(time)) {
            return Times.inZone(time, ZoneOffset.UTC);
        }
        ZoneRules clocks = Objects.requireNonNullElse(region, rules);
        ZoneOffsetTransition change = clocks.getTransition(time);
        // Of two readings at a change of clocks, PostgreSQL takes the later instant.
        OffsetDateTime instant =
                time.atOffset(change != null && change.isOverlap() ? change.getOffsetAfter() : clocks.getOffset(time));
        return region == null ? shown(instant) : time.atOffset(offsetAt(instant.toInstant()));
    }

    /** The same instant with the offset that the zone has then. */
    public OffsetDateTime shown(OffsetDateTime time) {
        return Times.isInfinite(time) ? time : time.withOffsetSameInstant(offsetAt(time.toInstant()));
    }

    /** What the zone's clocks show at an instant. */
    public LocalDateTime local(OffsetDateTime time) {
        return shown(time).toLocalDateTime();
    }
}
