package org.rethinksql.internal.run;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.AdvisoryLockAccess;
import org.rethinksql.internal.lock.Lock;
import org.rethinksql.internal.lock.LockMode;
import org.rethinksql.internal.lock.WaitPolicy;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.write.Writes;

/** Runs LOCK TABLE and the advisory lock functions. An advisory lock belongs to the current database. */
final class SessionLocks implements AdvisoryLockAccess {
    private final SessionState session;
    private final Writes writes;

    /** The database of each lock that GET_LOCK has taken, so that USE does not lose it. */
    private final Map<String, String> named = new HashMap<>();

    SessionLocks(SessionState session, Writes writes) {
        this.session = session;
        this.writes = writes;
    }

    void lockTables(Statement.LockTables statement, String database) {
        if (session.transaction().autoCommit()) {
            throw new SqlError(SqlState.NO_TRANSACTION, "LOCK TABLE needs a transaction, but auto-commit is on");
        }
        writes.lock(locksOf(statement, database), statement.nowait() ? WaitPolicy.NOWAIT : writes.policy());
    }

    /** Runs MySQL's LOCK TABLES or UNLOCK TABLES. Each commits the transaction, unless there is nothing to unlock. */
    void holdTables(Statement.HoldTables statement, String database) {
        List<Lock> locks = new ArrayList<>();
        statement.locks().forEach(each -> locks.addAll(locksOf(each, database)));
        if (!locks.isEmpty() || !writes.heldTables().isEmpty()) {
            try {
                session.transaction().commitImplicitly();
            } finally {
                writes.heldTables().release();
            }
        }
        if (!locks.isEmpty()) {
            writes.heldTables().hold(locks, writes.policy());
        }
    }

    /** As in MySQL, a BEGIN commits what was done under LOCK TABLES, and ends those locks. */
    void releaseTables() {
        holdTables(new Statement.HoldTables(List.of()), session.database());
    }

    long connectionId() {
        return idOf(writes.advisoryLocks().session());
    }

    private static long idOf(String lockSession) {
        return Math.max(1, lockSession.hashCode() & Integer.MAX_VALUE);
    }

    private List<Lock> locksOf(Statement.LockTables statement, String database) {
        List<Lock> locks = new ArrayList<>();
        for (QualifiedName name : statement.tables()) {
            TableSchema table = session.catalog().table(database, name);
            if (!table.isStored()) {
                throw new SqlError(
                        SqlState.WRONG_OBJECT_TYPE, "Cannot lock " + table.name() + ": it is derived from other data");
            }
            modes(statement.mode()).forEach(mode -> locks.add(Lock.onTable(table.name(), mode)));
            if (statement.mode() == Statement.TableLock.SHARE_UPDATE_EXCLUSIVE) {
                // This mode lets changes through, but not a second holder.
                locks.add(Lock.advisory(
                        table.name().database(), "table " + table.name().name(), true));
            }
        }
        return locks;
    }

    private static List<LockMode> modes(Statement.TableLock lock) {
        return switch (lock) {
            case ACCESS_SHARE, ROW_SHARE -> List.of(LockMode.INTENT_SHARED);
            case ROW_EXCLUSIVE, SHARE_UPDATE_EXCLUSIVE -> List.of(LockMode.INTENT_EXCLUSIVE);
            case SHARE -> List.of(LockMode.SHARED);
            case SHARE_ROW_EXCLUSIVE -> List.of(LockMode.SHARED, LockMode.INTENT_EXCLUSIVE);
            case EXCLUSIVE, ACCESS_EXCLUSIVE -> List.of(LockMode.EXCLUSIVE);
        };
    }

    Runnable undoFromHere() {
        return writes.advisoryLocks().undoFromHere();
    }

    @Override
    public boolean lock(String key, boolean exclusive, boolean untilTransactionEnds, boolean waits) {
        WaitPolicy policy = waits ? WaitPolicy.NEVER_TAKE_OVER : WaitPolicy.NOWAIT;
        try {
            if (untilTransactionEnds) {
                writes.lock(List.of(Lock.advisory(session.database(), key, exclusive)), policy);
            } else {
                writes.advisoryLocks().lock(session.database(), key, exclusive, policy);
            }
            return true;
        } catch (SqlError e) {
            if (waits || e.state() != SqlState.LOCK_NOT_AVAILABLE) {
                throw e;
            }
            return false;
        }
    }

    @Override
    public boolean unlock(String key, boolean exclusive) {
        return writes.advisoryLocks().unlock(session.database(), key, exclusive);
    }

    @Override
    public void unlockAll() {
        writes.advisoryLocks().unlockAll();
    }

    @Override
    public boolean lockNamed(String name, double seconds) {
        String database = databaseOf(name);
        Duration timeout = seconds < 0
                ? Duration.ZERO
                : Duration.ofMillis((long) Math.min(Math.ceil(seconds * 1000), Integer.MAX_VALUE));
        try {
            return writes.withLockTimeout(timeout, () -> {
                writes.advisoryLocks()
                        .lock(
                                database,
                                keyOf(name),
                                true,
                                seconds == 0 ? WaitPolicy.NOWAIT : WaitPolicy.NEVER_TAKE_OVER);
                named.put(name, database);
                return true;
            });
        } catch (SqlError e) {
            if (e.state() != SqlState.LOCK_NOT_AVAILABLE) {
                throw e;
            }
            return false;
        }
    }

    @Override
    public boolean unlockNamed(String name) {
        boolean held = writes.advisoryLocks().unlock(databaseOf(name), keyOf(name), true);
        if (!held || !Objects.equals(holderOf(name), connectionId())) {
            named.remove(name);
        }
        return held;
    }

    @Override
    public long unlockAllNamed() {
        long count = 0;
        for (String name : List.copyOf(named.keySet())) {
            while (unlockNamed(name)) {
                count++;
            }
        }
        return count;
    }

    @Override
    public @Nullable Long holderOf(String name) {
        String holder = writes.advisoryLocks().holder(databaseOf(name), keyOf(name));
        return holder == null ? null : idOf(holder);
    }

    private String databaseOf(String name) {
        return named.getOrDefault(name, session.database());
    }

    private static String keyOf(String name) {
        return "name " + name;
    }
}
