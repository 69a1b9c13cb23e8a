package org.rethinksql.internal.lock;

/** What a request does when another session holds the lock. */
public enum WaitPolicy {
    /** Waits, and in the end takes the lock from an open transaction, unless the session has a lock timeout. */
    WAIT,
    /** Waits, and never takes the lock over. */
    NEVER_TAKE_OVER,
    /** Fails at once. */
    NOWAIT,
    /** Waits only for a statement or a commit that is running. It fails beside an open transaction. */
    OPTIMISTIC
}
