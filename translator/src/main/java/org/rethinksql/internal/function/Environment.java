package org.rethinksql.internal.function;

import java.time.Instant;
import java.time.ZoneId;
import java.util.function.ToLongFunction;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.SqlMode;

/**
 * What a statement's functions know beyond their arguments.
 *
 * @param now when the statement began
 * @param transactionStart when its transaction began
 * @param nextValue draws from the sequence with the given name
 */
public record Environment(
        CastSettings casts,
        Instant now,
        Instant transactionStart,
        String database,
        String user,
        ToLongFunction<String> nextValue) {
    /** For a statement outside any session. */
    public Environment(ZoneId zone, Instant now, String database, String user, ToLongFunction<String> nextValue) {
        this(CastSettings.of(zone), now, now, database, user, nextValue);
    }

    public ZoneId zone() {
        return casts.zone();
    }

    public boolean has(SqlMode.Choice choice) {
        return casts.mode().has(choice);
    }
}
