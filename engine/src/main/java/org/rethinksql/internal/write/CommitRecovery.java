package org.rethinksql.internal.write;

import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lock.CommitId;
import org.rethinksql.internal.lock.LockManager;
import org.rethinksql.internal.lock.LockOwner;
import org.rethinksql.internal.log.ConnectionLog;
import org.rethinksql.internal.schema.TableName;

/**
 * Finishes the commits of clients that have died or stalled. There is no coordinator: a writer that finds a lapsed
 * lease adopts the locks, and makes the writes that the redo record lists. If there is no record, it aborts the commit.
 */
final class CommitRecovery {
    private static final Set<SqlState> NO_ACCESS =
            Set.of(SqlState.PERMISSION_DENIED, SqlState.UNAVAILABLE, SqlState.AMBIGUOUS_NAME);

    private final WriteQueries queries;
    private final LockManager locks;
    private final Runnable checkCancelled;
    private final MarkRecovery marks;
    private final Set<String> swept = new HashSet<>();

    CommitRecovery(WriteQueries queries, LockManager locks, Runnable checkCancelled) {
        this.queries = queries;
        this.locks = locks;
        this.checkCancelled = checkCancelled;
        this.marks = new MarkRecovery(queries, checkCancelled);
    }

    /**
     * Before a connection's first write to a database, finishes what no lock leads to: the records of a restored dump or a
     * crashed server, and those of release 1. It waits for each commit in progress to end or to renew its lease.
     */
    void beforeWrite(String database) {
        if (swept.contains(database) || database.equals(TableName.TEMPORARY)) {
            return;
        }
        try {
            queries.readingLatest(() -> {
                marks.recover(database);
                new RedoRecords(queries).unfinished(database).forEach(this::finishUnlessAlive);
            });
            swept.add(database);
        } catch (SqlError e) {
            if (WriteQueries.isMissing(e) || e.state() == SqlState.PERMISSION_DENIED) {
                swept.add(database);
            } else if (!NO_ACCESS.contains(e.state())) {
                throw e;
            }
        }
    }

    private void finishUnlessAlive(CommitId commit) {
        RetryBackoff backoff = new RetryBackoff(checkCancelled, queries.log());
        double lease = locks.leaseEnd(commit);
        while (!finish(commit)) {
            backoff.pause("another client is in the middle of a commit");
            if (locks.leaseEnd(commit) != lease) {
                return;
            }
        }
    }

    /** Finishes or aborts a commit. Returns false if it has a live owner, or this client was interrupted in the work. */
    boolean finish(CommitId commit) {
        LockOwner adopter;
        try {
            adopter = locks.adopt(commit);
        } catch (SqlError e) {
            // The record went with its database.
            if (WriteQueries.isMissing(e)) {
                return true;
            }
            throw e;
        }
        if (adopter == null) {
            return false;
        }
        boolean finished = false;
        try (BatchSpool batches = new BatchSpool()) {
            queries.readingLatest(() -> finish(commit, new RedoRun(queries, adopter, commit, false), batches));
            finished = true;
            return true;
        } catch (SqlError e) {
            if (e.state() != SqlState.LOCKS_LOST && e.state() != SqlState.OUTCOME_UNKNOWN) {
                throw e;
            }
            return false;
        } finally {
            if (finished) {
                adopter.close();
            } else {
                adopter.abandon();
            }
        }
    }

    private void finish(CommitId commit, RedoRun run, BatchSpool batches) {
        RedoRecords records = run.records();
        records.abortIfUndecided(commit);
        RedoRecords.Redo redo = Objects.requireNonNull(records.read(commit, batches));
        queries.log()
                .debug(
                        ConnectionLog.Topic.COMMIT,
                        () -> "recovery finds commit " + commit.id() + " "
                                + redo.state().stored());
        SqlError reason = switch (redo.state()) {
            case COMMITTED -> run.apply(batches, WriteBatch::apply);
            case UNDOING -> run.undo(batches.read(), Objects.requireNonNull(redo.reason()));
            case APPLIED, ABORTED -> redo.reason();
        };
        boolean applied = reason == null && redo.state() != RedoRecords.State.ABORTED;
        if (reason != null && reason.state() == SqlState.OUTCOME_UNKNOWN) {
            // The commit's own client may be dead, and then nobody else would learn of it.
            queries.log()
                    .warn(
                            ConnectionLog.Topic.COMMIT,
                            "Commit " + commit.id() + " of another client is incomplete. " + reason.reason());
        }
        records.close(commit, applied ? RedoRecords.State.APPLIED : RedoRecords.State.ABORTED, reason);
    }

    /** For an owner that has abandoned its commit: sees it through, or waits for whoever does, and gives its outcome. */
    RedoRecords.Redo awaitOutcome(CommitId commit) {
        RetryBackoff backoff = new RetryBackoff(() -> {}, queries.log());
        while (true) {
            String obstacle = "another client is finishing the commit";
            try {
                RedoRecords.Redo redo = finish(commit) ? new RedoRecords(queries).read(commit, null) : null;
                if (redo != null && redo.state().isFinal()) {
                    return redo;
                }
            } catch (SqlError e) {
                if (e.state() != SqlState.UNAVAILABLE
                        && e.state() != SqlState.OUTCOME_UNKNOWN
                        && e.state() != SqlState.LOCKS_LOST) {
                    throw e;
                }
                obstacle = e.reason();
            }
            backoff.pause(obstacle);
        }
    }
}
