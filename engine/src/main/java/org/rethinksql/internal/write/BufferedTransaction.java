package org.rethinksql.internal.write;

import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.memory.MemoryBudget;
import org.rethinksql.internal.memory.Reservation;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableName;

/** Buffers a connection's changes in a {@link WriteSet} until they are committed. */
final class BufferedTransaction implements Transaction {
    private final WriteQueries queries;
    private final Committer committer;
    private final RelatedConstraints constraints;

    private final List<Savepoint> savepoints = new ArrayList<>();
    private final Reservation memory = MemoryBudget.PROCESS.pinned();
    private WriteSet changes = new WriteSet(memory);
    private boolean autoCommit = true;

    private record Savepoint(String name, int position) {}

    BufferedTransaction(WriteQueries queries, Committer committer, RelatedConstraints constraints) {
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

    @Override
    public boolean autoCommit() {
        return autoCommit;
    }

    @Override
    public void setAutoCommit(boolean autoCommit) {
        boolean ends = autoCommit && !this.autoCommit;
        this.autoCommit = autoCommit;
        if (ends) {
            commit();
        }
    }

    @Override
    public void commit() {
        WriteSet committing = changes;
        reset();
        try {
            queries.readingLatest(() -> {
                committing.definitions().forEach(constraints::requireCurrent);
                committer.commit(committing);
            });
        } catch (SerializationFailure conflict) {
            throw new SqlError(
                    SqlState.SERIALIZATION_FAILURE,
                    "The transaction is rolled back and can be tried again: " + conflict.getMessage());
        } finally {
            memory.release();
        }
    }

    @Override
    public void rollback() {
        memory.release();
        reset();
    }

    private void reset() {
        changes = new WriteSet(memory);
        savepoints.clear();
    }

    @Override
    public void savepoint(String name) {
        if (autoCommit) {
            throw new SqlError(
                    SqlState.INVALID_TRANSACTION_STATE, "A savepoint needs a transaction, but auto-commit is on");
        }
        savepoints.add(new Savepoint(name, changes.position()));
    }

    @Override
    public void rollbackTo(String savepoint) {
        int index = find(savepoint);
        changes.rollBackTo(savepoints.get(index).position());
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
