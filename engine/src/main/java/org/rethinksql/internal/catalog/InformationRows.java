package org.rethinksql.internal.catalog;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BindContext;
import org.rethinksql.internal.bind.Binder;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.Environment;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.FoldedIndex;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.PostgresTypes;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** Collects one database's rows of an {@link InformationTable}, in its column order. */
final class InformationRows {
    private final ServerCatalog catalog;
    private final String database;
    private final String schema;
    private final boolean postgresqlTypes;
    private final List<@Nullable Object[]> rows = new ArrayList<>();

    InformationRows(ServerCatalog catalog, String database, String current) {
        this.schema = catalog.searchPath().schemaName(database, current);
        this.postgresqlTypes = catalog.variables().mode().has(SqlMode.Choice.POSTGRESQL_TYPES);
        this.catalog = catalog;
        this.database = database;
    }

    List<@Nullable Object[]> all() {
        return rows;
    }

    /** Adds a row. Its first two columns are filled in here: the catalog and the schema. */
    private void add(@Nullable Object... values) {
        @Nullable Object[] row = new Object[values.length + 2];
        row[0] = database;
        row[1] = schema;
        for (int i = 0; i < values.length; i++) {
            Object value = values[i];
            if (value instanceof Boolean flag) {
                value = flag ? "YES" : "NO";
            } else if (value instanceof Integer number) {
                value = number == SqlType.ANY ? null : Long.valueOf(number);
            }
            row[i + 2] = value;
        }
        rows.add(row);
    }

    void schema() {
        add();
    }

    void sequence(Sequence each) {
        add(each.name(), "bigint", each.start(), each.min(), each.max(), each.increment(), each.cycle(), each.next());
    }

    void table(TableSchema table) {
        boolean view = table.origin() instanceof Origin.View || table.origin() instanceof Origin.Computed;
        String origin = table.origin().getClass().getSimpleName().toUpperCase(Locale.ROOT);
        Long estimate = table.isStored() ? Long.valueOf(table.estimatedRows()) : null;
        add(
                table.name().name(),
                view ? "VIEW" : table.name().isTemporary() ? "LOCAL TEMPORARY" : "BASE TABLE",
                origin,
                estimate,
                table.comment());
    }

    void columns(TableSchema table) {
        for (int i = 0; i < table.columns().size(); i++) {
            ColumnSchema column = table.columns().get(i);
            SqlType type = column.type();
            Kind kind = type.kind();
            @Nullable
            Object[] values = {
                table.name().name(),
                column.name(),
                i + 1,
                column.defaultSql(),
                column.nullable(),
                dataType(type),
                kind == Kind.VARCHAR || kind == Kind.VARBINARY ? type.precision() : SqlType.ANY,
                numericPrecision(type),
                kind.isInteger() || kind == Kind.WHOLE ? 0 : kind == Kind.INTERVAL ? SqlType.ANY : type.scale(),
                kind.hasDate() || kind == Kind.TIME ? type.precision() : SqlType.ANY,
                column.isIdentity(),
                type.toString(),
                keyMark(table, column.name()),
                column.comment()
            };
            add(
                    postgresqlTypes
                            ? Stream.concat(Arrays.stream(values), Arrays.stream(postgresqlColumns(column)))
                                    .toArray()
                            : values);
        }
    }

    private String dataType(SqlType type) {
        if (!postgresqlTypes || type.kind() == Kind.ARRAY) {
            return standardName(type);
        }
        return isUserDefined(type) ? "USER-DEFINED" : PostgresTypes.sqlName(type);
    }

    private static boolean isUserDefined(SqlType type) {
        return type.declared() instanceof EnumType || type.collation() == Collation.CITEXT;
    }

    private @Nullable Object[] postgresqlColumns(ColumnSchema column) {
        return new @Nullable Object[] {
            isUserDefined(column.type()) ? schema : "pg_catalog",
            PostgresTypes.catalogName(column.type()),
            !column.isIdentity() ? null : column.generatedAlways() ? "ALWAYS" : "BY DEFAULT",
            column.isComputed() ? "ALWAYS" : "NEVER",
            column.isComputed() ? String.valueOf(column.defaultValue()) : null
        };
    }

    /** The spelling of PostgreSQL's information_schema. */
    private static String standardName(SqlType type) {
        return switch (type.kind()) {
            case VARCHAR, MIXED, UNKNOWN -> "character varying";
            case DECIMAL -> "numeric";
            case DOUBLE -> "double precision";
            case VARBINARY -> "bytea";
            case TIME -> "time without time zone";
            case TIMESTAMP -> "timestamp without time zone";
            case ARRAY -> "ARRAY";
            case BOOLEAN, SMALLINT, INTEGER, BIGINT, WHOLE, UUID, DATE, TIMESTAMPTZ, INTERVAL, JSON ->
                type.name().toLowerCase(Locale.ROOT);
        };
    }

    private static int numericPrecision(SqlType type) {
        return switch (type.kind()) {
            case SMALLINT -> Short.SIZE;
            case INTEGER -> Integer.SIZE;
            case BIGINT, WHOLE -> Long.SIZE;
            case DOUBLE -> type.variant() == Variant.REAL ? 24 : 53;
            case DECIMAL -> type.precision();
            case UNKNOWN,
                    BOOLEAN,
                    VARCHAR,
                    UUID,
                    VARBINARY,
                    DATE,
                    TIME,
                    TIMESTAMP,
                    TIMESTAMPTZ,
                    INTERVAL,
                    JSON,
                    ARRAY,
                    MIXED -> SqlType.ANY;
        };
    }

    private static String keyMark(TableSchema table, String column) {
        if (TableIndexes.primaryKey(table).contains(column)) {
            return "PRI";
        }
        boolean unique = uniques(table).anyMatch(key -> key.columns().equals(List.of(column)));
        return unique ? "UNI" : "";
    }

    private static Stream<Constraint.Unique> uniques(TableSchema table) {
        return table.constraints().stream()
                .filter(Constraint.Unique.class::isInstance)
                .map(Constraint.Unique.class::cast);
    }

    /** The primary key, then the unique keys. */
    private List<Constraint.Unique> keys(TableSchema table) {
        List<Constraint.Unique> keys = new ArrayList<>(uniques(table).toList());
        if (!table.primaryKey().isEmpty()) {
            keys.add(0, new Constraint.Unique(catalog.primaryKeyName(table), table.primaryKey()));
        }
        return keys;
    }

    void view(TableSchema table) {
        if (table.origin() instanceof Origin.View view) {
            add(table.name().name(), view.sql(), "NONE", isUpdatable(catalog, table.name()));
        }
    }

    /** Only the binder knows which views can be changed, so it is asked to bind a DELETE. */
    static boolean isUpdatable(ServerCatalog catalog, TableName view) {
        Environment environment = new Environment(ZoneOffset.UTC, Instant.now(), view.database(), "", sequence -> 0);
        String delete = "DELETE FROM " + Name.quote(view.database()) + "." + Name.quote(view.name());
        try {
            new Binder(new BindContext(catalog, environment, null, table -> Map.of()))
                    .change((Statement.Change) Parser.parse(delete).statement());
            return true;
        } catch (SqlError e) {
            if (e.state() == SqlState.VIEW_NOT_UPDATABLE || e.state().code().matches("(42|3F|22|54).*")) {
                return false;
            }
            throw e;
        }
    }

    void constraints(TableSchema table) {
        if (!table.primaryKey().isEmpty()) {
            constraint(table, catalog.primaryKeyName(table), "PRIMARY KEY", Constraint.Deferral.NONE);
        }
        for (Constraint constraint : table.constraints()) {
            if (constraint instanceof Constraint.Unique key) {
                constraint(table, key.name(), key.primary() ? "PRIMARY KEY" : "UNIQUE", key.deferral());
            } else if (constraint instanceof Constraint.Check) {
                constraint(table, constraint.name(), "CHECK", Constraint.Deferral.NONE);
            }
        }
        catalog.foreignKeys(table)
                .forEach(key -> add(
                        key.name(),
                        database,
                        schema,
                        table.name().name(),
                        "FOREIGN KEY",
                        key.deferral() != Constraint.Deferral.NONE,
                        key.deferred(),
                        !key.inferred()));
    }

    private void constraint(TableSchema table, String name, String type, Constraint.Deferral deferral) {
        add(
                name,
                database,
                schema,
                table.name().name(),
                type,
                deferral != Constraint.Deferral.NONE,
                deferral == Constraint.Deferral.DEFERRED,
                true);
    }

    void checks(TableSchema table) {
        for (Constraint constraint : table.constraints()) {
            if (constraint instanceof Constraint.Check check) {
                add(check.name(), check.sql());
            }
        }
    }

    void keyColumns(TableSchema table) {
        String name = table.name().name();
        for (Constraint.Unique key : keys(table)) {
            for (int i = 0; i < key.columns().size(); i++) {
                add(key.name(), database, schema, name, key.columns().get(i), i + 1, null, null, null, null);
            }
        }
        for (Constraint.ForeignKey key : catalog.foreignKeys(table)) {
            for (int i = 0; i < key.columns().size(); i++) {
                String parent = key.parent().name();
                String column = key.columns().get(i);
                String target = key.parentColumns().get(i);
                add(key.name(), database, schema, name, column, i + 1, i + 1, schema, parent, target);
            }
        }
    }

    /** The columns of each key, and those that each foreign key refers to. */
    void constrainedColumns(TableSchema table) {
        for (Constraint.Unique key : keys(table)) {
            key.columns().forEach(column -> add(table.name().name(), column, database, schema, key.name()));
        }
        for (Constraint.ForeignKey key : catalog.foreignKeys(table)) {
            key.parentColumns().forEach(column -> add(key.parent().name(), column, database, schema, key.name()));
        }
        for (Constraint constraint : table.constraints()) {
            if (constraint instanceof Constraint.Check check) {
                new ColumnReferences(
                                check.condition(), table.name().name(), Lists.map(table.columns(), ColumnSchema::name))
                        .read()
                        .forEach(column -> add(table.name().name(), column, database, schema, check.name()));
            }
        }
    }

    void references(TableSchema table) {
        for (Constraint.ForeignKey key : catalog.foreignKeys(table)) {
            add(key.name(), database, schema, targetName(key), "NONE", rule(key.onUpdate()), rule(key.onDelete()));
        }
    }

    private @Nullable String targetName(Constraint.ForeignKey key) {
        TableSchema parent;
        try {
            parent = catalog.table(database, QualifiedName.exact(key.parent()));
        } catch (SqlError e) {
            if (e.state() == SqlState.UNKNOWN_TABLE) {
                return null;
            }
            throw e;
        }
        return keys(parent).stream()
                .filter(target -> target.columns().equals(key.parentColumns()))
                .map(Constraint.Unique::name)
                .findFirst()
                .orElse(null);
    }

    static String rule(Constraint.Action action) {
        return action.name().replace('_', ' ');
    }

    void indexes(TableSchema table) {
        String name = table.name().name();
        for (int i = 0; table.isStored() && i < table.primaryKey().size(); i++) {
            add(name, catalog.primaryKeyName(table), table.primaryKey().get(i), i + 1, true, false, true);
        }
        Set<String> recorded = new HashSet<>();
        for (Constraint constraint : table.constraints()) {
            if (constraint instanceof Constraint.ExpressionIndex index) {
                recorded.add(index.name());
                index(table, index);
            }
        }
        for (IndexSchema index :
                Lists.filter(table.indexes(), each -> !FoldedIndex.isOne(each) && !recorded.contains(each.name()))) {
            List<String> columns =
                    index.paths().stream().map(path -> columnAt(table, path)).toList();
            boolean unique = uniques(table).anyMatch(key -> key.columns().equals(columns));
            if (columns.isEmpty()) {
                add(name, index.name(), null, 1, false, index.multi(), false);
            }
            for (int i = 0; i < columns.size(); i++) {
                add(name, index.name(), columns.get(i), i + 1, unique, index.multi(), index.usable());
            }
        }
    }

    /** A key is usable if RethinkDB has an index for it. The condition of a partial index follows its last key. */
    private void index(TableSchema table, Constraint.ExpressionIndex index) {
        int position = 0;
        for (StoredSql key : index.keys()) {
            String column = IndexKeys.column(table, key);
            String where = ++position == index.keys().size() && index.where() != null ? " WHERE " + index.where() : "";
            boolean usable = column != null || IndexKeys.folded(table, key) != null;
            add(
                    table.name().name(),
                    index.name(),
                    (column == null ? key.text() : column) + where,
                    position,
                    index.unique(),
                    false,
                    usable);
        }
    }

    private static String columnAt(TableSchema table, List<String> path) {
        return table.columns().stream()
                .filter(column -> column.path().equals(path))
                .map(ColumnSchema::name)
                .findFirst()
                .orElse(String.join(".", path));
    }
}
