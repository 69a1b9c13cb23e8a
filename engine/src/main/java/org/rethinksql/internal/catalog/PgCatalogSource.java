package org.rethinksql.internal.catalog;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.rethinksql.internal.catalog.pg.CatalogSource;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.wire.ReqlClient;

/** Gives {@code pg_catalog} the objects of a {@link ServerCatalog}. */
final class PgCatalogSource implements CatalogSource {
    private final ServerCatalog catalog;
    private final ReqlClient client;
    private final String currentDatabase;
    private final String user;
    private final Map<String, Snapshot> snapshots = new HashMap<>();

    PgCatalogSource(ServerCatalog catalog, ReqlClient client, String currentDatabase, String user) {
        this.catalog = catalog;
        this.client = client;
        this.currentDatabase = currentDatabase;
        this.user = user;
    }

    @Override
    public String currentDatabase() {
        return currentDatabase;
    }

    @Override
    public String user() {
        return user;
    }

    private Snapshot snapshot(String database) {
        return snapshots.computeIfAbsent(
                database,
                name -> searchPath().contains(name)
                        ? catalog.snapshots().relist(name)
                        : catalog.snapshots().relistUnused(name));
    }

    @Override
    public List<String> databases() {
        return catalog.databases();
    }

    /** PostgreSQL hides other databases and shows other schemas. Here they are one thing, so a statement must ask for one. */
    @Override
    public boolean isListed(String database) {
        return database.equals(currentDatabase)
                || searchPath().contains(database)
                || catalog.statement().mentions(database, catalog.variables().mode());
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
            Snapshot snapshot = snapshot(database);
            return snapshot.names().stream()
                    .flatMap(name -> TableFinder.ifReadable(() -> outline(snapshot, name)).stream())
                    .map(table -> listed(snapshot, table))
                    .toList();
        });
    }

    private static Table listed(Snapshot snapshot, TableSchema table) {
        Declaration.Table declared = ServerCatalog.declaration(snapshot, table);
        return new Table(
                table, ServerCatalog.primaryKeyName(table, declared), ServerCatalog.sequencesOf(table, declared));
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
                ? orNone(() -> catalog.finder()
                        .describe(
                                snapshot(outline.name().database()),
                                outline.name().name())
                        .columns())
                : outline.columns();
    }

    @Override
    public List<TableName> tablesReadBy(TableSchema view) {
        return view.origin() instanceof Origin.View query
                ? orNone(() -> ViewReads.of(catalog, view.name(), query))
                : List.of();
    }

    @Override
    public List<Counter> sequences(String database) {
        return orNone(() -> Lists.map(
                snapshot(database).sequences(client),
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
        return orNone(() -> snapshot(database).declarations().enumTypes());
    }

    @Override
    public Map<String, String> settings() {
        return catalog.variables().all();
    }

    private static <T> List<T> orNone(Supplier<List<T>> read) {
        return TableFinder.ifReadable(read).orElse(List.of());
    }
}
