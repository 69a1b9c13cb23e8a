package org.rethinksql.internal.migration.dialect;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.convert.RejectedRow;
import org.rethinksql.internal.migration.convert.UnreadableValue;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;
import org.sqlite.SQLiteErrorCode;

final class SqliteDialect extends Dialect {
    /**
     * A suffix for type names. It gives a column text affinity, so that SQLite does not turn its values into numbers.
     */
    static final String AS_TEXT = "_TEXT";

    private static final int DIGITS_IN_A_DOUBLE = 15;

    @Override
    public String name() {
        return "SQLite";
    }

    /** Mode 66 is READWRITE and URI; even a reader needs it to recover after a killed writer. Mode 70 adds CREATE. */
    @Override
    public Map<String, String> connectOptions(String url, boolean readOnly) {
        return Map.of("open_mode", readOnly ? "66" : "70", "busy_timeout", "60000", "foreign_keys", "false");
    }

    @Override
    public boolean meansNoFile(SQLException failure) {
        return failure.getErrorCode() == SQLiteErrorCode.SQLITE_CANTOPEN.code;
    }

    @Override
    public boolean hasOneWriter() {
        return true;
    }

    @Override
    public boolean isRowError(SQLException failure) {
        return Stream.of(
                        SQLiteErrorCode.SQLITE_CONSTRAINT,
                        SQLiteErrorCode.SQLITE_MISMATCH,
                        SQLiteErrorCode.SQLITE_TOOBIG)
                .anyMatch(error -> error.code == (failure.getErrorCode() & 0xff));
    }

    @Override
    public SchemaReader schema(Connection connection) throws SQLException {
        return new SqliteSchema(connection);
    }

    @Override
    public int maxNameLength() {
        return 1000;
    }

    @Override
    public boolean ignoresCase() {
        return true;
    }

    @Override
    public boolean isReserved(String name, boolean column) {
        return !column && name.toLowerCase(Locale.ROOT).startsWith("sqlite_");
    }

    /** SQLite makes any INTEGER primary key auto-increment, so other integer columns are declared as INT. */
    @Override
    public String typeName(SqlType type, boolean keyed) {
        return switch (type.kind()) {
            case INTEGER -> "INT";
            case VARCHAR -> type.precision() == SqlType.ANY ? "TEXT" : type.toString();
            case VARBINARY -> "BLOB";
            case DECIMAL ->
                sized(
                        type.precision() == SqlType.ANY || type.precision() > DIGITS_IN_A_DOUBLE
                                ? "DECIMAL" + AS_TEXT
                                : "NUMERIC",
                        type);
            case TIMESTAMPTZ -> sized("TIMESTAMPTZ", type);
            case JSON, ARRAY -> "JSON" + AS_TEXT;
            case UNKNOWN, BOOLEAN, SMALLINT, BIGINT, WHOLE, DOUBLE, UUID, DATE, TIME, TIMESTAMP, INTERVAL, MIXED ->
                type.toString();
        };
    }

    @Override
    public boolean restores(String typeName) {
        return typeName.matches("(?i)(N?(VAR)?CHAR)(\\(\\d+\\))?|DATETIME|REAL|FLOAT|CLOB");
    }

    @Override
    public String lengthFunction() {
        return "LENGTH";
    }

    @Override
    public boolean allowsIdentity(Table table, Column column) {
        return super.allowsIdentity(table, column) && table.primaryKey().equals(List.of(column.name()));
    }

    @Override
    public String identity(Column column) {
        return "INTEGER PRIMARY KEY AUTOINCREMENT";
    }

    @Override
    public boolean identityIncludesKey() {
        return true;
    }

    @Override
    public List<String> restartIdentity(String table, String column, long next) {
        return List.of(
                "DELETE FROM sqlite_sequence WHERE name = " + literal(table),
                "INSERT INTO sqlite_sequence (name, seq) VALUES (" + literal(table) + ", " + (next - 1) + ")");
    }

    @Override
    public boolean needsConstraintsInline() {
        return true;
    }

    /** SQLite never checks the rows that are already there. */
    @Override
    public String notValid() {
        return "";
    }

    @Override
    public boolean hasCommentOn() {
        return false;
    }

    /** Any column may hold a value of any type. */
    @Override
    public @Nullable Object read(ResultSet row, int index, Column column) throws SQLException {
        Object value = row.getObject(index);
        if (value instanceof String text) {
            if (text.indexOf('\uFFFD') >= 0
                    && !Arrays.equals(row.getBytes(index), text.getBytes(StandardCharsets.UTF_8))) {
                return new UnreadableValue("text that is not UTF-8: " + bytes(row.getBytes(index)));
            }
            return column.kind() == Kind.JSON ? json(text) : text;
        }
        return value instanceof Integer number
                ? (Object) number.longValue()
                : value instanceof byte[] array ? bytes(array) : value;
    }

    @Override
    public Object parameter(Object value, Column column) {
        if (value instanceof BigDecimal number) {
            if (column.typeName().contains(AS_TEXT)) {
                return Numbers.trimmed(number).toPlainString();
            }
            Object held = Numbers.heldAsDouble(number);
            if (held == null) {
                throw new RejectedRow("SQLite would round " + number);
            }
            return held;
        } else if (value instanceof Double number && number.isNaN()) {
            // SQLite would store a numeric NaN as NULL.
            return "NaN";
        } else if (value instanceof OffsetDateTime time) {
            return utcText(time.toLocalDateTime()) + time.getOffset().getId().replace("Z", "+00:00");
        }
        return column.kind().hasDate()
                ? utcText(value)
                : value instanceof LocalTime ? Values.text(value) : super.parameter(value, column);
    }
}
