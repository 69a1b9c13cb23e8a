package org.rethinksql.internal.function;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Supplier;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.DateOrder;
import org.rethinksql.internal.value.SqlMode;

/**
 * What a statement's functions know beyond their arguments.
 *
 * @param now when the statement began
 * @param transactionStart when its transaction began
 * @param sequences draws from sequences, and reads and sets them
 * @param schemas the schemas of the search path that exist, as {@code current_schemas} gives them
 * @param checkCancelled throws if the statement has been cancelled
 */
public record Environment(
        CastSettings casts,
        Instant now,
        Instant transactionStart,
        String database,
        String user,
        SequenceAccess sequences,
        Variables variables,
        Supplier<List<String>> schemas,
        AdvisoryLockAccess advisoryLocks,
        Runnable checkCancelled,
        CatalogAccess catalog) {
    /** With no {@code pg_catalog}. */
    public Environment(
            CastSettings casts,
            Instant now,
            Instant transactionStart,
            String database,
            String user,
            SequenceAccess sequences,
            Variables variables,
            Supplier<List<String>> schemas,
            AdvisoryLockAccess advisoryLocks,
            Runnable checkCancelled) {
        this(
                casts,
                now,
                transactionStart,
                database,
                user,
                sequences,
                variables,
                schemas,
                advisoryLocks,
                checkCancelled,
                CatalogAccess.NONE);
    }

    /** For a statement outside any session. */
    public Environment(ZoneId zone, Instant now, String database, String user, SequenceAccess sequences) {
        this(
                CastSettings.of(zone),
                now,
                now,
                database,
                user,
                sequences,
                Variables.NONE,
                () -> List.of(database),
                AdvisoryLockAccess.NONE,
                () -> {});
    }

    public ZoneId zone() {
        return casts.zone();
    }

    public boolean has(SqlMode.Choice choice) {
        return casts.mode().has(choice);
    }

    /** The same for SQL that was written in another mode, such as a view's. */
    public Environment inMode(SqlMode mode) {
        DateOrder order = casts.dateOrder() == DateOrder.NONE ? mode.dateOrder() : casts.dateOrder();
        return new Environment(
                new CastSettings(zone(), mode, order, casts.now()),
                now,
                transactionStart,
                database,
                user,
                sequences,
                variables,
                schemas,
                advisoryLocks,
                checkCancelled,
                catalog);
    }
}
