package org.rethinksql.internal.migration.dialect;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.migration.convert.ExactCast;
import org.rethinksql.internal.migration.convert.RejectedRow;
import org.rethinksql.internal.migration.convert.UnreadableValue;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/** Reads SQLite's own pragmas, which its driver's metadata garbles. Declared types are hints, so values are checked. */
final class SqliteSchema extends SchemaReader {
    SqliteSchema(Connection connection) throws SQLException {
        super(connection);
    }

    @Override
    public List<String> tables() throws SQLException {
        return strings("SELECT name FROM pragma_table_list WHERE schema = 'main' AND type IN ('table', 'virtual')"
                + " AND name NOT LIKE 'sqlite\\_%' ESCAPE '\\' ORDER BY 1");
    }

    @Override
    public List<String> notCopied() throws SQLException {
        return strings("SELECT name || ' is a view, and is not copied' FROM sqlite_master WHERE type = 'view'");
    }

    @Override
    List<String> partsNotCopied(String table) throws SQLException {
        return strings(
                "SELECT 'the trigger ' || name FROM sqlite_master WHERE type = 'trigger' AND tbl_name = ? COLLATE NOCASE",
                table);
    }

    @Override
    List<Column> columns(String table, Consumer<String> warnings) throws SQLException {
        List<String> key = primaryKey(table);
        long next = strings("SELECT name FROM sqlite_master WHERE name = 'sqlite_sequence'")
                        .isEmpty()
                ? 1
                : Queries.number(connection, "SELECT seq FROM sqlite_sequence WHERE name = ?", table) + 1;
        List<Column> declared = Queries.list(
                connection,
                "SELECT name, type, \"notnull\", dflt_value FROM pragma_table_xinfo(?) WHERE hidden <> 1 ORDER BY cid",
                row -> {
                    String name = row.getString(1);
                    String type = row.getString(2);
                    boolean rowId = key.equals(List.of(name)) && type.equalsIgnoreCase("INTEGER");
                    return new Column(
                            name,
                            declaredType(type),
                            type,
                            Column.Role.FIELD,
                            List.of(name),
                            !row.getBoolean(3),
                            row.getString(4),
                            rowId ? Long.valueOf(next) : null,
                            null);
                },
                table);
        strings("SELECT name FROM pragma_table_xinfo(?) WHERE hidden > 1", table)
                .forEach(name -> warnings.accept(computed(table, name)));
        return fitted(table, declared, warnings);
    }

    private static SqlType declaredType(String name) {
        // SQLite's INTEGER has 64 bits.
        if (name.equalsIgnoreCase("INTEGER")) {
            return SqlType.BIGINT;
        }
        try {
            SqlType type = TypeNames.parse(name.replace(SqliteDialect.AS_TEXT, ""));
            return type.kind() == Kind.ARRAY ? SqlType.JSON : type;
        } catch (SqlError e) {
            return SqlType.UNKNOWN;
        }
    }

    /** Gives each column the first type that holds all of its values, trying the declared one first. */
    private List<Column> fitted(String table, List<Column> declared, Consumer<String> warnings) throws SQLException {
        Dialect dialect = new SqliteDialect();
        List<List<SqlType>> candidates =
                declared.stream().map(SqliteSchema::candidates).toList();
        String names = dialect.quote(declared.stream().map(Column::name).toList());
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT " + names + " FROM " + dialect.quote(table))) {
            Column untyped = Column.of("", SqlType.MIXED, Column.Role.FIELD, List.of());
            while (row.next()) {
                for (int i = 0; i < declared.size(); i++) {
                    Object value = dialect.read(row, i + 1, untyped);
                    Kind kind = declared.get(i).kind();
                    if (value != null && !(value instanceof UnreadableValue)) {
                        candidates.get(i).removeIf(type -> !holds(type, value, kind));
                    }
                }
            }
        }
        List<Column> columns = new ArrayList<>();
        for (Column column : declared) {
            SqlType type = candidates.get(columns.size()).stream().findFirst().orElse(SqlType.MIXED);
            if (!type.equals(column.type()) && column.kind() != Kind.UNKNOWN) {
                warnings.accept(table + "." + column.name() + " holds values that are not " + column.typeName()
                        + ", and is read as " + (type.kind() == Kind.MIXED ? "JSON" : type));
            }
            columns.add(type.equals(column.type()) ? column : column.withType(type, type.toString()));
        }
        return columns;
    }

    private static List<SqlType> candidates(Column column) {
        Set<SqlType> types =
                new LinkedHashSet<>(List.of(column.type(), column.type().unconstrained()));
        if (column.kind().hasDate()) {
            types.addAll(List.of(SqlType.TIMESTAMP, SqlType.TIMESTAMPTZ));
        }
        types.addAll(List.of(SqlType.VARCHAR, SqlType.BIGINT, SqlType.DOUBLE, SqlType.DECIMAL, SqlType.VARBINARY));
        types.remove(SqlType.UNKNOWN);
        return new ArrayList<>(types);
    }

    private static boolean holds(SqlType type, Object value, Kind declared) {
        boolean text = value instanceof String;
        if (type.kind() == Kind.VARCHAR ? !text : text && type.kind().isNumeric() && type.kind() != declared) {
            return false;
        }
        try {
            ExactCast.cast(value, Kind.VARCHAR, type);
            return true;
        } catch (RejectedRow e) {
            return false;
        }
    }

    @Override
    List<String> primaryKey(String table) throws SQLException {
        return strings("SELECT name FROM pragma_table_info(?) WHERE pk > 0 ORDER BY pk", table);
    }

    @Override
    List<Table.Index> indexes(String table) throws SQLException {
        return Queries.list(
                connection,
                "SELECT name, \"unique\", partial FROM pragma_index_list(?) WHERE origin <> 'pk' ORDER BY name",
                row -> {
                    String name = row.getString(1);
                    List<String> columns =
                            strings("SELECT COALESCE(name, '') FROM pragma_index_info(?) ORDER BY seqno", name);
                    return new Table.Index(
                            name.startsWith("sqlite_") ? table + "_" + String.join("_", columns) + "_key" : name,
                            row.getBoolean(3) ? List.of() : columns,
                            row.getBoolean(2));
                },
                table);
    }

    @Override
    List<Table.ForeignKey> foreignKeys(String table) throws SQLException {
        // The pragma repeats names as they were typed, in any case.
        String parts = "SELECT c.name FROM pragma_foreign_key_list(?) f JOIN pragma_table_info(?) c"
                + " ON c.name = f.\"%s\" COLLATE NOCASE WHERE f.id = ? ORDER BY f.seq";
        return Queries.list(
                connection,
                "SELECT f.id, COALESCE(m.name, f.\"table\"), on_delete, on_update FROM pragma_foreign_key_list(?) f"
                        + " LEFT JOIN sqlite_master m ON m.name = f.\"table\" COLLATE NOCASE WHERE f.seq = 0 ORDER BY f.id DESC",
                row -> {
                    String parent = row.getString(2);
                    List<String> columns = strings(parts.formatted("from"), table, table, row.getInt(1));
                    List<String> named = strings(parts.formatted("to"), table, parent, row.getInt(1));
                    return new Table.ForeignKey(
                            table + "_" + String.join("_", columns) + "_fkey",
                            columns,
                            parent,
                            named.isEmpty() ? primaryKey(parent) : named,
                            Constraint.Action.valueOf(row.getString(3).replace(' ', '_')),
                            Constraint.Action.valueOf(row.getString(4).replace(' ', '_')),
                            false);
                },
                table);
    }

    /** SQLite keeps its checks only in the text of CREATE TABLE. */
    @Override
    List<Table.Check> checks(String table) throws SQLException {
        String sql = String.join("", strings("SELECT sql FROM sqlite_master WHERE type = 'table' AND name = ?", table));
        List<Table.Check> checks = new ArrayList<>();
        List<Token> tokens = sql.toUpperCase(Locale.ROOT).contains("CHECK") ? Lexer.tokenize(sql) : List.of();
        for (int i = 2; i + 1 < tokens.size(); i++) {
            if (tokens.get(i).is("CHECK") && tokens.get(i + 1).is("(")) {
                int close = i + 1;
                for (int depth = 1; depth > 0; ) {
                    close++;
                    depth += tokens.get(close).is("(") ? 1 : tokens.get(close).is(")") ? -1 : 0;
                }
                String name = tokens.get(i - 2).is("CONSTRAINT")
                        ? tokens.get(i - 1).text()
                        : table + "_check" + (checks.size() + 1);
                checks.add(new Table.Check(
                        name,
                        sql.substring(tokens.get(i + 1).end(), tokens.get(close).start())));
            }
        }
        return checks;
    }

    @Override
    @Nullable
    String comment(String table) {
        return null;
    }
}
