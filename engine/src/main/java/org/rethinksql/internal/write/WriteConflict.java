package org.rethinksql.internal.write;

/** A write has let go of all it held, in favour of another client's. It may well succeed on the next attempt. */
final class WriteConflict extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient Runnable wait;
    private final boolean leaseRanOut;

    private WriteConflict(Runnable wait, boolean leaseRanOut) {
        super("another client was writing", null, false, false);
        this.wait = wait;
        this.leaseRanOut = leaseRanOut;
    }

    static WriteConflict to(Runnable wait) {
        return new WriteConflict(wait, false);
    }

    /** A row was changed or marked. */
    static WriteConflict toRow() {
        return to(() -> {});
    }

    /** Another client took this one for dead. */
    static WriteConflict afterLease() {
        return new WriteConflict(() -> {}, true);
    }

    void await() {
        wait.run();
    }

    boolean leaseRanOut() {
        return leaseRanOut;
    }
}
