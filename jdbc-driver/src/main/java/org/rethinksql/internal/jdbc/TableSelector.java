package org.rethinksql.internal.jdbc;

import java.sql.DatabaseMetaData;
import java.util.ArrayList;
import java.util.List;
import org.rethinksql.internal.catalog.InformationSchema;
import org.rethinksql.internal.catalog.Metadata;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;

/** Finds the databases and tables that the arguments of {@link DatabaseMetaData} select. */
record TableSelector(Metadata metadata) {
    List<String> databases(NameFilter schema) {
        // information_schema shows only when it is asked for by name, so that tools do not take it for data.
        return schema.spells(InformationSchema.NAME)
                ? List.of(InformationSchema.NAME)
                : metadata.databases().stream().filter(schema::matches).toList();
    }

    List<TableSchema> tables(NameFilter schema, NameFilter table) {
        List<TableSchema> found = new ArrayList<>();
        for (String database : databases(schema)) {
            try {
                List<TableSchema> candidates = table.exact()
                        ? List.of(metadata.table(database, QualifiedName.exact(new TableName(database, table.start()))))
                        : metadata.tables(database, table::mayBeginWith);
                candidates.stream()
                        .filter(candidate -> table.matches(candidate.name().name()))
                        .forEach(found::add);
            } catch (SqlError e) {
                boolean absent = e.state() == SqlState.UNKNOWN_TABLE || e.state() == SqlState.UNKNOWN_DATABASE;
                boolean hidden = e.state() == SqlState.PERMISSION_DENIED && !schema.exact();
                if (!absent && !hidden) {
                    throw e;
                }
            }
        }
        return found;
    }
}
