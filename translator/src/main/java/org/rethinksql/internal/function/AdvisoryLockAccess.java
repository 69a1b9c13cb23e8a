package org.rethinksql.internal.function;

import org.jspecify.annotations.Nullable;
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

    /** MySQL's GET_LOCK. It waits for so many seconds, or for ever if they are negative, and returns whether it took the lock. */
    default boolean lockNamed(String name, double seconds) {
        throw SqlError.unsupported("A named lock without a connection");
    }

    /** Gives up a named lock once, and returns whether it was held. */
    default boolean unlockNamed(String name) {
        return false;
    }

    /** Gives up every named lock, and returns how many times they were held. */
    default long unlockAllNamed() {
        return 0;
    }

    /** The CONNECTION_ID of a named lock's holder, or null if it is free. */
    default @Nullable Long holderOf(String name) {
        throw SqlError.unsupported("A named lock without a connection");
    }
}
