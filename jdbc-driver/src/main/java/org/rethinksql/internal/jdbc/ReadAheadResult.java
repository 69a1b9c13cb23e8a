package org.rethinksql.internal.jdbc;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.memory.MemoryBudget;
import org.rethinksql.internal.memory.Reservation;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.session.Completion;
import org.rethinksql.internal.session.Result;

/**
 * A result whose first 16 MB are read at once.
 *
 * <p>The drivers of PostgreSQL and MySQL read all of a result unless a fetch size is set. Their programs count on that: a query
 * fails when it is executed, and a loop over its rows does not meet the rows that the loop writes.
 */
final class ReadAheadResult implements Result {
    private static final long MOST_BYTES = 16L << 20;

    private final Result rest;
    private final Deque<@Nullable Object[]> ahead = new ArrayDeque<>();
    private final Reservation memory = MemoryBudget.PROCESS.spillable(MOST_BYTES);
    private long bytes;
    private boolean complete;

    ReadAheadResult(Result rest) {
        this.rest = rest;
        try {
            while (!complete && !memory.isFull()) {
                add(rest.next());
            }
        } catch (RuntimeException | Error e) {
            memory.release();
            throw e;
        }
    }

    private void add(@Nullable Object @Nullable [] row) {
        complete = row == null;
        if (row != null) {
            long size = HeapSize.of(row);
            ahead.add(row);
            memory.add(size);
            bytes += size;
        }
    }

    /** Whether all rows were read, and are no larger than this. */
    boolean isCompleteWithin(long mostBytes) {
        return complete && bytes <= mostBytes;
    }

    @Override
    public List<ResultColumn> columns() {
        return rest.columns();
    }

    @Override
    public @Nullable Object @Nullable [] next() {
        if (!ahead.isEmpty()) {
            return ahead.poll();
        }
        memory.release();
        return rest.next();
    }

    @Override
    public @Nullable Completion completion() {
        return ahead.isEmpty() ? rest.completion() : null;
    }

    @Override
    public void close() {
        rest.close();
        memory.release();
    }
}
