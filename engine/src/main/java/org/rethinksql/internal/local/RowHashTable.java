package org.rethinksql.internal.local;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.spill.Resource;
import org.rethinksql.internal.value.Cursor;

/** A hash table of rows, in which NULL equals NULL. The rows can spill to disk; only the index stays in memory. */
final class RowHashTable implements Resource {
    static final int NONE = -1;

    private final RowStore store;
    private int[] hashes = new int[16];

    /** The rows of a bucket form a ring, oldest first. Each row has the index of the next, and the bucket its newest. */
    private int[] later = new int[16];

    private int[] buckets = emptyBuckets(16);

    RowHashTable(LocalStage stage) {
        this.store = new RowStore(stage);
    }

    static RowHashTable of(Cursor<@Nullable Object[]> rows, Evaluator[] keys, LocalStage stage) {
        RowHashTable table = new RowHashTable(stage);
        rows.drain(row -> table.add(row, Evaluator.all(keys, row)));
        return table;
    }

    void add(@Nullable Object[] row, @Nullable Object[] key) {
        int index = size();
        if (index == hashes.length) {
            hashes = Arrays.copyOf(hashes, 2 * index);
            later = new int[2 * index];
            buckets = emptyBuckets(2 * index);
            IntStream.range(0, index).forEach(this::link);
        }
        store.add(Rows.concat(row, key));
        hashes[index] = Rows.hash(key);
        link(index);
    }

    private void link(int index) {
        int bucket = hashes[index] & (buckets.length - 1);
        int last = buckets[bucket];
        later[index] = last == NONE ? index : later[last];
        if (last != NONE) {
            later[last] = index;
        }
        buckets[bucket] = index;
    }

    private static int[] emptyBuckets(int count) {
        int[] buckets = new int[count];
        Arrays.fill(buckets, NONE);
        return buckets;
    }

    int size() {
        return store.size();
    }

    /** A row followed by its key. */
    @Nullable
    Object[] get(int index) {
        return store.get(index);
    }

    Matches find(@Nullable Object[] key) {
        return new Matches(key);
    }

    /** The rows with one key in the order of their adding, each followed by that key. */
    final class Matches {
        private final @Nullable Object[] key;
        private final int hash;
        private final int last;
        private int candidate;
        private int index = NONE;

        private Matches(@Nullable Object[] key) {
            this.key = key;
            this.hash = Rows.hash(key);
            this.last = buckets[hash & (buckets.length - 1)];
            this.candidate = last == NONE ? NONE : later[last];
        }

        @Nullable
        Object @Nullable [] next() {
            while (candidate != NONE) {
                index = candidate;
                candidate = index == last ? NONE : later[index];
                if (hashes[index] == hash) {
                    @Nullable Object[] row = get(index);
                    if (Rows.same(row, row.length - key.length, key, 0, key.length)) {
                        return row;
                    }
                }
            }
            return null;
        }

        /** The index of the row that {@link #next} returned last. */
        int index() {
            return index;
        }
    }

    @Override
    public void close() {
        store.close();
    }
}
