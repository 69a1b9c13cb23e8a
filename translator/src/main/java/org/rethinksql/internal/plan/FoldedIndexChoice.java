package org.rethinksql.internal.plan;

import java.util.List;
import java.util.Map;
import org.rethinksql.internal.schema.FoldedIndex;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Slot;

/** Finds a {@link FoldedIndex} that narrows {@code lower(column) = constant}. The test is still applied to the rows found. */
final class FoldedIndexChoice {
    private FoldedIndexChoice() {}

    static AccessPath best(
            TableSchema table, Map<Slot, SlotLocation> locations, List<Expr> conjuncts, AccessPath otherwise) {
        for (Expr conjunct : conjuncts) {
            Expr.In in = Logic.asIn(conjunct);
            if (in != null
                    && in.operand() instanceof Expr.Call call
                    && call.arguments().size() == 1
                    && (call.function().name().equals("lower")
                            || call.function().name().equals("upper"))
                    && in.values().stream().allMatch(String.class::isInstance)) {
                SlotLocation location = IndexChoice.field(call.arguments().get(0), locations);
                FoldedIndex folded = location == null || location.path().size() != 1
                        ? null
                        : new FoldedIndex(
                                location.path().get(0), call.function().name().equals("upper"));
                if (folded != null && folded.isReadyIn(table)) {
                    Index index = new Index(table, folded.name(), List.of(List.of(folded.column())), false, false);
                    return new AccessPath(
                            index.getAll(FoldedIndex.keys(in.values())),
                            index,
                            List.of(),
                            AccessPath.Rank.KEYS,
                            false,
                            null);
                }
            }
        }
        return otherwise;
    }
}
