package org.rethinksql.internal.plan;

/**
 * What the planner may do.
 *
 * @param guarded whether ReQL may rely on checks that fail the query when they meet an unusual value
 * @param statistics asked only about large tables
 *
 * @param assumesTypes whether fields are taken to hold what their use suggests, because nothing is known about them
 */
public record PlannerOptions(Pushdown pushdown, boolean guarded, PlanStatistics statistics, boolean assumesTypes) {
    public PlannerOptions unguarded() {
        return new PlannerOptions(pushdown, false, statistics, assumesTypes);
    }

    boolean required() {
        return pushdown == Pushdown.REQUIRE;
    }
}
