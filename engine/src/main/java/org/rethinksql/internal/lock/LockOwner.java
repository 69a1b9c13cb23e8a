package org.rethinksql.internal.lock;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.log.ConnectionLog;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Lists;

/**
 * The locks of one transaction, one statement under auto-commit, or one session. They last until it is closed.
 *
 * <p>Another client can take them away, after a long wait or when the lease lapses. So holding them proves nothing
 * by itself: a write must go through {@link #whileHeld}.
 */
public final class LockOwner implements AutoCloseable {
    /** The most keys of one scope that are locked one by one. */
    public static final int MOST_KEYS = 1000;

    /** After this many rounds of giving way to the holders of single keys, a lock on many keys keeps its place. */
    private static final int ROUNDS_OF_GIVING_WAY = 3;

    /** These errors may be about the lock table. Asking in the usual way tells. */
    private static final Set<SqlState> NOTHING_WRITTEN =
            Set.of(SqlState.UNKNOWN_TABLE, SqlState.PERMISSION_DENIED, SqlState.UNAVAILABLE);

    /** What to do where the database has no lock table, or the account may not write it. */
    public enum Need {
        /** Goes on without locks, since nobody can hold one in a table that does not exist. */
        OPTIONAL,
        /** Creates the table, and goes on without locks if the account may not. */
        WANTED,
        /** Creates the table, and fails if the account may not. */
        REQUIRED
    }

    /** What a call did. Rows that were read before it may be stale, unless it did nothing. */
    public enum Grant {
        NOTHING_NEW,
        AT_ONCE,
        AFTER_WAITING;

        Grant and(Grant other) {
            return compareTo(other) > 0 ? this : other;
        }
    }

    private final LockManager manager;
    private final String id;
    private final Map<String, HeldLocks> held = new ConcurrentHashMap<>();
    private boolean brief;
    private @Nullable Lease lease;
    private @Nullable SqlError lost;

    LockOwner(LockManager manager, String id, boolean brief) {
        this.manager = manager;
        this.id = id;
        this.brief = brief;
    }

    public String id() {
        return id;
    }

    /** Takes these locks, and waits for them as the policy says. */
    public Grant lock(List<Lock> locks, WaitPolicy policy, Need need) {
        throwIfLost();
        Map<String, List<Lock>> byDatabase = new TreeMap<>();
        for (Lock lock : locks) {
            if (lock.isStored()) {
                byDatabase
                        .computeIfAbsent(lock.database, name -> new ArrayList<>())
                        .add(lock);
            }
        }
        Grant grant = Grant.NOTHING_NEW;
        for (Map.Entry<String, List<Lock>> each : byDatabase.entrySet()) {
            grant = grant.and(
                    manager.withTable(each.getKey(), need, () -> lockIn(each.getKey(), each.getValue(), policy)));
        }
        return grant;
    }

    /**
     * Takes a lock and makes a write in one query, and returns the write's result. It returns null, with nothing taken or written,
     * unless this is the owner's first lock and the lock table is in plain working order, with nobody in the way or waiting.
     */
    public @Nullable Object writeIfFree(Lock lock, Term write) {
        throwIfLost();
        String database = lock.database;
        if (!held.isEmpty() || !manager.hasLockedIn(database)) {
            return null;
        }
        LockRequest request = new LockRequest().add(lock);
        try {
            Object result = manager.table(database).writeIfFree(applicant(database), request, write);
            if (result != null) {
                enter(database).add(request.takes());
            }
            return result;
        } catch (SqlError e) {
            quietly(() -> manager.table(database).release(id));
            if (!NOTHING_WRITTEN.contains(e.state())) {
                throw e;
            }
            manager.forget(database);
            return null;
        }
    }

    /** Runs work whose waits for locks have this limit, in place of the session's. */
    public <T> T waitingAtMost(Duration timeout, Supplier<T> work) {
        return manager.waitingAtMost(timeout, work);
    }

    /** Waits until no lock on the whole scope, or on many of its keys, is in the way of this one. It takes none of its keys. */
    public Grant awaitScope(Lock lock, WaitPolicy policy) {
        LockRequest request = new LockRequest().add(lock.withKeys(LongStream.empty()));
        return acquire(lock.database, request, policy, List.of(lock)).grant();
    }

    private Grant lockIn(String database, List<Lock> locks, WaitPolicy policy) {
        HeldLocks mine = held.getOrDefault(database, new HeldLocks());
        LockRequest request = new LockRequest();
        List<Lock> many = new ArrayList<>();
        List<Lock> missing = Lists.filter(Lists.map(locks, mine::missing), Objects::nonNull);
        for (Lock lock : missing) {
            if (lock.keys == null || lock.keys.length + mine.count(lock.scope) <= MOST_KEYS) {
                request.add(lock);
            } else if (lock.overflow == Lock.Overflow.MERGE) {
                many.add(lock);
            } else {
                request.add(lock.scope, lock.overflow == Lock.Overflow.SKIP ? lock.intent() : lock.mode);
            }
        }
        Grant grant = mine.tokens().containsAll(request.takes())
                ? Grant.NOTHING_NEW
                : acquire(database, request, policy, missing).grant();
        for (Lock lock : many) {
            grant = grant.and(lockMany(lock, policy));
        }
        return grant;
    }

    /** Stops others from locking keys of the scope, and then waits for those that already hold one of ours. */
    private Grant lockMany(Lock lock, WaitPolicy policy) {
        Grant grant = Grant.AT_ONCE;
        for (int round = 1; ; round++) {
            Position before = position();
            LockRequest request =
                    new LockRequest().add(lock.scope, lock.intent()).add(lock.scope, lock.many());
            Granted granted = acquire(lock.database, request, policy, List.of(lock));
            Lock taken = lock.withKeys(lock.keysTakenBy(granted.state().heldApartFrom(manager.session())));
            if (taken.keys().findAny().isEmpty()) {
                Objects.requireNonNull(held.get(lock.database)).cover(lock);
                return grant.and(granted.grant());
            } else if (round < ROUNDS_OF_GIVING_WAY) {
                // Those holders may need more keys before they can finish.
                releaseTo(before);
            }
            acquire(lock.database, new LockRequest().add(taken), policy, List.of(lock));
            grant = Grant.AFTER_WAITING;
        }
    }

    private record Granted(Grant grant, LockTable.State state) {}

    private Granted acquire(String database, LockRequest request, WaitPolicy policy, List<Lock> subjects) {
        LockTable table = manager.table(database);
        LockWait wait = new LockWait(manager, this, database, policy, subjects.get(0) + " in database " + database);
        boolean waits = policy != WaitPolicy.NOWAIT;
        for (Grant grant = Grant.AT_ONCE; ; grant = Grant.AFTER_WAITING) {
            LockTable.State state = table.request(applicant(database), request, waits, wait.jumpsQueue());
            LockEntry own = entryIn(state);
            if (!waits && !own.held().containsAll(request.takes())) {
                own = own.waitingFor(request, state.now());
            }
            HeldLocks mine = enter(database);
            if (own.waiting() == null) {
                mine.add(request.takes());
                manager.clearLapsed(database, state, null);
                return new Granted(grant, state);
            }
            try {
                if (!manager.clearLapsed(database, state, own)) {
                    wait.pause(state, own);
                }
            } catch (SqlError e) {
                if (e.state() == SqlState.DEADLOCK) {
                    lose(e);
                } else if (waits) {
                    quietly(() -> table.keep(id, mine.tokens()));
                }
                throw e;
            }
        }
    }

    LockTable.Applicant applicant(String database) {
        return new LockTable.Applicant(id, manager.session(), brief, held.containsKey(database));
    }

    /** Notes that this owner has an entry in a database. */
    HeldLocks enter(String database) {
        if (lease == null) {
            lease = new Lease(() ->
                    held.keySet().forEach(each -> manager.backgroundTable(each).renew(id, Map.of(), false)));
            manager.opened(this);
        }
        manager.noteLockIn(database);
        return held.computeIfAbsent(database, name -> new HeldLocks());
    }

    private LockEntry entryIn(LockTable.State state) {
        LockEntry own = state.entryOf(id);
        if (own == null) {
            throw lose(new SqlError(
                    SqlState.LOCKS_LOST,
                    "Another client has taken over this transaction's locks, because it had waited "
                            + LockWait.TAKEOVER.toSeconds() + " seconds or this client had stalled"));
        }
        return own;
    }

    private SqlError lose(SqlError reason) {
        close();
        lost = reason;
        return reason;
    }

    /** A transaction that has lost its locks can only be rolled back. */
    public void throwIfLost() {
        if (lost != null) {
            throw new SqlError(lost.state(), "The transaction must be rolled back and tried again. " + lost.reason());
        }
    }

    /** The databases in which this owner has an entry. */
    public Set<String> databases() {
        return held.keySet();
    }

    /** Fails if another client has taken the locks. From here on, none can while the lease lasts. */
    public void beginCommit() {
        throwIfLost();
        if (!brief) {
            brief = true;
            held.forEach((database, mine) ->
                    mine.retain(entryIn(manager.table(database).renew(id, Map.of("brief", Reql.TRUE), false))
                            .held()));
        }
    }

    /** Does what {@link #beginCommit} does. From here on, whoever finds the lease lapsed must finish or abort this commit before the locks are free. */
    public void announce(CommitId commit) {
        throwIfLost();
        brief = true;
        Map<String, Term> fields = Map.of("brief", Reql.TRUE, "commit", LockTable.datum(commit));
        // After a server's crash, only the entries lead from another database to the record.
        boolean durable = held.size() > 1;
        // The record's own database is first. An adopter that finds no entry there takes the owner for gone.
        held.keySet().stream()
                .sorted(Comparator.comparing((String database) -> !database.equals(commit.database()))
                        .thenComparing(Comparator.naturalOrder()))
                .forEach(database -> entryIn(manager.table(database).renew(id, fields, durable)));
    }

    /** Makes a write fail with {@link SqlState#LOCKS_LOST} unless the locks in this database are still held. */
    public Term whileHeld(String database, Term write) {
        return held.containsKey(database) ? LockTable.whileHeld(database, id, write) : write;
    }

    /** How many locks were held in each database at some moment. */
    public record Position(Map<String, Integer> counts) {}

    public Position position() {
        Map<String, Integer> counts = new HashMap<>();
        held.forEach((database, mine) -> counts.put(database, mine.tokens().size()));
        return new Position(counts);
    }

    /** Gives up the locks that were taken after a moment. */
    public void releaseTo(Position position) {
        held.forEach((database, mine) -> {
            if (mine.keepFirst(position.counts().getOrDefault(database, 0))) {
                quietly(() -> manager.table(database).keep(id, mine.tokens()));
            }
        });
    }

    /** Leaves the locks in place with a lapsed lease, so that the next writer finishes the commit. */
    public void abandon() {
        end(database -> manager.backgroundTable(database).renew(id, Map.of("expires", Reql.expr(0)), false));
        lost = new SqlError(SqlState.LOCKS_LOST, "Its commit was interrupted");
    }

    @Override
    public void close() {
        end(database -> manager.table(database).release(id));
    }

    private void end(Consumer<String> ending) {
        if (lease != null) {
            lease.close();
            lease = null;
            manager.closed(this);
        }
        held.keySet().forEach(database -> quietly(() -> ending.accept(database)));
        held.clear();
    }

    /** If locks cannot be given up, they lapse. */
    private void quietly(Runnable giveUp) {
        try {
            giveUp.run();
        } catch (SqlError e) {
            manager.log().debug(ConnectionLog.Topic.COMMIT, () -> "locks were not given up: " + e.state());
        }
    }

    /** Whether all of these are held. */
    public boolean holds(List<Lock> locks) {
        return locks.stream()
                .allMatch(lock -> !lock.isStored()
                        || (held.containsKey(lock.database)
                                && held.get(lock.database).missing(lock) == null));
    }

    /** Whether all of these are held, and none through a lock on many keys, which a waiter can take away by itself. */
    public boolean holdsEach(List<Lock> locks) {
        return holds(locks)
                && held.values().stream()
                        .flatMap(mine -> mine.tokens().stream())
                        .noneMatch(LockMode::isMany);
    }

    /** Whether this owner holds locks in a database, and so may write its {@code _rethinksql} table. */
    public boolean holdsLocksIn(String database) {
        return held.containsKey(database);
    }

    /** Fails unless the locks have been held all along. */
    public void confirm() {
        throwIfLost();
        held.keySet().forEach(database -> entryIn(manager.table(database).renew(id, Map.of(), false)));
    }

    /** See {@link LockManager#lockedRows}. */
    public LongPredicate lockedRows(TableName table, boolean exclusive) {
        return manager.lockedRows(table, exclusive);
    }
}
