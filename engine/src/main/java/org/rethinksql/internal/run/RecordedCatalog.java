package org.rethinksql.internal.run;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Catalog;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.SqlType;

/** Records the catalog lookups that were made for a cached plan, so that they can be repeated to validate it. */
final class RecordedCatalog implements Catalog {
    private record TableQuestion(String database, QualifiedName name) {}

    private record ColumnQuestion(TableSchema table, Name name) {}

    private record TypeQuestion(TableSchema table, ColumnSchema column) {}

    private final Catalog catalog;
    private final Map<TypeQuestion, SqlType> types = new LinkedHashMap<>();
    private final Map<TableQuestion, TableSchema> tables = new LinkedHashMap<>();
    private final Map<ColumnQuestion, Optional<ColumnSchema>> columns = new LinkedHashMap<>();

    RecordedCatalog(Catalog catalog) {
        this.catalog = catalog;
    }

    @Override
    public TableSchema table(String defaultDatabase, QualifiedName name) {
        TableSchema table = catalog.table(defaultDatabase, name);
        tables.put(new TableQuestion(defaultDatabase, name), table);
        return table;
    }

    /** This is not recorded, because a plan that needs it is never cached. */
    @Override
    public @Nullable EnumType enumType(String defaultDatabase, QualifiedName name) {
        return catalog.enumType(defaultDatabase, name);
    }

    @Override
    public @Nullable ColumnSchema findMissedColumn(TableSchema table, Name column) {
        ColumnSchema found = catalog.findMissedColumn(table, column);
        columns.put(new ColumnQuestion(table, column), Optional.ofNullable(found));
        return found;
    }

    /** This is not recorded, because a plan that needs it is never cached. */
    @Override
    public SqlType usualType(TableSchema table, ColumnSchema column) {
        return catalog.usualType(table, column);
    }

    @Override
    public SqlType recentType(TableSchema table, ColumnSchema column) {
        SqlType type = catalog.recentType(table, column);
        types.put(new TypeQuestion(table, column), type);
        return type;
    }

    /** Whether each recorded lookup gives the same result now. Throws if one fails, as after a DROP TABLE. */
    boolean isCurrent() {
        for (var asked : tables.entrySet()) {
            TableSchema now =
                    catalog.table(asked.getKey().database(), asked.getKey().name());
            if (!now.equals(asked.getValue())) {
                return false;
            }
        }
        for (var asked : columns.entrySet()) {
            ColumnSchema now = catalog.findMissedColumn(
                    asked.getKey().table(), asked.getKey().name());
            if (!Optional.ofNullable(now).equals(asked.getValue())) {
                return false;
            }
        }
        for (var asked : types.entrySet()) {
            if (!catalog.recentType(asked.getKey().table(), asked.getKey().column())
                    .equals(asked.getValue())) {
                return false;
            }
        }
        return true;
    }
}
