package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.memory.MemoryBudget;
import org.rethinksql.internal.memory.Reservation;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;

/** A transaction's buffered changes. For each key it holds the document as first read, and as it will be written. */
final class WriteSet {

    static final int MOST_ROWS = 100_000;

    private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 4;

    private final Map<TableName, Map<Object, Change>> tables = new LinkedHashMap<>();
    private final Map<KeyColumns, Map<List<Object>, Set<Object>>> indexes = new HashMap<>();
    private final Map<TableName, TableSchema> definitions = new HashMap<>();
    private final List<Undo> journal = new ArrayList<>();
    private final Map<Constraint, Set<List<Object>>> unchecked = new HashMap<>();
    private final @Nullable Reservation memory;
    private boolean ofTransaction;
    private ConstraintTiming timing = ConstraintTiming.IMMEDIATE;
    private int rows;
    private long bytes;

    private sealed interface Undo {}

    private record Replaced(
            TableName table, Object key, @Nullable Change previous) implements Undo {}

    private record Retimed(ConstraintTiming previous) implements Undo {}

    /** A set of at most one chunk, which is too small and brief to count against the memory budget. */
    WriteSet() {
        this.memory = null;
    }

    /** A set that counts its rows in {@code memory}. The caller releases that. */
    WriteSet(Reservation memory) {
        this.memory = memory;
    }

    /** The set of an open transaction, whose deferred constraints are checked only at its commit. */
    static WriteSet ofTransaction(Reservation memory) {
        WriteSet set = new WriteSet(memory);
        set.timing = ConstraintTiming.AS_DECLARED;
        set.ofTransaction = true;
        return set;
    }

    boolean defersChecks() {
        return ofTransaction;
    }

    /** The values of a foreign key that were last added or removed while foreign keys were not checked. The caller edits it. */
    Set<List<Object>> unchecked(Constraint.ForeignKey key) {
        return unchecked.computeIfAbsent(key, unused -> new HashSet<>());
    }

    ConstraintTiming timing() {
        return timing;
    }

    /** {@link #rollBackTo} undoes this too. */
    void setTiming(ConstraintTiming other) {
        journal.add(new Retimed(timing));
        timing = other;
    }

    static void requireRoom(long rows, long bytes) {
        if (rows > MOST_ROWS || bytes > MOST_BYTES) {
            throw new SqlError(
                    SqlState.LIMIT_EXCEEDED,
                    "A transaction, or a statement whose rows the client must check, can hold at most " + MOST_ROWS
                            + " rows and " + (MOST_BYTES >> 20) + " MB (a quarter of the heap). This statement has"
                            + " changed nothing; split the work into smaller parts");
        }
    }

    @Nullable
    Change get(TableName table, Object key) {
        return of(table).get(key);
    }

    Map<Object, Change> of(TableName table) {
        return tables.getOrDefault(table, Map.of());
    }

    /** The net changes, including the rows that were only read FOR UPDATE. */
    List<Change> all() {
        return tables.values().stream()
                .flatMap(changes -> changes.values().stream())
                .filter(change -> change.before() != null || change.after() != null)
                .toList();
    }

    /** Each stored table as it was defined when it was first changed. */
    List<TableSchema> definitions() {
        return definitions.values().stream()
                .filter(table ->
                        !table.name().isTemporary() && !of(table.name()).isEmpty())
                .toList();
    }

    /** A change whose row is as this set first read it. */
    Change asFirstRead(Change change) {
        Change first = get(change.table().name(), change.key());
        return first == null ? change : first.then(change);
    }

    /** Records a change that keeps its key. */
    void put(Change change) {
        TableName table = change.table().name();
        if (of(table).isEmpty()) {
            definitions.put(table, change.table());
        }
        Object key = change.key();
        Change previous = get(table, key);
        journal.add(new Replaced(table, key, previous));
        set(table, key, previous == null ? change : previous.then(change));
        requireRoom(rows, bytes);
        if (memory != null && memory.isFull()) {
            throw MemoryBudget.PROCESS.exhausted("This statement has changed nothing; commit in smaller parts");
        }
    }

    /** The buffered documents that have this value in these columns. */
    List<Map<String, @Nullable Object>> find(KeyColumns columns, List<Object> value) {
        Map<Object, Change> changes = of(columns.table().name());
        Map<List<Object>, Set<Object>> index = indexes.computeIfAbsent(columns, unused -> {
            Map<List<Object>, Set<Object>> built = new HashMap<>();
            changes.forEach((key, change) -> enter(built, columns.valueIn(change.after()), key));
            return built;
        });
        List<Map<String, @Nullable Object>> found = new ArrayList<>();
        for (Object key : index.getOrDefault(value, Set.of())) {
            found.add(Datums.object(Objects.requireNonNull(changes.get(key)).after()));
        }
        return found;
    }

    /** Moves the changes to temporary tables into a set of their own. {@link #rollBackTo} brings them back. */
    WriteSet removeTemporary() {
        WriteSet removed = new WriteSet();
        removed.timing = timing;
        removed.ofTransaction = ofTransaction;
        removed.unchecked.putAll(unchecked);
        for (TableName table : tables.keySet()) {
            if (table.isTemporary()) {
                new LinkedHashMap<>(of(table)).forEach((key, change) -> {
                    journal.add(new Replaced(table, key, change));
                    set(table, key, null);
                    removed.set(table, key, change);
                });
            }
        }
        forgetTemporaryIndexes();
        return removed;
    }

    /** DDL can give a temporary table other keys while the transaction goes on. */
    private void forgetTemporaryIndexes() {
        indexes.keySet().removeIf(columns -> columns.table().name().isTemporary());
    }

    boolean changesStoredTables() {
        return tables.keySet().stream()
                .anyMatch(table -> !table.isTemporary() && !of(table).isEmpty());
    }

    int position() {
        return journal.size();
    }

    void rollBackTo(int position) {
        forgetTemporaryIndexes();
        while (journal.size() > position) {
            Undo last = journal.remove(journal.size() - 1);
            if (last instanceof Replaced row) {
                set(row.table(), row.key(), row.previous());
            } else {
                timing = ((Retimed) last).previous();
            }
        }
    }

    /** Frees the earlier versions of rows. Call it when no savepoint needs them. */
    void forgetHistory() {
        journal.clear();
    }

    private void set(TableName table, Object key, @Nullable Change change) {
        Map<Object, Change> changes = tables.computeIfAbsent(table, name -> new LinkedHashMap<>());
        Change old = change == null ? changes.remove(key) : changes.put(key, change);
        rows += (change == null ? 0 : 1) - (old == null ? 0 : 1);
        bytes += (change == null ? 0 : change.heapSize()) - (old == null ? 0 : old.heapSize());
        if (memory != null) {
            memory.set(bytes);
        }
        indexes.forEach((columns, index) -> {
            if (columns.table().name().equals(table)) {
                List<Object> oldValue = old == null ? null : columns.valueIn(old.after());
                if (oldValue != null) {
                    index.computeIfPresent(oldValue, (value, keys) -> keys.remove(key) && keys.isEmpty() ? null : keys);
                }
                enter(index, change == null ? null : columns.valueIn(change.after()), key);
            }
        });
    }

    private static void enter(Map<List<Object>, Set<Object>> index, @Nullable List<Object> value, Object key) {
        if (value != null) {
            index.computeIfAbsent(value, unused -> new LinkedHashSet<>(2)).add(key);
        }
    }
}
