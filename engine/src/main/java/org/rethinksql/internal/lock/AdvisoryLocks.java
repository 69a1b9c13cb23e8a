package org.rethinksql.internal.lock;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** A session's advisory locks that outlast transactions. As in PostgreSQL, each must be given up as often as it was taken. */
public final class AdvisoryLocks {
    private static final int MOST_LOCKS = 1000;

    private final LockManager manager;
    private final Map<Key, Held> held = new HashMap<>();

    private record Key(String database, String name, boolean exclusive) {}

    /** Each lock has an owner of its own, so that a deadlock over one costs none of the others. */
    private record Held(LockOwner owner, long count) {}

    public AdvisoryLocks(LockManager manager) {
        this.manager = manager;
    }

    public void lock(String database, String name, boolean exclusive, WaitPolicy policy) {
        Key key = new Key(database, name, exclusive);
        Held known = held.get(key);
        if (known != null) {
            held.put(key, new Held(known.owner(), known.count() + 1));
            return;
        } else if (held.size() >= MOST_LOCKS) {
            throw new SqlError(
                    SqlState.LIMIT_EXCEEDED, "A connection can hold at most " + MOST_LOCKS + " advisory locks");
        }
        LockOwner owner = manager.newOwner();
        try {
            owner.lock(List.of(Lock.advisory(database, name, exclusive)), policy, LockOwner.Need.REQUIRED);
            held.put(key, new Held(owner, 1));
        } catch (RuntimeException e) {
            owner.close();
            throw e;
        }
    }

    /** Returns false if the lock was not held. Fails if its lease had lapsed, since others may then have held it too. */
    public boolean unlock(String database, String name, boolean exclusive) {
        Key key = new Key(database, name, exclusive);
        Held known = held.remove(key);
        if (known != null && known.count() > 1) {
            held.put(key, new Held(known.owner(), known.count() - 1));
        } else if (known != null) {
            try (LockOwner owner = known.owner()) {
                owner.confirm();
            }
        }
        return known != null;
    }

    /** The session that holds an exclusive lock, which may be this one, or null if it is free. */
    public @Nullable String holder(String database, String name) {
        return manager.holder(Lock.advisory(database, name, true));
    }

    /** The name by which {@link #holder} knows this session. */
    public String session() {
        return manager.session();
    }

    /** Gives an action that gives up what is taken from now on. A statement that runs again must not count a lock twice. */
    public Runnable undoFromHere() {
        Map<Key, Held> before = Map.copyOf(held);
        return () -> Map.copyOf(held).forEach((key, now) -> {
            Held earlier = before.get(key);
            if (earlier == null) {
                held.remove(key);
                now.owner().close();
            } else {
                held.put(key, new Held(now.owner(), Math.min(now.count(), earlier.count())));
            }
        });
    }

    public void unlockAll() {
        held.values().forEach(each -> each.owner().close());
        held.clear();
    }
}
