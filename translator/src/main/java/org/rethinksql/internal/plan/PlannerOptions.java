package org.rethinksql.internal.plan;

import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.RemoteQuery;

/**
 * What the planner may do.
 *
 * @param guarded whether ReQL may contain guards, which are checks that fail the query on a value it cannot handle
 *     exactly
 * @param statistics the source of row counts, and for large tables of the link's speed
 * @param assumesTypes whether each field is assumed to hold the type that its use suggests, as when there is no
 *     connection
 * @param keepsPairsTogether whether an outer join must give the pairs of each row of its kept side one after another
 */
public record PlannerOptions(
        Pushdown pushdown,
        boolean guarded,
        PlanStatistics statistics,
        boolean assumesTypes,
        boolean keepsPairsTogether) {
    public PlannerOptions(Pushdown pushdown, boolean guarded, PlanStatistics statistics, boolean assumesTypes) {
        this(pushdown, guarded, statistics, assumesTypes, false);
    }

    public PlannerOptions unguarded() {
        return new PlannerOptions(pushdown, false, statistics, assumesTypes, keepsPairsTogether);
    }

    public PlannerOptions keepingPairsTogether() {
        return new PlannerOptions(pushdown, guarded, statistics, assumesTypes, true);
    }

    /** ReQL that is only shown needs no key, since no client reads it to drop repeats. */
    RemoteQuery.@Nullable RowKey rowKey(TableSchema table) {
        return assumesTypes ? null : new RemoteQuery.RowKey(table.keyField(), false);
    }

    boolean required() {
        return pushdown == Pushdown.REQUIRE;
    }
}
