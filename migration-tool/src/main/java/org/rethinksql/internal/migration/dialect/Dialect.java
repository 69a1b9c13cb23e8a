package org.rethinksql.internal.migration.dialect;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.convert.ExactCast;
import org.rethinksql.internal.migration.convert.Refused;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** Standard SQL and JDBC. Each store's subclass holds only where that store departs from them. */
public abstract class Dialect {
    /** The dialect for a URL. The connection, where there is one, tells versions and unknown stores apart. */
    public static Dialect of(String url, @Nullable Connection connection) throws SQLException {
        return switch (url.replaceFirst("(?s)^jdbc:([^:]*).*", "$1")) {
            case "rethinkdb" -> new RethinkDialect();
            case "postgresql" -> new PostgresDialect();
            case "sqlite" -> new SqliteDialect();
            case "h2" -> new H2Dialect();
            case "mysql", "mariadb" ->
                new MySqlDialect(connection == null
                        || connection.getMetaData().getDatabaseProductVersion().contains("MariaDB"));
            default -> new OtherDialect(connection == null ? null : connection.getMetaData());
        };
    }

    /** The store's name. It is kept in targets, so it never changes. */
    public abstract String name();

    // Connections

    /** Connection properties. With {@code readOnly}, a database that is a file is not created by connecting. */
    public Map<String, String> connectOptions(String url, boolean readOnly) {
        return Map.of();
    }

    /** Statements that set up each session. */
    public List<String> sessionSetup() {
        return List.of();
    }

    /** Whether this failure to connect only means that a database which is a file is not there yet. */
    public boolean meansNoFile(SQLException failure) {
        return false;
    }

    public boolean hasOneWriter() {
        return false;
    }

    /** Whether the failure is about a row's values, so that other rows may succeed. */
    public boolean isRefusal(SQLException failure) {
        String state = String.valueOf(failure.getSQLState());
        return state.startsWith("22") || state.startsWith("23") || state.startsWith("54");
    }

    public SchemaReader schema(Connection connection) throws SQLException {
        return new SchemaReader(connection);
    }

    // Names

    public String quote(String name) {
        return Name.quote(name);
    }

    public final String quote(List<String> names) {
        return names.stream().map(this::quote).collect(Collectors.joining(", "));
    }

    /** The most bytes of UTF-8 in a name. */
    public abstract int longestName();

    /** Whether names that differ only in case are the same name. */
    public boolean ignoresCase() {
        return false;
    }

    /** Whether the store would take this name for one of the tables that it has. */
    public boolean hasTable(List<String> tables, String name) {
        return tables.stream().anyMatch(ignoresCase() ? name::equalsIgnoreCase : name::equals);
    }

    /** The name without the characters that the store refuses even in quotes. */
    public String legalName(String name, boolean column) {
        return name.replaceAll("\\p{Cntrl}", "_");
    }

    /** Whether the store keeps this name for itself, even in quotes. */
    public boolean isReserved(String name, boolean column) {
        return false;
    }

    // Types

    /**
     * The nearest type that the store has. Values that it cannot hold are refused, never rounded.
     *
     * @param keyed whether the column is part of a primary, unique or foreign key
     */
    public SqlType storable(SqlType wanted, boolean keyed) {
        return wanted;
    }

    /** A type that {@link #storable} gave, as it is written in DDL. */
    public abstract String typeName(SqlType type, boolean keyed);

    /** Whether a column that came from this kind of store with this type may be given it again. */
    public boolean restores(String typeName) {
        return false;
    }

    /** What a user should know about a column of this type, or null. */
    public @Nullable String caveat(SqlType type) {
        return null;
    }

    /** The type as in {@code VARCHAR(20)} or {@code NUMERIC(10,2)}. */
    static String sized(String name, SqlType type) {
        return type.precision() == SqlType.ANY
                ? name
                : name + "(" + type.precision() + (type.scale() == SqlType.ANY ? "" : "," + type.scale()) + ")";
    }

    // DDL

    public String literal(String text) {
        return "'" + text.replace("'", "''") + "'";
    }

    /** A value as a column's default, or null if it cannot be written. */
    public @Nullable String constant(Object value, SqlType type) {
        if (value instanceof Bytes) {
            return null;
        }
        boolean bare =
                value instanceof Boolean || (value instanceof Number number && Double.isFinite(number.doubleValue()));
        return bare ? Values.text(value) : literal(Values.text(value));
    }

    /** The function that counts a text's characters. */
    public String lengthFunction() {
        return "CHAR_LENGTH";
    }

    /** The present moment as a column's default. */
    public String now(SqlType type) {
        return type.kind() == Kind.DATE ? "CURRENT_DATE" : "CURRENT_TIMESTAMP";
    }

    /** Whether the column can number its rows by itself. */
    public boolean allowsIdentity(Table table, Column column) {
        return column.kind().isInteger();
    }

    /** What follows an identity column's name. */
    public String identity(Column column) {
        return column.typeName() + " GENERATED BY DEFAULT AS IDENTITY";
    }

    public List<String> restartIdentity(String table, String column, long next) {
        return List.of(alter(table) + "ALTER COLUMN " + quote(column) + " RESTART WITH " + next);
    }

    /** Whether constraints can only be written in CREATE TABLE. */
    public boolean needsConstraintsInline() {
        return false;
    }

    /** Whether the primary key of an identity column is part of {@link #identity}. */
    public boolean identityIncludesKey() {
        return false;
    }

    /** What marks a constraint as holding for new rows only, or null if the store has no such thing. */
    public @Nullable String notValid() {
        return null;
    }

    /** What follows the parenthesis of CREATE TABLE. */
    public String tableOptions(Table table) {
        return "";
    }

    /** What ends a column's definition. */
    public String columnOptions(Column column) {
        return "";
    }

    public boolean hasCommentOn() {
        return true;
    }

    /** A column as a part of an index, or null if it cannot be one. */
    public @Nullable String indexPart(Column column) {
        return quote(column.name());
    }

    /** Whether a foreign key can lead from the one column to the other. */
    public boolean canRefer(Column column, Column parent) {
        return column.kind() == parent.kind()
                || (column.kind().isInteger() && parent.kind().isInteger());
    }

    public String dropIndex(String table, Table.Index index) {
        return "DROP INDEX " + quote(index.name());
    }

    public String dropConstraint(String table, String name, boolean foreignKey) {
        return alter(table) + "DROP CONSTRAINT " + quote(name);
    }

    /** Changes a column's type, or is null if the table must be rebuilt. Its values are rewritten afterwards. */
    public @Nullable String retype(String table, Column from, Column to) {
        return null;
    }

    /** Whether every store can make this change: between numbers, or of a column that is UNKNOWN and so empty. */
    static boolean convertsInPlace(Column from, Column to) {
        return from.kind() == Kind.UNKNOWN
                || (from.kind().isNumeric() && to.kind().isNumeric());
    }

    public final String alter(String table) {
        return "ALTER TABLE " + quote(table) + " ";
    }

    // Values

    /** The expression that reads a column whole. */
    public String select(Column column, String quotedName) {
        return quotedName;
    }

    /** A value of the column's kind, or text or a number that stands for one. */
    public @Nullable Object read(ResultSet row, int index, Column column) throws SQLException {
        Object value = switch (column.kind()) {
            case SMALLINT, INTEGER, BIGINT -> row.getLong(index);
            case DOUBLE ->
                column.type().equals(Column.SINGLE)
                        ? ExactCast.widen(row.getFloat(index))
                        : (Double) row.getDouble(index);
            case DECIMAL -> row.getBigDecimal(index);
            case BOOLEAN -> row.getBoolean(index);
            case VARBINARY -> bytes(row.getBytes(index));
            case DATE -> row.getObject(index, LocalDate.class);
            case TIME -> row.getObject(index, LocalTime.class);
            case TIMESTAMP -> row.getObject(index, LocalDateTime.class);
            case TIMESTAMPTZ -> row.getObject(index, OffsetDateTime.class);
            case JSON -> json(row.getString(index));
            default -> row.getString(index);
        };
        return row.wasNull() ? null : value;
    }

    static @Nullable Bytes bytes(byte @Nullable [] bytes) {
        return bytes == null ? null : new Bytes(bytes);
    }

    static @Nullable Json json(@Nullable String text) {
        return text == null ? null : JsonText.parseValue(text);
    }

    /** The parameter marker for a value of this column. */
    public String marker(Column column) {
        return "?";
    }

    /**
     * A value as it is given to {@code setObject}.
     *
     * @throws Refused if the store would change it
     */
    public Object parameter(Object value, Column column) {
        if (value instanceof Bytes bytes) {
            return bytes.array();
        }
        return value instanceof String || value instanceof Json || value instanceof Interval
                ? wellFormed(Values.text(value))
                : value;
    }

    /** Drivers turn half a surrogate pair into a question mark. */
    static String wellFormed(String text) {
        for (int i = 0; i < text.length(); ) {
            int codePoint = text.codePointAt(i);
            if (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE) {
                throw new Refused("the text is not valid Unicode");
            }
            i += Character.charCount(codePoint);
        }
        return text;
    }

    /** Text for a time in UTC, for stores that know only the years up to 9999. */
    static String utcText(Object moment) {
        Object local = moment instanceof OffsetDateTime time
                ? time.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime()
                : moment;
        String text = Values.text(local);
        if (!Character.isDigit(text.charAt(0)) || text.startsWith("0000")) {
            throw new Refused("the year of " + text + " is outside 1 to 9999");
        }
        return text;
    }

    /** The store's bulk path for new rows. */
    public void insert(Connection connection, Table table, List<@Nullable Object[]> parameters) throws SQLException {
        String markers = table.columns().stream().map(this::marker).collect(Collectors.joining(", "));
        String sql =
                "INSERT INTO " + quote(table.name()) + " (" + quote(table.columnNames()) + ") VALUES (" + markers + ")";
        Queries.batch(connection, sql, parameters);
    }
}
