package org.rethinksql.internal.write;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lock.Lock;
import org.rethinksql.internal.lock.LockManager;
import org.rethinksql.internal.lock.LockOwner;
import org.rethinksql.internal.lock.WaitPolicy;

/** The locks of MySQL's LOCK TABLES, which outlast transactions. */
public final class HeldTables {
    private final LockManager manager;
    private @Nullable LockOwner owner;

    HeldTables(LockManager manager) {
        this.manager = manager;
    }

    /** Takes these locks in place of any earlier ones. */
    public void hold(List<Lock> locks, WaitPolicy policy) {
        release();
        owner = manager.newOwner();
        try {
            owner.lock(locks, policy, LockOwner.Need.REQUIRED);
        } catch (RuntimeException e) {
            release();
            throw e;
        }
    }

    public boolean isEmpty() {
        return owner == null;
    }

    /** Fails, once, if a waiter has taken the locks over. */
    void requireKept() {
        try {
            if (owner != null) {
                owner.confirm();
            }
        } catch (SqlError e) {
            if (e.state() == SqlState.LOCKS_LOST) {
                release();
            }
            throw e;
        }
    }

    public void release() {
        LockOwner held = owner;
        owner = null;
        if (held != null) {
            held.close();
        }
    }
}
