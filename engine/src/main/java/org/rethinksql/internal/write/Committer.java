package org.rethinksql.internal.write;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;

/**
 * Writes a set of changes, all or none.
 *
 * <ol>
 *   <li>Store an open intent record, give way to any commit whose claims clash, and check the constraints.
 *   <li>Mark each row, provided that it is as it was read. All rows are then held at once, at the values read, so it
 *       does not matter what values they passed through in between.
 *   <li>Turn the record from open to committed. This one write decides.
 *   <li>Replace the marks with the changes, and delete the record.
 * </ol>
 *
 * A commit never waits while it holds anything: it lets go, waits, and starts again. So there are no deadlocks.
 */
final class Committer {
    private static final double LEASE_SECONDS = 2;
    private static final double LEASE_SECONDS_PER_ROW = 0.005;

    private final WriteQueries store;
    private final RelatedConstraints rules;
    private final Intents intents;
    private final Recovery recovery;
    private final DirectWrites direct;
    private final Runnable checkCancelled;

    Committer(
            WriteQueries store,
            RelatedConstraints rules,
            Intents intents,
            Recovery recovery,
            DirectWrites direct,
            Runnable checkCancelled) {
        this.store = store;
        this.rules = rules;
        this.intents = intents;
        this.recovery = recovery;
        this.direct = direct;
        this.checkCancelled = checkCancelled;
    }

    /** Throws a {@link SerializationFailure} if the changes rest on something that is no longer so. */
    void commit(WriteSet set) {
        List<Change> changes = set.all();
        if (changes.stream().noneMatch(Change::writes)) {
            requireUnchanged(changes);
            return;
        }
        IntegrityChecks integrity = new IntegrityChecks(rules, changes);
        List<Claim> claims = integrity.claims();
        boolean single = changes.size() == 1 && claims.stream().noneMatch(Claim::exclusive);
        double lease = LEASE_SECONDS + LEASE_SECONDS_PER_ROW * Math.min(changes.size(), Chunks.ROWS);
        RetryBackoff backoff = new RetryBackoff(checkCancelled);
        while (true) {
            checkCancelled.run();
            try {
                if (single) {
                    direct.change(changes.get(0), integrity, set);
                } else {
                    new Attempt(Intent.of(changes, claims), lease).run(set, changes, integrity);
                }
                return;
            } catch (WriteConflict e) {
                e.await();
                lease *= e.leaseRanOut() ? 2 : 1;
            } catch (SqlError e) {
                boolean violation =
                        e.state() == SqlState.UNIQUE_VIOLATION || e.state() == SqlState.FOREIGN_KEY_VIOLATION;
                throw violation ? new SerializationFailure("another client got in between. " + e.reason()) : e;
            }
            requireUnchanged(changes);
            backoff.pause("other clients keep writing the same rows");
        }
    }

    /** Compares the rows with what was read, waiting for any commit that holds one. */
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
        store.stream(WriteQueries.getAll(
                        table.name(), Reql.expr(chunk.stream().map(Change::key).toList())))
                .map(Datums::object)
                .drain(row -> stored.put(Change.keyOf(table, row), row));
        return stored;
    }

    /** One run of the protocol. Each has a record and a mark of its own, which no later run can be taken for. */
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
            if (!decide()) {
                throw abandon(WriteConflict.afterLease());
            }
            try {
                intents.lift(intent, true);
                intents.delete(intent);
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
            List<Intents.Status> rivals = recovery.rivals(intent.claims(), intent.id());
            if (!rivals.isEmpty()) {
                throw WriteConflict.to(() -> rivals.forEach(recovery::await));
            }
            integrity.check(new PendingWrites(store, set, (table, row) -> {
                throw WriteConflict.to(() -> recovery.awaitRow(table, row));
            }));
            marking = true;
            for (List<Change> ofTable : Change.byTable(changes)) {
                Chunks.each(Cursor.of(ofTable).map(mark::place), Change::heapSize, this::placeMarks);
            }
            checkCancelled.run();
        }

        private void placeMarks(List<Change> chunk) {
            checkCancelled.run();
            if ((System.nanoTime() - renewed) / 1e9 > lease / 4) {
                renewed = System.nanoTime();
                if (!intents.renew(mark, lease)) {
                    throw WriteConflict.afterLease();
                }
            }
            if (store.compareAndSet(chunk, write -> Intents.whileOpen(mark, write)) < chunk.size()) {
                Intents.Status status = intents.status(mark);
                throw status != null && status.state() == Intents.State.OPEN
                        ? WriteConflict.toRow()
                        : WriteConflict.afterLease();
            }
        }

        private boolean decide() {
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

        /** Lets go of everything, and returns what to throw. */
        private RuntimeException abandon(RuntimeException reason) {
            RuntimeException obstacle = reason;
            // After a write that may still be on its way, the record has to stay for recovery to find.
            if (!WriteQueries.isLost(reason)) {
                try {
                    if (marking) {
                        intents.lift(intent, false);
                    }
                    intents.delete(intent);
                    return reason;
                } catch (SqlError e) {
                    if (reason instanceof SqlError && !WriteQueries.isLost(e)) {
                        reason.addSuppressed(e);
                        return reason;
                    }
                    obstacle = e;
                }
            }
            Throwable cause = obstacle.getCause() instanceof SqlError inner ? inner : obstacle;
            return new SqlError(
                    SqlState.CONNECTION_FAILURE,
                    "Nothing was committed. The next connection that writes to database " + mark.database()
                            + " undoes what was begun. " + cause.getMessage(),
                    obstacle);
        }
    }
}
