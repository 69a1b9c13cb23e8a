package org.rethinksql.internal.local;

import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.memory.Reservation;
import org.rethinksql.internal.spill.Resource;
import org.rethinksql.internal.spill.SpillFile;
import org.rethinksql.internal.value.Cursor;

/** A list of rows. Once its memory is full, further rows go to a temporary file. */
final class RowStore implements Resource {
    private final LocalStage stage;
    private final List<@Nullable Object[]> held = new ArrayList<>();
    private final Reservation memory;
    private @Nullable SpillFile file;
    private SpillFile.@Nullable Reader reader;
    private long[] starts = new long[0];
    private int size;

    RowStore(LocalStage stage) {
        this.stage = stage;
        this.memory = stage.reserve();
    }

    static RowStore of(Cursor<@Nullable Object[]> rows, LocalStage stage) {
        RowStore store = new RowStore(stage);
        rows.drain(store::add);
        return store;
    }

    void add(@Nullable Object[] row) {
        if (size == Integer.MAX_VALUE / 2) {
            throw new SqlError(SqlState.LIMIT_EXCEEDED, "One step of a query cannot keep more than " + size + " rows");
        } else if (!memory.isFull()) {
            held.add(row);
            memory.add(HeapSize.of(row));
        } else {
            if (file == null) {
                file = stage.own(new SpillFile());
                reader = file.new Reader();
            }
            int spilled = size - held.size();
            starts = spilled < starts.length ? starts : Arrays.copyOf(starts, spilled + spilled / 2 + 16);
            starts[spilled] = file.size();
            file.append(row);
        }
        size++;
    }

    int size() {
        return size;
    }

    @Nullable
    Object[] get(int index) {
        stage.check();
        return index < held.size()
                ? held.get(index)
                : Objects.requireNonNull(reader).read(starts[index - held.size()]);
    }

    /** The rows in order. Closing the cursor leaves the store open. */
    Cursor<@Nullable Object[]> rows() {
        int[] next = {0};
        return Cursor.from(() -> next[0] < size ? get(next[0]++) : null, () -> {});
    }

    @Override
    public void close() {
        memory.release();
        if (file != null) {
            stage.release(file);
        }
    }
}
