package org.rethinksql.internal.run;

import java.util.ArrayList;
import java.util.List;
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

    SessionLocks(SessionState session, Writes writes) {
        this.session = session;
        this.writes = writes;
    }

    void lockTables(Statement.LockTables statement, String database) {
        if (session.transaction().autoCommit()) {
            throw new SqlError(SqlState.NO_TRANSACTION, "LOCK TABLE needs a transaction, but auto-commit is on");
        }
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
        writes.lock(locks, statement.nowait() ? WaitPolicy.NOWAIT : writes.policy());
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
}
