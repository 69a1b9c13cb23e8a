package org.rethinksql.internal.run;

import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.plan.PlannerOptions;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.Lists;

/** Decides whether a statement that failed, and so changed nothing, can succeed with what the failure taught. */
final class StatementRetries {
    private static final int MERGE_RACES = 3;

    private final ServerCatalog catalog;
    private final Set<SqlState> learnt = EnumSet.noneOf(SqlState.class);
    private PlannerOptions strategy;
    private int races;

    StatementRetries(ServerCatalog catalog, PlannerOptions strategy) {
        this.catalog = catalog;
        this.strategy = strategy;
    }

    PlannerOptions strategy() {
        return strategy;
    }

    /** Updates what is known, and tells whether another attempt may fare differently. */
    boolean learn(SqlError error, Collection<TableSchema> tables) {
        SqlState state = error.state();
        // An error with a position comes from the text, not from the server.
        if (error.position() != null || !learnt.add(state)) {
            return false;
        }
        switch (state) {
            case INEXACT_ON_SERVER -> {
                strategy = strategy.unguarded();
                return true;
            }
            case UNKNOWN_TABLE, UNKNOWN_DATABASE, UNKNOWN_OBJECT -> {
                tables.forEach(table -> catalog.forget(table.name()));
                return !tables.isEmpty();
            }
            case STORED_TYPE_MISMATCH -> {
                return resample(tables);
            }
            default -> {
                return false;
            }
        }
    }

    /** Another client may have inserted the row between a MERGE's reading and its writing. */
    boolean lostMergeRace(SqlError error) {
        return error.state() == SqlState.UNIQUE_VIOLATION && races++ < MERGE_RACES;
    }

    /** The error for a failure after rows were handed out, when it is too late to begin again. */
    SqlError tooLate(SqlError error, Collection<TableSchema> tables) {
        boolean misfit = error.state() == SqlState.STORED_TYPE_MISMATCH || error.state() == SqlState.INEXACT_ON_SERVER;
        if (misfit && resample(tables)) {
            return new SqlError(
                    error.state(),
                    error.reason()
                            + ". The inferred types are now corrected from every document; run the statement again",
                    error);
        }
        return error;
    }

    private boolean resample(Collection<TableSchema> tables) {
        List<TableSchema> inferred = Lists.filter(tables, table -> table.origin() instanceof Origin.Inferred);
        inferred.forEach(table -> catalog.analyze(table.name()));
        return !inferred.isEmpty();
    }
}
