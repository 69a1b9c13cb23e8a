package org.rethinksql.internal.flyway;

import java.sql.SQLException;
import org.flywaydb.core.internal.database.base.Schema;
import org.flywaydb.core.internal.jdbc.JdbcTemplate;
import org.rethinksql.internal.access.SchemaAccess;

/** A RethinkDB database. */
final class RethinkSchema extends Schema<RethinkDatabase, RethinkTable> {
    RethinkSchema(JdbcTemplate jdbc, RethinkDatabase database, String name) {
        super(jdbc, database, name);
    }

    String databaseName() {
        return database.databaseOf(name);
    }

    private SchemaAccess.Contents contents() throws SQLException {
        return EngineCalls.call(jdbcTemplate.getConnection(), schemas -> schemas.contents(databaseName()));
    }

    @Override
    protected boolean doExists() throws SQLException {
        return EngineCalls.call(jdbcTemplate.getConnection(), schemas -> schemas.databaseExists(databaseName()));
    }

    /**
     * The history table does not count. Flyway asks only after it found none, so if there is one now, another
     * application has just created it.
     */
    @Override
    protected boolean doEmpty() throws SQLException {
        SchemaAccess.Contents contents = contents();
        return contents.sequences().isEmpty()
                && contents.views().isEmpty()
                && contents.types().isEmpty()
                && contents.tables().stream().allMatch(database::isHistoryTable);
    }

    @Override
    protected void doCreate() throws SQLException {
        jdbcTemplate.execute("CREATE DATABASE " + database.quote(databaseName()));
    }

    @Override
    protected void doDrop() throws SQLException {
        jdbcTemplate.execute("DROP DATABASE " + database.quote(databaseName()));
    }

    @Override
    protected void doClean() throws SQLException {
        SchemaAccess.Contents contents = contents();
        for (String view : contents.views()) {
            dropIfExists("VIEW", view);
        }
        for (String table : contents.tables()) {
            dropIfExists("TABLE", table);
        }
        for (String sequence : contents.sequences()) {
            dropIfExists("SEQUENCE", sequence);
        }
        for (String type : contents.types()) {
            dropIfExists("TYPE", type);
        }
    }

    void dropIfExists(String kind, String object) throws SQLException {
        jdbcTemplate.execute("DROP " + kind + " IF EXISTS " + database.quote(databaseName(), object) + " CASCADE");
    }

    @Override
    protected RethinkTable[] doAllTables() throws SQLException {
        return contents().tables().stream().map(this::getTable).toArray(RethinkTable[]::new);
    }

    @Override
    public RethinkTable getTable(String table) {
        return new RethinkTable(jdbcTemplate, database, this, table);
    }
}
