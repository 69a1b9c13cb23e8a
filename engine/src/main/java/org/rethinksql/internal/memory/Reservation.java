package org.rethinksql.internal.memory;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One operator's or one transaction's share of the {@link MemoryBudget}. One thread uses it at a time. */
public final class Reservation {
    /**
     * The budget is asked for this much at a time. The first step is free, so that a small statement takes no lock,
     * and any statement can make progress when the budget is used up.
     */
    private static final long STEP = 128 << 10;

    private final MemoryBudget budget;
    private final long limit;
    private final boolean pinned;
    private @Nullable Consumer<Reservation> onFirstGrant;
    private MemoryBudget.@Nullable Grant grant;
    private long used;
    private long granted = STEP;
    private boolean full;

    Reservation(MemoryBudget budget, long limit, boolean pinned, Consumer<Reservation> onFirstGrant) {
        this.budget = budget;
        this.limit = limit;
        this.pinned = pinned;
        this.onFirstGrant = onFirstGrant;
    }

    /** Records bytes that the owner now holds. */
    public void add(long bytes) {
        used += bytes;
        full = full || used > limit || (used > granted && !resizeGrant());
    }

    /** Records all that the owner holds, after it has dropped some. */
    public void set(long bytes) {
        used = bytes;
        boolean fits = (used <= granted && used > granted - 2 * STEP) || resizeGrant();
        full = !fits || used > limit;
    }

    /**
     * Whether the owner must stop adding. This stays true until {@link #set} or {@link #release}, even if other
     * sessions free memory, so an operator that has begun to spill never puts later rows in memory.
     */
    public boolean isFull() {
        return full;
    }

    /** Gives everything back. The reservation can then be used again. */
    public void release() {
        if (grant != null) {
            budget.release(grant);
            grant = null;
        }
        used = 0;
        granted = STEP;
        full = false;
    }

    private boolean resizeGrant() {
        MemoryBudget.Grant current = grant == null ? budget.newGrant(this, pinned) : grant;
        grant = current;
        if (onFirstGrant != null) {
            onFirstGrant.accept(this);
            onFirstGrant = null;
        }
        long wanted = (used / STEP + 1) * STEP;
        boolean fits = budget.resize(current, wanted - STEP);
        granted = fits ? wanted : granted;
        return fits;
    }
}
