package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.schema.TableSchema;

/**
 * An UPDATE or DELETE that the server computes. The keys are collected first, so that no row is visited twice and a
 * bad value fails before anything is written. Each row's write then tests the condition again, which {@code filter}
 * does not do atomically.
 */
final class ServerWrite {
    private final WriteQueries store;
    private final Recovery recovery;
    private final Runnable checkCancelled;
    private final TableSchema table;
    private final @Nullable Term condition;
    private final @Nullable Term change;
    private long matched;

    ServerWrite(
            WriteQueries store,
            Recovery recovery,
            Runnable checkCancelled,
            TableSchema table,
            @Nullable Term condition,
            @Nullable Term change) {
        this.store = store;
        this.recovery = recovery;
        this.checkCancelled = checkCancelled;
        this.table = table;
        this.condition = condition;
        this.change = change;
    }

    long run(Term selection) {
        UndoLog.guard(store, table, undo -> {
            checkCancelled.run();
            if (!isLookup(selection) || !writeFew(selection, undo)) {
                writeMany(selection, undo);
            }
        });
        return matched;
    }

    /** A lookup is quick, so it can share the query of a write, which cannot be cancelled. */
    private static boolean isLookup(Term selection) {
        return selection instanceof Term.Op op
                && (op.type() == TermType.GET_ALL
                        || (!op.args().isEmpty() && isLookup(op.args().get(0))));
    }

    /** Does it all in one query, or nothing if there are too many rows. */
    private boolean writeFew(Term selection, UndoLog undo) {
        Term query = keysOf(selection)
                .call(TermType.LIMIT, Chunks.ROWS + 1)
                .call(TermType.COERCE_TO, "array")
                .let(
                        "keys",
                        keys -> Reql.branch(
                                keys.call(TermType.COUNT).call(TermType.GT, Chunks.ROWS), Map.of(), write(keys)));
        WriteResult result = store.write(query);
        complete(result, undo);
        return !result.fields().isEmpty();
    }

    private void writeMany(Term selection, UndoLog undo) {
        try (Spool keys = new Spool()) {
            store.stream(keysOf(selection)).drain(keys::add);
            Chunks.each(keys.read(), HeapSize::of, chunk -> {
                checkCancelled.run();
                complete(store.write(write(Reql.expr(chunk))), undo);
            });
        }
    }

    /** Accounts for a write, and repeats it for the rows that a commit was holding. */
    private void complete(WriteResult first, UndoLog undo) {
        RetryBackoff backoff = new RetryBackoff(checkCancelled);
        WriteResult result = first;
        while (true) {
            matched += result.succeeded();
            undo.addAll(result.changes());
            List<Map<String, @Nullable Object>> held = heldRows(result);
            if (held.isEmpty()) {
                return;
            }
            recovery.awaitRow(table, held.get(0));
            backoff.pause("other clients keep committing to the same rows of table " + table.name());
            result = store.write(write(
                    Reql.expr(held.stream().map(row -> Change.keyOf(table, row)).toList())));
        }
    }

    private List<Map<String, @Nullable Object>> heldRows(WriteResult result) {
        result.checkApartFromConflicts(table.name());
        List<Map<String, @Nullable Object>> held = new ArrayList<>();
        for (Map<String, @Nullable Object> outcome : result.changes()) {
            if (outcome.get("error") instanceof String message) {
                Map<String, @Nullable Object> row = Datums.objectOrNull(outcome.get("old_val"));
                if (!WriteResult.isConflict(message)) {
                    throw WriteResult.error(table.name(), message);
                } else if (row != null && Mark.on(row) != null) {
                    held.add(row);
                }
            }
        }
        return held;
    }

    private Term keysOf(Term selection) {
        return selection.call(
                TermType.MAP, Reql.func("row", row -> (change == null ? row : changed(row)).field(table.keyField())));
    }

    private Term write(Term keys) {
        Term replacement = Reql.func("row", row -> {
            Term free = row.call(TermType.HAS_FIELDS, Mark.FIELD).not();
            Term due = condition == null
                    ? free
                    : Reql.and(List.of(
                            free, Reql.op(TermType.FUNCALL, condition, row).orElse(false)));
            return Reql.op(TermType.BRANCH, row.eq(null), null, due, changed(row), WriteQueries.CONFLICT);
        });
        return WriteQueries.getAll(table.name(), keys)
                .call(TermType.REPLACE, replacement)
                .with("return_changes", "always");
    }

    private Term changed(Term row) {
        return change == null ? Reql.NULL : row.call(TermType.MERGE, change);
    }
}
