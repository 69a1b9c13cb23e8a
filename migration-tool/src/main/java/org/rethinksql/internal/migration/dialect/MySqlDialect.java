package org.rethinksql.internal.migration.dialect;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.convert.RejectedRow;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** MySQL and MariaDB. */
final class MySqlDialect extends Dialect {
    /** Four such columns of 4-byte characters fit InnoDB's longest index entry. */
    private static final int KEY_LENGTH = 191;
    /** Longer VARCHARs soon fill the 65,535 bytes of a row. */
    private static final int MAX_VARCHAR = 768;

    private static final Pattern PLAIN_TYPE = Pattern.compile("((tiny|small|medium|big)?int|float|double|decimal|year"
            + "|(var)?char|(var)?binary|bit|(tiny|medium)?(text|blob))(\\(\\d+(,\\d+)?\\))?( unsigned)?"
            + "|(enum|set)\\(('[^'\\\\]*',?)+\\)");

    private final boolean mariaDb;

    MySqlDialect(boolean mariaDb) {
        this.mariaDb = mariaDb;
    }

    @Override
    public String name() {
        return "MySQL";
    }

    /** Outside strict mode, MySQL cuts values to fit. A 0 in an identity column must stay 0. */
    @Override
    public List<String> sessionSetup() {
        return List.of(
                "SET sql_mode = 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO', time_zone = '+00:00', net_write_timeout = 3600");
    }

    @Override
    public boolean isRowError(SQLException failure) {
        // The codes mean: data truncated, no default, invalid value, row too large, JSON too deep, CHECK failed.
        return super.isRowError(failure)
                || Set.of(1265, 1364, 1366, 1118, 3157, 3819).contains(failure.getErrorCode());
    }

    @Override
    public SchemaReader schema(Connection connection) throws SQLException {
        return new MySqlSchema(connection, mariaDb);
    }

    @Override
    public String quote(String name) {
        return '`' + name.replace("`", "``") + '`';
    }

    @Override
    public int maxNameLength() {
        return 64;
    }

    @Override
    public boolean ignoresCase() {
        return true;
    }

    /** Only some servers ignore the case of table names. Those report a clash themselves. */
    @Override
    public boolean hasTable(List<String> tables, String name) {
        return tables.contains(name);
    }

    @Override
    public String legalName(String name, boolean column) {
        return super.legalName(name, column).replaceAll("[^\\x{0}-\\x{FFFF}]| $", "_");
    }

    @Override
    public boolean isReserved(String name, boolean column) {
        return name.toUpperCase(Locale.ROOT).matches(column ? "DB_(ROW_ID|TRX_ID|ROLL_PTR)|FTS_DOC_ID" : "PRIMARY");
    }

    @Override
    public SqlType storable(SqlType wanted, boolean keyed) {
        int size = wanted.precision();
        return switch (wanted.kind()) {
            case DECIMAL ->
                size == SqlType.ANY || size > 65 || wanted.scale() > 30 ? new SqlType(Kind.DECIMAL, 65, 30) : wanted;
            case TIME, TIMESTAMP, TIMESTAMPTZ ->
                size == SqlType.ANY ? new SqlType(wanted.kind(), 6, SqlType.ANY) : wanted;
            case VARCHAR, VARBINARY ->
                keyed && (size == SqlType.ANY || size > MAX_VARCHAR)
                        ? new SqlType(wanted.kind(), KEY_LENGTH, SqlType.ANY)
                        : wanted;
            case UNKNOWN, BOOLEAN, SMALLINT, INTEGER, BIGINT, WHOLE, DOUBLE, UUID, DATE, INTERVAL, JSON, ARRAY, MIXED ->
                wanted;
        };
    }

    @Override
    public String typeName(SqlType type, boolean keyed) {
        boolean unbounded = type.precision() == SqlType.ANY || type.precision() > MAX_VARCHAR;
        return switch (type.kind()) {
            case VARCHAR -> unbounded ? "LONGTEXT" : type.toString();
            case VARBINARY -> unbounded ? "LONGBLOB" : type.toString();
            case UUID -> "CHAR(36)";
            case INTERVAL -> "VARCHAR(100)";
            case TIMESTAMP, TIMESTAMPTZ -> sized("DATETIME", type);
            case JSON, ARRAY -> keyed ? "VARCHAR(" + KEY_LENGTH + ")" : "JSON";
            case UNKNOWN, BOOLEAN, SMALLINT, INTEGER, BIGINT, DECIMAL, WHOLE, DOUBLE, DATE, TIME, MIXED ->
                type.toString();
        };
    }

    @Override
    public boolean restores(String typeName) {
        return PLAIN_TYPE.matcher(typeName).matches();
    }

    @Override
    public @Nullable String caveat(SqlType type) {
        return type.kind() == Kind.TIMESTAMPTZ
                ? "MySQL keeps each instant as a DATETIME in UTC, without its offset"
                : null;
    }

    @Override
    public boolean escapesWithBackslash() {
        return true;
    }

    @Override
    public String literal(String text) {
        return super.literal(text.replace("\\", "\\\\"));
    }

    /** MySQL takes a default for long text only in parentheses. */
    @Override
    public @Nullable String constant(Object value, SqlType type) {
        String text = super.constant(value instanceof OffsetDateTime ? utcText(value) : value, type);
        return text != null && !mariaDb && typeName(type, false).matches("LONGTEXT|JSON") ? "(" + text + ")" : text;
    }

    @Override
    public String now(SqlType type) {
        return type.kind() == Kind.DATE ? "(CURRENT_DATE)" : sized("CURRENT_TIMESTAMP", type);
    }

    @Override
    public boolean allowsIdentity(Table table, Column column) {
        return table.primaryKey().indexOf(column.name()) == 0 && super.allowsIdentity(table, column);
    }

    @Override
    public String identity(Column column) {
        return column.typeName() + " NOT NULL AUTO_INCREMENT";
    }

    @Override
    public List<String> restartIdentity(String table, String column, long next) {
        return List.of(alter(table) + "AUTO_INCREMENT = " + next);
    }

    /** Chooses a binary collation. Under the usual ones, "a", "A" and "a " would be the same key. */
    @Override
    public String tableOptions(Table table) {
        return " CHARACTER SET utf8mb4 COLLATE " + (mariaDb ? "utf8mb4_nopad_bin" : "utf8mb4_0900_bin")
                + comment(table.comment());
    }

    @Override
    public String columnOptions(Column column) {
        return comment(column.comment());
    }

    private String comment(@Nullable String text) {
        return text == null ? "" : " COMMENT " + literal(text);
    }

    @Override
    public boolean hasCommentOn() {
        return false;
    }

    @Override
    public @Nullable String indexPart(Column column) {
        String type = column.typeName().toUpperCase(Locale.ROOT);
        boolean prefixed = type.endsWith("TEXT")
                || type.endsWith("BLOB")
                || (type.startsWith("VAR") && column.type().precision() > KEY_LENGTH);
        return type.equals("JSON") ? null : quote(column.name()) + (prefixed ? "(" + KEY_LENGTH + ")" : "");
    }

    @Override
    public boolean canRefer(Column column, Column parent) {
        return column.kind() == parent.kind() && !column.typeName().matches("LONG.*|JSON");
    }

    @Override
    public String dropIndex(String table, Table.Index index) {
        return super.dropIndex(table, index) + " ON " + quote(table);
    }

    @Override
    public String dropConstraint(String table, String name, boolean foreignKey) {
        return alter(table) + (foreignKey ? "DROP FOREIGN KEY " : "DROP CONSTRAINT ") + quote(name);
    }

    @Override
    public @Nullable String retype(String table, Column from, Column to) {
        return convertsInPlace(from, to) ? alter(table) + "MODIFY " + quote(to.name()) + " " + to.typeName() : null;
    }

    /** The server prints only six digits of a FLOAT, and the driver reads a zero date as NULL. */
    @Override
    public String select(Column column, String quotedName) {
        if (column.kind().hasDate() || column.kind() == Kind.TIME) {
            return "CAST(" + quotedName + " AS CHAR)";
        }
        boolean driverConverts =
                column.kind() == Kind.BOOLEAN || column.typeName().startsWith("year");
        return column.type().equals(Column.SINGLE)
                ? quotedName + " + 0e0"
                : driverConverts ? quotedName + " + 0" : quotedName;
    }

    @Override
    public @Nullable Object read(ResultSet row, int index, Column column) throws SQLException {
        if (column.kind().hasDate() || column.kind() == Kind.TIME) {
            return row.getString(index);
        }
        // A BOOLEAN is a TINYINT, and may hold 2.
        return super.read(row, index, column.kind() == Kind.BOOLEAN ? column.withType(SqlType.SMALLINT, "") : column);
    }

    @Override
    public Object parameter(Object value, Column column) {
        if (value instanceof Double number && !Double.isFinite(number)) {
            throw new RejectedRow("MySQL cannot hold " + number);
        } else if (value instanceof LocalTime) {
            return Values.text(value);
        }
        return column.kind().hasDate() ? utcText(value) : super.parameter(value, column);
    }
}
