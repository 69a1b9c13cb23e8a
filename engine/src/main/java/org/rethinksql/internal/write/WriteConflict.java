package org.rethinksql.internal.write;

/**
 * Another commit holds a row or a claim that this write needs. Nothing was written, so the caller may retry the same
 * changes after {@link #await}.
 */
final class WriteConflict extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient Runnable wait;
    private final boolean leaseExpired;

    private WriteConflict(Runnable wait, boolean leaseExpired) {
        super("another client was writing", null, false, false);
        this.wait = wait;
        this.leaseExpired = leaseExpired;
    }

    static WriteConflict waitingFor(Runnable wait) {
        return new WriteConflict(wait, false);
    }

    /** Another client has changed or marked a row since it was read. */
    static WriteConflict onRow() {
        return waitingFor(() -> {});
    }

    /** This commit's lease expired, and another client aborted it. */
    static WriteConflict expiredLease() {
        return new WriteConflict(() -> {}, true);
    }

    void await() {
        wait.run();
    }

    boolean leaseExpired() {
        return leaseExpired;
    }
}
