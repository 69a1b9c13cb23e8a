package org.rethinksql.internal.plan;

/**
 * What the planner may do.
 *
 * @param guarded whether ReQL may contain guards, which are checks that fail the query on a value it cannot handle
 *     exactly
 * @param statistics the source of row counts, and for large tables of the link's speed
 * @param assumesTypes whether each field is assumed to hold the type that its use suggests, as when there is no
 *     connection
 */
public record PlannerOptions(Pushdown pushdown, boolean guarded, PlanStatistics statistics, boolean assumesTypes) {
    public PlannerOptions unguarded() {
        return new PlannerOptions(pushdown, false, statistics, assumesTypes);
    }

    boolean required() {
        return pushdown == Pushdown.REQUIRE;
    }
}
