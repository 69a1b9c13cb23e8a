package org.rethinksql.internal.write;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Paces the attempts at something that other clients hold up, and ends them. */
final class RetryBackoff {
    private static final int SECONDS = 30;
    private static final long LONGEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(64);

    private final Runnable checkCancelled;
    private final long started = System.nanoTime();
    private long pause = TimeUnit.MILLISECONDS.toNanos(2);

    RetryBackoff(Runnable checkCancelled) {
        this.checkCancelled = checkCancelled;
    }

    /** Waits a random while, so that rivals fall out of step. */
    void pause(String obstacle) {
        checkCancelled.run();
        if (System.nanoTime() - started > TimeUnit.SECONDS.toNanos(SECONDS)) {
            throw new SqlError(
                    SqlState.SERIALIZATION_FAILURE,
                    "Gave up after " + SECONDS + " seconds, with nothing written: " + obstacle);
        }
        try {
            TimeUnit.NANOSECONDS.sleep(ThreadLocalRandom.current().nextLong(pause));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SqlError(SqlState.CANCELLED, "Interrupted while waiting: " + obstacle, e);
        }
        pause = Math.min(2 * pause, LONGEST_PAUSE);
    }
}
