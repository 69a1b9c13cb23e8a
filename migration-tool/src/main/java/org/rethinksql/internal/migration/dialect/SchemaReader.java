package org.rethinksql.internal.migration.dialect;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/** Describes the tables of a connection's current schema through DatabaseMetaData. */
public class SchemaReader {
    final Connection connection;
    private final DatabaseMetaData metadata;
    private final @Nullable String catalog;
    final @Nullable String schema;

    SchemaReader(Connection connection) throws SQLException {
        this.connection = connection;
        metadata = connection.getMetaData();
        catalog = connection.getCatalog();
        schema = connection.getSchema();
    }

    /** A column as the driver lists it. */
    record JdbcColumn(String table, String name, int jdbcType, String typeName, int size, int digits) {}

    /** A column's type, and the database's spelling of it. */
    record ColumnType(SqlType type, String name) {}

    public List<String> tables() throws SQLException {
        return names("TABLE", "BASE TABLE", "PARTITIONED TABLE", "FOREIGN TABLE", "SYSTEM VERSIONED");
    }

    /** Notes on what the schema holds besides tables. */
    public List<String> notCopied() throws SQLException {
        return names("VIEW", "MATERIALIZED VIEW", "SEQUENCE").stream()
                .map(name -> name + " is a view or a sequence, and is not copied")
                .toList();
    }

    /** The parts of a table that are not copied, such as "the trigger audit". JDBC has no standard way to list them. */
    List<String> partsNotCopied(String table) throws SQLException {
        return List.of();
    }

    private List<String> names(String... types) throws SQLException {
        return Queries.list(
                metadata.getTables(catalog, pattern(schema), "%", types), row -> row.getString("TABLE_NAME"));
    }

    /** A guess at the number of rows, for progress. */
    public long estimateRows(String table, Dialect dialect) throws SQLException {
        return Queries.number(connection, "SELECT COUNT(*) FROM " + dialect.quote(table));
    }

    /** Describes a table, and warns about the parts that cannot be copied. */
    public Table describe(String table, Consumer<String> warnings) throws SQLException {
        partsNotCopied(table).forEach(part -> warnings.accept(table + ": " + part + " is not copied"));
        List<Column> columns = columns(table, warnings);
        List<String> names = columns.stream().map(Column::name).toList();
        List<String> key = primaryKey(table);
        List<Table.Index> indexes = new ArrayList<>();
        for (Table.Index index : indexes(table)) {
            if (index.columns().isEmpty() || !names.containsAll(index.columns())) {
                warnings.accept(
                        table + ": the index " + index.name() + " is partial or on an expression, and is left out");
            } else if (!(index.unique() && Set.copyOf(index.columns()).equals(Set.copyOf(key)))) {
                indexes.add(index);
            }
        }
        return new Table(table, List.of(), columns, key, indexes, foreignKeys(table), checks(table), comment(table));
    }

    /** A table with only its indexes and constraints filled in. */
    public Table constraints(String table) throws SQLException {
        return Table.named(table).withConstraints(indexes(table), foreignKeys(table), checks(table));
    }

    List<Column> columns(String table, Consumer<String> warnings) throws SQLException {
        record Described(
                JdbcColumn listed,
                boolean nullable,
                @Nullable String comment,
                @Nullable String initial,
                boolean numbered,
                boolean generated) {}
        List<Described> all = Queries.list(
                metadata.getColumns(catalog, pattern(schema), pattern(table), "%"),
                row -> new Described(
                        new JdbcColumn(
                                row.getString("TABLE_NAME"),
                                row.getString("COLUMN_NAME"),
                                row.getInt("DATA_TYPE"),
                                row.getString("TYPE_NAME"),
                                row.getInt("COLUMN_SIZE"),
                                row.getString("DECIMAL_DIGITS") == null ? SqlType.ANY : row.getInt("DECIMAL_DIGITS")),
                        row.getInt("NULLABLE") != DatabaseMetaData.columnNoNulls,
                        emptyToNull(row.getString("REMARKS")),
                        row.getString("COLUMN_DEF"),
                        "YES".equals(row.getString("IS_AUTOINCREMENT")),
                        "YES".equals(row.getString("IS_GENERATEDCOLUMN"))));
        List<Column> columns = new ArrayList<>();
        for (Described column : all) {
            if (column.listed().table().equals(table)) {
                String name = column.listed().name();
                ColumnType typed = typeOf(column.listed());
                if (column.generated() && !column.numbered()) {
                    warnings.accept(computed(table, name));
                }
                columns.add(new Column(
                        name,
                        typed.type(),
                        typed.name(),
                        Column.Role.FIELD,
                        List.of(name),
                        column.nullable(),
                        column.numbered() || column.generated() ? null : column.initial(),
                        column.numbered() ? Long.valueOf(nextValue(table, name)) : null,
                        column.comment()));
            }
        }
        return columns;
    }

    static String computed(String table, String column) {
        return table + "." + column + " is computed. Its values are copied, and its formula is not";
    }

    ColumnType typeOf(JdbcColumn column) throws SQLException {
        int size = column.size() <= 0 || column.size() >= 1_000_000 ? SqlType.ANY : column.size();
        int digits = column.digits() < 0 ? 6 : Math.min(6, column.digits());
        SqlType type = switch (column.jdbcType()) {
            case Types.BOOLEAN -> SqlType.BOOLEAN;
            case Types.BIT -> column.size() <= 1 ? SqlType.BOOLEAN : SqlType.VARCHAR;
            case Types.TINYINT, Types.SMALLINT -> SqlType.SMALLINT;
            case Types.INTEGER -> SqlType.INTEGER;
            case Types.BIGINT -> SqlType.BIGINT;
            case Types.REAL -> Column.SINGLE;
            case Types.FLOAT, Types.DOUBLE -> SqlType.DOUBLE;
            case Types.DECIMAL, Types.NUMERIC ->
                size == SqlType.ANY || size > 1000 || column.digits() < 0 || column.digits() > size
                        ? SqlType.DECIMAL
                        : new SqlType(Kind.DECIMAL, size, column.digits());
            case Types.CHAR, Types.VARCHAR, Types.NCHAR, Types.NVARCHAR -> new SqlType(Kind.VARCHAR, size, SqlType.ANY);
            case Types.BINARY, Types.VARBINARY -> new SqlType(Kind.VARBINARY, size, SqlType.ANY);
            case Types.LONGVARBINARY, Types.BLOB -> SqlType.VARBINARY;
            case Types.DATE -> SqlType.DATE;
            case Types.TIME -> new SqlType(Kind.TIME, digits, SqlType.ANY);
            case Types.TIMESTAMP -> new SqlType(Kind.TIMESTAMP, digits, SqlType.ANY);
            case Types.TIMESTAMP_WITH_TIMEZONE -> new SqlType(Kind.TIMESTAMPTZ, digits, SqlType.ANY);
            default -> SqlType.VARCHAR;
        };
        return new ColumnType(type, column.typeName());
    }

    /** The next value of an identity column, or 1 if the database does not tell. */
    long nextValue(String table, String column) throws SQLException {
        return 1;
    }

    List<String> primaryKey(String table) throws SQLException {
        Map<Integer, String> columns = new TreeMap<>();
        Queries.list(
                        metadata.getPrimaryKeys(catalog, schema, table),
                        row -> Map.entry(row.getInt("KEY_SEQ"), row.getString("COLUMN_NAME")))
                .forEach(part -> columns.put(part.getKey(), part.getValue()));
        return List.copyOf(columns.values());
    }

    /** Every index. A part that is not a plain column has the name "". */
    List<Table.Index> indexes(String table) throws SQLException {
        Map<String, Table.Index> indexes = new TreeMap<>();
        try (ResultSet row = metadata.getIndexInfo(catalog, schema, table, false, true)) {
            while (row.next()) {
                String name = row.getString("INDEX_NAME");
                if (name != null) {
                    boolean unique = !row.getBoolean("NON_UNIQUE");
                    String column = row.getString("FILTER_CONDITION") == null ? row.getString("COLUMN_NAME") : null;
                    indexes.computeIfAbsent(name, unused -> new Table.Index(name, new ArrayList<>(), unique))
                            .columns()
                            .add(Objects.requireNonNullElse(column, ""));
                }
            }
        }
        return List.copyOf(indexes.values());
    }

    List<Table.ForeignKey> foreignKeys(String table) throws SQLException {
        Map<String, Table.ForeignKey> keys = new TreeMap<>();
        try (ResultSet row = metadata.getImportedKeys(catalog, schema, table)) {
            while (row.next()) {
                String home = schema == null ? row.getString("PKTABLE_CAT") : row.getString("PKTABLE_SCHEM");
                boolean local = home == null || home.equals(schema == null ? catalog : schema);
                String parent = (local ? "" : home + ".") + row.getString("PKTABLE_NAME");
                String name = Objects.requireNonNullElse(row.getString("FK_NAME"), table + "_" + parent + "_fkey");
                Table.ForeignKey fresh = new Table.ForeignKey(
                        name,
                        new ArrayList<>(),
                        parent,
                        new ArrayList<>(),
                        action(row.getInt("DELETE_RULE")),
                        action(row.getInt("UPDATE_RULE")),
                        false);
                Table.ForeignKey key = keys.computeIfAbsent(name, unused -> fresh);
                key.columns().add(row.getString("FKCOLUMN_NAME"));
                key.parentColumns().add(row.getString("PKCOLUMN_NAME"));
            }
        }
        return List.copyOf(keys.values());
    }

    Constraint.Action action(int rule) {
        return switch (rule) {
            case DatabaseMetaData.importedKeyCascade -> Constraint.Action.CASCADE;
            case DatabaseMetaData.importedKeySetNull -> Constraint.Action.SET_NULL;
            case DatabaseMetaData.importedKeySetDefault -> Constraint.Action.SET_DEFAULT;
            case DatabaseMetaData.importedKeyRestrict -> Constraint.Action.RESTRICT;
            default -> Constraint.Action.NO_ACTION;
        };
    }

    /** None by default, because JDBC has no standard way to list checks. */
    List<Table.Check> checks(String table) throws SQLException {
        return List.of();
    }

    final List<Table.Check> checks(String sql, Object... parameters) throws SQLException {
        return Queries.list(connection, sql, row -> new Table.Check(row.getString(1), row.getString(2)), parameters);
    }

    final List<String> strings(String sql, Object... parameters) throws SQLException {
        return Queries.list(connection, sql, row -> row.getString(1), parameters);
    }

    @Nullable
    String comment(String table) throws SQLException {
        try (ResultSet row = metadata.getTables(catalog, pattern(schema), pattern(table), null)) {
            return row.next() ? emptyToNull(row.getString("REMARKS")) : null;
        }
    }

    private @Nullable String pattern(@Nullable String name) throws SQLException {
        String escape = Objects.requireNonNullElse(metadata.getSearchStringEscape(), "");
        return name == null || escape.isEmpty()
                ? name
                : name.replace(escape, escape + escape)
                        .replace("_", escape + "_")
                        .replace("%", escape + "%");
    }

    private static @Nullable String emptyToNull(@Nullable String text) {
        return text == null || text.isEmpty() ? null : text;
    }
}
