package org.rethinksql.internal.flyway;

import java.sql.Connection;
import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.internal.database.base.Database;
import org.flywaydb.core.internal.database.base.Table;
import org.flywaydb.core.internal.jdbc.JdbcConnectionFactory;
import org.flywaydb.core.internal.jdbc.StatementInterceptor;
import org.jspecify.annotations.Nullable;

/** RethinkDB's abilities and its history table, in Flyway's terms. */
@SuppressWarnings("rawtypes") // Flyway's signatures are raw.
final class RethinkDatabase extends Database<RethinkConnection> {
    private final String product;
    private @Nullable MigrationLock lock;

    RethinkDatabase(Configuration configuration, JdbcConnectionFactory connections, StatementInterceptor interceptor) {
        super(configuration, connections, interceptor);
        product = connections.getProductName();
    }

    boolean isMySql() {
        return product.startsWith("MySQL");
    }

    /** The RethinkDB database that a schema is. Under PostgreSQL's mode, {@code public} is the connection's own. */
    String databaseOf(String schema) {
        return product.startsWith("PostgreSQL") && schema.equals("public") ? getCatalog() : schema;
    }

    /** The lock has a connection of its own, so that it is renewed during a long statement. */
    MigrationLock lock() {
        if (lock == null) {
            lock = new MigrationLock(jdbcConnectionFactory.openConnection(), configuration.getLockRetryCount());
        }
        return lock;
    }

    boolean isHistoryTable(String name) {
        return configuration.getTable().equals(name);
    }

    @Override
    protected RethinkConnection doGetConnection(Connection connection) {
        return new RethinkConnection(this, connection);
    }

    @Override
    public void ensureSupported(Configuration configuration) {
        // Any server that the driver can connect to will do.
    }

    @Override
    public boolean supportsDdlTransactions() {
        return false;
    }

    /** With one connection, a migration's row in the history commits together with its data. */
    @Override
    public boolean useSingleConnection() {
        return true;
    }

    @Override
    public String getBooleanTrue() {
        return "TRUE";
    }

    @Override
    public String getBooleanFalse() {
        return "FALSE";
    }

    @Override
    public String doQuote(String identifier) {
        String quote = getOpenQuote();
        return quote + identifier.replace(quote, getEscapedQuote()) + quote;
    }

    @Override
    protected String getOpenQuote() {
        return isMySql() ? "`" : "\"";
    }

    @Override
    protected String getCloseQuote() {
        return getOpenQuote();
    }

    @Override
    protected String getEscapedQuote() {
        return getOpenQuote().repeat(2);
    }

    @Override
    public boolean catalogIsSchema() {
        return isMySql();
    }

    @Override
    public String getRawCreateScript(Table table, boolean baseline) {
        return """
                CREATE TABLE %s (
                    "installed_rank" INTEGER NOT NULL PRIMARY KEY,
                    "version" VARCHAR(50),
                    "description" VARCHAR(200) NOT NULL,
                    "type" VARCHAR(20) NOT NULL,
                    "script" VARCHAR(1000) NOT NULL,
                    "checksum" INTEGER,
                    "installed_by" VARCHAR(100) NOT NULL,
                    "installed_on" %s NOT NULL DEFAULT CURRENT_TIMESTAMP,
                    "execution_time" INTEGER NOT NULL,
                    "success" %s NOT NULL
                );
                %s
                """.replace("\"", getOpenQuote()).formatted(
                table,
                isMySql() ? "TIMESTAMP" : "TIMESTAMP WITH TIME ZONE",
                isMySql() ? "BIT" : "BOOLEAN",
                baseline ? getBaselineStatement(table) + ";" : "");
    }

    @Override
    public void close() {
        try {
            if (lock != null) {
                lock.close();
            }
        } finally {
            super.close();
        }
    }
}
