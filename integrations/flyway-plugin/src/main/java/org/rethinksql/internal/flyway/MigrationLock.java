package org.rethinksql.internal.flyway;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.logging.LogFactory;
import org.flywaydb.core.internal.jdbc.JdbcUtils;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.TableName;

/**
 * The lock on a history table. It is a lease that its holder renews in the background, so it expires only if the holder
 * dies or loses its connection.
 */
final class MigrationLock implements AutoCloseable {

    private static final Duration LEASE = Duration.ofSeconds(20);
    private static final int RENEWAL_SECONDS = 4;
    private static final int POLLS_PER_SECOND = 10;

    private final Connection connection;
    private final int timeoutSeconds;
    private final String holder = UUID.randomUUID().toString();
    private final ScheduledExecutorService renewals = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "rethinksql-flyway-lock");
        thread.setDaemon(true);
        return thread;
    });
    private final Future<?> renewing;
    private @Nullable TableName held;

    /** With a negative timeout, {@link #acquire} waits for ever. */
    MigrationLock(Connection connection, int timeoutSeconds) {
        this.connection = connection;
        this.timeoutSeconds = timeoutSeconds;
        renewing = renewals.scheduleWithFixedDelay(this::renew, RENEWAL_SECONDS, RENEWAL_SECONDS, TimeUnit.SECONDS);
    }

    synchronized void acquire(TableName history) throws SQLException {
        try {
            for (long polls = 0;
                    !EngineCalls.call(connection, schemas -> schemas.tryLock(history, holder, LEASE));
                    polls++) {
                if (timeoutSeconds >= 0 && polls >= (long) timeoutSeconds * POLLS_PER_SECOND) {
                    throw new FlywayException("Another application has held the lock on " + history + " for "
                            + timeoutSeconds + " seconds. Raise lockRetryCount to wait longer");
                }
                TimeUnit.MILLISECONDS.sleep(1000 / POLLS_PER_SECOND);
            }
            held = history;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new FlywayException("Interrupted while waiting for the lock on " + history, e);
        }
    }

    /** Fails unless this application still holds the lock. */
    synchronized void confirm() throws SQLException {
        if (held == null || !renewLease(held)) {
            throw new FlywayException("The lock on " + held + " was not renewed for " + LEASE.toSeconds()
                    + " seconds and another application took it over. Check what the migration has left behind");
        }
    }

    /** A failure is only logged. Throwing it could hide the migration's own failure, and the lease expires anyway. */
    synchronized void release() {
        TableName history = held;
        held = null;
        try {
            if (history != null) {
                EngineCalls.run(connection, schemas -> schemas.unlock(history, holder));
            }
        } catch (SQLException e) {
            warn("Cannot release the lock on " + history + ": " + e.getMessage());
        }
    }

    private synchronized void renew() {
        try {
            if (held != null) {
                renewLease(held);
            }
        } catch (SQLException e) {
            warn("Cannot renew the lock on " + held + ": " + e.getMessage());
        }
    }

    private boolean renewLease(TableName history) throws SQLException {
        return EngineCalls.call(connection, schemas -> schemas.renewLock(history, holder, LEASE));
    }

    private static void warn(String message) {
        LogFactory.getLog(MigrationLock.class).warn(message);
    }

    @Override
    public void close() {
        renewing.cancel(false);
        renewals.shutdown();
        release();
        JdbcUtils.closeConnection(connection);
    }
}
