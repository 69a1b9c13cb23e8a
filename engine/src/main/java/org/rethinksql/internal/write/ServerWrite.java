package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lock.Lock;
import org.rethinksql.internal.lock.ReadLocks;
import org.rethinksql.internal.lock.WaitPolicy;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.memory.MemoryBudget;
import org.rethinksql.internal.memory.Reservation;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;

/**
 * An UPDATE or DELETE that the server computes. The keys are collected and locked first, so that no row is visited twice and a bad
 * value fails before anything is written. Each row's write then tests the condition again, because a row can change
 * between {@code filter} and the write.
 */
final class ServerWrite {
    /** A ReQL application that keeps deleting rows must not hold a statement up for ever. */
    private static final int MOST_SELECTIONS = 3;

    private final WriteQueries queries;
    private final RowLocks locks;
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
            RowLocks locks,
            Committer committer,
            Runnable checkCancelled,
            TableSchema table,
            @Nullable Term condition,
            @Nullable Term change) {
        this.queries = queries;
        this.locks = locks;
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
                Object key = onlyKey(selection);
                if (key != null && lockIfFree(key)) {
                    writeRows(Cursor.of(List.of(key)), undo);
                } else {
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
                committer.commit(skipped, locks);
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

    /** The key of a selection that is one lookup by primary key, or null. */
    private static @Nullable Object onlyKey(Term selection) {
        if (selection instanceof Term.Op op && op.type() == TermType.FILTER) {
            return onlyKey(op.args().get(0));
        }
        List<?> keys = ReadLocks.keysOf(selection);
        return keys != null && keys.size() == 1 ? keys.get(0) : null;
    }

    /** A lock that is in use is waited for only if the row matches, and finding that out takes another query. */
    private boolean lockIfFree(Object key) {
        try {
            locks.lock(
                    table, List.of(Lock.onRows(table.name(), true, LongStream.of(Lock.hash(key)))), WaitPolicy.NOWAIT);
            return true;
        } catch (SqlError e) {
            if (e.state() != SqlState.LOCK_NOT_AVAILABLE) {
                throw e;
            }
            return false;
        }
    }

    private void writeMany(Term selection, UndoLog undo) {
        // Another client can move a row along a secondary index, so that a read of that index meets it again.
        Term all = usesIndex(selection) ? keysOf(selection).call(TermType.DISTINCT) : keysOf(selection);
        for (int round = 1; ; round++) {
            try (Spool keys = new Spool()) {
                LongStream.Builder hashes = LongStream.builder();
                queries.stream(all).drain(key -> {
                    keys.add(key);
                    hashes.add(Lock.hash(key));
                });
                boolean anyNew =
                        locks.lock(table, List.of(Lock.onRows(table.name(), true, hashes.build())), locks.policy());
                // A row that went before it was locked may live on under another key.
                if (!anyNew || round == MOST_SELECTIONS || arePresent(keys)) {
                    writeRows(keys.read(), undo);
                    return;
                }
            }
        }
    }

    private boolean arePresent(Spool keys) {
        AtomicLong present = new AtomicLong();
        Chunks.each(keys.read(), HeapSize::of, chunk -> {
            Term count = WriteQueries.getAll(table.name(), Reql.expr(chunk)).call(TermType.COUNT);
            present.addAndGet((long) Datums.number(queries.read(count)));
        });
        return present.get() == keys.size();
    }

    private static boolean usesIndex(Term selection) {
        return selection instanceof Term.Op op
                && (op.options().containsKey("index") || op.args().stream().anyMatch(ServerWrite::usesIndex));
    }

    private void writeRows(Cursor<Object> keys, UndoLog undo) {
        Chunks.each(keys, HeapSize::of, chunk -> {
            checkCancelled.run();
            WriteResult result = locks.guarded(table).write(write(Reql.expr(chunk)));
            matched += result.succeeded();
            record(result, undo);
            result.checkApartFromConflicts(table.name());
            for (Map<String, @Nullable Object> outcome : result.changes()) {
                if (outcome.get("error") instanceof String message && !WriteResult.isConflict(message)) {
                    throw WriteResult.error(table.name(), message);
                }
            }
        });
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

    private Term keysOf(Term selection) {
        return selection.call(
                TermType.MAP, Reql.func("row", row -> (change == null ? row : changed(row)).field(table.keyField())));
    }

    private Term write(Term keys) {
        Term replacement = Reql.func("row", row -> {
            Term writable = condition == null
                    ? Reql.TRUE
                    : Reql.op(TermType.FUNCALL, condition, row).orElse(false);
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
