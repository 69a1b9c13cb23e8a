package org.rethinksql.internal.local;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.tree.Collated;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.RemoteQuery;
import org.rethinksql.internal.value.Values;

/**
 * Passes the keys of a join's small side to the scan of its large side. If an index covers them, the scan fetches only
 * the matching rows.
 */
final class DynamicFilter {
    /** The cost of one lookup, in scanned rows: for a unique key, and for a key that many rows may share. */
    private static final int UNIQUE_COST = 8;

    private static final int SHARED_COST = 50;
    private static final int MOST_KEYS = 50_000;

    /** A smaller table is read as fast as a few of its keys, one by one. */
    private static final int LEAST_ROWS = 200;

    private final Expr key;
    private @Nullable RowHashTable rows;
    private int fromEnd;
    private @Nullable Object single;
    private boolean used;

    /** {@code key} is an expression over one slot of the large side. */
    DynamicFilter(Expr key) {
        this.key = key;
    }

    /** Takes the keys from the join's hash table. In each row, the key is {@code place} values from the end. */
    void offer(RowHashTable table, int place) {
        rows = table;
        fromEnd = place;
    }

    /** Asks for the rows of one key, or with null for all. */
    void offer(@Nullable Object value) {
        single = value;
        used = false;
    }

    /** Whether a scan has fetched only the rows of the key that was offered last. */
    boolean wasUsed() {
        return used;
    }

    /** Whether a lookup may fetch more rows than match, and one of them twice. */
    boolean isCollated() {
        return Collated.in(key) != null;
    }

    /** The narrowed query, or null if a scan is cheaper or the index cannot serve. */
    @Nullable
    Term narrow(RemoteQuery.Lookup lookup) {
        RowHashTable table = rows;
        if (single != null) {
            Term term = lookup.tableRows() < LEAST_ROWS ? null : lookup.term().apply(new Expr.In(key, List.of(single)));
            used = term != null;
            return term;
        } else if (table == null) {
            return null;
        }
        double most = Math.min(MOST_KEYS, lookup.tableRows() / (lookup.unique() ? UNIQUE_COST : SHARED_COST));
        Map<Object, Object> values = new HashMap<>();
        for (int i = 0; i < table.size() && values.size() <= most; i++) {
            @Nullable Object[] row = table.get(i);
            Object value = row[row.length - fromEnd];
            if (value != null) {
                values.put(Values.key(value), value);
            }
        }
        return values.size() > most || values.isEmpty()
                ? null
                : lookup.term().apply(new Expr.In(key, new ArrayList<>(values.values())));
    }
}
