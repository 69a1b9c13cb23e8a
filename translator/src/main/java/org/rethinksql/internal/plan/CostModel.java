package org.rethinksql.internal.plan;

import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Trees;

/**
 * Whether the server or the client does an exact operation sooner. The client's work hides behind the server's scan,
 * so an operation pays on the server only where it takes less time than sending the documents would.
 */
final class CostModel {
    /** Up to here the two are close, and ReQL is preferred. */
    static final int FEW_ROWS = 1000;

    private static final int FEW_SUBQUERIES = 100;
    private static final int MANY_ROWS = 10_000;

    // What the server takes for each row, in microseconds, on the machine of docs/performance.md.
    private static final double SCAN = 3;
    private static final double FILTER = 5;
    private static final double GROUP = 7;
    private static final double COMPARE_FIELDS = 8;
    private static final double PROJECT = 10;
    private static final double LOOK_UP = 12;
    private static final double SORT = 48;

    private CostModel() {}

    static boolean subqueryOnServer(PlannerOptions strategy, double outerRows) {
        return strategy.required() || outerRows <= FEW_SUBQUERIES;
    }

    /** Comparing two fields, each of which may be null, takes the server longer than sending the document. */
    static boolean filterOnServer(PlannerOptions strategy, TableSchema table, Expr conjunct) {
        boolean comparesFields =
                conjunct instanceof Expr.Compare && Trees.freeSlots(conjunct).size() > 1;
        return !comparesFields
                || strategy.required()
                || table.estimatedRows() <= FEW_ROWS
                || strategy.statistics().microsToSend(table.name()) > COMPARE_FIELDS;
    }

    /** One test for equality costs the server no more than sending a document does, and spares it any test after it. */
    static boolean sieveInClient(PlannerOptions strategy, TableSchema table, Expr firstConjunct) {
        Expr.In wanted = Logic.asIn(firstConjunct);
        boolean oneEquality = wanted != null
                && wanted.values().size() == 1
                && ReqlConditions.datumOf(wanted.operand()) instanceof Expr.Ref;
        return strategy.pushdown() == Pushdown.AUTO
                && !oneEquality
                && table.estimatedRows() > MANY_ROWS
                && strategy.statistics().microsToSend(table.name()) < FILTER;
    }

    /** Whether so many documents lack a field that testing for it is cheaper than catching the error. */
    static boolean isSparse(PlannerOptions strategy, TableSchema table, String field) {
        return table.estimatedRows() > FEW_ROWS && strategy.statistics().isSparse(table.name(), field);
    }

    /** Reading key ranges at once helps where the server is slower than the link, and costs a round trip. */
    static boolean splitScan(PlannerOptions strategy, TableSchema table) {
        return table.estimatedRows() > MANY_ROWS && strategy.statistics().microsToSend(table.name()) < SCAN;
    }

    static boolean lookupJoinOnServer(PlannerOptions strategy, Fragment outer) {
        return outer.rows() <= FEW_ROWS || pays(strategy, outer, LOOK_UP);
    }

    static boolean aggregateOnServer(PlannerOptions strategy, Fragment input) {
        return input.rows() <= FEW_ROWS || pays(strategy, input, GROUP);
    }

    static boolean projectOnServer(PlannerOptions strategy, Fragment input) {
        return pays(strategy, input, PROJECT);
    }

    /** A sort saves sending only the rows that a limit drops. */
    static boolean sortOnServer(PlannerOptions strategy, Fragment input, boolean limited) {
        return limited ? pays(strategy, input, SORT) : strategy.required();
    }

    private static boolean pays(PlannerOptions strategy, Fragment input, double serverMicros) {
        return strategy.required()
                || (strategy.pushdown() == Pushdown.AUTO
                        && input.rows() > FEW_ROWS
                        && input.reads().tables().stream()
                                        .mapToDouble(strategy.statistics()::microsToSend)
                                        .sum()
                                > serverMicros);
    }
}
