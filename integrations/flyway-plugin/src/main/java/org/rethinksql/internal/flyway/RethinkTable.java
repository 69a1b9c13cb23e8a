package org.rethinksql.internal.flyway;

import java.sql.SQLException;
import org.flywaydb.core.internal.database.base.Table;
import org.flywaydb.core.internal.jdbc.JdbcTemplate;
import org.rethinksql.internal.schema.TableName;

/** A table. Flyway uses this class mostly for its history table. */
final class RethinkTable extends Table<RethinkDatabase, RethinkSchema> {
    RethinkTable(JdbcTemplate jdbc, RethinkDatabase database, RethinkSchema schema, String name) {
        super(jdbc, database, schema, name);
    }

    private TableName tableName() {
        return new TableName(schema.databaseName(), name);
    }

    @Override
    protected boolean doExists() throws SQLException {
        return EngineCalls.call(jdbcTemplate.getConnection(), schemas -> schemas.tableExists(tableName()));
    }

    /** Flyway takes the lock again just before it records a migration. That call checks that the lease still holds. */
    @Override
    protected void doLock() throws SQLException {
        if (lockDepth == 0) {
            database.lock().acquire(tableName());
            // The previous holder may have changed any table.
            EngineCalls.run(jdbcTemplate.getConnection(), schemas -> schemas.refresh(schema.databaseName()));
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
