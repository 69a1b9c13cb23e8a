package org.rethinksql.internal.run;

import java.util.Collection;
import java.util.EnumSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.log.ConnectionLog;
import org.rethinksql.internal.plan.PlannerOptions;
import org.rethinksql.internal.schema.TableSchema;

/** Decides whether to run a failed statement again. It has changed nothing, and each kind of error gets one retry. */
final class StatementRetries {
    private static final int MERGE_RACES = 3;

    private static final Pattern REFUSED_VALUE =
            Pattern.compile("Expected type NUMBER|Primary keys? |Array keys |Cannot use .* key|.* in index key");

    private final ServerCatalog catalog;
    private final ConnectionLog log;
    private final Set<SqlState> retried = EnumSet.noneOf(SqlState.class);
    private PlannerOptions plannerOptions;
    private int races;

    StatementRetries(ServerCatalog catalog, ConnectionLog log, PlannerOptions plannerOptions) {
        this.catalog = catalog;
        this.log = log;
        this.plannerOptions = plannerOptions;
    }

    PlannerOptions plannerOptions() {
        return plannerOptions;
    }

    /** Corrects what the error shows to be out of date, and tells whether the statement should run again. */
    boolean shouldRetry(SqlError error, Collection<TableSchema> tables) {
        return logged(error, correct(error, tables));
    }

    private boolean logged(SqlError error, boolean retries) {
        if (retries) {
            log.debug(
                    ConnectionLog.Topic.SQL,
                    () -> "retry after " + error.state().code() + " (" + error.state() + ")");
        }
        return retries;
    }

    private boolean correct(SqlError error, Collection<TableSchema> tables) {
        SqlState state = isRefusedValue(error) ? SqlState.INEXACT_ON_SERVER : error.state();

        // An error with a position comes from the text, not from the server.
        if (error.position() != null || !retried.add(state)) {
            return false;
        }
        switch (state) {
            case INEXACT_ON_SERVER -> {
                plannerOptions = plannerOptions.unguarded();
                return true;
            }
            case UNKNOWN_TABLE, UNKNOWN_DATABASE, UNKNOWN_OBJECT, TABLE_CHANGED -> {
                tables.forEach(table -> catalog.forget(table.name()));
                return !tables.isEmpty();
            }

            default -> {
                return false;
            }
        }
    }

    /** Whether the server's own {@code sum} or {@code eqJoin} refused a value, which the client can deal with. */
    private static boolean isRefusedValue(SqlError error) {
        return (error.state() == SqlState.DATA_EXCEPTION || error.state() == SqlState.LIMIT_EXCEEDED)
                && REFUSED_VALUE.matcher(error.reason()).lookingAt();
    }

    /** Another client may have inserted the row between a MERGE's reading and its writing. */
    boolean lostMergeRace(SqlError error) {
        return logged(error, error.state() == SqlState.UNIQUE_VIOLATION && races++ < MERGE_RACES);
    }

    /** The error for a failure after rows were handed out, when it is too late to begin again. */
    SqlError afterFirstRow(SqlError error, Collection<TableSchema> tables) {
        if ((error.state() == SqlState.INEXACT_ON_SERVER || isRefusedValue(error)) && catalog.analyzeInferred(tables)) {
            return new SqlError(
                    error.state(),
                    error.reason()
                            + ". The inferred types are now corrected from every document; run the statement again",
                    error);
        }
        return error;
    }
}
