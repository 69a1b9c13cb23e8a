package org.rethinksql.internal.flyway;

import java.sql.SQLException;
import java.util.concurrent.Callable;
import org.flywaydb.core.internal.database.base.Connection;
import org.flywaydb.core.internal.database.base.Table;
import org.flywaydb.core.internal.jdbc.PlainExecutionTemplate;

/** A connection, whose schema is a RethinkDB database. */
@SuppressWarnings("rawtypes") // Flyway's signatures are raw.
final class RethinkConnection extends Connection<RethinkDatabase> {
    RethinkConnection(RethinkDatabase database, java.sql.Connection connection) {
        super(database, connection);
    }

    @Override
    protected String getCurrentSchemaNameOrSearchPath() throws SQLException {
        return database.isMySql()
                ? getJdbcConnection().getCatalog()
                : getJdbcConnection().getSchema();
    }

    @Override
    protected void doChangeCurrentSchemaOrSearchPathTo(String schema) throws SQLException {
        // The URL's own database need not exist, for instance after clean has dropped it.
        if (schema.equals(getCurrentSchemaNameOrSearchPath())
                || !getSchema(schema).exists()) {
            return;
        }
        if (database.isMySql()) {
            getJdbcConnection().setCatalog(schema);
        } else {
            getJdbcConnection().setSchema(schema);
        }
    }

    @Override
    public RethinkSchema getSchema(String name) {
        return new RethinkSchema(jdbcTemplate, database, name);
    }

    /** Opens no transaction. Flyway's default does, and would commit it only after the lock is released. */
    @Override
    public <T> T lock(Table table, Callable<T> work) {
        table.lock();
        T result;
        try {
            result = new PlainExecutionTemplate().execute(work);
        } finally {
            table.unlock();
        }
        return result;
    }
}
