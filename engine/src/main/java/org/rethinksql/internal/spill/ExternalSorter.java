package org.rethinksql.internal.spill;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.memory.Reservation;
import org.rethinksql.internal.value.Cursor;

/**
 * A stable merge sort of any number of rows. When its memory is full, it writes the rows to a temporary file as a
 * sorted run. Add all the rows, then read {@link #sorted} once.
 */
public final class ExternalSorter implements Resource {
    /** Each run needs a read buffer, so more runs than this are merged in several passes. */
    private static final int MERGE_WIDTH = 64;

    private final Comparator<@Nullable Object[]> order;
    private final long wanted;
    private final Reservation memory;
    private final Runnable checkCancelled;
    private final Consumer<Resource> onSpill;
    private List<@Nullable Object[]> rows = new ArrayList<>();
    private List<Run> runs = new ArrayList<>();
    private @Nullable Object @Nullable [] lastWanted;
    private @Nullable SpillFile file;

    /** A sorted stretch of the file. */
    private record Run(long start, long end) {}

    /** A run that is being merged, with its least row. */
    private static final class Head {
        final Cursor<@Nullable Object[]> rest;
        final int number;
        final @Nullable Object[] row;

        Head(Cursor<@Nullable Object[]> rest, int number, @Nullable Object[] row) {
            this.rest = rest;
            this.number = number;
            this.row = row;
        }
    }

    /** A sort of all the rows, which its caller closes. */
    public ExternalSorter(Comparator<@Nullable Object[]> order, Reservation memory) {
        this(order, Long.MAX_VALUE, memory, () -> {}, sorter -> {});
    }

    /**
     * A sort inside a statement.
     *
     * @param wanted how many of the first rows are needed. Later rows may be dropped.
     * @param checkCancelled throws to stop a long sort
     * @param onSpill is given this sorter when it creates its file, and so has to be closed
     */
    public ExternalSorter(
            Comparator<@Nullable Object[]> order,
            long wanted,
            Reservation memory,
            Runnable checkCancelled,
            Consumer<Resource> onSpill) {
        this.order = order;
        this.wanted = wanted;
        this.memory = memory;
        this.checkCancelled = checkCancelled;
        this.onSpill = onSpill;
    }

    public void add(@Nullable Object[] row) {
        if (lastWanted != null && order.compare(row, lastWanted) >= 0) {
            return;
        }
        rows.add(row);
        memory.add(HeapSize.of(row));
        if (rows.size() / 2 > wanted && wanted > 0) {
            rows.sort(order);
            rows.subList((int) wanted, rows.size()).clear();
            lastWanted = rows.get(rows.size() - 1);
            memory.set(HeapSize.of(rows));
        } else if (memory.isFull()) {
            spill();
        }
    }

    private void spill() {
        checkCancelled.run();
        if (file == null) {
            file = new SpillFile();
            onSpill.accept(this);
        }
        rows.sort(order);
        runs.add(write(Cursor.of(rows), file));
        rows.clear();
        memory.release();
    }

    private static Run write(Cursor<@Nullable Object[]> sorted, SpillFile file) {
        long start = file.size();
        sorted.drain(file::append);
        return new Run(start, file.size());
    }

    /** The rows in order. Closing the cursor closes the sorter. */
    public Cursor<@Nullable Object[]> sorted() {
        rows.sort(order);
        SpillFile spilled = file;
        if (spilled == null) {
            return Cursor.from(Cursor.of(rows)::next, this::close);
        }
        while (runs.size() > MERGE_WIDTH) {
            List<Run> merged = new ArrayList<>();
            for (int first = 0; first < runs.size(); first += MERGE_WIDTH) {
                List<Run> group = runs.subList(first, Math.min(runs.size(), first + MERGE_WIDTH));
                merged.add(write(merge(read(group, spilled), () -> {}), spilled));
            }
            runs = merged;
        }
        List<Cursor<@Nullable Object[]>> sources = read(runs, spilled);
        sources.add(Cursor.of(rows));
        return merge(sources, this::close);
    }

    private static List<Cursor<@Nullable Object[]>> read(List<Run> runs, SpillFile file) {
        List<Cursor<@Nullable Object[]>> cursors = new ArrayList<>();
        runs.forEach(run -> cursors.add(file.rows(run.start(), run.end(), runs.size())));
        return cursors;
    }

    /** Of equal rows, the one from the earlier source comes first, which keeps the sort stable. */
    private Cursor<@Nullable Object[]> merge(List<Cursor<@Nullable Object[]>> sources, Runnable onClose) {
        PriorityQueue<Head> heads = new PriorityQueue<>((a, b) -> {
            int byRow = order.compare(a.row, b.row);
            return byRow != 0 ? byRow : a.number - b.number;
        });
        for (int i = 0; i < sources.size(); i++) {
            advance(sources.get(i), i, heads);
        }
        return Cursor.from(
                () -> {
                    checkCancelled.run();
                    Head head = heads.poll();
                    if (head == null) {
                        return null;
                    }
                    advance(head.rest, head.number, heads);
                    return head.row;
                },
                onClose);
    }

    private static void advance(Cursor<@Nullable Object[]> source, int number, PriorityQueue<Head> heads) {
        @Nullable Object[] row = source.next();
        if (row != null) {
            heads.add(new Head(source, number, row));
        }
    }

    @Override
    public void close() {
        rows = new ArrayList<>();
        memory.release();
        if (file != null) {
            file.close();
        }
    }
}
