package org.rethinksql.internal.local;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Cursor;

/** One scan with several readers. It reads only as far as the furthest reader, and stores the rows for the others. */
final class SharedScan implements RowSource {
    private final Supplier<Cursor<@Nullable Object[]>> scan;
    private final RowStore store;

    SharedScan(RowSource source, LocalStage stage) {
        this.scan = Operators.lazily(source::open);
        this.store = new RowStore(stage);
    }

    @Override
    public Cursor<@Nullable Object[]> open() {
        int[] next = {0};
        return Cursor.from(() -> row(next[0]++), () -> {});
    }

    private @Nullable Object @Nullable [] row(int index) {
        if (index < store.size()) {
            return store.get(index);
        }
        @Nullable Object[] row = scan.get().next();
        if (row != null) {
            store.add(row);
        }
        return row;
    }
}
