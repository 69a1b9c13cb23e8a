package org.rethinksql.internal.migration.dialect;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

final class MySqlSchema extends SchemaReader {
    private final boolean mariaDb;

    MySqlSchema(Connection connection, boolean mariaDb) throws SQLException {
        super(connection);
        this.mariaDb = mariaDb;
        if (connection.getCatalog() == null || connection.getCatalog().isEmpty()) {
            throw new Failure("The URL must name a database, as in jdbc:mariadb://localhost/shop");
        }
    }

    @Override
    public List<String> notCopied() throws SQLException {
        return stringsOfEach(List.of("""
                SELECT CONCAT(TABLE_NAME, ' is a view or a sequence, and is not copied') FROM information_schema.TABLES
                WHERE TABLE_SCHEMA = DATABASE() AND TABLE_TYPE IN ('VIEW', 'SEQUENCE')""", """
                SELECT CONCAT(ROUTINE_NAME, ' is a function or a procedure, and is not copied')
                FROM information_schema.ROUTINES WHERE ROUTINE_SCHEMA = DATABASE()""", """
                SELECT CONCAT(EVENT_NAME, ' is an event, and is not copied')
                FROM information_schema.EVENTS WHERE EVENT_SCHEMA = DATABASE()"""));
    }

    @Override
    List<String> partsNotCopied(String table) throws SQLException {
        return stringsOfEach(List.of("""
                SELECT CONCAT('the trigger ', TRIGGER_NAME) FROM information_schema.TRIGGERS
                WHERE EVENT_OBJECT_SCHEMA = DATABASE() AND EVENT_OBJECT_TABLE = ?""", """
                SELECT CONCAT('the ON UPDATE default of ', COLUMN_NAME) FROM information_schema.COLUMNS
                WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME = ? AND LOWER(EXTRA) LIKE '%on update%'""", """
                SELECT 'the history of its rows' FROM information_schema.TABLES
                WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME = ? AND TABLE_TYPE = 'SYSTEM VERSIONED'"""), table);
    }

    /** Runs the queries one by one. A UNION may fail, because the views of information_schema differ in collation. */
    private List<String> stringsOfEach(List<String> queries, Object... parameters) throws SQLException {
        List<String> answers = new ArrayList<>();
        for (String sql : queries) {
            answers.addAll(strings(sql, parameters));
        }
        return answers;
    }

    @Override
    public long estimateRows(String table, Dialect dialect) throws SQLException {
        long known = tableStatus("TABLE_ROWS", table);
        return known > 100_000 ? known : super.estimateRows(table, dialect);
    }

    @Override
    long nextValue(String table, String column) throws SQLException {
        return tableStatus("AUTO_INCREMENT", table);
    }

    private long tableStatus(String figure, String table) throws SQLException {
        return Queries.number(
                connection,
                "SELECT " + figure
                        + " FROM information_schema.TABLES WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME = ?",
                table);
    }

    @Override
    ColumnType typeOf(JdbcColumn column) throws SQLException {
        String name = strings(
                        "SELECT COLUMN_TYPE FROM information_schema.COLUMNS"
                                + " WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME = ? AND COLUMN_NAME = ?",
                        column.table(),
                        column.name())
                .get(0);
        boolean unsigned = name.contains(" unsigned");
        String base = name.replaceFirst("(?s)[( ].*", "");
        int digits = name.matches("\\w+\\(\\d\\).*") ? name.charAt(base.length() + 1) - '0' : 0;
        SqlType type = switch (base) {
            case "tinyint" -> name.equals("tinyint(1)") ? SqlType.BOOLEAN : SqlType.SMALLINT;
            case "bit" -> name.equals("bit(1)") ? SqlType.BOOLEAN : SqlType.VARBINARY;
            case "year" -> SqlType.SMALLINT;
            case "smallint" -> unsigned ? SqlType.INTEGER : SqlType.SMALLINT;
            case "mediumint" -> SqlType.INTEGER;
            case "int" -> unsigned ? SqlType.BIGINT : SqlType.INTEGER;
            case "bigint" -> unsigned && exceedsBigint(column) ? new SqlType(Kind.DECIMAL, 20, 0) : SqlType.BIGINT;
            case "float" -> Column.SINGLE;
            case "time" -> new SqlType(Kind.TIME, digits, SqlType.ANY);
            case "datetime" -> new SqlType(Kind.TIMESTAMP, digits, SqlType.ANY);
            case "timestamp" -> new SqlType(Kind.TIMESTAMPTZ, digits, SqlType.ANY);
            case "uuid" -> SqlType.UUID;
            case "json" -> SqlType.JSON;
            case "longtext" -> isCheckedAsJson(column) ? SqlType.JSON : SqlType.VARCHAR;
            case "tinytext", "text", "mediumtext", "enum", "set", "inet4", "inet6" -> SqlType.VARCHAR;
            case "char", "varchar", "binary", "varbinary", "decimal", "double", "date" ->
                super.typeOf(column).type();
            default -> SqlType.VARBINARY;
        };
        return new ColumnType(type, type.kind() == Kind.JSON ? "JSON" : name);
    }

    /** BIGINT UNSIGNED stays BIGINT if its values fit. It is common for keys, and a DECIMAL cannot be an identity. */
    private boolean exceedsBigint(JdbcColumn column) throws SQLException {
        Dialect dialect = new MySqlDialect(mariaDb);
        String highest = "SELECT MAX(" + dialect.quote(column.name()) + ") > " + Long.MAX_VALUE + " FROM "
                + dialect.quote(column.table());
        return Queries.number(connection, highest) == 1;
    }

    /** MariaDB's JSON is text with a check. */
    private boolean isCheckedAsJson(JdbcColumn column) throws SQLException {
        String check = "json_valid(`" + column.name().replace("`", "``") + "`)";
        return allChecks(column.table()).stream().anyMatch(found -> found.sql().equals(check));
    }

    /** MySQL reports RESTRICT where nothing was declared, and treats the two alike. */
    @Override
    Constraint.Action action(int rule) {
        return rule == DatabaseMetaData.importedKeyRestrict ? Constraint.Action.NO_ACTION : super.action(rule);
    }

    @Override
    List<Table.Check> checks(String table) throws SQLException {
        return allChecks(table).stream()
                .filter(check -> !check.sql().matches("json_valid\\(`([^`]|``)*`\\)"))
                .toList();
    }

    private List<Table.Check> allChecks(String table) throws SQLException {
        if (!mariaDb && connection.getMetaData().getDatabaseMajorVersion() < 8) {
            return List.of();
        }
        return checks(
                "SELECT CONSTRAINT_NAME, CHECK_CLAUSE FROM information_schema.CHECK_CONSTRAINTS"
                        + (mariaDb
                                ? ""
                                : " JOIN information_schema.TABLE_CONSTRAINTS USING (CONSTRAINT_SCHEMA, CONSTRAINT_NAME)")
                        + " WHERE CONSTRAINT_SCHEMA = DATABASE() AND TABLE_NAME = ? ORDER BY 1",
                table);
    }
}
