package org.rethinksql.internal.local;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** One partition of a window. Its rows are in order and end with their keys. Rows with equal sort keys are peers. */
final class Partition {
    final RowStore rows;
    private final int orderKeys;
    private final BitSet startsGroup = new BitSet();
    private @Nullable Object @Nullable [] last;
    private int[] groupStarts = new int[0];

    Partition(int orderKeys, LocalStage stage) {
        this.rows = new RowStore(stage);
        this.orderKeys = orderKeys;
    }

    void add(@Nullable Object[] row) {
        int keys = row.length - orderKeys;
        startsGroup.set(rows.size(), last == null || !Rows.same(row, keys, last, keys, orderKeys));
        rows.add(row);
        last = row;
    }

    void finish() {
        groupStarts = startsGroup.stream().toArray();
    }

    int size() {
        return rows.size();
    }

    /** The number, from 0, of a row's group of peers. */
    int groupOf(int row) {
        int found = Arrays.binarySearch(groupStarts, row);
        return found >= 0 ? found : -found - 2;
    }

    /** The first row of a group, which may lie before the first or after the last. */
    int startOf(long group) {
        return group <= 0 ? 0 : group >= groupStarts.length ? size() : groupStarts[(int) group];
    }
}
