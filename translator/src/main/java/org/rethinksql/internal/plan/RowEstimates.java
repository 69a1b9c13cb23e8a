package org.rethinksql.internal.plan;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;

/** Estimates how many rows an operator gives. */
final class RowEstimates {
    private static final double UNKNOWN_ROWS = 10;
    private static final double SHARED_ROWS = 1000;
    private static final double EQUALITY_SELECTIVITY = 0.05;
    private static final double DEFAULT_SELECTIVITY = 0.35;

    private RowEstimates() {}

    static double rows(Rel rel) {
        if (rel instanceof Rel.Scan scan) {
            return Math.max(1, scan.table().estimatedRows());
        } else if (rel instanceof Rel.Remote remote) {
            return remote.query().rows();
        } else if (rel instanceof Rel.Values values) {
            return values.rows().size();
        } else if (rel instanceof Rel.Filter filter) {
            return filtered(filter.input(), Logic.conjuncts(filter.condition()));
        } else if (rel instanceof Rel.Limit limit) {
            return Math.min((double) limit.count(), rows(limit.input()));
        } else if (rel instanceof Rel.Aggregate aggregate) {
            return aggregate.keys().isEmpty() ? 1 : rows(aggregate.input()) * DEFAULT_SELECTIVITY;
        } else if (rel instanceof Rel.Shared) {
            return SHARED_ROWS;
        } else if (rel instanceof Rel.Join join) {
            double left = rows(join.left());
            double right = rows(join.right());
            double matched = left
                    * right
                    * Logic.conjuncts(join.condition()).stream()
                            .mapToDouble(each -> ofJoin(each, join))
                            .min()
                            .orElse(1);
            return Math.max(
                    matched,
                    Math.max(join.kind().keepsLeft() ? left : 0, join.kind().keepsRight() ? right : 0));
        }
        List<Rel> inputs = Trees.inputs(rel);
        return inputs.isEmpty()
                ? UNKNOWN_ROWS
                : inputs.stream().mapToDouble(RowEstimates::rows).sum();
    }

    static double filtered(Rel input, List<Expr> conjuncts) {
        double rows = rows(input);
        for (Expr conjunct : conjuncts) {
            Expr.In in = Logic.asIn(conjunct);
            ColumnStatistics column = in == null ? null : column(in.operand(), input);
            if (in == null) {
                rows *= DEFAULT_SELECTIVITY;
            } else {
                rows *= Math.min(
                        1,
                        in.values().size()
                                * (column != null && column.isKey() ? 1 / column.tableRows() : EQUALITY_SELECTIVITY));
            }
        }
        return Math.max(1, rows);
    }

    /** The selectivity of a join condition. {@code within} is a tree that contains both sides of the join. */
    static double ofJoin(Expr conjunct, Rel within) {
        if (!(conjunct instanceof Expr.Compare compare)
                || compare.operator().isRange()
                || compare.operator() == Comparison.NE) {
            return DEFAULT_SELECTIVITY;
        }
        List<ColumnStatistics> sides = Stream.of(column(compare.left(), within), column(compare.right(), within))
                .filter(Objects::nonNull)
                .toList();
        // Assume as many distinct values as the primary key's table has rows, or else the smaller table.
        double distinct = sides.stream()
                .filter(ColumnStatistics::isKey)
                .mapToDouble(ColumnStatistics::tableRows)
                .max()
                .orElse(sides.stream()
                        .mapToDouble(ColumnStatistics::tableRows)
                        .min()
                        .orElse(1 / EQUALITY_SELECTIVITY));
        return 1 / distinct;
    }

    private record ColumnStatistics(double tableRows, boolean isKey) {}

    private static @Nullable ColumnStatistics column(Expr expr, Rel within) {
        Set<Slot> slots = Trees.freeSlots(expr);
        return slots.size() == 1 ? column(slots.iterator().next(), within) : null;
    }

    private static @Nullable ColumnStatistics column(Slot slot, Rel rel) {
        if (rel instanceof Rel.Scan scan) {
            for (Rel.Column column : scan.columns()) {
                if (column.slot() == slot) {
                    return new ColumnStatistics(
                            rows(scan),
                            column.path().equals(List.of(scan.table().keyField())));
                }
            }
        } else if (rel instanceof Rel.Project project) {
            for (Binding binding : project.bindings()) {
                if (binding.slot() == slot) {
                    return column(binding.value(), project.input());
                }
            }
            return null;
        }
        for (Rel input : Trees.inputs(rel)) {
            ColumnStatistics found = column(slot, input);
            if (found != null) {
                return found;
            }
        }
        return null;
    }
}
