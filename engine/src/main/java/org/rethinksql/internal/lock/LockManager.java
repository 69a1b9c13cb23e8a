package org.rethinksql.internal.lock;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.log.ConnectionLog;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.wire.ReqlClient;

/** One session's way to the locks. It makes their owners, and clears away what dead clients have left. */
public final class LockManager implements AutoCloseable {
    /** How long an account that was refused the lock table goes without asking again. */
    private static final Duration REFUSAL_LIFETIME = Duration.ofSeconds(60);

    private static final Duration RENEWAL_WAIT = Duration.ofMillis(500);

    private final ReqlClient client;
    private final Hooks hooks;
    private final String session = UUID.randomUUID().toString();
    private final Set<LockOwner> open = new LinkedHashSet<>();
    private final Map<String, Long> refusedAt = new HashMap<>();
    private final Set<String> lockedIn = new HashSet<>();
    private long owners;
    private @Nullable Duration timeoutOfCall;

    /** What the locks need from the rest of the session. */
    public interface Hooks {
        /** Throws if the running statement has been cancelled. */
        void checkCancelled();

        /** The longest wait for a lock, or zero if waiters take locks over instead. */
        Duration lockTimeout();

        void ensureSystemTable(String database);

        /** Finishes or aborts a commit whose owner is dead. Returns false if it has a live one. */
        boolean finish(CommitId commit);
    }

    public LockManager(ReqlClient client, Hooks hooks) {
        this.client = client;
        this.hooks = hooks;
    }

    /** An owner for a transaction, which may stay open for long. It costs nothing until it takes a lock. */
    public LockOwner newOwner() {
        return new LockOwner(this, session + "/" + ++owners, false);
    }

    /** An owner for one statement. */
    public LockOwner newBriefOwner() {
        return new LockOwner(this, session + "/" + ++owners, true);
    }

    /** Takes over the locks of a commit in its own database. Returns null if it has a live owner. */
    public @Nullable LockOwner adopt(CommitId commit) {
        LockOwner adopter = newBriefOwner();
        if (table(commit.database())
                        .adopt(adopter.applicant(commit.database()), commit)
                        .entryOf(adopter.id())
                == null) {
            return null;
        }
        adopter.enter(commit.database());
        return adopter;
    }

    /** The end of the lease of a commit's owner, or 0 if it has none. */
    public double leaseEnd(CommitId commit) {
        return table(commit.database()).read().entries().stream()
                .filter(entry -> commit.equals(entry.commit()))
                .mapToDouble(LockEntry::expires)
                .max()
                .orElse(0);
    }

    /** Tells which keys of a table a request would now have to wait for. */
    LongPredicate lockedRows(TableName table, boolean exclusive) {
        Set<String> held = new HashSet<>();
        if (!table.isTemporary()) {
            withTable(table.database(), LockOwner.Need.OPTIONAL, () -> {
                LockTable.State state = table(table.database()).read();
                if (clearLapsed(table.database(), state, null)) {
                    state = table(table.database()).read();
                }
                state.heldApartFrom(session).forEach(held::add);
                state.queuedAheadOf(session).forEach(held::add);
                return LockOwner.Grant.NOTHING_NEW;
            });
        }
        // A lock on the whole table is waited for, as in PostgreSQL.
        return key -> held.contains(LockMode.EXCLUSIVE.token(table.name(), key))
                || (exclusive && held.contains(LockMode.SHARED.token(table.name(), key)));
    }

    /** The live session that holds a lock on a whole scope, or null. */
    @Nullable
    String holder(Lock lock) {
        LockTable.State state;
        try {
            state = table(lock.database).read();
        } catch (SqlError e) {
            if (e.state() != SqlState.UNKNOWN_TABLE) {
                throw e;
            }
            return null;
        }
        return state.entries().stream()
                .filter(entry -> entry.held().contains(lock.mode.token(lock.scope))
                        && !state.lapsed().contains(entry))
                .map(LockEntry::session)
                .findAny()
                .orElse(null);
    }

    /** Runs work on a database's lock table, or does without as the need allows. */
    LockOwner.Grant withTable(String database, LockOwner.Need need, Supplier<LockOwner.Grant> work) {
        Long refused = refusedAt.get(database);
        if (need != LockOwner.Need.REQUIRED
                && refused != null
                && System.nanoTime() - refused < REFUSAL_LIFETIME.toNanos()) {
            return LockOwner.Grant.NOTHING_NEW;
        }
        try {
            try {
                return work.get();
            } catch (SqlError e) {
                if (e.state() != SqlState.UNKNOWN_TABLE) {
                    throw e;
                } else if (need == LockOwner.Need.OPTIONAL) {
                    return LockOwner.Grant.NOTHING_NEW;
                }
                hooks.ensureSystemTable(database);
                return work.get();
            }
        } catch (SqlError e) {
            if (e.state() != SqlState.PERMISSION_DENIED || need == LockOwner.Need.REQUIRED) {
                throw e;
            }
            refusedAt.put(database, System.nanoTime());
            return LockOwner.Grant.NOTHING_NEW;
        }
    }

    /**
     * Frees the locks of dead clients, after finishing their commits, and returns whether there were any. A commit that
     * cannot be finished is an error only if it blocks the waiter.
     */
    boolean clearLapsed(String database, LockTable.State state, @Nullable LockEntry waiter) {
        boolean cleared = false;
        // An owner that abandons its commit sets its lease to 0, and will not renew it.
        if (state.lapsed().stream().anyMatch(entry -> entry.expires() > 0)) {
            // After a stall of the server every lease has lapsed, and the renewals of live clients are about to arrive.
            LockSupport.parkNanos(RENEWAL_WAIT.toNanos());
        }
        for (LockEntry entry : state.lapsed()) {
            try {
                if (entry.commit() == null || hooks.finish(entry.commit())) {
                    table(database).removeLapsed(entry);
                    cleared = true;
                }
            } catch (SqlError e) {
                if (e.state() == SqlState.CONNECTION_CLOSED || e.state() == SqlState.CONNECTION_FAILURE) {
                    throw e;
                } else if (waiter != null && entry.blocks(waiter)) {
                    throw new SqlError(
                            SqlState.UNAVAILABLE,
                            "The rows belong to a dead client's commit, which cannot be finished: " + e.reason(),
                            e);
                }
                log().debug(ConnectionLog.Topic.COMMIT, () -> "a dead commit was not finished: " + e.state());
            }
        }
        return cleared;
    }

    /** The entries of the other databases in which this session holds locks, since a deadlock can pass through them. */
    List<List<LockEntry>> entriesApartFrom(String database) {
        return open.stream()
                .flatMap(owner -> owner.databases().stream())
                .filter(other -> !other.equals(database))
                .distinct()
                .map(other -> table(other).read().entries())
                .toList();
    }

    LockTable table(String database) {
        return new LockTable(client, database, hooks::checkCancelled);
    }

    /** For work that goes on although the statement is cancelled. */
    LockTable backgroundTable(String database) {
        return new LockTable(client, database, () -> {});
    }

    /** Whether this session has used a database's lock table, so that it can expect to do so again. */
    boolean hasLockedIn(String database) {
        return lockedIn.contains(database);
    }

    void noteLockIn(String database) {
        lockedIn.add(database);
    }

    void forget(String database) {
        lockedIn.remove(database);
    }

    void opened(LockOwner owner) {
        open.add(owner);
    }

    void closed(LockOwner owner) {
        open.remove(owner);
    }

    String session() {
        return session;
    }

    Duration lockTimeout() {
        return timeoutOfCall == null ? hooks.lockTimeout() : timeoutOfCall;
    }

    /** Runs work whose waits for locks have this timeout, in place of the session's. */
    public <T> T waitingAtMost(Duration timeout, Supplier<T> work) {
        Duration before = timeoutOfCall;
        timeoutOfCall = timeout;
        try {
            return work.get();
        } finally {
            timeoutOfCall = before;
        }
    }

    void checkCancelled() {
        hooks.checkCancelled();
    }

    boolean isCancelled() {
        try {
            hooks.checkCancelled();
            return false;
        } catch (SqlError cancelled) {
            return true;
        }
    }

    ConnectionLog log() {
        return client.log();
    }

    /** Gives up all of the session's locks. */
    @Override
    public void close() {
        List.copyOf(open).forEach(LockOwner::close);
    }
}
