package org.rethinksql.internal.memory;

import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/**
 * Counts the heap that all sessions hold, so that many statements at once do not run the process out of memory.
 *
 * <p>Work that can spill to disk, such as a sort, does so once the total passes half of the heap. Data that cannot
 * spill, such as a transaction's rows, is <em>pinned</em>. It counts towards that total, and is refused only when
 * pinned data alone would pass two thirds of the heap. So one session's sort never makes another's write fail.
 */
public final class MemoryBudget {
    /** The budget of this JVM. */
    public static final MemoryBudget PROCESS =
            new MemoryBudget(Runtime.getRuntime().maxMemory());

    private final long heap;
    private final Set<Grant> grants = new HashSet<>();
    private final ReferenceQueue<Reservation> abandoned = new ReferenceQueue<>();
    private long total;
    private long pinned;

    /** The bytes given to one reservation. They come back if its owner is garbage collected without releasing them. */
    static final class Grant extends PhantomReference<Reservation> {
        private final boolean pinned;
        private long bytes;

        private Grant(Reservation owner, boolean pinned, ReferenceQueue<Reservation> queue) {
            super(owner, queue);
            this.pinned = pinned;
        }
    }

    /** A budget for a heap of this many bytes. */
    public MemoryBudget(long heap) {
        this.heap = heap;
    }

    /** Memory for work that spills once it holds {@code limit} bytes, or once the budget is used up. */
    public Reservation spillable(long limit) {
        return spillable(limit, reservation -> {});
    }

    /** Also calls {@code onFirstGrant} if the reservation ever grows large enough to need releasing. */
    public Reservation spillable(long limit, Consumer<Reservation> onFirstGrant) {
        return new Reservation(this, limit, false, onFirstGrant);
    }

    /** Memory for data that cannot spill. Its owner must fail once the reservation is full. */
    public Reservation pinned() {
        return new Reservation(this, Long.MAX_VALUE, true, reservation -> {});
    }

    /** The error for a pinned reservation that is full. {@code advice} says what the user can do. */
    public SqlError exhausted(String advice) {
        return new SqlError(
                SqlState.LIMIT_EXCEEDED,
                "The open transactions and scrollable results of all connections may hold " + (pinnedLimit() >> 20)
                        + " MB (two thirds of the heap), and that is used up. " + advice);
    }

    /** The bytes that are reserved now. */
    public synchronized long reserved() {
        reclaimAbandoned();
        return total;
    }

    private long pinnedLimit() {
        return heap / 3 * 2;
    }

    Grant newGrant(Reservation owner, boolean isPinned) {
        return new Grant(owner, isPinned, abandoned);
    }

    /** Sets a grant's size, and tells whether there was room. There is always room to shrink. */
    synchronized boolean resize(Grant grant, long bytes) {
        reclaimAbandoned();
        long more = bytes - grant.bytes;
        if (more > 0 && (grant.pinned ? pinned + more > pinnedLimit() : total + more > heap / 2)) {
            return false;
        }
        grants.add(grant);
        count(grant, more);
        return true;
    }

    synchronized void release(Grant grant) {
        count(grant, -grant.bytes);
        grants.remove(grant);
    }

    private void count(Grant grant, long more) {
        grant.bytes += more;
        total += more;
        pinned += grant.pinned ? more : 0;
    }

    private void reclaimAbandoned() {
        for (Object grant = abandoned.poll(); grant != null; grant = abandoned.poll()) {
            release((Grant) grant);
        }
    }
}
