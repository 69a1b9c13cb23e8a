package org.rethinksql.internal.run;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Catalog;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.SqlType;

/** The catalog of a batch that is written at once. It looks up each field's usual type only for the first entry. */
final class BatchCatalog implements Catalog {
    private final Catalog catalog;
    private final Map<List<String>, SqlType> usualTypes = new HashMap<>();

    BatchCatalog(Catalog catalog) {
        this.catalog = catalog;
    }

    @Override
    public TableSchema table(String defaultDatabase, QualifiedName name) {
        return catalog.table(defaultDatabase, name);
    }

    @Override
    public @Nullable EnumType enumType(String defaultDatabase, QualifiedName name) {
        return catalog.enumType(defaultDatabase, name);
    }

    @Override
    public @Nullable ColumnSchema findMissedColumn(TableSchema table, Name column) {
        return catalog.findMissedColumn(table, column);
    }

    @Override
    public SqlType recentType(TableSchema table, ColumnSchema column) {
        return catalog.recentType(table, column);
    }

    /** A batch has no subquery, so all its fields belong to one table. */
    @Override
    public SqlType usualType(TableSchema table, ColumnSchema column) {
        return usualTypes.computeIfAbsent(column.path(), path -> catalog.usualType(table, column));
    }
}
