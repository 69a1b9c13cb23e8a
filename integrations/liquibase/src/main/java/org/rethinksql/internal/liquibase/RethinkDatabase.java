package org.rethinksql.internal.liquibase;

import liquibase.database.DatabaseConnection;
import liquibase.database.core.PostgresDatabase;
import liquibase.database.jvm.JdbcConnection;
import liquibase.exception.DatabaseException;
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

    /** Liquibase chooses among PostgreSQL's spellings by this. */
    @Override
    public int getDatabaseMajorVersion() {
        return POSTGRESQL_VERSION;
    }
}
