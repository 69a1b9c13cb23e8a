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
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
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

    private final @Nullable ConflictHandling handling;
    private final WriteTally tally;
    private long bytes;

    StatementEdits(
            TableSchema table,
            Function<TableSchema, Documents> newBuilder,
            RowLocks locks,
            @Nullable ConflictHandling handling) {
        this.handling = handling;
        this.tally = new WriteTally(table, handling != null);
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
                } else if (!passesChecks(() -> add(edit))) {
                    // MySQL counts the rows that an UPDATE IGNORE finds.
                    tally.count(1);
                }
            }
            if (handling != ConflictHandling.RowByRow.IGNORE
                    || table.constraints().stream().noneMatch(Constraint.Check.class::isInstance)) {
                create(newRows);
            } else {
                newRows.forEach(row -> passesChecks(() -> create(List.of(row))));
            }
        });
    }

    private void create(List<Map<ColumnSchema, TypedValue>> rows) {
        List<Map<String, @Nullable Object>> documents = builder(table).create(rows);
        for (int i = 0; i < rows.size(); i++) {
            inserts.add(documents.get(i));
            tally.created(rows.get(i), documents.get(i));
        }
    }

    /** Builds a row, and returns false if it breaks a CHECK and IGNORE skips it. */
    private boolean passesChecks(Runnable building) {
        try {
            building.run();
            return true;
        } catch (SqlError e) {
            if (handling != ConflictHandling.RowByRow.IGNORE || e.state() != SqlState.CHECK_VIOLATION) {
                throw e;
            }
            tally.ignored(e);
            return false;
        }
    }

    WriteSummary summary(long rows) {
        return tally.summary(rows);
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
    List<Change> applyTo(PendingWrites pendingWrites, RelatedConstraints constraints) {
        List<Change> own = stage(pendingWrites, constraints);
        new IntegrityChecks(constraints, cascade(own, pendingWrites, constraints)).checkStatement(pendingWrites);
        reserveGivenIdentities();
        return own;
    }

    /** Adds the edits to the pending writes, and returns the changes that they make. */
    List<Change> stage(PendingWrites pendingWrites, RelatedConstraints constraints) {
        List<Map<String, @Nullable Object>> newRows = new ArrayList<>();
        inserts.read().drain(document -> {
            count(inserts.size(), HeapSize.of(document));
            newRows.add(Datums.object(document));
        });
        List<Change> own = new ArrayList<>(edited.values());
        List<Change> proposed = Lists.map(newRows, document -> new Change(table, null, document));
        locks.lock(Lists.concat(own, proposed), pendingWrites.changes());
        pendingWrites.forgetStored();
        if (handling instanceof ConflictHandling.RowByRow) {
            return rowByRow(
                    Lists.concat(own, proposed),
                    new RowByRowEdits(table, constraints, pendingWrites, this::builder, locks));
        }
        own.addAll(handling == null ? proposed : List.of());
        pendingWrites.apply(own);
        if (handling instanceof Upsert upsert) {
            own.addAll(
                    Upserts.apply(table, constraints.uniques(table), newRows, upsert, builder(table), pendingWrites));
            locks.lock(own, pendingWrites.changes());
            pendingWrites.forgetStored();
            tally.stored(own, true);
        }
        return own;
    }

    private List<Change> rowByRow(List<Change> changes, RowByRowEdits edits) {
        List<Change> made = changes;
        if (handling == ConflictHandling.RowByRow.REPLACE) {
            tally.count(edits.replacing(changes));
        } else {
            made = edits.ignoring(changes, tally::ignored);
            boolean updates = changes.stream().anyMatch(change -> change.before() != null && change.after() != null);
            tally.count(updates ? changes.size() - made.size() : 0);
        }
        tally.stored(made, false);
        return made;
    }

    /** Adds the cascades of these changes to the pending writes, and returns both, for the checks. Row by row, all that is done already. */
    List<Change> cascade(List<Change> own, PendingWrites pendingWrites, RelatedConstraints constraints) {
        if (handling instanceof ConflictHandling.RowByRow) {
            return List.of();
        }
        List<Change> all = new ArrayList<>(own);
        List<Change> effects = new Cascades(constraints, pendingWrites, this::builder).follow(own);
        lockCascades(effects, locks, pendingWrites);
        all.addAll(effects);
        return all;
    }

    static void lockCascades(List<Change> effects, RowLocks locks, PendingWrites pendingWrites) {
        if (locks.lock(effects, pendingWrites.changes())) {
            // These rows could have gained children of their own before they were locked.
            throw new SerializationFailure("other clients keep changing the rows that a foreign key cascades to");
        }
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
