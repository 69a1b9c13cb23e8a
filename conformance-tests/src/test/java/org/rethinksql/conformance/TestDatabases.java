package org.rethinksql.conformance;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A test class's databases: one on each server and one on PostgreSQL, each made at first use and dropped after the
 * last test. Keep it in a static field with {@code @RegisterExtension}.
 */
public final class TestDatabases implements AfterAllCallback {
    /** Fills a new database. */
    @FunctionalInterface
    public interface Setup<T> {
        void fill(T database) throws Exception;
    }

    private final String purpose;
    private final List<Setup<TestDatabase>> setups = new ArrayList<>();
    private final List<String> postgresSetup = new ArrayList<>();
    private final Map<TestServer, TestDatabase> databases = new EnumMap<>(TestServer.class);
    private final List<AutoCloseable> made = new ArrayList<>();
    private PostgresDatabase postgres;

    public TestDatabases(String purpose) {
        this.purpose = purpose;
    }

    /** Adds statements that fill RethinkDB and PostgreSQL alike. */
    public TestDatabases with(String... statements) {
        return withRethink(database -> database.execute(statements)).withPostgres(statements);
    }

    public TestDatabases withRethink(Setup<TestDatabase> setup) {
        setups.add(setup);
        return this;
    }

    public TestDatabases withPostgres(String... statements) {
        postgresSetup.addAll(List.of(statements));
        return this;
    }

    public TestDatabase on(TestServer server) {
        return databases.computeIfAbsent(server, key -> {
            TestDatabase database = new TestDatabase(server, purpose);
            made.add(database);
            for (Setup<TestDatabase> setup : setups) {
                try {
                    setup.fill(database);
                } catch (Exception e) {
                    throw new IllegalStateException("Cannot fill the database on the " + database, e);
                }
            }
            return database;
        });
    }

    /** The database on each available server. */
    public List<TestDatabase> all() {
        return TestServer.available().stream().map(this::on).toList();
    }

    public PostgresDatabase postgres() throws SQLException {
        if (postgres == null) {
            PostgresDatabase database = new PostgresDatabase();
            made.add(database);
            database.execute(postgresSetup.toArray(String[]::new));
            postgres = database;
        }
        return postgres;
    }

    /** Assertions about a query on every available server. */
    public QueryAssert query(String sql, Object... parameters) {
        return new QueryAssert(all(), this, sql, parameters);
    }

    @Override
    public void afterAll(ExtensionContext context) throws Exception {
        // A @Nested class ends before the class that owns the databases.
        if (context.getEnclosingTestClasses().isEmpty()) {
            for (AutoCloseable database : made) {
                database.close();
            }
            made.clear();
            databases.clear();
            postgres = null;
        }
    }
}
