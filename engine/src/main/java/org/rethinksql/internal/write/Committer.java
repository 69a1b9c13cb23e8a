package org.rethinksql.internal.write;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lock.CommitId;
import org.rethinksql.internal.lock.Lock;
import org.rethinksql.internal.lock.LockOwner;
import org.rethinksql.internal.log.ConnectionLog;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;

/**
 * Commits a write set atomically, although RethinkDB is atomic only for one document. docs/commit-protocol.md has the
 * argument.
 *
 * <ol>
 *   <li>Hold the locks on all rows and key values, and check that the rows are as they were read.
 *   <li>Store a redo record of the writes. That single write decides the commit.
 *   <li>Make the writes, delete the record, and give up the locks.
 * </ol>
 *
 * <p>A commit of one row needs no record. If a client dies, {@link CommitRecovery} finishes its commit before anyone gets its
 * locks. A reader that takes no locks can see some rows of step 3 changed and others not yet.
 */
final class Committer {
    private final WriteQueries queries;
    private final RelatedConstraints constraints;
    private final CommitRecovery recovery;
    private final Runnable checkCancelled;

    Committer(WriteQueries queries, RelatedConstraints constraints, CommitRecovery recovery, Runnable checkCancelled) {
        this.queries = queries;
        this.constraints = constraints;
        this.recovery = recovery;
        this.checkCancelled = checkCancelled;
    }

    /** Writes changes to temporary tables, which need no locks. The caller undoes them after a failure. */
    void applyTemporary(WriteSet set) {
        List<Change> changes = set.all();
        new IntegrityChecks(constraints, changes).checkDeferred(new PendingWrites(queries, set));
        for (WriteBatch batch : WriteBatch.of(changes)) {
            WriteBatch.Result result = batch.apply(queries);
            if (result.refusal() != null) {
                throw result.refusal();
            } else if (result.made() < batch.rows().size()) {
                throw new SerializationFailure("a row of table " + batch.table() + " has changed");
            }
        }
    }

    /**
     * Commits the write set. Throws a {@link SerializationFailure} if a row has changed since it was read, or if
     * another client's write now makes it violate a constraint.
     */
    void commit(WriteSet set, RowLocks locks) {
        List<Change> changes = set.all();
        List<Change> writes = Lists.filter(changes, Change::writes);
        List<Change> reads = Lists.filter(changes, change -> !change.writes());
        LockOwner owner = locks.owner();
        if (writes.isEmpty()) {
            RowLocks.requireUnchanged(queries, reads);
            owner.confirm();
            return;
        }
        IntegrityChecks integrity = new IntegrityChecks(constraints, changes);
        boolean single = writes.size() == 1 && !writes.get(0).changesOnlyOffsets();
        List<Lock> needed = Lists.concat(
                RowLocks.onRows(writes, true), Lists.concat(RowLocks.onRows(reads, false), integrity.locks()));
        LockOwner.Need need = single && !integrity.needsLocks() ? LockOwner.Need.OPTIONAL : LockOwner.Need.REQUIRED;
        // A record's announcement claims the locks too. That is soon enough if it cannot find any of them missing.
        if (single || !owner.holdsEach(needed)) {
            owner.beginCommit();
        }
        if (locks.lockForCommit(needed, need, set.definitions()) || locks.inTransaction()) {
            checkAgain(integrity, set);
        }
        RowLocks.requireUnchanged(queries, single ? reads : changes);
        checkCancelled.run();
        if (single) {
            commitOne(writes.get(0), locks, integrity, set);
        } else {
            try (BatchSpool batches = new BatchSpool()) {
                WriteBatch.of(writes).forEach(batches::add);
                commitRecorded(writes.get(0).table().name().database(), batches, owner, WriteBatch::apply);
            }
        }
    }

    /** The statements made these checks too, so only a deferred one can fail without another client's help. */
    private void checkAgain(IntegrityChecks integrity, WriteSet set) {
        PendingWrites pendingWrites = new PendingWrites(queries, set);
        integrity.checkDeferred(pendingWrites);
        try {
            integrity.check(pendingWrites);
        } catch (SqlError e) {
            boolean violation = e.state() == SqlState.UNIQUE_VIOLATION
                    || e.state() == SqlState.FOREIGN_KEY_VIOLATION
                    || e.state() == SqlState.STILL_REFERENCED;
            throw violation ? new SerializationFailure("another client got in between. " + e.reason()) : e;
        }
    }

    private void commitOne(Change change, RowLocks locks, IntegrityChecks integrity, WriteSet set) {
        queries.log().debug(ConnectionLog.Topic.COMMIT, () -> "committing one row with a single write");
        TableSchema table = change.table();
        if (locks.owner().databases().size() > 1) {
            // The write is guarded only by the locks in its own database.
            locks.owner().confirm();
        }
        UndoLog.guard(queries, table, undo -> {
            WriteBatch.Result result = new WriteBatch(
                            table.name(), table.keyField(), List.of(RowWrite.ifAsRead(change)))
                    .apply(locks.guarded(table));
            if (result.refusal() != null) {
                throw result.refusal();
            } else if (result.made() == 0) {
                throw SerializationFailure.changed(change);
            } else if (!locks.areHeldOn(table)) {
                // With no lock on the parent, only a second look shows that it was not deleted meanwhile.
                undo.add(change.before(), change.after());
                checkAgain(integrity, set);
            }
        });
    }

    /** Decides a commit by storing its redo record in a database, and then makes its writes. The locks must be held. */
    void commitRecorded(String database, BatchSpool batches, LockOwner owner, RedoRun.BatchWriter writer) {
        CommitId commit = new CommitId(database, owner.id());
        RedoRun run = new RedoRun(queries, owner, commit, true);
        Map<String, Object> head = prepare(commit, batches, owner, run.records());
        long start = System.nanoTime();
        SqlError failure;
        boolean settled = false;
        try {
            if (!run.records().decide(commit, head)) {
                throw new SqlError(SqlState.LOCKS_LOST, "another client has aborted the commit");
            }
            log(commit, "decided");
            failure = run.apply(batches, writer);
            log(commit, failure == null ? "applied" : "undone");
            settled = deleteRecord(commit, run.records(), failure != null || !Objects.equals(head.get("parts"), 1));
        } catch (SqlError interruption) {
            owner.abandon();
            failure = outcomeAfter(interruption, commit, run, start);
        } finally {
            if (!settled) {
                owner.abandon();
            }
        }
        if (failure != null) {
            throw failure.state() == SqlState.SERIALIZATION_FAILURE
                    ? new SerializationFailure(failure.reason())
                    : failure;
        }
    }

    private Map<String, Object> prepare(CommitId commit, BatchSpool batches, LockOwner owner, RedoRecords records) {
        try {
            owner.announce(commit);
            Cursor<WriteBatch> untilCancelled = batches.read().map(batch -> {
                checkCancelled.run();
                return batch;
            });
            return records.prepare(commit, new RedoRecords.Redo(RedoRecords.State.COMMITTED, null), untilCancelled);
        } catch (SqlError e) {
            owner.abandon();
            throw WriteQueries.isOutcomeUnknown(e)
                    ? new SqlError(SqlState.CONNECTION_FAILURE, "Nothing was committed. " + e.reason(), e)
                    : e;
        }
    }

    /** The outcome is certain by now. If the record stays, the next writer finds its writes already made. */
    private boolean deleteRecord(CommitId commit, RedoRecords records, boolean mayHaveParts) {
        try {
            records.delete(commit, mayHaveParts);
            return true;
        } catch (SqlError e) {
            log(commit, "left its record");
            return false;
        }
    }

    /** Finds out what became of a commit that its owner could not see through. Gives null if it was applied. */
    private @Nullable SqlError outcomeAfter(SqlError interruption, CommitId commit, RedoRun run, long start) {
        log(commit, "interrupted by " + interruption.state());
        try {
            RedoRecords.Redo outcome = recovery.awaitOutcome(commit);
            boolean applied = outcome.state() == RedoRecords.State.APPLIED;
            if (System.nanoTime() - start < RedoRecords.OUTCOME_LIFETIME.toNanos() / 2
                    && !(applied && run.sawConflict())) {
                SqlError aborted = interruption.state() == SqlState.OUTCOME_UNKNOWN
                                || interruption.state() == SqlState.LOCKS_LOST
                        ? new SqlError(SqlState.SERIALIZATION_FAILURE, "the commit was interrupted, and then aborted")
                        : interruption;
                return applied ? null : Objects.requireNonNullElse(outcome.reason(), aborted);
            }
        } catch (SqlError e) {
            interruption.addSuppressed(e);
        }
        return new SqlError(
                SqlState.OUTCOME_UNKNOWN,
                "It is not known whether the commit took effect. The next connection that writes to database "
                        + commit.database() + " completes or undoes all of it. " + interruption.reason(),
                interruption);
    }

    private void log(CommitId commit, String step) {
        queries.log().debug(ConnectionLog.Topic.COMMIT, () -> "commit " + commit.id() + ": " + step);
    }
}
