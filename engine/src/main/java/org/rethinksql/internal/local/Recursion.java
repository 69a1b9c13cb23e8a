package org.rethinksql.internal.local;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.value.Cursor;

/** Runs a recursive query. An iteration starts only when the reader has consumed the rows of the one before. */
final class Recursion implements RowSource {
    private final LocalStage stage;
    private final boolean distinct;
    private final RowSource seed;
    private final RowSource step;
    private final @Nullable Object[] previous = new Object[1];

    Recursion(Rel.Recursive recursive, Operators operators) {
        stage = operators.stage();
        distinct = recursive.distinct();
        seed = operators.compile(recursive.seed());
        step = operators.seeing(Map.of(recursive.handle(), previous)).compile(recursive.step());
    }

    @Override
    public Cursor<@Nullable Object[]> open() {
        Rounds rounds = new Rounds();
        return Rows.chain(rounds::next, rounds::close);
    }

    private final class Rounds {
        private final RowHashTable seen = new RowHashTable(stage);
        private RowStore before = new RowStore(stage);
        private RowStore current = new RowStore(stage);
        private boolean started;

        @Nullable
        Cursor<@Nullable Object[]> next() {
            if (started && current.size() == 0) {
                return null;
            }
            before.close();
            before = current;
            current = new RowStore(stage);
            previous[0] = before;
            RowSource source = started ? step : seed;
            started = true;
            return source.open().map(this::keep);
        }

        private @Nullable Object @Nullable [] keep(@Nullable Object[] row) {
            if (distinct) {
                if (seen.find(row).next() != null) {
                    return null;
                }
                seen.add(new Object[0], row);
            }
            current.add(row);
            return row;
        }

        void close() {
            seen.close();
            before.close();
            current.close();
        }
    }
}
