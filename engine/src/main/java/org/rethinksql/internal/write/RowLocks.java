package org.rethinksql.internal.write;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.LockedRead;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lock.Lock;
import org.rethinksql.internal.lock.LockMode;
import org.rethinksql.internal.lock.LockOwner;
import org.rethinksql.internal.lock.WaitPolicy;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.RowLock;
import org.rethinksql.internal.value.Lists;

/** Takes the locks that one statement's changes need: on their rows, and on the key values that their checks rely on. */
final class RowLocks {
    private final WriteQueries queries;
    private final ServerCatalog catalog;
    private final RelatedConstraints constraints;
    private final LockOwner owner;
    private final WaitPolicy policy;
    private final boolean inTransaction;
    private long waits;

    RowLocks(
            WriteQueries queries,
            ServerCatalog catalog,
            RelatedConstraints constraints,
            LockOwner owner,
            WaitPolicy policy,
            boolean inTransaction) {
        this.queries = queries;
        this.catalog = catalog;
        this.constraints = constraints;
        this.owner = owner;
        this.policy = policy;
        this.inTransaction = inTransaction;
    }

    LockOwner owner() {
        return owner;
    }

    /** The queries whose writes to this table fail once the locks are lost. */
    WriteQueries guarded(TableSchema table) {
        return queries.guardedBy(write -> owner.whileHeld(table.name().database(), write));
    }

    /** Locks a row and writes it in one query. Returns null, with nothing written, if the lock must be asked for in the usual way. */
    @Nullable
    WriteResult writeIfFree(TableSchema table, Object key, Term write) {
        Object result = owner.writeIfFree(Lock.onRows(table.name(), true, LongStream.of(Lock.hash(key))), write);
        return result == null ? null : new WriteResult(Datums.object(result));
    }

    /** Whether there are locks in this table's database. There are none if the account may not take them. */
    boolean areHeldOn(TableSchema table) {
        return owner.holdsLocksIn(table.name().database());
    }

    /**
     * The fields that an update reads or sets, or null if it depends on the whole row. So it does where a constraint ties the fields
     * together, and where no lock keeps other transactions from the row.
     */
    @Nullable
    Set<String> dependencies(TableSchema table, RowEdit.Update update) {
        Set<String> read = update.fieldsRead();
        Set<ColumnSchema> assigned = update.values().keySet();
        if (read == null
                || policy == WaitPolicy.OPTIMISTIC
                || assigned.stream().anyMatch(column -> constraints.involve(table, column))) {
            return null;
        }
        return Stream.concat(
                        read.stream(),
                        assigned.stream().map(column -> column.path().get(0)))
                .collect(Collectors.toSet());
    }

    /** The locks on the rows of these changes, under their old and their new keys. */
    static List<Lock> onRows(Collection<Change> changes, boolean exclusive) {
        return Lists.map(
                Change.byTable(changes),
                ofTable -> Lock.onRows(
                        ofTable.get(0).table().name(),
                        exclusive,
                        ofTable.stream()
                                .flatMap(change ->
                                        Stream.of(change.key(), Change.keyOf(change.table(), change.latest())))
                                .mapToLong(Lock::hash)
                                .distinct()));
    }

    /**
     * Locks what changes need, and returns whether that took a new lock on a row that exists. In a transaction, such
     * rows are then read again, and one that has changed fails the attempt.
     */
    boolean lock(List<Change> changes, WriteSet buffered) {
        if (changes.isEmpty() || (inTransaction && policy == WaitPolicy.OPTIMISTIC)) {
            return false;
        }
        List<Change> existing = Lists.filter(changes, change -> change.before() != null);
        List<Lock> others = Lists.concat(
                onRows(Lists.filter(changes, change -> change.before() == null), true),
                new IntegrityChecks(constraints, changes).locks());
        // A long load must not shut others out of the table. Its commit locks and checks what is left out here.
        List<Lock> rows = onRows(existing, true);
        boolean anyNew = !owner.holds(rows);
        anyNew &= lock(
                changes.get(0).table(),
                Lists.concat(
                        rows, inTransaction ? Lists.map(others, lock -> lock.onOverflow(Lock.Overflow.SKIP)) : others),
                policy);
        if (anyNew && inTransaction) {
            requireUnchanged(queries, asStored(existing, buffered));
        }
        return anyNew;
    }

    /** The rows as they were first read from the server. The transaction's own new rows are left out. */
    private static List<Change> asStored(List<Change> rows, WriteSet buffered) {
        return Lists.filter(Lists.map(rows, buffered::asFirstRead), row -> row.before() != null);
    }

    /** Takes locks for a statement on this table, and returns whether any was new. After a wait, it makes sure that no DDL has changed the table. */
    boolean lock(TableSchema table, List<Lock> locks, WaitPolicy wait) {
        return lock(table, locks, wait, inTransaction ? LockOwner.Need.WANTED : LockOwner.Need.OPTIONAL);
    }

    /** Locks the rows that a statement under auto-commit is about to write. It returns whether any lock was new. */
    boolean lockKeys(TableSchema table, LongStream hashes, LockOwner.Need need) {
        return lock(table, List.of(Lock.onRows(table.name(), true, hashes)), policy, need);
    }

    private boolean lock(TableSchema table, List<Lock> locks, WaitPolicy wait, LockOwner.Need need) {
        LockOwner.Grant grant = owner.lock(locks, wait, need);
        if (grant == LockOwner.Grant.AFTER_WAITING) {
            waits++;
            requireCurrent(table);
        }
        return grant != LockOwner.Grant.NOTHING_NEW;
    }

    /** Takes what a commit still lacks, and returns whether that was anything. It makes sure that no DDL has got in between. */
    boolean lockForCommit(List<Lock> locks, LockOwner.Need need, List<TableSchema> tables) {
        LockOwner.Grant grant = owner.lock(locks, policy, need);
        for (TableSchema table : grant == LockOwner.Grant.AFTER_WAITING ? tables : List.<TableSchema>of()) {
            requireCurrent(table);
        }
        return grant != LockOwner.Grant.NOTHING_NEW;
    }

    private void requireCurrent(TableSchema table) {
        catalog.snapshots().expire(table.name().database());
        try {
            constraints.requireCurrent(table);
        } catch (SerializationFailure e) {
            throw new SqlError(
                    SqlState.TABLE_CHANGED, "Nothing was written. While this client waited, " + e.getMessage());
        }
    }

    /** Locks the rows of FOR UPDATE or FOR SHARE, and fails the attempt if one has changed since it was read. */
    void lock(LockedRead read, WriteSet buffered) {
        TableSchema table = read.table();
        List<Change> rows = Lists.map(
                read.takeDocuments(),
                document -> new Change(
                        table, document, document, policy == WaitPolicy.OPTIMISTIC ? null : read.fieldsRead()));
        Lock lock = Lock.onRows(
                table.name(),
                read.lock().exclusive(),
                rows.stream().mapToLong(row -> Lock.hash(row.key())).distinct());
        if (!rows.isEmpty() && !(inTransaction && policy == WaitPolicy.OPTIMISTIC) && lock(read, lock)) {
            requireUnchanged(queries, asStored(rows, buffered));
        }
        if (inTransaction) {
            for (Change row : rows) {
                Change earlier = buffered.get(table.name(), row.key());
                buffered.put(earlier == null ? row : new Change(table, row.before(), earlier.after(), row.dependsOn()));
            }
        }
    }

    /** Locks the whole table if the read asks for that. It comes before the read, which then sees all that others have committed. */
    void lockTable(LockedRead read) {
        TableName table = read.table().name();
        Lock shared = Lock.onTable(table, LockMode.SHARED);
        if (read.lock().extent() == RowLock.Extent.TABLE) {
            lockAsAsked(
                    read,
                    read.lock().exclusive()
                            ? List.of(shared, Lock.onTable(table, LockMode.INTENT_EXCLUSIVE))
                            : List.of(shared));
        }
    }

    private boolean lockAsAsked(LockedRead read, List<Lock> locks) {
        RowLock asked = read.lock();
        Supplier<Boolean> take =
                () -> lock(read.table(), locks, asked.waits() == RowLock.Wait.WAIT ? policy : WaitPolicy.NOWAIT);
        return asked.seconds() == 0 ? take.get() : owner.waitingAtMost(Duration.ofSeconds(asked.seconds()), take);
    }

    private boolean lock(LockedRead read, Lock lock) {
        RowLock.Wait wait = read.lock().waits();
        try {
            return lockAsAsked(read, List.of(lock));
        } catch (SqlError e) {
            if (e.state() != SqlState.LOCK_NOT_AVAILABLE || wait != RowLock.Wait.SKIP_LOCKED) {
                throw e;
            } else if (owner.awaitScope(lock, policy) == LockOwner.Grant.AFTER_WAITING) {
                // As in PostgreSQL, a lock on the whole table is waited for.
                requireCurrent(read.table());
            }
            throw new SerializationFailure("other clients keep locking the same rows");
        }
    }

    /** Tells which keys SKIP LOCKED must skip at this moment. */
    Predicate<Object> lockedKeys(LockedRead read) {
        LongPredicate locked = owner.lockedRows(read.table().name(), read.lock().exclusive());
        return key -> locked.test(Lock.hash(key));
    }

    /** How many locks had to be waited for. */
    long waits() {
        return waits;
    }

    boolean inTransaction() {
        return inTransaction;
    }

    WaitPolicy policy() {
        return policy;
    }

    /** Throws a {@link SerializationFailure} unless each row is as it was read. */
    static void requireUnchanged(WriteQueries queries, Collection<Change> changes) {
        for (List<Change> ofTable : Change.byTable(changes)) {
            TableSchema table = ofTable.get(0).table();
            Chunks.each(ofTable, Change::heapSize, chunk -> {
                Map<Object, Map<String, @Nullable Object>> stored = new HashMap<>();
                queries.stream(WriteQueries.getAll(table.name(), Reql.expr(Lists.map(chunk, Change::key))))
                        .map(Datums::object)
                        .drain(row -> stored.put(Change.keyOf(table, row), row));
                for (Change change : chunk) {
                    if (!change.isAsRead(stored.get(change.key()))) {
                        throw SerializationFailure.changed(change);
                    }
                }
            });
        }
    }
}
