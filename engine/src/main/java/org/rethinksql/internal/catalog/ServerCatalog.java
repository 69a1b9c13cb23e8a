package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.infer.Relations;
import org.rethinksql.internal.catalog.pg.PgCatalog;
import org.rethinksql.internal.config.SessionVariables;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.function.CatalogAccess;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.wire.ReqlClient;

/** One connection's view of a server's tables. What it reads is shared with the account's other connections. */
public final class ServerCatalog implements Metadata {
    private final ReqlClient client;
    private final AccountCache cache;
    private final SessionCaches caches;
    private final SearchPath path;
    private final DeclarationStore store;
    private final DatabaseNames databases;
    private final Snapshots snapshots;
    private final InferredTables inferred;
    private final TableFinder finder;
    private final UsualTypes usualTypes;
    private final SessionVariables variables;
    private final CatalogReplication replication;
    private final String user;
    private CurrentStatement statement = CurrentStatement.NONE;

    public ServerCatalog(ReqlClient client, Settings settings) {
        this.client = client;
        this.user = settings.user();
        this.cache = AccountCache.of(settings.accountKey());
        this.caches = new SessionCaches(cache, new AccountCache());
        this.store = new DeclarationStore(client, caches);
        this.databases = new DatabaseNames(client, cache, settings);
        this.snapshots = new Snapshots(client, caches, store, settings);
        this.inferred = new InferredTables(client, cache, settings);
        this.finder = new TableFinder(snapshots, inferred);
        this.usualTypes = new UsualTypes(client, snapshots, settings);
        this.variables = new SessionVariables(settings);
        this.replication = new CatalogReplication(client);
        this.path = new SearchPath(databases, snapshots, variables);
    }

    @Override
    public TableSchema table(String defaultDatabase, QualifiedName name) {
        if (path.isInPgCatalog(name, defaultDatabase)) {
            return PgCatalog.table(name.name(), new PgCatalogSource(this, client, defaultDatabase, user));
        } else if (name.database() != null) {
            return tableIn(databaseOf(name, defaultDatabase), name.name(), defaultDatabase);
        }
        String likely = path.holder(defaultDatabase, snapshot -> snapshot.find(name.name()) != null);
        if (likely == null) {
            throw SearchPath.notFound("table", name.name());
        }
        try {
            return tableIn(likely, name.name(), defaultDatabase);
        } catch (SqlError e) {
            // A snapshot lists neither child tables nor those that were made a moment ago.
            for (String database :
                    e.state() == SqlState.UNKNOWN_TABLE ? path.listed(defaultDatabase) : List.<String>of()) {
                TableSchema table = database.equals(likely)
                        ? null
                        : TableFinder.ifReadable(() -> tableIn(database, name.name(), defaultDatabase))
                                .orElse(null);
                if (table != null) {
                    return table;
                }
            }
            throw e;
        }
    }

    private TableSchema tableIn(String database, Name name, String current) {
        return database.equals(InformationSchema.NAME)
                ? new InformationSchema(this, current).table(name)
                : finder.resolve(database, name);
    }

    /** The objects of {@code pg_catalog}, for the functions of one statement. */
    public CatalogAccess access(String current) {
        return PgCatalog.access(new PgCatalogSource(this, client, current, user));
    }

    public void setStatement(CurrentStatement running) {
        statement = running;
    }

    CurrentStatement statement() {
        return statement;
    }

    TableFinder finder() {
        return finder;
    }

    @Override
    public @Nullable EnumType enumType(String defaultDatabase, QualifiedName name) {
        EnumLookup.Found found = EnumLookup.find(this, defaultDatabase, name);
        return found == null ? null : found.type();
    }

    public SearchPath searchPath() {
        return path;
    }

    @Override
    public @Nullable ColumnSchema findMissedColumn(TableSchema table, Name column) {
        return finder.findMissedColumn(table, column);
    }

    @Override
    public SqlType usualType(TableSchema table, ColumnSchema column) {
        return usualTypes.of(table, column);
    }

    @Override
    public SqlType recentType(TableSchema table, ColumnSchema column) {
        Snapshot snapshot = snapshots.recent(table.name().database());
        boolean pinned =
                snapshot.declarations().byName().get(Sampler.rootOf(table).name()) instanceof Declaration.Pin;
        return pinned ? usualTypes.recent(table, column) : column.type();
    }

    /** The databases in name order, without RethinkDB's own. */
    @Override
    public List<String> databases() {
        Stream<String> temporary = databases.hasTemporary() ? Stream.of(TableName.TEMPORARY) : Stream.empty();
        return Stream.concat(databases.read().stream(), temporary)
                .filter(name -> !name.equals(DatabaseNames.SYSTEM))
                .distinct()
                .sorted()
                .toList();
    }

    /** Resolves a database's name, as written in SQL, to the exact one. */
    public String database(Name name) {
        return databases.exact(name);
    }

    public String databaseOf(QualifiedName name, String defaultDatabase) {
        Name database = name.database();
        return database == null || path.isPublic(database) ? defaultDatabase : database(database);
    }

    /** Tables that the account may not read are left out. */
    @Override
    public List<TableSchema> tables(String database, Predicate<String> wanted) {
        if (database.equals(InformationSchema.NAME)) {
            return new InformationSchema(this, database).tables(wanted);
        }
        Snapshot snapshot = snapshots.relist(database);
        List<TableSchema> tables = new ArrayList<>();
        snapshot.names().stream()
                .filter(wanted)
                .forEach(name -> TableFinder.ifReadable(() -> finder.describe(snapshot, name))
                        .ifPresent(tables::add));
        tables.addAll(finder.children(snapshot, wanted));
        tables.sort(Comparator.comparing(table -> table.name().name()));
        return tables;
    }

    @Override
    public List<Constraint.ForeignKey> foreignKeys(TableSchema table) {
        List<Constraint.ForeignKey> keys = new ArrayList<>();
        for (Constraint constraint : table.constraints()) {
            if (constraint instanceof Constraint.ForeignKey key) {
                keys.add(key);
            }
        }
        if (TableFinder.isSampled(table)) {
            Snapshot snapshot = snapshots.recent(table.name().database());
            Function<String, @Nullable TableSchema> describe =
                    name -> TableFinder.ifReadable(() -> finder.describe(snapshot, name))
                            .orElse(null);
            TableFinder.ifReadable(() -> inferred.foreignKeys(
                            snapshots.stored(snapshot, Sampler.rootOf(table).name()),
                            table,
                            () -> Relations.suggest(table, snapshot.tables(), describe)))
                    .ifPresent(keys::addAll);
        }
        return keys;
    }

    @Override
    public List<TableSchema> referrers(TableName table) {
        List<TableSchema> referrers = new ArrayList<>();
        for (String name : snapshots.recent(table.database()).referrers(table.name())) {
            Snapshot snapshot = snapshots.recent(table.database());
            if (snapshot.names().contains(name)) {
                snapshot = snapshots.awaitDdl(snapshot, name);
                if (snapshot.tables().contains(name)
                        && snapshots.stored(snapshot, name).declared() != null) {
                    referrers.add(finder.describe(snapshot, name));
                }
            }
        }
        return referrers;
    }

    @Override
    public void forget(TableName table) {
        caches.of(table.database()).snapshots.remove(table.database());
        cache.databases = null;
        inferred.forget(table);
    }

    @Override
    public void analyze(TableName table) {
        StoredTable stored = snapshots.stored(snapshots.reread(table.database()), table.name());
        if (stored.declaration() == null) {
            inferred.analyze(stored);
        }
    }

    /** Infers the columns of the inferred tables among these from every document. Returns whether there were any. */
    public boolean analyzeInferred(Collection<TableSchema> tables) {
        List<TableSchema> roots = tables.stream()
                .filter(table -> table.origin() instanceof Origin.Inferred)
                .toList();
        roots.forEach(table -> analyze(table.name()));
        return !roots.isEmpty();
    }

    /** Tells the cache about written documents, so that new fields show at once. Pass none if they are not known. */
    public void wrote(TableSchema table, Collection<? extends Map<?, ?>> documents) {
        if (!table.isDeclared()) {
            inferred.wrote(table.name(), documents);
            usualTypes.forgetRecent();
        }
    }

    /** Tells the cache about a value that is not of its column's type, so that later results list the column rightly. */
    public void found(TableSchema table, ColumnSchema column, Object datum) {
        if (TableFinder.isSampled(table)
                && !(table.origin() instanceof Origin.Child
                        && table.primaryKey().contains(column.name()))) {
            Object nested = nested(column.path(), datum);
            List<List<String>> arrays = Sampler.arrays(table);
            for (int i = arrays.size() - 1; i >= 0; i--) {
                nested = nested(arrays.get(i), List.of(nested));
            }
            inferred.wrote(Sampler.rootOf(table), List.of((Map<?, ?>) nested));
        }
    }

    private static Object nested(List<String> path, Object datum) {
        return path.isEmpty() ? datum : Map.of(path.get(0), nested(path.subList(1, path.size()), datum));
    }

    /** The sequences that belong to a table, each with its column. */
    public Map<String, String> sequencesOf(TableSchema table) {
        return sequencesOf(table, declaration(table));
    }

    static Map<String, String> sequencesOf(TableSchema table, Declaration.@Nullable Table declared) {
        Map<String, String> sequences = new TreeMap<>(declared == null ? Map.of() : declared.ownedSequences());
        table.columns().stream()
                .filter(column -> column.sequence() != null)
                .forEach(column -> sequences.put(column.sequence(), column.name()));
        return sequences;
    }

    @Override
    public String primaryKeyName(TableSchema table) {
        return primaryKeyName(table, declaration(table));
    }

    static String primaryKeyName(TableSchema table, Declaration.@Nullable Table declared) {
        String name = declared == null ? null : declared.keyName();
        return name != null ? name : table.name().name() + "_pkey";
    }

    private Declaration.@Nullable Table declaration(TableSchema table) {
        return table.isDeclared() ? declaration(snapshots.recent(table.name().database()), table) : null;
    }

    static Declaration.@Nullable Table declaration(Snapshot snapshot, TableSchema table) {
        return table.isDeclared()
                        && snapshot.declarations().byName().get(table.name().name())
                                instanceof Declaration.Table declared
                ? declared
                : null;
    }

    /** A database's sequences as they are now. */
    public List<Sequence> sequences(String database) {
        return database.equals(InformationSchema.NAME)
                ? List.of()
                : snapshots.relist(database).sequences(client);
    }

    public boolean hasSequence(TableName name) {
        return TableFinder.ifReadable(() ->
                        snapshots.recent(name.database()).sequenceNames(client).contains(name.name()))
                .orElse(false);
    }

    /** The database of a sequence that a statement names. */
    public String databaseOfSequence(QualifiedName name, String current) {
        String database = name.database() != null
                ? databaseOf(name, current)
                : path.holder(
                        current,
                        snapshot -> !name.name()
                                .matches(snapshot.sequenceNames(client), Function.identity())
                                .isEmpty());
        if (database == null) {
            throw SearchPath.notFound("sequence", name.name());
        }
        return database;
    }

    /** Resolves a sequence's name, as written in SQL, to the exact one. */
    public String sequence(String database, Name name) {
        String found = name.find(snapshots.recent(database).sequenceNames(client), Function.identity());
        if (found == null) {
            List<String> names = snapshots.reread(database).sequenceNames(client);
            found = name.find(names, Function.identity());
            if (found == null) {
                String message = "There is no sequence " + name + " in database " + database;
                throw new SqlError(SqlState.UNKNOWN_SEQUENCE, message + Suggestions.nearest(name.text(), names))
                        .at(name.position());
            }
        }
        return found;
    }

    /** Creates the database's {@link CatalogTable} unless it exists. Concurrent calls from other clients are safe. */
    public void ensureSystemTable(String database) {
        Snapshot snapshot = snapshots.recent(database);
        if (!snapshot.hasCatalog()) {
            CatalogTable.ensure(client, database);
            caches.expire(database);
            snapshots.reread(database);
        } else if (snapshot.wasRestored()) {
            store.change(database, (byName, tables) -> {});
        }
    }

    /** Call before a write. Now and then, it gives the {@link CatalogTable} the replicas that other tables have gained. */
    public void keepReplicated(String database) {
        replication.matchIfDue(database);
    }

    /** Drops what is cached about a database, which another application may just have changed. No round trip. */
    public void refresh(String database) {
        caches.of(database).snapshots.remove(database);
        cache.databases = null;
        cache.samples.keySet().removeIf(key -> key.table().database().equals(database));
    }

    public Snapshots snapshots() {
        return snapshots;
    }

    public DeclarationStore store() {
        return store;
    }

    /** The connection's variables, which decide how names are found and how DDL converts values. */
    public SessionVariables variables() {
        return variables;
    }
}
