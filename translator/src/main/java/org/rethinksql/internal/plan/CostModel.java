package org.rethinksql.internal.plan;

import java.util.List;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.ResidualFilter;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;

/**
 * Decides whether the server or the client runs an operation, where both give the same answer.
 *
 * <p>The client works while the server is still scanning. So an operation is faster on the server only if it takes less
 * time there than sending the documents would.
 */
final class CostModel {
    /** Up to this many rows the two sides are about equally fast, and the server is preferred. */
    static final int FEW_ROWS = 1000;

    private static final int FEW_SUBQUERIES = 100;
    private static final int MANY_ROWS = 10_000;

    // The server's time for each row, in microseconds, on the machine that docs/performance.md describes.
    private static final double SCAN = 3;
    private static final double FILTER = 5;
    private static final double GROUP = 7;
    private static final double COMPARE_FIELDS = 8;
    private static final double PROJECT = 10;
    private static final double LOOK_UP = 12;
    private static final double SORT = 48;

    private CostModel() {}

    static boolean subqueryOnServer(PlannerOptions options, double outerRows) {
        return options.required() || outerRows <= FEW_SUBQUERIES;
    }

    /** The conjuncts of a scan's filter that the client tests faster than the server. They become a residual filter. */
    static List<Expr> fasterInClient(PlannerOptions options, TableSchema table, List<Expr> conjuncts) {
        if (options.pushdown() != Pushdown.AUTO || table.estimatedRows() <= FEW_ROWS) {
            return List.of();
        }
        List<Expr> others = Lists.filter(conjuncts, each -> !comparesFields(each));
        // One equality costs the server no more than sending the document, and it skips the tests that follow.
        if (!others.isEmpty()
                && !isOneEquality(others.get(0))
                && table.estimatedRows() > MANY_ROWS
                && options.statistics().microsToSend(table.name()) < FILTER) {
            return conjuncts;
        }
        List<Expr> comparisons = Lists.filter(conjuncts, CostModel::comparesFields);
        return comparisons.isEmpty() || options.statistics().microsToSend(table.name()) > COMPARE_FIELDS
                ? List.of()
                : comparisons;
    }

    /** The server is slow to compare two fields, because it must also test each of them for null. */
    static boolean comparesFields(Expr conjunct) {
        return conjunct instanceof Expr.Compare && Trees.freeSlots(conjunct).size() > 1;
    }

    private static boolean isOneEquality(Expr conjunct) {
        Expr.In wanted = Logic.asIn(conjunct);
        return wanted != null
                && wanted.values().size() == 1
                && ReqlConditions.datumOf(wanted.operand()) instanceof Expr.Ref;
    }

    /**
     * Pushing an operator down also moves its input's residual filter to the server. This tells whether that would cost
     * more than the operator can save.
     */
    static boolean hasCostlyFilter(Fragment input) {
        ResidualFilter filter = input.residualFilter();
        return filter != null && Logic.conjuncts(filter.condition()).stream().anyMatch(CostModel::comparesFields);
    }

    /** Whether so many documents lack a field that {@code hasFields} is cheaper than catching the error. */
    static boolean isSparse(PlannerOptions options, TableSchema table, String field) {
        return table.estimatedRows() > FEW_ROWS && options.statistics().isSparse(table.name(), field);
    }

    /** Reading two key ranges at once costs a round trip, and helps only if the server is slower than the link. */
    static boolean splitScan(PlannerOptions options, TableSchema table) {
        return table.estimatedRows() > MANY_ROWS && options.statistics().microsToSend(table.name()) < SCAN;
    }

    static boolean lookupJoinOnServer(PlannerOptions options, Fragment outer) {
        return !hasCostlyFilter(outer) && (outer.rows() <= FEW_ROWS || savesTime(options, outer, LOOK_UP));
    }

    static boolean aggregateOnServer(PlannerOptions options, Fragment input) {
        return input.rows() <= FEW_ROWS || savesTime(options, input, GROUP);
    }

    static boolean projectOnServer(PlannerOptions options, Fragment input) {
        return savesTime(options, input, PROJECT);
    }

    /** A sort on the server saves sending rows only if a limit then drops some. */
    static boolean sortOnServer(PlannerOptions options, Fragment input, boolean limited) {
        return limited ? savesTime(options, input, SORT) : options.required();
    }

    private static boolean savesTime(PlannerOptions options, Fragment input, double serverMicros) {
        return options.required()
                || (options.pushdown() == Pushdown.AUTO
                        && input.rows() > FEW_ROWS
                        && input.reads().tables().stream()
                                        .mapToDouble(options.statistics()::microsToSend)
                                        .sum()
                                > serverMicros);
    }
}
