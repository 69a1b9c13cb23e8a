package org.rethinksql.internal.flyway;

import java.sql.SQLException;
import java.util.List;
import org.flywaydb.core.internal.database.base.Schema;
import org.flywaydb.core.internal.jdbc.JdbcTemplate;
import org.rethinksql.internal.catalog.Sequence;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.TableSchema;

/** A RethinkDB database. */
final class RethinkSchema extends Schema<RethinkDatabase, RethinkTable> {
    RethinkSchema(JdbcTemplate jdbc, RethinkDatabase database, String name) {
        super(jdbc, database, name);
    }

    /** The connection's catalog, rid of all that another application's migration may have changed. */
    ServerCatalog freshCatalog() throws SQLException {
        ServerCatalog catalog = jdbcTemplate.getConnection().unwrap(ServerCatalog.class);
        catalog.refresh(name);
        return catalog;
    }

    /** The tables and views, without the child tables that are derived from them. */
    List<TableSchema> relations() throws SQLException {
        return doExists()
                ? freshCatalog().tables(name).stream()
                        .filter(table -> table.isStored() || table.origin() instanceof Origin.View)
                        .toList()
                : List.of();
    }

    @Override
    protected boolean doExists() throws SQLException {
        return freshCatalog().databases().contains(name);
    }

    /** The history table does not count: Flyway asks only when it found none, so another application is making it. */
    @Override
    protected boolean doEmpty() throws SQLException {
        return (!doExists() || sequences().isEmpty())
                && relations().stream()
                        .allMatch(table -> database.isHistoryTable(table.name().name()));
    }

    @Override
    protected void doCreate() throws SQLException {
        jdbcTemplate.execute("CREATE DATABASE " + this);
    }

    @Override
    protected void doDrop() throws SQLException {
        jdbcTemplate.execute("DROP DATABASE " + this);
    }

    @Override
    protected void doClean() throws SQLException {
        for (TableSchema relation : relations()) {
            dropIfExists(relation.isStored() ? "TABLE" : "VIEW", relation.name().name());
        }
        for (String sequence : sequences()) {
            dropIfExists("SEQUENCE", sequence);
        }
    }

    void dropIfExists(String kind, String object) throws SQLException {
        jdbcTemplate.execute("DROP " + kind + " IF EXISTS " + database.quote(name, object) + " CASCADE");
    }

    private List<String> sequences() throws SQLException {
        return freshCatalog().sequences(name).stream().map(Sequence::name).toList();
    }

    @Override
    protected RethinkTable[] doAllTables() throws SQLException {
        return relations().stream()
                .filter(TableSchema::isStored)
                .map(table -> getTable(table.name().name()))
                .toArray(RethinkTable[]::new);
    }

    @Override
    public RethinkTable getTable(String table) {
        return new RethinkTable(jdbcTemplate, database, this, table);
    }
}
