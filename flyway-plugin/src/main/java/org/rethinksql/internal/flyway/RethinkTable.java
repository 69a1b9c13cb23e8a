package org.rethinksql.internal.flyway;

import java.sql.SQLException;
import org.flywaydb.core.internal.database.base.Table;
import org.flywaydb.core.internal.jdbc.JdbcTemplate;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;

/** A table, which for Flyway is mostly the history table. */
final class RethinkTable extends Table<RethinkDatabase, RethinkSchema> {
    RethinkTable(JdbcTemplate jdbc, RethinkDatabase database, RethinkSchema schema, String name) {
        super(jdbc, database, schema, name);
    }

    /** The catalog waits for a table that another application is still creating. */
    @Override
    protected boolean doExists() throws SQLException {
        try {
            TableName table = new TableName(schema.getName(), name);
            schema.freshCatalog().table(table.database(), QualifiedName.exact(table));
            return true;
        } catch (SqlError e) {
            if (e.state() == SqlState.UNKNOWN_TABLE || e.state() == SqlState.UNKNOWN_DATABASE) {
                return false;
            }
            throw new SQLException(e.getMessage(), e.state().code(), e);
        }
    }

    /** Flyway locks once more just before it records a migration, which is the moment to see that the lock is ours. */
    @Override
    protected void doLock() throws SQLException {
        if (lockDepth == 0) {
            database.lock().acquire(new TableName(schema.getName(), name));
            schema.freshCatalog();
        } else {
            database.lock().confirm();
        }
    }

    @Override
    protected void doUnlock() {
        if (lockDepth == 1) {
            database.lock().release();
        }
    }

    @Override
    protected void doDrop() throws SQLException {
        schema.dropIfExists("TABLE", name);
    }
}
