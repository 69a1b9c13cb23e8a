package org.rethinksql.internal.local;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.spill.ExternalSorter;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.JoinKind;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Cursor;

/** Builds a hash table of the right side, and probes it with each left row. With no equality, every pair is tried. */
final class HashJoin implements RowSource {
    private final JoinKind kind;
    private final JoinKeys keys;
    private final RowSource left;
    private final Supplier<RowHashTable> right;
    private final boolean rightIsKept;
    private final LocalStage stage;

    /** Whether each pair ends with the number of its right row, by which the pairs are sorted. */
    private final boolean numbered;

    private final Evaluator[] leftKey;
    private final Evaluator residual;
    private final int leftWidth;
    private final int rightWidth;
    private final Map<DynamicFilter, Integer> dynamicFilters = new HashMap<>();

    HashJoin(Rel.Join join, Operators operators) {
        List<Slot> leftColumns = join.left().outputs();
        List<Slot> rightColumns = join.right().outputs();
        kind = join.kind();
        stage = operators.stage();
        numbered = kind == JoinKind.RIGHT && stage.keepsPairsTogether(join);
        keys = JoinKeys.of(join.condition(), leftColumns, rightColumns);
        leftWidth = leftColumns.size();
        rightWidth = rightColumns.size();
        leftKey = operators.over(leftColumns).compile(keys.left());
        residual = operators.over(join.outputs()).compile(keys.residual());
        rightIsKept = operators.repeats() && Operators.isIndependent(join.right());
        // An enclosing join's dynamic filter must not reach the nullable side: a dropped row would come back as NULLs.
        RowSource rightRows = (rightIsKept
                        ? operators.once()
                        : kind.keepsLeft() ? operators.withoutDynamicFilters() : operators)
                .compile(join.right());
        Evaluator[] rightKey = operators.over(rightColumns).compile(keys.right());
        Supplier<RowHashTable> build = () -> RowHashTable.of(rightRows.open(), rightKey, operators.stage());
        right = rightIsKept ? Operators.lazily(build) : build;
        left = (kind.keepsRight() ? operators.withoutDynamicFilters() : operators)
                .withDynamicFilters(kind.keepsLeft() || operators.repeats() ? Map.of() : dynamicFilters())
                .compile(join.left());
    }

    private Map<Slot, DynamicFilter> dynamicFilters() {
        Map<Slot, DynamicFilter> bySlot = new HashMap<>();
        List<Expr.Compare> equalities = keys.equalities();
        for (int i = 0; i < equalities.size(); i++) {
            Set<Slot> slots = Trees.freeSlots(equalities.get(i).left());
            if (slots.size() == 1 && equalities.get(i).operator() == Comparison.EQ) {
                DynamicFilter dynamicFilter =
                        new DynamicFilter(equalities.get(i).left());
                dynamicFilters.put(dynamicFilter, equalities.size() - i);
                bySlot.put(slots.iterator().next(), dynamicFilter);
            }
        }
        return bySlot;
    }

    @Override
    public Cursor<@Nullable Object[]> open() {
        RowHashTable table = right.get();
        dynamicFilters.forEach((dynamicFilter, place) -> dynamicFilter.offer(table, place));
        Pairs pairs = new Pairs(table, table.size() == 0 && !kind.keepsLeft() ? Cursor.of(List.of()) : left.open());
        if (!numbered) {
            return pairs;
        }
        ExternalSorter sorter = stage.sorter(List.of(SortKey.ascending(Expr.TRUE)), Rel.Limit.ALL);
        pairs.drain(sorter::add);
        return sorter.sorted().map(pair -> Arrays.copyOf(pair, leftWidth + rightWidth));
    }

    private final class Pairs implements Cursor<@Nullable Object[]> {
        private final RowHashTable table;
        private final Cursor<@Nullable Object[]> rows;
        private final BitSet matchedRight = new BitSet();
        private @Nullable Object @Nullable [] row;
        private RowHashTable.@Nullable Matches matches;
        private boolean matched;
        private boolean leftIsRead;
        private int nextUnmatched;

        Pairs(RowHashTable table, Cursor<@Nullable Object[]> rows) {
            this.table = table;
            this.rows = rows;
        }

        @Override
        public @Nullable Object @Nullable [] next() {
            while (!leftIsRead) {
                @Nullable Object[] pair = row == null ? null : nextPair(row);
                if (pair != null) {
                    return pair;
                }
                row = rows.next();
                leftIsRead = row == null;
                if (row != null) {
                    @Nullable Object[] key = Evaluator.all(leftKey, row);
                    matches = keys.canMatch(key) ? table.find(key) : null;
                    matched = false;
                }
            }
            nextUnmatched = matchedRight.nextClearBit(nextUnmatched);
            return kind.keepsRight() && nextUnmatched < table.size()
                    ? pair(new Object[leftWidth], table.get(nextUnmatched), nextUnmatched++)
                    : null;
        }

        private @Nullable Object @Nullable [] nextPair(@Nullable Object[] leftRow) {
            RowHashTable.Matches partners = matches;
            for (@Nullable Object[] partner; partners != null && (partner = partners.next()) != null; ) {
                @Nullable Object[] pair = pair(leftRow, partner, partners.index());
                if (residual.holds(pair)) {
                    matched = true;
                    matchedRight.set(partners.index());
                    return pair;
                }
            }
            row = null;
            return kind.keepsLeft() && !matched ? Arrays.copyOf(leftRow, leftWidth + rightWidth) : null;
        }

        private @Nullable Object[] pair(@Nullable Object[] leftRow, @Nullable Object[] partner, long number) {
            @Nullable Object[] pair = Arrays.copyOf(leftRow, leftWidth + rightWidth + (numbered ? 1 : 0));
            if (numbered) {
                pair[pair.length - 1] = number;
            }
            System.arraycopy(partner, 0, pair, leftWidth, rightWidth);
            return pair;
        }

        @Override
        public void close() {
            rows.close();
            if (!rightIsKept) {
                table.close();
            }
        }
    }
}
