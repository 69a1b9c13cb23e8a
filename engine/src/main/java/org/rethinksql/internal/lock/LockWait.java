package org.rethinksql.internal.lock;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Lists;

/** One request's time in the queue, from when it is first made until it is granted or fails. */
final class LockWait {
    /** How long one open transaction may block a waiter before its locks are taken over. */
    static final Duration TAKEOVER = Duration.ofSeconds(10);

    /** How often a waiter looks for lapsed leases and deadlocks. A free lock wakes it at once. */
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(1);

    private final LockManager manager;
    private final LockOwner owner;
    private final String database;
    private final WaitPolicy policy;
    private final String subject;
    private final Duration timeout;
    private final long start = System.nanoTime();

    /** When each holder that is now in the way was first seen to be. */
    private final Map<String, Long> blockedSince = new HashMap<>();

    private boolean jumpsQueue;

    LockWait(LockManager manager, LockOwner owner, String database, WaitPolicy policy, String subject) {
        this.manager = manager;
        this.owner = owner;
        this.database = database;
        this.policy = policy;
        this.subject = subject;
        this.timeout = manager.lockTimeout();
        this.jumpsQueue = policy == WaitPolicy.OPTIMISTIC;
    }

    boolean jumpsQueue() {
        return jumpsQueue;
    }

    /** Returns when the request is worth making again, and throws if it must not be. */
    void pause(LockTable.State state, LockEntry own) {
        manager.checkCancelled();
        List<LockEntry> holders = Lists.filter(state.entries(), entry -> entry.blocks(own));
        if (policy == WaitPolicy.NOWAIT) {
            throw new SqlError(SqlState.LOCK_NOT_AVAILABLE, "Another transaction holds the lock on " + subject);
        } else if (policy == WaitPolicy.OPTIMISTIC && !holders.stream().allMatch(LockEntry::brief)) {
            throw new SqlError(
                    SqlState.SERIALIZATION_FAILURE,
                    "Another transaction holds the lock on " + subject + ", and locking=optimistic does not wait");
        } else if (!timeout.isZero() && hasPassed(timeout, start)) {
            throw new SqlError(
                    SqlState.LOCK_NOT_AVAILABLE,
                    "Gave up on the lock on " + subject + " after the lock timeout of " + timeout.toMillis() + " ms");
        }
        WaitGraph graph = new WaitGraph(Lists.concat(List.of(state.entries()), manager.entriesApartFrom(database)));
        if (graph.isVictim(own)) {
            throw new SqlError(
                    SqlState.DEADLOCK,
                    "Deadlock: this transaction waited for the lock on " + subject + ", whose holder waits for it");
        } else if (!jumpsQueue && graph.isStuckInQueue(own)) {
            jumpsQueue = true;
        } else if (!takeOver(holders, own)) {
            long since = System.nanoTime();
            manager.table(database)
                    .awaitTurn(
                            owner.applicant(database),
                            jumpsQueue,
                            () -> hasPassed(CHECK_INTERVAL, since)
                                    || (!timeout.isZero() && hasPassed(timeout, start))
                                    || manager.isCancelled());
            if (Thread.currentThread().isInterrupted()) {
                throw new SqlError(SqlState.CANCELLED, "Interrupted while waiting for the lock on " + subject);
            }
        }
    }

    /** Without this, a program with two open transactions on one thread would wait for ever. */
    private boolean takeOver(List<LockEntry> holders, LockEntry own) {
        blockedSince.keySet().retainAll(Lists.map(holders, LockEntry::owner));
        boolean any = false;
        for (LockEntry holder : holders) {
            long since = blockedSince.computeIfAbsent(holder.owner(), id -> System.nanoTime());
            if (policy == WaitPolicy.WAIT && timeout.isZero() && !holder.brief() && hasPassed(TAKEOVER, since)) {
                List<String> blocking = Lists.filter(
                        Objects.requireNonNull(own.waiting()).request().conflicts(), holder.held()::contains);
                // A lock that stands for many keys may not include ours. Its holder locks them again when it commits.
                manager.table(database)
                        .takeOver(holder.owner(), blocking.stream().allMatch(LockMode::isMany) ? blocking : List.of());
                any = true;
            }
        }
        return any;
    }

    private static boolean hasPassed(Duration duration, long since) {
        return System.nanoTime() - since >= duration.toNanos();
    }
}
