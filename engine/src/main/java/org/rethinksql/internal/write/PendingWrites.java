package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;

/**
 * A view of the tables as they will be after the commit, for constraint checks: the write set laid over the server's
 * rows. Rows that are looked up by key are cached, so each is read once.
 */
final class PendingWrites {

    private final WriteQueries queries;
    private final WriteSet changes;
    private final Map<KeyColumns, Map<List<Object>, List<Map<String, @Nullable Object>>>> stored = new HashMap<>();

    PendingWrites(WriteQueries queries, WriteSet changes) {
        this.queries = queries;
        this.changes = changes;
    }

    WriteSet changes() {
        return changes;
    }

    /** Forgets what was read, because it was read before the locks that protect it were taken. */
    void forgetStored() {
        stored.clear();
    }

    /** Adds changes to one table. All old keys are freed before any new key is checked, so rows may swap keys. */
    void apply(List<Change> rows) {
        List<Change> inserts = new ArrayList<>();
        for (Change row : rows) {
            if (row.before() == null) {
                inserts.add(row);
            } else if (row.movesKey()) {
                changes.put(new Change(row.table(), row.before(), null));
                inserts.add(new Change(row.table(), null, row.after()));
            } else {
                changes.put(row);
            }
        }
        if (inserts.isEmpty() || inserts.get(0).table().primaryKey().isEmpty()) {
            inserts.forEach(changes::put);
            return;
        }
        KeyColumns key = KeyColumns.primary(inserts.get(0).table());
        load(key, key.addedValues(inserts));
        for (Change insert : inserts) {
            Map<String, @Nullable Object> document = Datums.object(insert.after());
            if (!rows(key, Objects.requireNonNull(key.valueIn(document))).isEmpty()) {
                throw KeyColumns.duplicatePrimary(insert.table(), document);
            }
            changes.put(insert);
        }
    }

    boolean defersChecks() {
        return changes.defersChecks();
    }

    /** Reads ahead, in bulk, what {@link #rows} will be asked for. */
    void load(KeyColumns columns, Collection<List<Object>> values) {
        var known = stored.computeIfAbsent(columns, unused -> new HashMap<>());
        Set<List<Object>> wanted = new LinkedHashSet<>();
        values.stream().filter(value -> !known.containsKey(value)).forEach(wanted::add);
        List<Map<String, @Nullable Object>> found = read(columns, wanted, Integer.MAX_VALUE);
        wanted.forEach(value -> known.put(value, new ArrayList<>(1)));
        for (Map<String, @Nullable Object> document : found) {
            Objects.requireNonNull(known.get(columns.valueIn(document))).add(document);
        }
    }

    List<Map<String, @Nullable Object>> rows(KeyColumns columns, List<Object> value) {
        if (!stored.getOrDefault(columns, Map.of()).containsKey(value)) {
            load(columns, List.of(value));
        }
        List<Map<String, @Nullable Object>> rows = changes.find(columns, value);
        for (var document : stored.getOrDefault(columns, Map.of()).getOrDefault(value, List.of())) {
            if (!isReplaced(columns.table(), document)) {
                rows.add(document);
            }
        }
        return rows;
    }

    /** Returns one of these values that some row has, or null if none has. It stops reading at the first match. */
    @Nullable
    List<Object> anyInUse(KeyColumns columns, Set<List<Object>> values) {
        for (List<Object> value : values) {
            if (!changes.find(columns, value).isEmpty()) {
                return value;
            }
        }
        List<Map<String, @Nullable Object>> found = read(columns, values, 1);
        return found.isEmpty() ? null : columns.valueIn(found.get(0));
    }

    private boolean isReplaced(TableSchema table, Map<String, @Nullable Object> document) {
        return changes.get(table.name(), Change.keyOf(table, document)) != null;
    }

    private List<Map<String, @Nullable Object>> read(KeyColumns columns, Set<List<Object>> values, int limit) {
        List<Map<String, @Nullable Object>> found = new ArrayList<>();
        for (Map.Entry<Term, Set<List<Object>>> lookup : lookups(columns, values)) {
            collect(lookup.getKey(), columns, lookup.getValue(), limit, found);
            if (found.size() >= limit) {
                break;
            }
        }
        return found;
    }

    private void collect(
            Term query,
            KeyColumns columns,
            Set<List<Object>> values,
            int limit,
            List<Map<String, @Nullable Object>> found) {
        long bytes = 0;
        try (Cursor<Map<String, @Nullable Object>> rows = queries.stream(query).map(Datums::object)) {
            for (var row = rows.next(); row != null && found.size() < limit; row = rows.next()) {

                if (!isReplaced(columns.table(), row) && values.contains(columns.valueIn(row))) {
                    found.add(row);
                    bytes += HeapSize.of(row);
                    WriteSet.requireRoom(found.size(), bytes);
                }
            }
        }
    }

    /** Each query, with the values that it is for. Two queries can return the same row, but only one is for its value. */
    private static List<Map.Entry<Term, Set<List<Object>>>> lookups(KeyColumns columns, Set<List<Object>> values) {
        List<Map.Entry<Term, Set<List<Object>>>> lookups = new ArrayList<>();
        Chunks.each(values, HeapSize::of, chunk -> {
            Term indexed = columns.select(chunk);
            if (indexed != null) {
                lookups.add(Map.entry(indexed, new HashSet<>(chunk)));
            }
        });
        if (lookups.isEmpty() && !values.isEmpty()) {
            lookups.add(Map.entry(columns.scan(values), values));
        }
        return lookups;
    }
}
