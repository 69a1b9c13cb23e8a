package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.TypedValue;

/**
 * Reads all of one statement's edits and builds their documents before any is written, so that a statement never reads
 * its own writes.
 */
final class StatementEdits implements AutoCloseable {
    private final TableSchema table;
    private final Function<TableSchema, Documents> newBuilder;
    private final Map<TableName, Documents> builders = new HashMap<>();
    private final RowLocks locks;
    private final Spool inserts = new Spool();
    private final Map<Object, Change> edited = new LinkedHashMap<>();
    /** What the rows depend on, for each list of columns that the statement sets. */
    private final Map<List<ColumnSchema>, Optional<Set<String>>> dependencies = new HashMap<>();

    private long bytes;

    StatementEdits(TableSchema table, Function<TableSchema, Documents> newBuilder, RowLocks locks) {
        this.locks = locks;
        this.table = table;
        this.newBuilder = newBuilder;
    }

    void read(Cursor<RowEdit> edits, Runnable checkCancelled) {
        Chunks.each(edits, StatementEdits::heapSize, chunk -> {
            checkCancelled.run();
            List<Map<ColumnSchema, TypedValue>> newRows = new ArrayList<>();
            for (RowEdit edit : chunk) {
                if (edit instanceof RowEdit.Insert insert) {
                    newRows.add(insert.values());
                } else {
                    add(edit);
                }
            }
            builder(table).create(newRows).forEach(inserts::add);
        });
    }

    private static long heapSize(RowEdit edit) {
        if (edit instanceof RowEdit.Insert insert) {
            long size = 0;
            for (TypedValue value : insert.values().values()) {
                size += HeapSize.of(value.value());
            }
            return size;
        }
        return HeapSize.of(document(edit));
    }

    private static Map<String, @Nullable Object> document(RowEdit edit) {
        if (edit instanceof RowEdit.Update update) {
            return update.document();
        }
        return ((RowEdit.Delete) edit).document();
    }

    private void add(RowEdit edit) {
        Map<String, @Nullable Object> before = document(edit);
        // A join can match a row more than once; as in PostgreSQL, one of the matches counts.
        edited.computeIfAbsent(
                Change.keyOf(table, before),
                key -> edit instanceof RowEdit.Update update ? updated(update) : new Change(table, before, null));
        count(0, 2 * HeapSize.of(before));
    }

    private Change updated(RowEdit.Update update) {
        Optional<Set<String>> dependsOn = dependencies.computeIfAbsent(
                List.copyOf(update.values().keySet()),
                assigned -> Optional.ofNullable(locks.dependencies(table, update)));
        return new Change(
                table,
                update.document(),
                builder(table).update(update.document(), update.values()),
                dependsOn.orElse(null));
    }

    private void count(long moreRows, long moreBytes) {
        bytes += moreBytes;
        WriteSet.requireRoom(edited.size() + moreRows, bytes);
    }

    boolean onlyInserts() {
        return edited.isEmpty();
    }

    Spool inserts() {
        return inserts;
    }

    /**
     * Adds the edits and their cascades to the pending writes, and checks the constraints.
     *
     * @return the statement's own changes
     */
    List<Change> applyTo(PendingWrites pendingWrites, RelatedConstraints constraints, @Nullable Upsert upsert) {
        List<Change> own = stage(pendingWrites, constraints, upsert);
        new IntegrityChecks(constraints, cascade(own, pendingWrites, constraints)).checkStatement(pendingWrites);
        reserveGivenIdentities();
        return own;
    }

    /** Adds the edits to the pending writes, and returns the changes that they make. */
    List<Change> stage(PendingWrites pendingWrites, RelatedConstraints constraints, @Nullable Upsert upsert) {
        List<Map<String, @Nullable Object>> newRows = new ArrayList<>();
        inserts.read().drain(document -> {
            count(inserts.size(), HeapSize.of(document));
            newRows.add(Datums.object(document));
        });
        List<Change> own = new ArrayList<>(edited.values());
        List<Change> proposed = Lists.map(newRows, document -> new Change(table, null, document));
        locks.lock(Lists.concat(own, proposed), pendingWrites.changes());
        pendingWrites.forgetStored();
        own.addAll(upsert == null ? proposed : List.of());
        pendingWrites.apply(own);
        if (upsert != null) {
            own.addAll(
                    Upserts.apply(table, constraints.uniques(table), newRows, upsert, builder(table), pendingWrites));
            locks.lock(own, pendingWrites.changes());
            pendingWrites.forgetStored();
        }
        return own;
    }

    /** Adds the cascades of these changes to the pending writes, and returns both. */
    List<Change> cascade(List<Change> own, PendingWrites pendingWrites, RelatedConstraints constraints) {
        List<Change> all = new ArrayList<>(own);
        List<Change> effects = new Cascades(constraints, pendingWrites, this::builder).follow(own);
        if (locks.lock(effects, pendingWrites.changes())) {
            // These rows could have gained children of their own before they were locked.
            throw new SerializationFailure("other clients keep changing the rows that a foreign key cascades to");
        }
        all.addAll(effects);
        return all;
    }

    void reserveGivenIdentities() {
        builders.values().forEach(Documents::reserveGivenIdentities);
    }

    private Documents builder(TableSchema of) {
        return builders.computeIfAbsent(of.name(), name -> newBuilder.apply(of));
    }

    @Override
    public void close() {
        inserts.close();
    }
}
