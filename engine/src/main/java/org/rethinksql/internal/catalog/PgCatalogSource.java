package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.rethinksql.internal.catalog.pg.CatalogSource;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** Gives {@code pg_catalog} the objects of a {@link ServerCatalog}. */
record PgCatalogSource(ServerCatalog catalog, String currentDatabase, String user) implements CatalogSource {
    @Override
    public List<String> databases() {
        return catalog.databases();
    }

    @Override
    public String schemaName(String database) {
        return catalog.searchPath().schemaName(database, currentDatabase);
    }

    @Override
    public List<String> searchPath() {
        return catalog.searchPath().searched(currentDatabase);
    }

    @Override
    public List<Table> tables(String database) {
        return orNone(() -> {
            Snapshot snapshot = catalog.snapshots().relist(database);
            return snapshot.names().stream()
                    .flatMap(name -> TableFinder.ifReadable(() -> outline(snapshot, name)).stream())
                    .map(table -> new Table(table, catalog.primaryKeyName(table), catalog.sequencesOf(table)))
                    .toList();
        });
    }

    private TableSchema outline(Snapshot snapshot, String name) {
        return catalog.finder().describe(snapshot, name, stored -> {
            String key = stored.keyField();
            return new TableSchema(
                    stored.name(),
                    new Origin.Inferred(),
                    List.of(ColumnSchema.of(key, SqlType.MIXED, List.of(key))),
                    key,
                    List.of(key),
                    stored.indexes(),
                    List.of(),
                    stored.estimatedRows(),
                    null);
        });
    }

    @Override
    public List<ColumnSchema> columns(TableSchema outline) {
        return outline.origin() instanceof Origin.Inferred
                ? orNone(() -> catalog.table(currentDatabase, QualifiedName.exact(outline.name()))
                        .columns())
                : outline.columns();
    }

    @Override
    public List<Counter> sequences(String database) {
        return orNone(() -> Lists.map(
                catalog.sequences(database),
                each -> new Counter(
                        each.name(),
                        each.start(),
                        each.increment(),
                        each.min(),
                        each.max(),
                        each.cycle(),
                        each.next() == each.start() ? null : each.next() - each.increment())));
    }

    @Override
    public List<EnumType> enums(String database) {
        return orNone(() -> {
            List<EnumType> types = new ArrayList<>();
            catalog.snapshots().recent(database).declarations().byName().forEach((name, declaration) -> {
                if (declaration instanceof Declaration.Enumeration type) {
                    types.add(new EnumType(name, type.labels()));
                }
            });
            return types;
        });
    }

    @Override
    public Map<String, String> settings() {
        return catalog.variables().all();
    }

    private static <T> List<T> orNone(Supplier<List<T>> read) {
        return TableFinder.ifReadable(read).orElse(List.of());
    }
}
