package org.rethinksql.internal.local;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.value.Values;

/** Orders rows that end with the values of their sort keys. */
final class RowOrder implements Comparator<@Nullable Object[]> {
    private final SortKey[] keys;

    RowOrder(List<SortKey> keys) {
        this.keys = keys.toArray(new SortKey[0]);
    }

    @Override
    public int compare(@Nullable Object[] a, @Nullable Object[] b) {
        int first = a.length - keys.length;
        for (int i = 0; i < keys.length; i++) {
            int order = compare(keys[i], a[first + i], b[first + i]);
            if (order != 0) {
                return order;
            }
        }
        return 0;
    }

    static int compare(SortKey key, @Nullable Object a, @Nullable Object b) {
        if (a == null || b == null) {
            return Boolean.compare(a == null, b == null) * (key.nullsFirst() ? -1 : 1);
        }
        return key.descending() ? Values.compare(b, a) : Values.compare(a, b);
    }
}
