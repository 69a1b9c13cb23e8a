package org.rethinksql.translator;

import java.util.List;
import org.rethinksql.internal.schema.Catalog;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.SqlType;

/** A catalog in which every table exists, has the key {@code id} and no index, and has every column that is asked for. */
final class OfflineCatalog implements Catalog {
    @Override
    public TableSchema table(String defaultDatabase, QualifiedName name) {
        TableName table = new TableName(
                name.database() == null ? defaultDatabase : name.database().text(),
                name.name().text());
        return new TableSchema(table, new Origin.Inferred(), List.of(), "id", List.of(), List.of(), List.of(), 1, null);
    }

    @Override
    public ColumnSchema findMissedColumn(TableSchema table, Name column) {
        return ColumnSchema.of(column.text(), SqlType.MIXED, List.of(column.text()));
    }

    @Override
    public boolean knowsColumns() {
        return false;
    }
}
