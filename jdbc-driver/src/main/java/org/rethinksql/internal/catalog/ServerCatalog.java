package org.rethinksql.internal.catalog;

import com.rethinkdb.gen.proto.TermType;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.infer.Relations;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.config.Target;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.wire.Server;

/** One connection's view of a server's tables. What it reads is shared with the account's other connections. */
public final class ServerCatalog implements Metadata {
    /** How long names, declarations and indexes are trusted, and so how long another JVM's DDL can go unnoticed. */
    public static final Duration SHORT_LIFETIME = Duration.ofSeconds(1);

    static final String SYSTEM_DATABASE = "rethinkdb";

    private final Server server;
    private final AccountCache cache;
    private final DeclarationStore store;
    private final InferredTables inferred;
    private final TableFinder finder;
    private final long lifetimeNanos;
    private final ZoneId zone;
    private final boolean remote;

    public ServerCatalog(Server server, Settings settings) {
        this.server = server;
        this.cache = AccountCache.of(settings.accountKey());
        this.store = new DeclarationStore(server, cache);
        this.inferred = new InferredTables(server, cache, settings);
        this.finder = new TableFinder(this, inferred);
        this.lifetimeNanos = settings.schemaCacheSeconds() == 0 ? 0 : SHORT_LIFETIME.toNanos();
        this.zone = settings.timeZone();
        this.remote = settings.target() instanceof Target.Network;
    }

    @Override
    public TableSchema table(String defaultDatabase, QualifiedName name) {
        String database = databaseOf(name, defaultDatabase);
        if (database.equals(InformationSchema.NAME)) {
            return new InformationSchema(this).table(name.name());
        }
        Snapshot snapshot = snapshot(database);
        try {
            TableSchema table = finder.find(snapshot, name.name());
            if (table != null) {
                return table;
            }
        } catch (SqlError e) {
            if (e.state() != SqlState.UNKNOWN_TABLE) {
                throw e;
            }
        }
        snapshot = reread(database);
        TableSchema table = finder.find(snapshot, name.name());
        if (table == null && finder.findMissedArray(snapshot, name.name())) {
            table = finder.find(snapshot, name.name());
        }
        if (table == null) {
            throw finder.unknownTable(snapshot, name.name());
        }
        return table;
    }

    /** A snapshot in which this table is not being created or altered. */
    public Snapshot awaitDdl(Snapshot snapshot, String table) {
        Snapshot current = snapshot;
        Unfinished work = current.unfinished(table);
        while (work != null && work.blocksUse()) {
            if (!work.isRecent()) {
                current = reread(current.database());
                if (work.equals(current.unfinished(table))) {
                    throw Unfinished.refusal(new TableName(current.database(), table));
                }
            } else {
                Patience.sleep(SHORT_LIFETIME.dividedBy(20));
                current = reread(current.database());
            }
            work = current.unfinished(table);
        }
        return current;
    }

    @Override
    public @Nullable ColumnSchema findMissedColumn(TableSchema table, Name column) {
        return isSampled(table) ? inferred.find(stored(Sampler.rootOf(table)), table, column) : null;
    }

    private static boolean isSampled(TableSchema table) {
        return table.origin() instanceof Origin.Inferred || table.origin() instanceof Origin.Child;
    }

    /** The databases in name order, without RethinkDB's own. */
    @Override
    public List<String> databases() {
        return readDatabases().stream()
                .filter(name -> !name.equals(SYSTEM_DATABASE))
                .toList();
    }

    private List<String> readDatabases() {
        AccountCache.Moment now = AccountCache.Moment.now();
        List<String> names = Fields.textsOf(server.run(Reql.op(TermType.DB_LIST))).stream()
                .sorted()
                .toList();
        cache.databases = new AccountCache.Dated<>(now, names);
        cache.retainDatabases(names);
        return names;
    }

    /** The exact name of the database that a name means. */
    public String database(Name name) {
        if (name.text().equalsIgnoreCase(InformationSchema.NAME)) {
            return InformationSchema.NAME;
        }
        AccountCache.Dated<List<String>> known = cache.databases;
        boolean fresh = known != null && known.readAt().isWithin(lifetimeNanos);
        String found = known != null && fresh ? name.find(known.value(), Function.identity()) : null;
        if (found == null) {
            List<String> names = readDatabases();
            found = name.find(names, Function.identity());
            if (found == null) {
                String message = "There is no database " + name + Suggestions.nearest(name.text(), names);
                throw new SqlError(SqlState.UNKNOWN_DATABASE, message).at(name.position());
            }
        }
        return found;
    }

    public String databaseOf(QualifiedName name, String defaultDatabase) {
        Name database = name.database();
        return database == null ? defaultDatabase : database(database);
    }

    /** Tables that the account may not read are left out. */
    @Override
    public List<TableSchema> tables(String database) {
        if (database.equals(InformationSchema.NAME)) {
            return new InformationSchema(this).tables();
        }
        Snapshot snapshot = relist(database);
        List<TableSchema> tables = new ArrayList<>();
        snapshot.names()
                .forEach(name -> TableFinder.ifReadable(() -> finder.describe(snapshot, name))
                        .ifPresent(tables::add));
        tables.addAll(finder.children(snapshot, root -> true));
        tables.sort(Comparator.comparing(table -> table.name().name()));
        return tables;
    }

    /** Lists the names anew, but keeps the cached snapshot, with all it has read, if they are the same. */
    private Snapshot relist(String database) {
        Snapshot known = cache.snapshots.get(database);
        Snapshot latest = new Snapshot(store, database);
        if (known != null
                && known.isWithin(lifetimeNanos)
                && known.names().equals(latest.names())
                && known.declarations().revision().equals(latest.declarations().revision())) {
            return known;
        }
        cache.snapshots.put(database, latest);
        return latest;
    }

    @Override
    public List<Constraint.ForeignKey> foreignKeys(TableSchema table) {
        List<Constraint.ForeignKey> keys = new ArrayList<>();
        for (Constraint constraint : table.constraints()) {
            if (constraint instanceof Constraint.ForeignKey key) {
                keys.add(key);
            }
        }
        if (isSampled(table)) {
            Snapshot snapshot = snapshot(table.name().database());
            Function<String, @Nullable TableSchema> describe =
                    name -> TableFinder.ifReadable(() -> finder.describe(snapshot, name))
                            .orElse(null);
            TableFinder.ifReadable(() -> inferred.foreignKeys(
                            stored(snapshot, Sampler.rootOf(table).name()),
                            table,
                            () -> Relations.suggest(table, snapshot.tables(), describe)))
                    .ifPresent(keys::addAll);
        }
        return keys;
    }

    @Override
    public List<TableSchema> referrers(TableName table) {
        List<TableSchema> referrers = new ArrayList<>();
        for (String name : snapshot(table.database()).referrers(table.name())) {
            Snapshot snapshot = snapshot(table.database());
            if (snapshot.names().contains(name)) {
                snapshot = awaitDdl(snapshot, name);
                if (snapshot.tables().contains(name) && stored(snapshot, name).declared() != null) {
                    referrers.add(finder.describe(snapshot, name));
                }
            }
        }
        return referrers;
    }

    @Override
    public void forget(TableName table) {
        cache.snapshots.remove(table.database());
        cache.databases = null;
        inferred.forget(table);
    }

    @Override
    public void analyze(TableName table) {
        StoredTable stored = stored(reread(table.database()), table.name());
        if (stored.declaration() == null) {
            inferred.analyze(stored);
        }
    }

    /** Reports documents written to a table, or none if they are not known, so that new fields show at once. */
    public void wrote(TableSchema table, Collection<? extends Map<?, ?>> documents) {
        if (!table.isDeclared()) {
            inferred.wrote(table.name(), documents);
        }
    }

    /** Whether a statement may not give this identity column's value. */
    public boolean isGeneratedAlways(TableSchema table, ColumnSchema column) {
        Declaration.Table declared = column.sequence() == null ? null : declaration(table);
        return declared != null && declared.generatedAlways().contains(column.name());
    }

    /** The name of a table's primary key constraint. */
    public String primaryKeyName(TableSchema table) {
        Declaration.Table declared = declaration(table);
        String name = declared == null ? null : declared.keyName();
        return name != null ? name : table.name().name() + "_pkey";
    }

    private Declaration.@Nullable Table declaration(TableSchema table) {
        if (!table.isDeclared()) {
            return null;
        }
        Declarations declarations = snapshot(table.name().database()).declarations();
        return declarations.byName().get(table.name().name()) instanceof Declaration.Table declared ? declared : null;
    }

    /** A database's sequences as they are now. */
    public List<Sequence> sequences(String database) {
        return database.equals(InformationSchema.NAME)
                ? List.of()
                : relist(database).sequences(server);
    }

    /** The exact name of the sequence that a name means. */
    public String sequence(String database, Name name) {
        String found = name.find(snapshot(database).sequenceNames(server), Function.identity());
        if (found == null) {
            List<String> names = reread(database).sequenceNames(server);
            found = name.find(names, Function.identity());
            if (found == null) {
                String message = "There is no sequence " + name + " in database " + database;
                throw new SqlError(SqlState.UNKNOWN_OBJECT, message + Suggestions.nearest(name.text(), names))
                        .at(name.position());
            }
        }
        return found;
    }

    /** Creates the database's {@link CatalogTable} unless it exists, safely beside other clients that do the same. */
    public void ensureSystemTable(String database) {
        Snapshot snapshot = snapshot(database);
        if (!snapshot.hasCatalog()) {
            CatalogTable.ensure(server, database);
            AccountCache.expireAll();
            reread(database);
        } else if (snapshot.wasRestored()) {
            store.change(database, (byName, tables) -> {});
        }
    }

    private Snapshot snapshot(String database) {
        Snapshot known = cache.snapshots.get(database);
        return known != null && known.isWithin(lifetimeNanos) ? known : reread(database);
    }

    /** A database as it is now. */
    public Snapshot reread(String database) {
        Snapshot snapshot = new Snapshot(store, database);
        cache.snapshots.put(database, snapshot);
        return snapshot;
    }

    /** Drops what is cached about a database, which another application may just have changed. No round trip. */
    public void refresh(String database) {
        cache.snapshots.remove(database);
        cache.databases = null;
        cache.samples.keySet().removeIf(key -> key.table().database().equals(database));
    }

    public StoredTable stored(Snapshot snapshot, String table) {
        return snapshot.stored(server, store, table);
    }

    private StoredTable stored(TableName table) {
        return stored(snapshot(table.database()), table.name());
    }

    public DeclarationStore store() {
        return store;
    }

    /** The connection's time zone, in which DDL converts stored times. */
    public ZoneId zone() {
        return zone;
    }

    /** Waits until whatever other processes have cached about the declarations is out of date. */
    public void awaitOtherProcesses() {
        if (remote) {
            Patience.sleep(SHORT_LIFETIME.plus(SHORT_LIFETIME.dividedBy(10)));
        }
    }

    /** Makes every connection of this JVM look again, after DDL. */
    public static void expireAll() {
        AccountCache.expireAll();
    }
}
