package org.rethinksql.internal.write;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.log.ConnectionLog;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;

/**
 * Commits a write set atomically, although RethinkDB is atomic only for one document. It is an optimistic two-phase
 * commit, whose outcome is stored in one document, the intent record.
 *
 * <ol>
 *   <li>Store an open {@link Intent}. Back off if another commit has a conflicting {@link Claim}, and then check the
 *       constraints.
 *   <li>Lock each row with a {@link Mark}, provided that it equals what was read. All rows are then locked together at
 *       those values, so it does not matter if one changed and changed back in between.
 *   <li>Change the record from open to committed. This single write is the commit point.
 *   <li>Apply each mark's change, and delete the record.
 * </ol>
 *
 * <p>On a conflict, a commit releases its marks and claims before it waits and retries, so there are no deadlocks. If
 * its client dies, {@link Recovery} completes or undoes it. Readers are not isolated from it: during step 4 they see
 * some rows changed and others not yet.
 */
final class Committer {
    private static final double LEASE_SECONDS = 2;
    private static final double LEASE_SECONDS_PER_ROW = 0.005;

    private final WriteQueries queries;
    private final RelatedConstraints constraints;
    private final Intents intents;
    private final Recovery recovery;
    private final DirectWrites direct;
    private final Runnable checkCancelled;

    Committer(
            WriteQueries queries,
            RelatedConstraints constraints,
            Intents intents,
            Recovery recovery,
            DirectWrites direct,
            Runnable checkCancelled) {
        this.queries = queries;
        this.constraints = constraints;
        this.intents = intents;
        this.recovery = recovery;
        this.direct = direct;
        this.checkCancelled = checkCancelled;
    }

    /**
     * Commits the write set. Throws a {@link SerializationFailure} if a row has changed since it was read, or if
     * another client's write now makes it violate a constraint.
     */
    void commit(WriteSet set) {
        List<Change> changes = set.all();
        if (changes.stream().noneMatch(Change::writes)) {
            requireUnchanged(changes);
            return;
        }
        IntegrityChecks integrity = new IntegrityChecks(constraints, changes);
        if (set.defersChecks()) {
            integrity.checkReferences(
                    new PendingWrites(queries, set, recovery::awaitRow), Constraint.ForeignKey::deferred);
        }
        List<Claim> claims = integrity.claims();
        boolean single = changes.size() == 1
                && !changes.get(0).changesOnlyOffsets()
                && claims.stream().noneMatch(Claim::exclusive);
        double lease = LEASE_SECONDS + LEASE_SECONDS_PER_ROW * Math.min(changes.size(), Chunks.ROWS);
        RetryBackoff backoff = new RetryBackoff(checkCancelled, queries.log());
        while (true) {
            checkCancelled.run();
            try {
                if (single) {
                    queries.log().debug(ConnectionLog.Topic.COMMIT, () -> "committing one row with a single write");
                    direct.change(changes.get(0), integrity, set);
                } else {
                    new Attempt(Intent.of(changes, claims), lease).run(set, changes, integrity);
                }
                return;
            } catch (WriteConflict e) {
                e.await();
                lease *= e.leaseExpired() ? 2 : 1;
            } catch (SqlError e) {
                boolean violation =
                        e.state() == SqlState.UNIQUE_VIOLATION || e.state() == SqlState.FOREIGN_KEY_VIOLATION;
                throw violation ? new SerializationFailure("another client got in between. " + e.reason()) : e;
            }
            requireUnchanged(changes);
            backoff.pause("other clients keep writing the same rows");
        }
    }

    /** Checks that each row is as it was read. If another commit has marked one, it waits for that commit first. */
    private void requireUnchanged(List<Change> changes) {
        for (List<Change> ofTable : Change.byTable(changes)) {
            Chunks.each(ofTable, Change::heapSize, chunk -> {
                TableSchema table = chunk.get(0).table();
                Map<Object, Map<String, @Nullable Object>> stored = read(chunk);
                for (Change change : chunk) {
                    Map<String, @Nullable Object> row = stored.get(change.key());
                    if (row != null && Mark.on(row) != null) {
                        recovery.awaitRow(table, row);
                        stored = read(chunk);
                        row = stored.get(change.key());
                    }
                    if (!Datums.same(change.before(), row == null ? null : Mark.strip(row))) {
                        throw SerializationFailure.changed(change);
                    }
                }
            });
        }
    }

    private Map<Object, Map<String, @Nullable Object>> read(List<Change> chunk) {
        TableSchema table = chunk.get(0).table();
        Map<Object, Map<String, @Nullable Object>> stored = new HashMap<>();
        queries.stream(WriteQueries.getAll(
                        table.name(), Reql.expr(chunk.stream().map(Change::key).toList())))
                .map(Datums::object)
                .drain(row -> stored.put(Change.keyOf(table, row), row));
        return stored;
    }

    /** One attempt at the protocol. Each has its own id, so a delayed write of one attempt cannot affect the next. */
    private final class Attempt {
        private final Intent intent;
        private final Mark mark;
        private final double lease;
        private long renewed = System.nanoTime();
        private boolean marking;

        Attempt(Intent intent, double lease) {
            this.intent = intent;
            this.mark = intent.mark();
            this.lease = lease;
        }

        void run(WriteSet set, List<Change> changes, IntegrityChecks integrity) {
            try {
                prepare(set, changes, integrity);
            } catch (RuntimeException e) {
                throw abandon(e);
            }
            if (!markCommitted()) {
                throw abandon(WriteConflict.expiredLease());
            }
            logStep("committed");
            try {
                intents.unmark(intent, true);
                intents.delete(intent);
                logStep("changes applied, intent record deleted");
            } catch (SqlError e) {
                throw new SqlError(
                        SqlState.OUTCOME_UNKNOWN,
                        "The commit is recorded but not fully applied. Do not repeat it: the next connection that"
                                + " writes to database " + mark.database() + " completes it. " + e.reason(),
                        e);
            }
        }

        private void prepare(WriteSet set, List<Change> changes, IntegrityChecks integrity) {
            intents.open(intent, lease);
            logStep("intent record stored for " + changes.size() + " rows");
            List<Intents.Status> conflictingCommits = recovery.conflictingCommits(intent.claims(), intent.id());
            if (!conflictingCommits.isEmpty()) {
                throw WriteConflict.waitingFor(() -> conflictingCommits.forEach(recovery::await));
            }
            integrity.check(new PendingWrites(queries, set, (table, row) -> {
                throw WriteConflict.waitingFor(() -> recovery.awaitRow(table, row));
            }));
            logStep("constraints checked");
            marking = true;
            for (List<Change> ofTable : Change.byTable(changes)) {
                Chunks.each(Cursor.of(ofTable).map(mark::place), Change::heapSize, this::placeMarks);
            }
            logStep("rows marked");
            checkCancelled.run();
        }

        private void logStep(String step) {
            queries.log().debug(ConnectionLog.Topic.COMMIT, () -> "commit " + intent.id() + ": " + step);
        }

        private void placeMarks(List<Change> chunk) {
            checkCancelled.run();
            if ((System.nanoTime() - renewed) / 1e9 > lease / 4) {
                renewed = System.nanoTime();
                if (!intents.renew(mark, lease)) {
                    throw WriteConflict.expiredLease();
                }
            }
            if (queries.compareAndSet(chunk, write -> Intents.whileOpen(mark, write)) < chunk.size()) {
                Intents.Status status = intents.status(mark);
                throw status != null && status.state() == Intents.State.OPEN
                        ? WriteConflict.onRow()
                        : WriteConflict.expiredLease();
            }
        }

        private boolean markCommitted() {
            try {
                return intents.commit(mark);
            } catch (SqlError e) {
                throw new SqlError(
                        SqlState.OUTCOME_UNKNOWN,
                        "It is not known whether the commit took effect. The next connection that writes to database "
                                + mark.database() + " completes or undoes all of it. " + e.reason(),
                        e);
            }
        }

        /** Removes this attempt's marks and intent record, and returns the exception to throw. */
        private RuntimeException abandon(RuntimeException reason) {
            logStep("undoing this attempt");
            RuntimeException failure = reason;
            // If a write may still be in flight, the record must stay, so that recovery can find its marks.
            if (!WriteQueries.isOutcomeUnknown(reason)) {
                try {
                    if (marking) {
                        intents.unmark(intent, false);
                    }
                    intents.delete(intent);
                    return reason;
                } catch (SqlError e) {
                    if (reason instanceof SqlError && !WriteQueries.isOutcomeUnknown(e)) {
                        reason.addSuppressed(e);
                        return reason;
                    }
                    failure = e;
                }
            }
            Throwable cause = failure.getCause() instanceof SqlError inner ? inner : failure;
            return new SqlError(
                    SqlState.CONNECTION_FAILURE,
                    "Nothing was committed. The next connection that writes to database " + mark.database()
                            + " undoes what was begun. " + cause.getMessage(),
                    failure);
        }
    }
}
