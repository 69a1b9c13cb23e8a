package org.rethinksql.internal.migration.store;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.dialect.Queries;
import org.rethinksql.internal.migration.input.ConnectionSource;
import org.rethinksql.internal.migration.input.Endpoint;

/** The connections to one database: one for its schema, and a pool for the workers. */
public final class Database implements AutoCloseable {
    private final Endpoint endpoint;
    private final Map<String, String> options;
    private final Connection main;
    private final Dialect dialect;
    private final int workers;
    private @Nullable HikariDataSource pool;

    /** With {@code readOnly}, a database that is a file is not created. */
    public Database(Endpoint endpoint, boolean readOnly, int workers) throws SQLException {
        this.endpoint = endpoint;
        this.workers = workers;
        options = Dialect.of(endpoint.secretUrl(), null).connectOptions(endpoint.secretUrl(), readOnly);
        main = endpoint.connect(options);
        dialect = Dialect.of(endpoint.secretUrl(), main);
        setUp(main, dialect);
    }

    private static Connection setUp(Connection connection, Dialect dialect) throws SQLException {
        try {
            Queries.execute(connection, dialect.sessionSetup());
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }

    public Dialect dialect() {
        return dialect;
    }

    /** The main thread's connection, which stays in auto-commit. */
    public Connection main() {
        return main;
    }

    /** A connection outside the pool. */
    public Connection connect() throws SQLException {
        return setUp(endpoint.connect(options), dialect);
    }

    /** A connection from the pool. */
    public Connection borrow() throws SQLException {
        return pool().getConnection();
    }

    private synchronized HikariDataSource pool() {
        if (pool == null) {
            HikariConfig config = new HikariConfig();
            config.setDataSource((ConnectionSource) this::connect);
            config.setMaximumPoolSize(workers + 1);
            config.setMinimumIdle(0);
            config.setInitializationFailTimeout(-1);
            pool = new HikariDataSource(config);
        }
        return pool;
    }

    @Override
    public synchronized void close() throws SQLException {
        if (pool != null) {
            pool.close();
        }
        main.close();
    }
}
