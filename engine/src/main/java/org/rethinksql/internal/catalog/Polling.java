package org.rethinksql.internal.catalog;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.wire.ReqlClient;

/** Waits, for a bounded time, for another client or the server to finish something. */
public final class Polling {
    private static final Duration FOR_A_NEW_TABLE = Duration.ofSeconds(5);
    private static final Duration PAUSE = Duration.ofMillis(10);

    private final long deadline;

    public Polling(Duration limit) {
        this.deadline = System.nanoTime() + limit.toNanos();
    }

    /** Pauses and returns true, or returns false if the time is up. */
    public boolean pause() {
        boolean left = deadline - System.nanoTime() > 0;
        if (left) {
            sleep(PAUSE);
        }
        return left;
    }

    public static void sleep(Duration time) {
        try {
            Thread.sleep(time.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SqlError(SqlState.CANCELLED, "The thread was interrupted", e);
        }
    }

    /** Runs a read on a table that may be so new that it is listed but not yet ready. */
    static @Nullable Object read(ReqlClient client, Term query) {
        Polling polling = new Polling(FOR_A_NEW_TABLE);
        while (true) {
            try {
                return client.run(query);
            } catch (SqlError e) {
                if (e.state() != SqlState.UNAVAILABLE || !polling.pause()) {
                    throw e;
                }
            }
        }
    }
}
