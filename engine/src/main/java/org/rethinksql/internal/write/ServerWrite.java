package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.memory.MemoryBudget;
import org.rethinksql.internal.memory.Reservation;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;

/**
 * An UPDATE or DELETE that the server computes. The keys are collected first, so that no row is visited twice and a bad
 * value fails before anything is written. Each row's write then tests the condition again, because a row can change
 * between {@code filter} and the write.
 */
final class ServerWrite {
    private final WriteQueries queries;
    private final Recovery recovery;
    private final Committer committer;
    private final Runnable checkCancelled;
    private final TableSchema table;
    private final @Nullable Term condition;
    private final @Nullable Term change;
    private final Reservation memory = MemoryBudget.PROCESS.pinned();

    /** The changes that the server skipped because they change only offsets. */
    private WriteSet skipped = new WriteSet(memory);

    private long matched;

    ServerWrite(
            WriteQueries queries,
            Recovery recovery,
            Committer committer,
            Runnable checkCancelled,
            TableSchema table,
            @Nullable Term condition,
            @Nullable Term change) {
        this.queries = queries;
        this.recovery = recovery;
        this.committer = committer;
        this.checkCancelled = checkCancelled;
        this.table = table;
        this.condition = condition;
        this.change = change;
    }

    long run(Term selection) {
        try {
            UndoLog.guard(queries, table, undo -> {
                checkCancelled.run();
                if (!isLookup(selection) || !writeFew(selection, undo)) {
                    writeMany(selection, undo);
                }
                commitSkipped(undo);
            });
        } finally {
            memory.release();
        }
        return matched;
    }

    /** Commits the skipped changes. After a conflict, the server computes them again from the rows as they now are. */
    private void commitSkipped(UndoLog undo) {
        RetryBackoff backoff = new RetryBackoff(checkCancelled, queries.log());
        while (!skipped.of(table.name()).isEmpty()) {
            try {
                committer.commit(skipped);
                return;
            } catch (SerializationFailure conflict) {
                backoff.pause(String.valueOf(conflict.getMessage()));
            }
            Set<Object> keys = skipped.of(table.name()).keySet();
            skipped = new WriteSet(memory);
            matched -= keys.size();
            writeRows(Cursor.of(keys), undo);
        }
    }

    /**
     * Whether the selection is an index lookup. Only that is quick enough to run inside a write, which cannot be
     * cancelled.
     */
    private static boolean isLookup(Term selection) {
        return selection instanceof Term.Op op
                && (op.type() == TermType.GET_ALL
                        || (!op.args().isEmpty() && isLookup(op.args().get(0))));
    }

    /** Selects and writes in one query. With too many rows, it writes nothing and returns false. */
    private boolean writeFew(Term selection, UndoLog undo) {
        Term query = keysOf(selection)
                .call(TermType.LIMIT, Chunks.ROWS + 1)
                .call(TermType.COERCE_TO, "array")
                .let(
                        "keys",
                        keys -> Reql.branch(
                                keys.call(TermType.COUNT).call(TermType.GT, Chunks.ROWS), Map.of(), write(keys)));
        WriteResult result = queries.write(query);
        complete(result, undo);
        return !result.fields().isEmpty();
    }

    private void writeMany(Term selection, UndoLog undo) {
        try (Spool keys = new Spool()) {
            queries.stream(keysOf(selection)).drain(keys::add);
            writeRows(keys.read(), undo);
        }
    }

    private void writeRows(Cursor<Object> keys, UndoLog undo) {
        Chunks.each(keys, HeapSize::of, chunk -> {
            checkCancelled.run();
            complete(queries.write(write(Reql.expr(chunk))), undo);
        });
    }

    /** Counts and logs a write's rows, and retries it for the rows that another commit had marked. */
    private void complete(WriteResult first, UndoLog undo) {
        RetryBackoff backoff = new RetryBackoff(checkCancelled, queries.log());
        WriteResult result = first;
        while (true) {
            matched += result.succeeded();
            record(result, undo);
            List<Map<String, @Nullable Object>> marked = markedRows(result);
            if (marked.isEmpty()) {
                return;
            }
            recovery.awaitRow(table, marked.get(0));
            backoff.pause("other clients keep committing to the same rows of table " + table.name());
            result = queries.write(write(Reql.expr(
                    marked.stream().map(row -> Change.keyOf(table, row)).toList())));
        }
    }

    private void record(WriteResult result, UndoLog undo) {
        boolean anyUnchanged = result.count("unchanged") > 0;
        for (Map<String, @Nullable Object> outcome : result.changes()) {
            Change row = new Change(
                    table, Datums.objectOrNull(outcome.get("old_val")), Datums.objectOrNull(outcome.get("new_val")));
            if (anyUnchanged && row.changesOnlyOffsets()) {
                skipped.put(row);
            } else if (row.writes()) {
                undo.add(row.before(), row.after());
            }
        }
    }

    private List<Map<String, @Nullable Object>> markedRows(WriteResult result) {
        result.checkApartFromConflicts(table.name());
        List<Map<String, @Nullable Object>> marked = new ArrayList<>();
        for (Map<String, @Nullable Object> outcome : result.changes()) {
            if (outcome.get("error") instanceof String message) {
                Map<String, @Nullable Object> row = Datums.objectOrNull(outcome.get("old_val"));
                if (!WriteResult.isConflict(message)) {
                    throw WriteResult.error(table.name(), message);
                } else if (row != null && Mark.on(row) != null) {
                    marked.add(row);
                }
            }
        }
        return marked;
    }

    private Term keysOf(Term selection) {
        return selection.call(
                TermType.MAP, Reql.func("row", row -> (change == null ? row : changed(row)).field(table.keyField())));
    }

    private Term write(Term keys) {
        Term replacement = Reql.func("row", row -> {
            Term unmarked = row.call(TermType.HAS_FIELDS, Mark.FIELD).not();
            Term writable = condition == null
                    ? unmarked
                    : Reql.and(List.of(
                            unmarked, Reql.op(TermType.FUNCALL, condition, row).orElse(false)));
            return Reql.op(TermType.BRANCH, row.eq(null), null, writable, changed(row), WriteQueries.CONFLICT);
        });
        return WriteQueries.getAll(table.name(), keys)
                .call(TermType.REPLACE, replacement)
                .with("return_changes", "always");
    }

    private Term changed(Term row) {
        return change == null ? Reql.NULL : row.call(TermType.MERGE, change);
    }
}
