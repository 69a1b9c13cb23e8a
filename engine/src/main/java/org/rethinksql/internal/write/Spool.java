package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.memory.MemoryBudget;
import org.rethinksql.internal.memory.Reservation;
import org.rethinksql.internal.spill.SpillFile;
import org.rethinksql.internal.value.Cursor;

/** A list of datums that moves to a temporary file once it is large. Add them all, then read as often as needed. */
final class Spool implements AutoCloseable {
    private final Reservation memory;
    private final List<Object> buffered = new ArrayList<>();
    private long size;
    private @Nullable SpillFile file;

    Spool() {
        this(Runtime.getRuntime().maxMemory() / 16);
    }

    Spool(long memory) {
        this.memory = MemoryBudget.PROCESS.spillable(memory);
    }

    void add(Object datum) {
        size++;
        memory.add(HeapSize.of(datum));
        buffered.add(datum);
        if (memory.isFull()) {
            spill();
        }
    }

    long size() {
        return size;
    }

    Cursor<Object> read() {
        if (file == null) {
            return Cursor.of(buffered);
        }
        SpillFile all = spill();
        return all.rows(0, all.size()).map(row -> row[0]);
    }

    private SpillFile spill() {
        SpillFile target = file == null ? new SpillFile() : file;
        file = target;
        buffered.forEach(datum -> target.append(new Object[] {datum}));
        buffered.clear();
        memory.release();
        return target;
    }

    @Override
    public void close() {
        memory.release();
        if (file != null) {
            file.close();
        }
    }
}
