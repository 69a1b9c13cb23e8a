package org.rethinksql.internal.catalog.pg;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.PostgresTypes;
import org.rethinksql.internal.value.SqlType;

/** A server's objects with their OIDs. Each sort is read when it is first needed, and then kept. */
final class PgObjects {

    /** A row of {@code pg_constraint}. */
    record TableConstraint(long oid, Relation.Table table, Constraint constraint) {}

    private final CatalogSource source;
    private final Map<Long, List<ColumnSchema>> columns = new HashMap<>();
    private final Map<Long, List<Relation.Index>> indexes = new HashMap<>();
    private final Map<Long, Relation> relations = new LinkedHashMap<>();
    private final Oids relationOids = new Oids(Oids.Sort.RELATION);
    private final Map<TableName, Relation> byName = new HashMap<>();
    private @Nullable List<Namespace> namespaces;
    private @Nullable Deque<Namespace> unread;
    private @Nullable Map<Long, TableConstraint> constraints;
    private @Nullable Map<Long, PgType> types;
    private @Nullable Map<Long, Relation.Table> rules;

    PgObjects(CatalogSource source) {
        this.source = source;
    }

    CatalogSource source() {
        return source;
    }

    List<Namespace> namespaces() {
        if (namespaces == null) {
            Oids oids = new Oids(Oids.Sort.NAMESPACE);
            List<Namespace> all = new ArrayList<>(List.of(Namespace.CATALOG));
            for (String database : Lists.concat(List.of("information_schema"), source.databases())) {
                String name = source.schemaName(database);
                long oid = oids.next(database);
                all.add(new Namespace(name.equals(database) ? oid : Namespace.PUBLIC, name, database));
            }
            namespaces = all;
        }
        return namespaces;
    }

    /** The namespaces that are RethinkDB databases, and whose objects are listed. */
    private List<Namespace> databases() {
        return Lists.filter(
                namespaces().subList(2, namespaces().size()), namespace -> source.isListed(namespace.database()));
    }

    /** Reads the relations of one database after another until there are enough, and returns all that have been read. */
    private Map<Long, Relation> readUntil(BooleanSupplier enough) {
        if (unread == null) {
            for (PgTable table : PgTable.values()) {
                add(new Relation.Table(
                        table.oid(), Namespace.CATALOG, table.kind(), table.schema(() -> this), "", Map.of()));
            }
            unread = new ArrayDeque<>();
            for (Namespace namespace : databases()) {
                if (namespace.database().equals(source.currentDatabase())) {
                    unread.addFirst(namespace);
                } else {
                    unread.addLast(namespace);
                }
            }
        }
        while (!unread.isEmpty() && !enough.getAsBoolean()) {
            read(unread.removeFirst());
        }
        return relations;
    }

    private void add(Relation relation) {
        relations.put(relation.oid(), relation);
        byName.putIfAbsent(new TableName(relation.namespace().database(), relation.name()), relation);
    }

    Collection<Relation> relations() {
        return readUntil(() -> false).values();
    }

    @Nullable
    Relation relation(long oid) {
        return readUntil(() -> relations.containsKey(oid)).get(oid);
    }

    List<Relation> relationsIn(String database) {
        readThrough(database);
        return Lists.filter(
                relations.values(), relation -> relation.namespace().database().equals(database));
    }

    private void readThrough(String database) {
        readUntil(() -> Objects.requireNonNull(unread).stream()
                .noneMatch(namespace -> namespace.database().equals(database)));
    }

    /** Indexes come last, because RethinkDB lets one have the name of a table, or of another table's index. */
    private void read(Namespace namespace) {
        String database = namespace.database();
        List<Relation.Table> tables = Lists.map(
                source.tables(database),
                table -> new Relation.Table(
                        relationOids.next(database, table.outline().name().name()),
                        namespace,
                        table.outline().isStored() ? 'r' : 'v',
                        table.outline(),
                        table.keyName(),
                        table.sequences()));
        tables.forEach(this::add);
        source.sequences(database)
                .forEach(counter -> add(
                        new Relation.Sequence(relationOids.next(database, "", counter.name()), namespace, counter)));
        for (Relation.Table table : tables) {
            List<Relation.Index> own = Lists.map(
                    IndexShape.of(table),
                    shape -> new Relation.Index(relationOids.next(database, table.name(), shape.name()), table, shape));
            indexes.put(table.oid(), own);
            own.forEach(this::add);
        }
    }

    <R extends Relation> List<R> relations(Class<R> sort) {
        return relations().stream().filter(sort::isInstance).map(sort::cast).toList();
    }

    @Nullable
    Relation relation(TableName name) {
        readThrough(name.database());
        return byName.get(name);
    }

    List<Relation.Index> indexes(Relation.Table table) {
        return indexes.getOrDefault(table.oid(), List.of());
    }

    List<ColumnSchema> columns(Relation.Table table) {
        return columns.computeIfAbsent(table.oid(), oid -> source.columns(table.schema()));
    }

    /** A column's number, from 1, or 0 if there is none. An inferred table is sampled unless the column is its key. */
    int columnNumber(Relation.Table table, String column) {
        int known = Lists.map(table.schema().columns(), ColumnSchema::name).indexOf(column);
        return 1
                + (known >= 0
                        ? known
                        : Lists.map(columns(table), ColumnSchema::name).indexOf(column));
    }

    Map<Long, TableConstraint> constraints() {
        if (constraints == null) {
            Oids oids = new Oids(Oids.Sort.CONSTRAINT);
            Map<Long, TableConstraint> all = new LinkedHashMap<>();
            for (Relation.Table table : relations(Relation.Table.class)) {
                for (Constraint constraint : IndexShape.constraints(table)) {
                    if (!(constraint instanceof Constraint.ExpressionIndex)) {
                        long oid = oids.next(table.namespace().database(), table.name(), constraint.name());
                        all.put(oid, new TableConstraint(oid, table, constraint));
                    }
                }
            }
            constraints = all;
        }
        return constraints;
    }

    /** The views, by the OIDs of their rules. */
    Map<Long, Relation.Table> rules() {
        if (rules == null) {
            Oids oids = new Oids(Oids.Sort.RULE);
            Map<Long, Relation.Table> all = new LinkedHashMap<>();
            for (Relation.Table table : relations(Relation.Table.class)) {
                if (table.schema().origin() instanceof Origin.View) {
                    all.put(oids.next(table.namespace().database(), table.name()), table);
                }
            }
            rules = all;
        }
        return rules;
    }

    Map<Long, PgType> types() {
        if (types == null) {
            Oids oids = new Oids(Oids.Sort.TYPE);
            List<PgType> scalars = new ArrayList<>(PgType.BUILT_IN);
            scalars.add(PgType.added(oids, Namespace.CATALOG, "citext", 'S', List.of()));
            for (Namespace namespace : databases()) {
                source.enums(namespace.database())
                        .forEach(type -> scalars.add(PgType.added(oids, namespace, type.name(), 'E', type.labels())));
            }
            Map<Long, PgType> all = new LinkedHashMap<>();
            for (PgType type : scalars) {
                all.put(type.oid(), type);
                all.put(type.array(), type.arrayType());
            }
            types = all;
        }
        return types;
    }

    @Nullable
    PgType type(String database, String name) {
        return types().values().stream()
                .filter(type ->
                        type.name().equals(name) && type.namespace().database().equals(database))
                .findFirst()
                .orElse(null);
    }

    /** The type of a column in a database. */
    PgType type(String database, SqlType type) {
        EnumType labelled = EnumType.of(type);
        PgType own = labelled == null ? null : type(database, (type.kind() == Kind.ARRAY ? "_" : "") + labelled.name());
        PgType found = own != null ? own : type(PgCatalog.NAME, PostgresTypes.catalogName(type));
        return found != null ? found : Objects.requireNonNull(type(PgCatalog.NAME, "text"));
    }
}
