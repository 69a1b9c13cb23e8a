package org.rethinksql.internal.plan;

/** How much of a statement the server is asked to do. It never changes an answer. */
public enum Pushdown {
    /** The cheapest plan. */
    AUTO,
    /** One ReQL query does it all, or the statement is refused. */
    REQUIRE,
    /** Plain scans only. */
    OFF
}
