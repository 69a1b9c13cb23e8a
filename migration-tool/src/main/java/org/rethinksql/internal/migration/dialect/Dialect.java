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
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.convert.ExactCast;
import org.rethinksql.internal.migration.convert.RejectedRow;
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

/**
 * How one kind of database spells SQL and exchanges values. This class follows the standard, and each subclass
 * overrides what differs.
 */
public abstract class Dialect {
    /** The dialect for a URL. A connection, if given, tells MariaDB from MySQL and describes an unknown database. */
    public static Dialect of(String url, @Nullable Connection connection) throws SQLException {
        return switch (url.replaceFirst("(?s)^jdbc:([^:]*).*", "$1")) {
            case "rethinkdb" -> new RethinkDialect();
            case "postgresql" -> new PostgresDialect();
            case "sqlite" -> new SqliteDialect();
            case "h2" -> new H2Dialect();
            case "mysql", "mariadb" ->
                new MySqlDialect(connection == null
                        || connection.getMetaData().getDatabaseProductVersion().contains("MariaDB"));
            default -> new GenericDialect(connection == null ? null : connection.getMetaData());
        };
    }

    /** The database product's name. Targets store it in their entries, so it must not change. */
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
    public boolean isRowError(SQLException failure) {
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

    /** The maximum length of a name, in bytes of UTF-8. */
    public abstract int maxNameLength();

    /** Whether names that differ only in case are the same name. */
    public boolean ignoresCase() {
        return false;
    }

    /** Whether this name refers to one of these tables, under the database's rules for case. */
    public boolean hasTable(List<String> tables, String name) {
        return tables.stream().anyMatch(ignoresCase() ? name::equalsIgnoreCase : name::equals);
    }

    /** The name without the characters that the database refuses even in quotes. */
    public String legalName(String name, boolean column) {
        return name.replaceAll("\\p{Cntrl}", "_");
    }

    /** Whether the database reserves this name, even in quotes. */
    public boolean isReserved(String name, boolean column) {
        return false;
    }

    // Types

    /**
     * The nearest type that the database has. Values that it cannot hold are refused, never rounded.
     *
     * @param keyed whether the column is part of a primary, unique or foreign key
     */
    public SqlType storable(SqlType wanted, boolean keyed) {
        return wanted;
    }

    /** A type that {@link #storable} gave, as it is written in DDL. */
    public abstract String typeName(SqlType type, boolean keyed);

    /** Whether a column that is copied back to this kind of database may regain its original type. */
    public boolean restores(String typeName) {
        return false;
    }

    /** Whether a copy can give a column an array type. If not, an array becomes JSON. */
    public boolean hasArrays() {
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

    /** Whether a backslash in a string literal starts an escape. */
    public boolean escapesWithBackslash() {
        return false;
    }

    /** Whether the database has PostgreSQL's intervals, and its arithmetic on dates and times. */
    public boolean hasIntervals() {
        return false;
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

    /** The current time as a column's default. */
    public String now(SqlType type) {
        return type.kind() == Kind.DATE ? "CURRENT_DATE" : "CURRENT_TIMESTAMP";
    }

    /** Whether the column can be an identity column. */
    public boolean allowsIdentity(Table table, Column column) {
        return column.kind().isInteger();
    }

    /** The part of an identity column's definition that follows its name. */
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

    /** The clause that applies a constraint to new rows only, or null if the database has none. */
    public @Nullable String notValid() {
        return null;
    }

    /** The options that follow the column list of CREATE TABLE. */
    public String tableOptions(Table table) {
        return "";
    }

    /** The options that end a column's definition. */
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

    /** Whether the types allow a foreign key from {@code column} to {@code parent}. */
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

    /**
     * The statement that changes a column's type, or null if the table must be rebuilt. The caller rewrites the values.
     */
    public @Nullable String retype(String table, Column from, Column to) {
        return null;
    }

    /** Whether ALTER can make this change anywhere: between numeric types, or on a column that holds only NULL. */
    static boolean convertsInPlace(Column from, Column to) {
        return from.kind() == Kind.UNKNOWN
                || (from.kind().isNumeric() && to.kind().isNumeric());
    }

    public final String alter(String table) {
        return "ALTER TABLE " + quote(table) + " ";
    }

    // Values

    /** The expression that selects a column's value without losing any of it. */
    public String select(Column column, String quotedName) {
        return quotedName;
    }

    /** Reads a value. It has the Java class of the column's kind, or is text or a number that the caller converts. */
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
            case JSON, ARRAY -> json(row.getString(index));
            case UNKNOWN, WHOLE, VARCHAR, UUID, INTERVAL, MIXED -> row.getString(index);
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
     * @throws Refused if the database would change it
     */
    public Object parameter(Object value, Column column) {
        if (value instanceof Bytes bytes) {
            return bytes.array();
        }
        return value instanceof String || value instanceof Json || value instanceof Interval
                ? wellFormed(Values.text(value))
                : value;
    }

    /** Rejects text with a lone surrogate, which JDBC drivers would silently turn into a question mark. */
    static String wellFormed(String text) {
        for (int i = 0; i < text.length(); ) {
            int codePoint = text.codePointAt(i);
            if (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE) {
                throw new RejectedRow("the text is not valid Unicode");
            }
            i += Character.charCount(codePoint);
        }
        return text;
    }

    /** Text for a time in UTC, for databases that know only the years up to 9999. */
    static String utcText(Object moment) {
        Object local = moment instanceof OffsetDateTime time
                ? time.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime()
                : moment;
        String text = Values.text(local);
        if (!Character.isDigit(text.charAt(0)) || text.startsWith("0000")) {
            throw new RejectedRow("the year of " + text + " is outside 1 to 9999");
        }
        return text;
    }

    /** Inserts rows in the fastest way that the database offers. */
    public void insert(Connection connection, Table table, List<@Nullable Object[]> parameters) throws SQLException {
        String markers = table.columns().stream().map(this::marker).collect(Collectors.joining(", "));
        String sql =
                "INSERT INTO " + quote(table.name()) + " (" + quote(table.columnNames()) + ") VALUES (" + markers + ")";
        Queries.batch(connection, sql, parameters);
    }
}
