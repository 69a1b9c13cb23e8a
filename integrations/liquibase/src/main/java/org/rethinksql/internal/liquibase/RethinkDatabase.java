package org.rethinksql.internal.liquibase;

import liquibase.database.Database;
import liquibase.database.DatabaseConnection;
import liquibase.database.core.PostgresDatabase;
import liquibase.database.jvm.JdbcConnection;
import liquibase.exception.DatabaseException;
import liquibase.snapshot.SnapshotGenerator;
import org.jspecify.annotations.Nullable;

/** The native mode, which takes PostgreSQL's DDL. In the other modes the driver names a product that Liquibase knows. */
public final class RethinkDatabase extends PostgresDatabase {
    private static final String PRODUCT = "RethinkDB";
    private static final int POSTGRESQL_VERSION = 15;

    @Override
    public String getShortName() {
        return "rethinkdb";
    }

    @Override
    protected String getDefaultDatabaseProductName() {
        return PRODUCT;
    }

    @Override
    public boolean isCorrectDatabaseImplementation(DatabaseConnection connection) throws DatabaseException {
        return PRODUCT.equals(connection.getDatabaseProductName());
    }

    @Override
    public @Nullable String getDefaultDriver(String url) {
        return url.startsWith("jdbc:rethinkdb:") ? "org.rethinksql.jdbc.RethinkDriver" : null;
    }

    /** Liquibase runs the text that {@code nativeSQL} gives for a raw change. The native mode would give it ReQL. */
    @Override
    public void setConnection(DatabaseConnection connection) {
        super.setConnection(connection instanceof JdbcConnection jdbc ? new SqlConnection(jdbc) : connection);
    }

    private static final class SqlConnection extends JdbcConnection {
        SqlConnection(JdbcConnection connection) {
            super(connection.getUnderlyingConnection());
        }

        @Override
        public String nativeSQL(String sql) {
            return sql;
        }
    }

    /** The priority of a snapshot generator that takes the place of one with the {@code usual} priority. */
    static int priorityFor(Database database, int usual) {
        return database instanceof RethinkDatabase && usual != SnapshotGenerator.PRIORITY_NONE
                ? usual + SnapshotGenerator.PRIORITY_DATABASE
                : SnapshotGenerator.PRIORITY_NONE;
    }

    @SuppressWarnings("unchecked") // Java cannot make an array of a generic type.
    static Class<? extends SnapshotGenerator>[] only(Class<? extends SnapshotGenerator> generator) {
        return (Class<? extends SnapshotGenerator>[]) new Class<?>[] {generator};
    }

    /** Liquibase chooses among PostgreSQL's spellings by this. */
    @Override
    public int getDatabaseMajorVersion() {
        return POSTGRESQL_VERSION;
    }
}
