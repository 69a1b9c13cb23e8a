package org.rethinksql.internal.write;

import java.util.List;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;

/**
 * The writes that would take back what a commit has written so far. Only a row that was marked for a moment has two, and the
 * one that brings its mark back must come first. See {@link Change#changesOnlyOffsets}.
 */
final class UndoBatches implements AutoCloseable {
    private final BatchSpool marking = new BatchSpool();
    private final BatchSpool others = new BatchSpool();

    /** Adds the writes that undo a batch. */
    void add(WriteBatch undone, List<RowWrite> rows) {
        for (boolean marks : List.of(true, false)) {
            WriteBatch.of(
                            undone.table(),
                            undone.keyField(),
                            Lists.filter(rows, row -> marks == RowWrite.isMarked(row.after())))
                    .forEach((marks ? marking : others)::add);
        }
    }

    Cursor<WriteBatch> read() {
        Cursor<WriteBatch> first = marking.read();
        Cursor<WriteBatch> second = others.read();
        return Cursor.from(
                () -> {
                    WriteBatch batch = first.next();
                    return batch == null ? second.next() : batch;
                },
                () -> {});
    }

    @Override
    public void close() {
        marking.close();
        others.close();
    }
}
