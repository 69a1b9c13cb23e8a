package org.rethinksql.internal.flyway;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.logging.LogFactory;
import org.flywaydb.core.internal.jdbc.JdbcUtils;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.CatalogTable;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.wire.ReqlClient;

/**
 * A lease on a history table, kept as one document. Its holder renews it in the background, so it runs out only if the
 * holder dies or is cut off. The server's clock is the only one that counts.
 */
final class MigrationLock implements AutoCloseable {
    private static final int FORMAT = 1;
    private static final int LEASE_SECONDS = 20;
    private static final int RENEWAL_SECONDS = 4;
    private static final int POLLS_PER_SECOND = 10;
    private static final Term NOW = Reql.op(TermType.NOW).call(TermType.TO_EPOCH_TIME);

    private final Connection connection;
    private final int patienceSeconds;
    private final String holder = UUID.randomUUID().toString();
    private final ScheduledExecutorService renewals = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "rethinksql-flyway-lock");
        thread.setDaemon(true);
        return thread;
    });
    private final Future<?> renewing;
    private @Nullable TableName held;

    /** A negative patience has no end. */
    MigrationLock(Connection connection, int patienceSeconds) {
        this.connection = connection;
        this.patienceSeconds = patienceSeconds;
        renewing = renewals.scheduleWithFixedDelay(this::renew, RENEWAL_SECONDS, RENEWAL_SECONDS, TimeUnit.SECONDS);
    }

    synchronized void acquire(TableName history) throws SQLException {
        try {
            connection.unwrap(ServerCatalog.class).ensureSystemTable(history.database());
            for (long polls = 0; !write(history, MigrationLock::isFree, lease(history)); polls++) {
                if (patienceSeconds >= 0 && polls >= (long) patienceSeconds * POLLS_PER_SECOND) {
                    throw new FlywayException("Another application has held the lock on " + history + " for "
                            + patienceSeconds + " seconds. Raise lockRetryCount to wait longer");
                }
                TimeUnit.MILLISECONDS.sleep(1000 / POLLS_PER_SECOND);
            }
            held = history;
        } catch (SqlError e) {
            throw new SQLException(e.getMessage(), e.state().code(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new FlywayException("Interrupted while waiting for the lock on " + history, e);
        }
    }

    synchronized void confirm() throws SQLException {
        if (held == null || !write(held, this::isOurs, lease(held))) {
            throw new FlywayException("The lock on " + held + " was not renewed for " + LEASE_SECONDS
                    + " seconds and another application took it over. Check what the migration has left behind");
        }
    }

    /** A failure here must not hide that of the migration, and the lease ends by itself. */
    synchronized void release() {
        TableName history = held;
        held = null;
        try {
            if (history != null) {
                write(history, this::isOurs, Reql.NULL);
            }
        } catch (SQLException e) {
            warn("Cannot release the lock on " + history + ": " + e.getMessage());
        }
    }

    private synchronized void renew() {
        try {
            if (held != null) {
                write(held, this::isOurs, lease(held));
            }
        } catch (SQLException e) {
            warn("Cannot renew the lock on " + held + ": " + e.getMessage());
        }
    }

    private static Term isFree(Term lock) {
        return Reql.op(TermType.OR, lock.eq(null), lock.field("expires").call(TermType.LE, NOW));
    }

    private Term isOurs(Term lock) {
        return lock.field("holder").eq(holder).orElse(false);
    }

    private Term lease(TableName history) {
        return Reql.expr(Map.of("id", key(history), "format", FORMAT, "holder", holder))
                .call(TermType.MERGE, Reql.object(Map.of("expires", NOW.call(TermType.ADD, LEASE_SECONDS))));
    }

    private static List<String> key(TableName history) {
        return List.of("lock", history.name());
    }

    /** Replaces the lock's document if a condition on it holds, and returns whether it did. */
    private boolean write(TableName history, UnaryOperator<Term> condition, Term replacement) throws SQLException {
        Term newer = Reql.raise(
                SqlState.NEWER_FORMAT, "The lock on " + history + " was taken by a newer release of rethinksql");
        Term change = Reql.func(
                "lock",
                lock -> Reql.op(
                        TermType.BRANCH,
                        lock.field("format").orElse(FORMAT).call(TermType.GT, FORMAT),
                        newer,
                        condition.apply(lock),
                        replacement,
                        Reql.raise(SqlState.SERIALIZATION_FAILURE, "held by another")));
        Term query = Reql.table(history.database(), CatalogTable.NAME)
                .call(TermType.GET, key(history))
                .call(TermType.REPLACE, change);
        try {
            Map<?, ?> result = (Map<?, ?>)
                    Objects.requireNonNull(connection.unwrap(ReqlClient.class).runToEnd(query));
            if (!(result.get("first_error") instanceof String message)) {
                return true;
            }
            SqlError error =
                    Objects.requireNonNullElse(Reql.raised(message), new SqlError(SqlState.SERVER_ERROR, message));
            if (error.state() != SqlState.SERIALIZATION_FAILURE) {
                throw error;
            }
            return false;
        } catch (SqlError e) {
            throw new SQLException(e.getMessage(), e.state().code(), e);
        }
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
