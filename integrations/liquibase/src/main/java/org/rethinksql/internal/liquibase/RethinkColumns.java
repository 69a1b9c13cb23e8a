package org.rethinksql.internal.liquibase;

import java.sql.SQLException;
import liquibase.database.Database;
import liquibase.exception.DatabaseException;
import liquibase.snapshot.CachedRow;
import liquibase.snapshot.SnapshotGenerator;
import liquibase.snapshot.jvm.ColumnSnapshotGenerator;
import liquibase.structure.DatabaseObject;
import liquibase.structure.core.Column;
import liquibase.structure.core.Relation;

/** Reads columns for a snapshot. Liquibase finds PostgreSQL's identity columns only under that database's type names. */
public final class RethinkColumns extends ColumnSnapshotGenerator {
    @Override
    public int getPriority(Class<? extends DatabaseObject> type, Database database) {
        return RethinkDatabase.priorityFor(database, super.getPriority(type, database));
    }

    @Override
    public Class<? extends SnapshotGenerator>[] replaces() {
        return RethinkDatabase.only(ColumnSnapshotGenerator.class);
    }

    @Override
    protected Column readColumn(CachedRow row, Relation table, Database database)
            throws SQLException, DatabaseException {
        if ("INTEGER".equals(row.getString("TYPE_NAME"))) {
            row.set("TYPE_NAME", "int4");
        }
        return super.readColumn(row, table, database);
    }
}
