package org.rethinksql.internal.write;

import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lock.LockOwner;
import org.rethinksql.internal.memory.MemoryBudget;
import org.rethinksql.internal.memory.Reservation;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableName;

/** Buffers a connection's changes in a {@link WriteSet} until they are committed. */
final class BufferedTransaction implements Transaction {
    private final WriteQueries queries;
    private final Committer committer;
    private final TemporaryWrites temporary;
    private final Runnable afterCommit;
    private final Supplier<RowLocks> newLocks;
    private final RelatedConstraints constraints;

    private final List<Savepoint> savepoints = new ArrayList<>();
    private final Reservation memory = MemoryBudget.PROCESS.pinned();
    private WriteSet changes = WriteSet.ofTransaction(memory);
    private boolean autoCommit = true;
    private RowLocks locks;
    private boolean hasReadLocks;

    private record Savepoint(String name, int position, int temporaryMark, LockOwner.Position locks) {}

    BufferedTransaction(
            WriteQueries queries,
            Committer committer,
            RelatedConstraints constraints,
            TemporaryWrites temporary,
            Supplier<RowLocks> newLocks,
            Runnable afterCommit) {
        this.newLocks = newLocks;
        this.locks = newLocks.get();
        this.temporary = temporary;
        this.afterCommit = afterCommit;
        this.queries = queries;
        this.constraints = constraints;
        this.committer = committer;
    }

    /** Runs a statement against the write set. If it fails, its changes are undone, and the transaction stays open. */
    <T> T statement(Function<WriteSet, T> work) {
        int start = changes.position();
        try {
            return work.apply(changes);
        } catch (RuntimeException e) {
            changes.rollBackTo(start);
            throw e;
        } finally {
            if (savepoints.isEmpty()) {
                changes.forgetHistory();
            }
        }
    }

    /** Runs work under auto-commit, and leaves the buffered changes as they are. Its queries still see them. */
    <T> T aside(Supplier<T> work) {
        boolean before = autoCommit;
        autoCommit = true;
        try {
            return work.get();
        } finally {
            autoCommit = before;
        }
    }

    /** Runs DDL without a commit. It sees the rows of temporary tables, and is undone with them. */
    <T> T defineWithin(Supplier<T> work) {
        if (autoCommit) {
            return work.get();
        }
        return statement(buffered -> temporary.undoneOnFailure(() -> {
            temporary.flush(buffered, committer);
            return aside(work);
        }));
    }

    RowLocks locks() {
        return locks;
    }

    /** Notes that what the transaction has read depends on its locks. */
    void noteReadLocks() {
        hasReadLocks = true;
    }

    /** Gives up the locks since a moment, unless they may protect something that the caller has read. */
    void releaseTo(LockOwner.Position position) {
        if (!hasReadLocks) {
            locks.owner().releaseTo(position);
        }
    }

    boolean changesStoredTables() {
        return changes.changesStoredTables();
    }

    @Override
    public boolean autoCommit() {
        return autoCommit;
    }

    @Override
    public void setAutoCommit(boolean autoCommit) {
        boolean ends = autoCommit && !this.autoCommit;
        this.autoCommit = autoCommit;
        if (ends) {
            commitChanges();
        }
    }

    @Override
    public void commit() {
        commitChanges();
        aside(() -> {
            afterCommit.run();
            return true;
        });
    }

    private void commitChanges() {
        boolean committed = false;
        WriteSet committing = changes;
        RowLocks held = locks;
        reset();
        try {
            queries.readingLatest(() -> {
                committing.definitions().forEach(constraints::requireCurrent);
                held.owner().throwIfLost();
                temporary.commit(committing, committer, held);
            });
            committed = true;
        } catch (SerializationFailure conflict) {
            throw rolledBack(String.valueOf(conflict.getMessage()));
        } catch (SqlError e) {
            throw e.state() == SqlState.LOCKS_LOST ? rolledBack(e.reason()) : e;
        } finally {
            held.owner().close();
            memory.release();
            endTemporary(committed);
        }
    }

    private static SqlError rolledBack(String reason) {
        return new SqlError(
                SqlState.SERIALIZATION_FAILURE, "The transaction is rolled back and can be tried again: " + reason);
    }

    private void endTemporary(boolean committed) {
        try {
            if (!committed) {
                temporary.undoTo(0);
            }
        } finally {
            temporary.keep();
        }
    }

    @Override
    public void rollback() {
        locks.owner().close();
        memory.release();
        reset();
        endTemporary(false);
    }

    private void reset() {
        changes = WriteSet.ofTransaction(memory);
        savepoints.clear();
        locks = newLocks.get();
        hasReadLocks = false;
    }

    @Override
    public void savepoint(String name) {
        if (autoCommit) {
            throw new SqlError(
                    SqlState.INVALID_TRANSACTION_STATE, "A savepoint needs a transaction, but auto-commit is on");
        }
        savepoints.add(new Savepoint(
                name, changes.position(), temporary.mark(), locks.owner().position()));
    }

    @Override
    public void rollbackTo(String savepoint) {
        int index = find(savepoint);
        changes.rollBackTo(savepoints.get(index).position());
        temporary.undoTo(savepoints.get(index).temporaryMark());
        releaseTo(savepoints.get(index).locks());
        savepoints.subList(index + 1, savepoints.size()).clear();
    }

    @Override
    public void release(String savepoint) {
        savepoints.subList(find(savepoint), savepoints.size()).clear();
    }

    private int find(String name) {
        for (int i = savepoints.size() - 1; i >= 0; i--) {
            if (savepoints.get(i).name().equals(name)) {
                return i;
            }
        }
        throw new SqlError(SqlState.INVALID_SAVEPOINT, "Savepoint " + Name.quote(name) + " does not exist");
    }

    @Override
    public Map<Object, @Nullable Map<String, @Nullable Object>> pending(TableName table) {
        return new Pending(changes.of(table));
    }

    /**
     * A view of one table's pending documents. It canonicalises keys, so callers can pass them as read from the server.
     */
    private static final class Pending extends AbstractMap<Object, @Nullable Map<String, @Nullable Object>> {
        private final Map<Object, Change> changes;

        Pending(Map<Object, Change> changes) {
            this.changes = changes;
        }

        @Override
        public int size() {
            return changes.size();
        }

        @Override
        public boolean containsKey(@Nullable Object key) {
            return key != null && changes.containsKey(Datums.canonical(key));
        }

        @Override
        public @Nullable Map<String, @Nullable Object> get(@Nullable Object key) {
            Change change = key == null ? null : changes.get(Datums.canonical(key));
            return change == null ? null : change.after();
        }

        @Override
        public Set<Entry<Object, @Nullable Map<String, @Nullable Object>>> entrySet() {
            Map<Object, @Nullable Map<String, @Nullable Object>> copy = new LinkedHashMap<>();
            changes.forEach((key, change) -> copy.put(key, change.after()));
            return copy.entrySet();
        }
    }
}
