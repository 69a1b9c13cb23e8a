package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;

/** One row before and after a write. Null means no row. A row that was only read FOR UPDATE is the same in both. */
record Change(
        TableSchema table,
        @Nullable Map<String, @Nullable Object> before,
        @Nullable Map<String, @Nullable Object> after) {

    static Object keyOf(TableSchema table, Map<String, @Nullable Object> document) {
        return Datums.canonical(Objects.requireNonNull(document.get(table.keyField())));
    }

    static Collection<List<Change>> byTable(Collection<Change> changes) {
        Map<TableName, List<Change>> groups = new LinkedHashMap<>();
        for (Change change : changes) {
            groups.computeIfAbsent(change.table.name(), name -> new ArrayList<>())
                    .add(change);
        }
        return groups.values();
    }

    /** The row's old key, or its new key if it is being inserted. */
    Object key() {
        return keyOf(table, Objects.requireNonNull(before == null ? after : before));
    }

    /** The row as it will be stored, or as it was before its deletion. */
    Map<String, @Nullable Object> latest() {
        return Objects.requireNonNull(after == null ? before : after);
    }

    boolean movesKey() {
        return before != null && after != null && !key().equals(keyOf(table, after));
    }

    boolean writes() {
        return !Objects.equals(before, after);
    }

    /**
     * Whether it changes nothing but the offsets of times. RethinkDB finds the two documents equal, and would store
     * nothing. Such a change needs a {@link Mark}, which makes the row differ in between.
     */
    boolean changesOnlyOffsets() {
        return writes() && Datums.same(before, after);
    }

    long heapSize() {
        return HeapSize.of(before) + HeapSize.of(after);
    }
}
