package org.rethinksql.internal.write;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;

/**
 * Records the writes that a statement makes to one table without a redo record, so that a failure can undo them. The
 * log is in the client, so nothing is undone if the client dies.
 */
final class UndoLog {
    private final WriteQueries queries;
    private final TableSchema table;
    private final Spool made;

    private UndoLog(WriteQueries queries, TableSchema table, Spool made) {
        this.queries = queries;
        this.table = table;
        this.made = made;
    }

    /** Runs writes that log what they do, and undoes them if they fail. */
    static void guard(WriteQueries queries, TableSchema table, Consumer<UndoLog> writes) {
        try (Spool made = new Spool()) {
            UndoLog log = new UndoLog(queries, table, made);
            try {
                writes.accept(log);
            } catch (RuntimeException failure) {
                log.undo(failure);
                throw failure;
            }
        }
    }

    void add(@Nullable Object before, @Nullable Object after) {
        made.add(Arrays.asList(before, after));
    }

    void addAll(List<Map<String, @Nullable Object>> changes) {
        for (Map<String, @Nullable Object> change : changes) {
            if (!Objects.equals(change.get("old_val"), change.get("new_val"))) {
                add(change.get("old_val"), change.get("new_val"));
            }
        }
    }

    private void undo(RuntimeException failure) {
        AtomicLong left = new AtomicLong(made.size());
        String obstacle = "other clients have changed them since";
        try {
            Cursor<RowWrite> reversed = made.read()
                    .map(Datums::list)
                    .map(pair -> RowWrite.between(
                                    table.keyField(),
                                    Datums.objectOrNull(pair.get(0)),
                                    Datums.objectOrNull(pair.get(1)))
                            .reversed());
            Chunks.each(
                    reversed,
                    RowWrite::heapSize,
                    chunk -> WriteBatch.of(table.name(), table.keyField(), chunk)
                            .forEach(batch ->
                                    left.addAndGet(-batch.applyAsUndo(queries).made())));
        } catch (SqlError e) {
            obstacle = e.reason();
        }
        if (left.get() > 0) {
            throw new SqlError(
                    SqlState.OUTCOME_UNKNOWN,
                    "The statement failed (" + failure.getMessage() + "), and " + left + " of its changes to table "
                            + table.name() + " could not be undone: " + obstacle,
                    failure);
        }
    }
}
