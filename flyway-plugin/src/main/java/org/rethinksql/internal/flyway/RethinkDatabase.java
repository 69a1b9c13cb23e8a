package org.rethinksql.internal.flyway;

import java.sql.Connection;
import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.internal.database.base.Database;
import org.flywaydb.core.internal.database.base.Table;
import org.flywaydb.core.internal.jdbc.JdbcConnectionFactory;
import org.flywaydb.core.internal.jdbc.StatementInterceptor;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Name;

/** RethinkDB's abilities and its history table, in Flyway's terms. */
@SuppressWarnings("rawtypes") // Flyway's signatures are raw.
final class RethinkDatabase extends Database<RethinkConnection> {
    private @Nullable MigrationLock lock;

    RethinkDatabase(Configuration configuration, JdbcConnectionFactory connections, StatementInterceptor interceptor) {
        super(configuration, connections, interceptor);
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
        return Name.quote(identifier);
    }

    @Override
    protected String getEscapedQuote() {
        return "\"\"";
    }

    @Override
    public boolean catalogIsSchema() {
        return false;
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
                    "installed_on" TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT CURRENT_TIMESTAMP,
                    "execution_time" INTEGER NOT NULL,
                    "success" BOOLEAN NOT NULL
                );
                %s
                """.formatted(table, baseline ? getBaselineStatement(table) + ";" : "");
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
