package org.rethinksql.internal.liquibase;

import java.util.HashMap;
import java.util.List;
import liquibase.Scope;
import liquibase.database.Database;
import liquibase.exception.DatabaseException;
import liquibase.executor.Executor;
import liquibase.executor.ExecutorService;
import liquibase.snapshot.CachedRow;
import liquibase.snapshot.DatabaseSnapshot;
import liquibase.snapshot.SnapshotGenerator;
import liquibase.snapshot.jvm.UniqueConstraintSnapshotGenerator;
import liquibase.statement.core.RawParameterizedSqlStatement;
import liquibase.structure.DatabaseObject;
import liquibase.structure.core.Schema;
import liquibase.structure.core.Table;

/** Lists unique keys for a snapshot. Liquibase's query for PostgreSQL needs a JDBC catalog, and the native mode has none. */
public final class RethinkUniqueKeys extends UniqueConstraintSnapshotGenerator {
    private static final String QUERY = """
            SELECT constraint_name, table_name FROM information_schema.table_constraints
            WHERE constraint_type = 'UNIQUE' AND table_schema = ? AND table_name = ?""";

    @Override
    public int getPriority(Class<? extends DatabaseObject> type, Database database) {
        return RethinkDatabase.priorityFor(database, super.getPriority(type, database));
    }

    @Override
    public Class<? extends SnapshotGenerator>[] replaces() {
        return RethinkDatabase.only(UniqueConstraintSnapshotGenerator.class);
    }

    @Override
    protected List<CachedRow> listConstraints(Table table, DatabaseSnapshot snapshot, Schema schema)
            throws DatabaseException {
        Executor executor =
                Scope.getCurrentScope().getSingleton(ExecutorService.class).getExecutor("jdbc", snapshot.getDatabase());
        return executor
                .queryForList(new RawParameterizedSqlStatement(QUERY, schema.getName(), table.getName()))
                .stream()
                .map(row -> new CachedRow(new HashMap<>(row)))
                .toList();
    }
}
