package org.rethinksql.internal.write;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lock.AdvisoryLocks;
import org.rethinksql.internal.lock.CommitId;
import org.rethinksql.internal.lock.Lock;
import org.rethinksql.internal.lock.LockManager;
import org.rethinksql.internal.lock.LockMode;
import org.rethinksql.internal.lock.LockOwner;
import org.rethinksql.internal.lock.WaitPolicy;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.memory.MemoryBudget;
import org.rethinksql.internal.memory.Reservation;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.wire.ReqlClient;

/**
 * One connection's entry point for writes. Each statement takes the cheapest path that enforces its constraints:
 * {@link ServerWrite}, {@link DirectWrites}, or the full protocol of {@link Committer}.
 */
public final class Writes {
    private final ServerCatalog catalog;
    private final Runnable checkCancelled;
    private final WriteQueries queries;
    private final RelatedConstraints constraints;
    private final Sequences sequences;
    private final Function<TableSchema, Documents> builders;
    private final LockManager lockManager;
    private final AdvisoryLocks advisoryLocks;
    private final HeldTables heldTables;
    private final WaitPolicy policy;
    private final CommitRecovery recovery;
    private final TemporaryWrites temporary;
    private final Hooks hooks;
    private final DirectWrites direct;
    private final Committer committer;
    private final BufferedTransaction transaction;
    private final TableWriter writer = new Writer();

    /** The locks of the statement that is running under auto-commit. */
    private @Nullable RowLocks statementLocks;

    /**
     * What the writer needs of its session.
     *
     * @param checkCancelled is called between writes, and throws if the running statement has been cancelled
     * @param checkWritable throws if the session may not write to a database
     * @param undoAssignments gives an action that undoes the assignments to variables from then on, before a statement runs again
     */
    public record Hooks(
            Runnable checkCancelled,
            Consumer<String> checkWritable,
            Runnable afterCommit,
            Supplier<Runnable> undoAssignments) {}

    public Writes(
            ReqlClient client,
            ServerCatalog catalog,
            TableWriter.Expressions expressions,
            Supplier<CastSettings> casts,
            Hooks hooks) {
        this.catalog = catalog;
        this.hooks = hooks;
        this.checkCancelled = hooks.checkCancelled();
        queries = new WriteQueries(client);
        constraints = new RelatedConstraints(catalog, expressions);
        sequences = new Sequences(queries);
        builders = table -> new Documents(
                table,
                expressions,
                sequences,
                new PrimaryKeys(catalog),
                casts,
                catalog.variables().numbersZero());
        policy = catalog.variables().isOptimistic() ? WaitPolicy.OPTIMISTIC : WaitPolicy.WAIT;
        lockManager = new LockManager(client, new LockHooks());
        advisoryLocks = new AdvisoryLocks(lockManager);
        heldTables = new HeldTables(lockManager);
        recovery = new CommitRecovery(queries, lockManager, checkCancelled);
        temporary = new TemporaryWrites(client, catalog, queries);
        committer = new Committer(queries, constraints, recovery, checkCancelled);
        direct = new DirectWrites(queries, constraints, temporary, committer, checkCancelled);
        transaction = new BufferedTransaction(
                queries,
                committer,
                constraints,
                temporary,
                () -> rowLocks(lockManager.newOwner(), true),
                hooks.afterCommit());
    }

    public TableWriter writer() {
        return writer;
    }

    public Sequences sequences() {
        return sequences;
    }

    public Transaction transaction() {
        return transaction;
    }

    /** Runs DDL, and commits nothing. A rollback undoes what it does to temporary tables. */
    public <T> T defineWithin(Supplier<T> work) {
        return transaction.defineWithin(work);
    }

    /** Runs work under auto-commit, while the transaction's writes stay buffered. */
    public <T> T aside(Supplier<T> work) {
        return transaction.aside(work);
    }

    /** Runs SET CONSTRAINTS in the open transaction. No names stand for ALL. */
    public void setConstraints(Set<String> names, boolean deferred) {
        transaction.statement(
                changes -> IntegrityChecks.retime(constraints, new PendingWrites(queries, changes), names, deferred));
    }

    /** Whether the open transaction has changed a table that is not temporary. */
    public boolean changesStoredTables() {
        return transaction.changesStoredTables();
    }

    private RowLocks rowLocks(LockOwner owner, boolean inTransaction) {
        return new RowLocks(queries, catalog, constraints, owner, policy, inTransaction);
    }

    /** Runs DDL while no other client has a lock on these tables, so that it breaks no commit. */
    public <T> T excluding(List<TableName> tables, Supplier<T> work) {
        tables.forEach(table -> catalog.keepReplicated(table.database()));
        tables.forEach(table -> recovery.beforeWrite(table.database()));
        try (LockOwner owner = lockManager.newBriefOwner()) {
            owner.lock(
                    Lists.map(tables, table -> Lock.onTable(table, LockMode.EXCLUSIVE)),
                    policy,
                    LockOwner.Need.OPTIONAL);
            return work.get();
        }
    }

    /** Takes locks that SQL asked for by name. They last as long as the transaction, or the statement that writes. */
    public void lock(List<Lock> locks, WaitPolicy wait) {
        RowLocks current = currentLocks();
        if (current != null) {
            current.owner().lock(locks, wait, LockOwner.Need.REQUIRED);
            return;
        }
        try (LockOwner owner = lockManager.newBriefOwner()) {
            owner.lock(locks, wait, LockOwner.Need.REQUIRED);
        }
    }

    /** Takes the locks that keep what a query reads the same until the transaction, or the statement, ends. */
    public void lockReads(List<Lock> locks, WaitPolicy wait) {
        RowLocks current = currentLocks();
        if (current != null) {
            locks.forEach(lock -> recovery.beforeWrite(lock.database()));
            if (current.inTransaction()) {
                transaction.noteReadLocks();
            }
            current.owner().lock(locks, wait, LockOwner.Need.REQUIRED);
        }
    }

    private @Nullable RowLocks currentLocks() {
        return transaction.autoCommit() ? statementLocks : transaction.locks();
    }

    /** Fails if the open transaction has lost its locks, and so can only be rolled back. */
    public void requireLocksKept() {
        transaction.locks().owner().throwIfLost();
        heldTables.requireKept();
    }

    public HeldTables heldTables() {
        return heldTables;
    }

    /** Runs work whose waits for locks have a timeout of their own. Zero sets no limit. */
    public <T> T withLockTimeout(Duration timeout, Supplier<T> work) {
        return lockManager.waitingAtMost(timeout, work);
    }

    public WaitPolicy policy() {
        return policy;
    }

    public AdvisoryLocks advisoryLocks() {
        return advisoryLocks;
    }

    /** Gives up every lock of the connection. */
    public void close() {
        lockManager.close();
    }

    private final class LockHooks implements LockManager.Hooks {
        @Override
        public void checkCancelled() {
            checkCancelled.run();
        }

        @Override
        public Duration lockTimeout() {
            return catalog.variables().state().lockTimeout();
        }

        @Override
        public void ensureSystemTable(String database) {
            catalog.snapshots().expire(database);
            catalog.ensureSystemTable(database);
        }

        @Override
        public boolean finish(CommitId commit) {
            return recovery.finish(commit);
        }
    }

    /** Runs a statement under the transaction's locks, or under locks of its own. After a conflict it runs again. */
    private <T> T statement(Function<RowLocks, T> work) {
        if (!transaction.autoCommit()) {
            LockOwner.Position start = transaction.locks().owner().position();
            try {
                return retried(transaction.locks()::waits, () -> work.apply(transaction.locks()));
            } catch (RuntimeException e) {
                transaction.releaseTo(start);
                throw e;
            }
        }
        RowLocks outer = statementLocks;
        try {
            return retried(() -> 0, () -> {
                try (LockOwner owner = lockManager.newBriefOwner()) {
                    RowLocks locks = rowLocks(owner, false);
                    statementLocks = locks;
                    return retried(locks::waits, () -> work.apply(locks));
                } catch (SqlError e) {
                    throw e.state() == SqlState.DEADLOCK || e.state() == SqlState.LOCKS_LOST
                            ? new SerializationFailure(e.reason())
                            : e;
                }
            });
        } finally {
            statementLocks = outer;
        }
    }

    /** A first conflict, or one with a holder that was waited for, is retried at once and starts the time limit anew. */
    private <T> T retried(LongSupplier waits, Supplier<T> attempt) {
        Runnable undoAdvisoryLocks = advisoryLocks.undoFromHere();
        Runnable undoAssignments = hooks.undoAssignments().get();
        RetryBackoff backoff = null;
        while (true) {
            long before = waits.getAsLong();
            try {
                return attempt.get();
            } catch (SerializationFailure conflict) {
                undoAdvisoryLocks.run();
                undoAssignments.run();
                if (backoff == null || waits.getAsLong() > before) {
                    backoff = new RetryBackoff(checkCancelled, queries.log());
                } else {
                    backoff.pause(String.valueOf(conflict.getMessage()));
                }
            }
        }
    }

    private final class Writer implements TableWriter {
        private List<WriteSummary> summaries = List.of();

        @Override
        public List<WriteSummary> summaries() {
            return summaries;
        }

        @Override
        public long apply(
                TableSchema table,
                Supplier<Cursor<RowEdit>> edits,
                @Nullable ConflictHandling handling,
                @Nullable Consumer<Map<String, @Nullable Object>> written) {
            return apply(table, edits, handling, written, true);
        }

        @Override
        public void insertEach(
                TableSchema table, List<RowEdit> rows, @Nullable Consumer<Map<String, @Nullable Object>> written) {
            apply(table, () -> Cursor.of(rows), null, written, false);
        }

        private long apply(
                TableSchema table,
                Supplier<Cursor<RowEdit>> edits,
                @Nullable ConflictHandling handling,
                @Nullable Consumer<Map<String, @Nullable Object>> written,
                boolean asOne) {
            begin(table);
            return statement(locks -> {
                try (StatementEdits statement = new StatementEdits(table, builders, locks, handling)) {
                    statement.read(edits.get(), checkCancelled);
                    if (transaction.autoCommit()
                            && handling == null
                            && statement.onlyInserts()
                            && direct.canInsert(table)) {
                        direct.insert(table, statement.inserts(), locks, asOne);
                        report(table, statement.inserts().read().map(Datums::object), written);
                        summaries =
                                List.of(statement.summary(statement.inserts().size()));
                        return statement.inserts().size();
                    }
                    List<Change> own =
                            atomically(locks, changes -> statement.applyTo(pendingWrites(changes), constraints));
                    report(table, Cursor.of(own).map(Change::latest), written);
                    summaries = List.of(statement.summary(own.size()));
                    return (long) own.size();
                }
            });
        }

        @Override
        public <T> T together(Function<Parts, T> work) {
            return statement(locks -> {
                List<T> result = new ArrayList<>(1);
                List<Change> own = atomically(locks, changes -> {
                    StatementParts parts = new StatementParts(
                            pendingWrites(changes),
                            locks,
                            constraints,
                            (table, handling) -> {
                                begin(table);
                                return new StatementEdits(table, builders, locks, handling);
                            },
                            checkCancelled);
                    result.add(work.apply(parts));
                    summaries = parts.summaries();
                    return parts.finish();
                });
                for (List<Change> ofTable : Change.byTable(own)) {
                    report(ofTable.get(0).table(), Cursor.of(ofTable).map(Change::latest), null);
                }
                return result.get(0);
            });
        }

        private void report(
                TableSchema table,
                Cursor<Map<String, @Nullable Object>> documents,
                @Nullable Consumer<Map<String, @Nullable Object>> written) {
            if (table.isDeclared() && written == null) {
                documents.close();
                return;
            }
            Chunks.each(documents, HeapSize::of, chunk -> {
                if (!table.isDeclared()) {
                    catalog.wrote(table, chunk);
                }
                if (written != null) {
                    chunk.forEach(written);
                }
            });
        }

        /** Runs a statement against the open transaction's write set, or else against a new one, which it commits. */
        private List<Change> atomically(RowLocks locks, Function<WriteSet, List<Change>> statement) {
            if (!transaction.autoCommit()) {
                return transaction.statement(statement);
            }
            Reservation memory = MemoryBudget.PROCESS.pinned();
            try {
                WriteSet changes = new WriteSet(memory);
                List<Change> own = statement.apply(changes);
                if (!own.isEmpty()) {
                    temporary.commit(changes, committer, locks);
                } else if (catalog.variables().locksReads()) {
                    locks.owner().confirm();
                }
                return own;
            } finally {
                memory.release();
            }
        }

        private PendingWrites pendingWrites(WriteSet changes) {
            return new PendingWrites(queries, changes);
        }

        @Override
        public boolean leavesToServer(TableSchema table, @Nullable Collection<ColumnSchema> assigned) {
            return transaction.autoCommit()
                    && !catalog.variables().locksReads()
                    && table.isStored()
                    && (assigned == null
                            ? constraints.to(table).isEmpty()
                            : assigned.stream().noneMatch(column -> constraints.involve(table, column)));
        }

        @Override
        public long applyOnServer(TableSchema table, Term selection, @Nullable Term condition, @Nullable Term change) {
            begin(table);
            if (table.name().isTemporary() && change != null) {
                temporary.requireRoom(0);
            }
            summaries = List.of();
            long matched = statement(
                    locks -> new ServerWrite(queries, locks, committer, checkCancelled, table, condition, change)
                            .run(selection));
            if (!table.isDeclared() && change != null) {
                catalog.wrote(table, List.of());
            }
            return matched;
        }

        private void begin(TableSchema table) {
            if (!table.isStored()) {
                throw new SqlError(
                        SqlState.WRONG_OBJECT_TYPE,
                        "Cannot change " + table.name() + ": it is derived from other data");
            }
            hooks.checkWritable().accept(table.name().database());
            catalog.keepReplicated(table.name().database());
            recovery.beforeWrite(table.name().database());
        }
    }
}
