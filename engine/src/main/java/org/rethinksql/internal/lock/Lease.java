package org.rethinksql.internal.lock;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.wire.Timers;

/** Renews an owner's lease in the background, until it is closed. */
final class Lease implements AutoCloseable {
    private static final Duration INTERVAL = Duration.ofMillis((long) (LockTable.LEASE_SECONDS * 1000 / 4));

    /** A renewal waits for the server, so it cannot run on the timers' one thread. Idle threads soon exit. */
    private static final Executor RENEWALS =
            new ThreadPoolExecutor(0, Integer.MAX_VALUE, 2, TimeUnit.SECONDS, new SynchronousQueue<>(), task -> {
                Thread thread = new Thread(task, "rethinksql-leases");
                thread.setDaemon(true);
                return thread;
            });

    private final Runnable renewal;
    private @Nullable Future<?> next;
    private boolean closed;

    Lease(Runnable renewal) {
        this.renewal = renewal;
        schedule();
    }

    private synchronized void schedule() {
        if (!closed) {
            next = Timers.after(INTERVAL, () -> RENEWALS.execute(this::renew));
        }
    }

    private void renew() {
        try {
            renewal.run();
        } catch (SqlError e) {
            // The owner learns of a lapsed lease at its next request or write.
            if (e.state() == SqlState.CONNECTION_CLOSED || e.state() == SqlState.CONNECTION_FAILURE) {
                close();
            }
        }
        schedule();
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (next != null) {
            next.cancel(false);
        }
    }
}
