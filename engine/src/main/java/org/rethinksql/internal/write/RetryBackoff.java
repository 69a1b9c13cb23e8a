package org.rethinksql.internal.write;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.log.ConnectionLog;

/** Sleeps between retries of a conflicting write, with exponential back-off, and gives up after 30 seconds. */
final class RetryBackoff {
    private static final int SECONDS = 30;
    private static final long LONGEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(64);

    private final Runnable checkCancelled;
    private final ConnectionLog log;
    private final long started = System.nanoTime();
    private long pause = TimeUnit.MILLISECONDS.toNanos(2);

    RetryBackoff(Runnable checkCancelled, ConnectionLog log) {
        this.checkCancelled = checkCancelled;
        this.log = log;
    }

    /** Sleeps for a random time, so that competing clients do not retry together. The reason goes into any error. */
    void pause(String reason) {
        checkCancelled.run();
        if (System.nanoTime() - started > TimeUnit.SECONDS.toNanos(SECONDS)) {
            throw new SqlError(
                    SqlState.SERIALIZATION_FAILURE,
                    "Gave up after " + SECONDS + " seconds, with nothing written: " + reason);
        }
        // The reason can quote a key, so it is logged only at TRACE.
        log.debug(ConnectionLog.Topic.COMMIT, () -> "retry after a conflict with another client");
        log.trace(ConnectionLog.Topic.COMMIT, () -> reason);
        try {
            TimeUnit.NANOSECONDS.sleep(ThreadLocalRandom.current().nextLong(pause));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SqlError(SqlState.CANCELLED, "Interrupted while waiting: " + reason, e);
        }
        pause = Math.min(2 * pause, LONGEST_PAUSE);
    }
}
