package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.infer.Inference;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.wire.ReqlClient;

/** A database's table names and declarations as read at one moment. Each table's indexes are read on first use. */
public final class Snapshot {
    private final AccountCache.Moment readAt;
    private final String database;
    private final boolean hasCatalog;
    private final Declarations declarations;
    private final Set<String> tables = new TreeSet<>();
    private final Set<String> names = new TreeSet<>();
    private final Map<String, List<String>> referrers = new HashMap<>();
    private final Map<String, StoredTable> stored = new ConcurrentHashMap<>();
    private volatile @Nullable List<String> sequenceNames;
    private volatile boolean restored;

    static Snapshot read(DeclarationStore store, String database) {
        return new Snapshot(AccountCache.Moment.now(), database, store.read(database));
    }

    /** Reads a table's database, and in the same round trip the table. */
    static Snapshot readWith(DeclarationStore store, TableName table) {
        AccountCache.Moment now = AccountCache.Moment.now();
        DeclarationStore.ContentsAndTable read = store.readWith(table);
        Snapshot snapshot = new Snapshot(now, table.database(), read.contents());
        snapshot.stored.put(table.name(), snapshot.withDeclaration(store, read.table()));
        return snapshot;
    }

    private Snapshot(AccountCache.Moment readAt, String database, DeclarationStore.Contents contents) {
        this.readAt = readAt;
        this.database = database;
        this.hasCatalog = contents.tables().contains(CatalogTable.NAME);
        this.declarations = contents.declarations();
        tables.addAll(contents.tables());
        tables.removeIf(name -> name.startsWith(Inference.RESERVED_PREFIX));
        declarations.byName().forEach((name, declaration) -> {
            if (declaration instanceof Declaration.View) {
                names.add(name);
            } else if (declaration instanceof Declaration.Table table) {
                index(name, table);
            }
        });
        names.addAll(tables);
    }

    private void index(String name, Declaration.Table table) {
        PendingDdl work = table.unfinished();
        if (work != null && work.source() != null) {
            // The table is being renamed or rebuilt. Show it under its new name, wherever its rows are now.
            tables.remove(work.source());
            names.add(name);
        }
        table.foreignKeys().stream()
                .map(key -> key.parent().name())
                .distinct()
                .forEach(parent -> referrers
                        .computeIfAbsent(parent, any -> new ArrayList<>())
                        .add(name));
    }

    public String database() {
        return database;
    }

    public Declarations declarations() {
        return declarations;
    }

    /** The RethinkDB tables, without the driver's own. */
    public Set<String> tables() {
        return tables;
    }

    /** The tables and views. */
    public Set<String> names() {
        return names;
    }

    public @Nullable String find(Name name) {
        return names.contains(name.text()) ? name.text() : name.find(names, Function.identity());
    }

    /** The view of this name, unless a ReQL client has made a table that hides it. */
    public Declaration.@Nullable View view(String name) {
        return declarations.byName().get(name) instanceof Declaration.View view && !tables.contains(name) ? view : null;
    }

    public @Nullable PendingDdl unfinished(String name) {
        return declarations.byName().get(name) instanceof Declaration.Table table ? table.unfinished() : null;
    }

    boolean isWithin(long lifetimeNanos) {
        return readAt.isWithin(lifetimeNanos);
    }

    boolean hasCatalog() {
        return hasCatalog;
    }

    /** Whether a declaration was found to come from a dump, so that the table ids in it are out of date. */
    boolean wasRestored() {
        return restored;
    }

    /** The tables whose declarations have a foreign key to this table. */
    public List<String> referrers(String table) {
        return referrers.getOrDefault(table, List.of());
    }

    /** The exact name of a matching table whose id and indexes this snapshot has already read, or null. */
    @Nullable
    String storedUnder(Name name) {
        return name.matches(List.copyOf(stored.keySet()), Function.identity()).stream()
                .findFirst()
                .orElse(null);
    }

    StoredTable stored(ReqlClient client, DeclarationStore store, String name) {
        StoredTable table = stored.get(name);
        if (table == null) {
            table = withDeclaration(store, StoredTable.read(client, new TableName(database, name)));
            stored.put(name, table);
        }
        return table;
    }

    private StoredTable withDeclaration(DeclarationStore store, StoredTable table) {
        String name = table.name().name();
        if (!(declarations.byName().get(name) instanceof Declaration.OfTable declared)) {
            return table;
        } else if (table.id().equals(declared.tableId()) && declared.keyField().equals(table.keyField())) {
            return table.with(declared);
        }
        // SQL may have replaced the table since this snapshot was read.
        Declarations latest = store.read(database).declarations();
        if (!(latest.byName().get(name) instanceof Declaration.OfTable current)
                || !current.keyField().equals(table.keyField())) {
            return table;
        } else if (current.tableId() == null || table.id().equals(current.tableId())) {
            return table.with(current);
        } else if (latest.catalogId().equals(store.catalogId(database))) {
            return table;
        }
        restored = true;
        return table.with(current);
    }

    List<Sequence> sequences(ReqlClient client) {
        if (!hasCatalog) {
            return List.of();
        }
        return Fields.objectsOf(client.run(Sequence.all(database))).stream()
                .map(document -> Objects.requireNonNull(Sequence.of(document.map())))
                .sorted(Comparator.comparing(Sequence::name))
                .toList();
    }

    List<String> sequenceNames(ReqlClient client) {
        List<String> known = sequenceNames;
        if (known == null) {
            known = sequences(client).stream().map(Sequence::name).toList();
            sequenceNames = known;
        }
        return known;
    }
}
