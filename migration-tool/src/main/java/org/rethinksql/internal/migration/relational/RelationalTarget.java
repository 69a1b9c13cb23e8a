package org.rethinksql.internal.migration.relational;

import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rethinksql.internal.migration.dialect.SchemaReader;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.store.Database;
import org.rethinksql.internal.migration.store.ExistingTables;
import org.rethinksql.internal.migration.store.Target;

/** A relational database that a copy writes to. */
public final class RelationalTarget implements Target {
    private final Database database;

    public RelationalTarget(Database database) {
        this.database = database;
    }

    @Override
    public Database database() {
        return database;
    }

    @Override
    public EntryStore entries() {
        return new EntryTable(this);
    }

    @Override
    public List<String> tables() throws SQLException {
        return schema().tables();
    }

    @Override
    public Table constraints(String table) throws SQLException {
        return schema().constraints(table);
    }

    @Override
    public Mapping adapt(Mapping mapping) throws SQLException {
        Map<String, Table> adapted = new HashMap<>();
        for (Table planned : mapping.targetTables()) {
            Table actual = schema().describe(planned.name(), warning -> {});
            adapted.put(planned.name(), ExistingTables.adapt(planned, actual));
        }
        return mapping.withTargets(table -> adapted.getOrDefault(table.name(), table));
    }

    @Override
    public RowLoader loader(Entry entry) throws SQLException {
        return new RowLoader(database, entry);
    }

    private SchemaReader schema() throws SQLException {
        return dialect().schema(database.main());
    }
}
