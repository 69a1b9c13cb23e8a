package org.rethinksql.internal.function;

import org.rethinksql.internal.error.SqlError;

/** A session's advisory locks, as functions see them. */
public interface AdvisoryLockAccess {
    /** For a statement outside any session. */
    AdvisoryLockAccess NONE = new AdvisoryLockAccess() {};

    /** Returns false if the lock is in use and {@code waits} is false. */
    default boolean lock(String key, boolean exclusive, boolean untilTransactionEnds, boolean waits) {
        throw SqlError.unsupported("An advisory lock without a connection");
    }

    /** Returns whether the lock was held. */
    default boolean unlock(String key, boolean exclusive) {
        return false;
    }

    default void unlockAll() {}
}
