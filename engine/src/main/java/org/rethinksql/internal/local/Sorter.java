package org.rethinksql.internal.local;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.spill.SpillFile;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Values;

/** A stable sort of any size. It is given rows that end with their keys. */
final class Sorter {
    /** A sorted run that is being merged, and its least row. */
    private static final class Head {
        final Cursor<@Nullable Object[]> run;
        final int number;
        final @Nullable Object[] row;

        Head(Cursor<@Nullable Object[]> run, int number, @Nullable Object[] row) {
            this.run = run;
            this.number = number;
            this.row = row;
        }
    }

    private final LocalStage stage;
    private final Comparator<@Nullable Object[]> order;
    private final long wanted;
    private final List<@Nullable Object[]> held = new ArrayList<>();
    private final List<Cursor<@Nullable Object[]>> runs = new ArrayList<>();
    private long heldBytes;
    private @Nullable Object @Nullable [] worstWanted;
    private @Nullable SpillFile file;

    /** Only the first {@code wanted} rows are sure to come out. */
    Sorter(List<SortKey> keys, long wanted, LocalStage stage) {
        this.stage = stage;
        this.order = order(keys.toArray(new SortKey[0]));
        this.wanted = wanted;
    }

    private static Comparator<@Nullable Object[]> order(SortKey[] keys) {
        return (a, b) -> {
            int first = a.length - keys.length;
            for (int i = 0; i < keys.length; i++) {
                int order = compare(keys[i], a[first + i], b[first + i]);
                if (order != 0) {
                    return order;
                }
            }
            return 0;
        };
    }

    static int compare(SortKey key, @Nullable Object a, @Nullable Object b) {
        if (a == null || b == null) {
            return Boolean.compare(a == null, b == null) * (key.nullsFirst() ? -1 : 1);
        }
        return key.descending() ? Values.compare(b, a) : Values.compare(a, b);
    }

    void add(@Nullable Object[] row) {
        if (worstWanted != null && order.compare(row, worstWanted) >= 0) {
            return;
        }
        held.add(row);
        heldBytes += Rows.bytes(row);
        if (held.size() / 2 > wanted && wanted > 0) {
            held.sort(order);
            held.subList((int) wanted, held.size()).clear();
            worstWanted = held.get(held.size() - 1);
            heldBytes = held.stream().mapToLong(Rows::bytes).sum();
        } else if (heldBytes > stage.memory()) {
            spill();
        }
    }

    private void spill() {
        stage.check();
        SpillFile spilled = file == null ? stage.own(new SpillFile()) : file;
        file = spilled;
        held.sort(order);
        long start = spilled.size();
        held.forEach(spilled::append);
        runs.add(spilled.rows(start, spilled.size()));
        held.clear();
        heldBytes = 0;
    }

    Cursor<@Nullable Object[]> sorted() {
        held.sort(order);
        SpillFile spilled = file;
        if (spilled == null) {
            return Cursor.of(held);
        }
        runs.add(Cursor.of(held));
        PriorityQueue<Head> heads = new PriorityQueue<>((a, b) -> {
            int byRow = order.compare(a.row, b.row);
            return byRow != 0 ? byRow : a.number - b.number;
        });
        IntStream.range(0, runs.size()).forEach(i -> advance(runs.get(i), i, heads));
        return Rows.cursor(
                () -> {
                    stage.check();
                    Head head = heads.poll();
                    if (head == null) {
                        return null;
                    }
                    advance(head.run, head.number, heads);
                    return head.row;
                },
                () -> stage.release(spilled));
    }

    private static void advance(Cursor<@Nullable Object[]> run, int order, PriorityQueue<Head> heads) {
        @Nullable Object[] row = run.next();
        if (row != null) {
            heads.add(new Head(run, order, row));
        }
    }
}
