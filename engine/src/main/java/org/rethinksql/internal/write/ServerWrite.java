package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lock.Lock;
import org.rethinksql.internal.lock.LockOwner;
import org.rethinksql.internal.lock.ReadLocks;
import org.rethinksql.internal.lock.WaitPolicy;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;

/**
 * An UPDATE or DELETE that the server computes. The keys are collected and locked first, so that no row is visited twice and a bad
 * value fails before anything is written. Several rows get a redo record. Each row's write then tests the condition and computes
 * the value again, so that it loses nothing that a ReQL application has written meanwhile.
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
        checkCancelled.run();
        Object key = onlyKey(selection);
        if (key == null || !writeIfFree(key)) {
            writeMany(selection);
        }
        return matched;
    }

    private boolean writeIfFree(Object key) {
        WriteResult made = locks.writeIfFree(table, key, write(List.of(key)));
        if (made == null && !lockIfFree(key)) {
            return false;
        }
        writeUnrecorded(Cursor.of(List.of(key)), keys -> made == null ? writeGuarded(keys) : made);
        return true;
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

    private void writeMany(Term selection) {
        // Another client can move a row along a secondary index, so that a read of that index meets it again.
        Term all = usesIndex(selection) ? keysOf(selection).call(TermType.DISTINCT) : keysOf(selection);
        for (int round = 1; ; round++) {
            try (Spool keys = new Spool()) {
                LongStream.Builder hashes = LongStream.builder();
                queries.stream(all).drain(key -> {
                    keys.add(key);
                    hashes.add(Lock.hash(key));
                });
                boolean wantsRecord = keys.size() > 1;
                boolean anyNew = locks.lockKeys(
                        table, hashes.build(), wantsRecord ? LockOwner.Need.WANTED : LockOwner.Need.OPTIONAL);
                // A row that went before it was locked may live on under another key.
                if (!anyNew || round == MOST_SELECTIONS || arePresent(keys)) {
                    checkCancelled.run();
                    if (wantsRecord && locks.areHeldOn(table)) {
                        writeRecorded(keys.read());
                    } else {
                        writeUnrecorded(keys.read(), this::writeGuarded);
                    }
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

    /** Writes one row, or the rows of an account that may not store a record. A cancel after the first write comes too late. */
    private void writeUnrecorded(Cursor<Object> keys, Function<List<Object>, WriteResult> writer) {
        UndoLog.guard(queries, table, undo -> {
            List<Object> skipped = new ArrayList<>();
            Chunks.each(keys, HeapSize::of, chunk -> {
                WriteResult result = writer.apply(chunk);
                matched += result.succeeded();
                for (Change row : changesIn(result)) {
                    if (isSkipped(row, result)) {
                        skipped.add(row.key());
                    } else if (row.writes()) {
                        undo.add(row.before(), row.after());
                    }
                }
                result.checkEachApartFromConflicts(table.name());
            });
            if (!skipped.isEmpty()) {
                matched -= skipped.size();
                locks.lockKeys(table, skipped.stream().mapToLong(Lock::hash), LockOwner.Need.REQUIRED);
                writeRecorded(Cursor.of(skipped));
            }
        });
    }

    private WriteResult writeGuarded(List<Object> keys) {
        return locks.guarded(table).write(write(keys));
    }

    private void writeRecorded(Cursor<Object> keys) {
        try (BatchSpool batches = new BatchSpool()) {
            Chunks.each(keys, HeapSize::of, chunk -> plan(chunk, batches));
            if (!batches.isEmpty()) {
                committer.commitRecorded(table.name().database(), batches, locks.owner(), this::writeBatch);
            }
        }
    }

    /** Adds the changes that the rows would get at this moment. Another client makes those if this one dies. */
    private void plan(List<Object> keys, BatchSpool batches) {
        checkCancelled.run();
        Term versions = WriteQueries.getAll(table.name(), Reql.expr(keys))
                .call(TermType.FILTER, Reql.func("row", this::matches))
                .call(TermType.MAP, Reql.func("row", row -> Reql.array(List.of(row, changed(row)))));
        Cursor<Change> changes = queries.stream(versions)
                .map(Datums::list)
                .map(pair -> new Change(table, Datums.object(pair.get(0)), Datums.objectOrNull(pair.get(1))));
        Chunks.each(changes, Change::heapSize, rows -> {
            matched += rows.size();
            WriteBatch.of(Lists.filter(rows, row -> !row.changesOnlyOffsets())).forEach(batches::add);
            WriteBatch.of(Lists.filter(rows, Change::changesOnlyOffsets)).forEach(batches::add);
        });
    }

    /** A row that no longer matches is left out, and does not fail the commit. */
    private WriteBatch.Result writeBatch(WriteBatch batch, WriteQueries guarded) {
        if (batch.changesMarks()) {
            return batch.apply(guarded);
        }
        WriteResult written = guarded.write(write(Lists.map(batch.rows(), row -> row.key(table.keyField()))));
        matched -= batch.rows().size() - written.succeeded();
        long skipped = changesIn(written).stream()
                .filter(row -> isSkipped(row, written))
                .count();
        WriteBatch.Result result = batch.resultOf(written);
        return new WriteBatch.Result(batch.rows().size() - skipped, false, result.undo(), result.refusal());
    }

    private List<Change> changesIn(WriteResult result) {
        return Lists.map(
                result.changes(),
                outcome -> new Change(
                        table,
                        Datums.objectOrNull(outcome.get("old_val")),
                        Datums.objectOrNull(outcome.get("new_val"))));
    }

    /** The server skips a write that changes only offsets. */
    private static boolean isSkipped(Change row, WriteResult result) {
        return result.count("unchanged") > 0 && row.changesOnlyOffsets();
    }

    private Term keysOf(Term selection) {
        return selection.call(
                TermType.MAP, Reql.func("row", row -> (change == null ? row : changed(row)).field(table.keyField())));
    }

    private Term write(List<Object> keys) {
        Term replacement = Reql.func(
                "row",
                row -> Reql.branch(row.ne(null).call(TermType.AND, matches(row)), changed(row), WriteQueries.CONFLICT));
        Term rows = keys.size() == 1
                ? WriteQueries.table(table.name()).call(TermType.GET, keys.get(0))
                : WriteQueries.getAll(table.name(), Reql.expr(keys));
        return rows.call(TermType.REPLACE, replacement).with("return_changes", "always");
    }

    private Term matches(Term row) {
        return condition == null
                ? Reql.TRUE
                : Reql.op(TermType.FUNCALL, condition, row).orElse(false);
    }

    private Term changed(Term row) {
        return change == null ? Reql.NULL : row.call(TermType.MERGE, change);
    }
}
