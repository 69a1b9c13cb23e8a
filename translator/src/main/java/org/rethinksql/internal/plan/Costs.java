package org.rethinksql.internal.plan;

/**
 * Whether the server or the client does an exact operation sooner. On a fast link a plain scan is several times
 * cheaper than the server's join, sort or projection, so those pay only where they save most of the bytes.
 */
final class Costs {
    /** Up to here the two are close, and ReQL is preferred. */
    private static final double FEW_ROWS = 1000;

    private static final double FEW_SUBQUERIES = 100;

    private Costs() {}

    static boolean subqueryOnServer(Strategy strategy, double outerRows) {
        return strategy.required() || outerRows <= FEW_SUBQUERIES;
    }

    static boolean lookupJoinOnServer(Strategy strategy, double outerRows) {
        return strategy.required() || strategy.slowLink() || outerRows <= FEW_ROWS;
    }

    static boolean aggregateOnServer(Strategy strategy, double inputRows) {
        return strategy.required() || strategy.slowLink() || inputRows <= FEW_ROWS;
    }

    static boolean projectOnServer(Strategy strategy) {
        return strategy.required() || strategy.slowLink();
    }

    static boolean sortOnServer(Strategy strategy) {
        return strategy.required();
    }
}
