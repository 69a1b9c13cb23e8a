package org.rethinksql.internal.value;

import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a session that decide how values are converted.
 *
 * @param now the moment that the text {@code now} means, or null where such text is refused
 */
public record CastSettings(
        ZoneId zone,
        SqlMode mode,
        DateOrder dateOrder,
        @Nullable Instant now) {
    /** For conversions that no statement asked for, such as those of stored values. */
    public static CastSettings of(ZoneId zone) {
        return new CastSettings(zone, SqlMode.NATIVE, DateOrder.NONE, null);
    }
}
