package org.rethinksql.internal.lock;

import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Locks in the form that the server sees, which knows nothing of modes. It grants all of a request or none.
 *
 * @param takes the tokens to hold
 * @param conflicts the tokens that no other session may hold
 */
record LockRequest(Set<String> takes, Set<String> conflicts) {
    LockRequest() {
        this(new LinkedHashSet<>(), new LinkedHashSet<>());
    }

    LockRequest add(String scope, LockMode mode) {
        takes.add(mode.token(scope));
        addConflicts(scope, mode);
        return this;
    }

    /** Adds a lock on a scope, or on each of its keys. */
    LockRequest add(Lock lock) {
        if (lock.keys == null) {
            return add(lock.scope, lock.mode);
        }
        add(lock.scope, lock.intent());
        addConflicts(lock.scope, lock.many());
        lock.keys().forEach(key -> {
            takes.add(lock.mode.token(lock.scope, key));
            conflicts.add(LockMode.EXCLUSIVE.token(lock.scope, key));
            if (lock.isExclusive()) {
                conflicts.add(LockMode.SHARED.token(lock.scope, key));
            }
        });
        return this;
    }

    private void addConflicts(String scope, LockMode mode) {
        mode.conflicts().forEach(other -> conflicts.add(other.token(scope)));
    }
}
