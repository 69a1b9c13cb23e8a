package org.rethinksql.internal.migration.dialect;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;
import org.rethinksql.internal.migration.convert.RejectedRow;
import org.rethinksql.internal.migration.convert.UnreadableValue;
import org.rethinksql.internal.migration.model.Column;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

final class PostgresDialect extends Dialect {
    private static final Set<String> SYSTEM_COLUMNS = Set.of("tableoid", "xmin", "cmin", "xmax", "cmax", "ctid");
    private static final Pattern BUILT_IN = Pattern.compile(
            "(real|json|inet|cidr|macaddr8?|xml|tsvector|point|uuid|text"
                    + "|(int[48]|num|ts|tstz|date)range|smallint|integer|bigint|numeric|double precision|boolean|date"
                    + "|character( varying)?|bit( varying)?|time(stamp)?)(\\(\\d+(,\\d+)?\\))?( with(out)? time zone)?(\\[])?");
    private static final List<Object> INFINITE = List.of(
            OffsetDateTime.MIN,
            OffsetDateTime.MAX,
            LocalDateTime.MIN,
            LocalDateTime.MAX,
            LocalDate.MIN,
            LocalDate.MAX,
            LocalTime.MAX);
    private static final int MAX_VARCHAR = 10_485_760;

    @Override
    public String name() {
        return "PostgreSQL";
    }

    @Override
    public Map<String, String> connectOptions(String url, boolean readOnly) {
        return Map.of("stringtype", "unspecified", "binaryTransfer", "false", "ApplicationName", "rethinksql");
    }

    /** With row security off, a policy that would hide rows is an error. */
    @Override
    public List<String> sessionSetup() {
        return List.of(
                "SET TIME ZONE 'UTC'; SET IntervalStyle = postgres; SET row_security = off; SET extra_float_digits = 3");
    }

    @Override
    public SchemaReader schema(Connection connection) throws SQLException {
        return new PostgresSchema(connection);
    }

    @Override
    public boolean hasIntervals() {
        return true;
    }

    @Override
    public int maxNameLength() {
        return 63;
    }

    @Override
    public boolean isReserved(String name, boolean column) {
        return column ? SYSTEM_COLUMNS.contains(name) : name.startsWith("pg_");
    }

    @Override
    public SqlType storable(SqlType wanted, boolean keyed) {
        return wanted.kind() == Kind.VARBINARY || wanted.precision() > MAX_VARCHAR ? wanted.unconstrained() : wanted;
    }

    @Override
    public String typeName(SqlType type, boolean keyed) {
        return switch (type.kind()) {
            case DOUBLE -> "double precision";
            case DECIMAL -> sized("numeric", type);
            case VARCHAR -> type.precision() == SqlType.ANY ? "text" : sized("varchar", type);
            case VARBINARY -> "bytea";
            case JSON, ARRAY -> "jsonb";
            case UNKNOWN,
                    BOOLEAN,
                    SMALLINT,
                    INTEGER,
                    BIGINT,
                    WHOLE,
                    UUID,
                    DATE,
                    TIME,
                    TIMESTAMP,
                    TIMESTAMPTZ,
                    INTERVAL,
                    MIXED -> sized(type.kind().name().toLowerCase(Locale.ROOT), type);
        };
    }

    @Override
    public boolean restores(String typeName) {
        return BUILT_IN.matcher(typeName).matches();
    }

    @Override
    public @Nullable String caveat(SqlType type) {
        return type.kind() == Kind.TIMESTAMPTZ ? "PostgreSQL keeps each instant, but not its UTC offset" : null;
    }

    /** Uses E'...' for text with a backslash, so that standard_conforming_strings cannot change its meaning. */
    @Override
    public String literal(String text) {
        return text.contains("\\") ? "E" + super.literal(text.replace("\\", "\\\\")) : super.literal(text);
    }

    /** Uses setval, which also works for an existing table's serial column. RESTART does not. */
    @Override
    public List<String> restartIdentity(String table, String column, long next) {
        return List.of("SELECT setval(pg_get_serial_sequence(" + literal(quote(table)) + ", " + literal(column) + "), "
                + next + ", false)");
    }

    @Override
    public String notValid() {
        return " NOT VALID";
    }

    @Override
    public String retype(String table, Column from, Column to) {
        String name = quote(to.name());
        boolean numbers = from.kind().isNumeric() && to.kind().isNumeric();
        return alter(table) + "ALTER COLUMN " + name + " TYPE " + to.typeName()
                + (numbers ? "" : to.kind() == Kind.JSON ? " USING to_jsonb(" + name + ")" : " USING NULL");
    }

    @Override
    public String select(Column column, String quotedName) {
        return isArray(column) ? "to_json(" + quotedName + ")" : quotedName;
    }

    /** The driver reads infinity and 24:00 as Java's largest and smallest times. */
    @Override
    public @Nullable Object read(ResultSet row, int index, Column column) throws SQLException {
        Object value = super.read(row, index, column);
        return value instanceof Temporal && INFINITE.contains(value)
                ? new UnreadableValue(row.getString(index))
                : value;
    }

    private static boolean isArray(Column column) {
        return column.typeName().endsWith("[]");
    }

    /** Every value is sent as text, which PostgreSQL reads as its column's type. */
    @Override
    public Object parameter(Object value, Column column) {
        if (value instanceof Json json) {
            String text = isArray(column) ? array(json.datum()) : Values.text(value);
            // An escaped NUL has an odd number of backslashes before it.
            if (text.contains("\\u0000")
                    && text.replace("\\\\", "").contains("\\u0000")
                    && !column.typeName().equals("json")) {
                throw noNul();
            }
            return checked(text);
        } else if (value instanceof OffsetDateTime || value instanceof LocalDateTime || value instanceof LocalDate) {
            return moment(value);
        } else if (value instanceof Long) {
            return value;
        }
        return value instanceof String text
                ? checked(text)
                : value instanceof Double real ? NumberOutput.toString(real, true) : Values.text(value);
    }

    private static String checked(String text) {
        if (text.indexOf(0) >= 0) {
            throw noNul();
        }
        return wellFormed(text);
    }

    private static RejectedRow noNul() {
        return new RejectedRow("PostgreSQL cannot hold NUL in text. --escape-nul writes it reversibly");
    }

    private static String moment(Object value) {
        if (value instanceof LocalDate) {
            return utcText(value);
        }
        LocalDateTime utc = value instanceof OffsetDateTime time
                ? LocalDateTime.ofEpochSecond(time.toEpochSecond(), time.getNano(), ZoneOffset.UTC)
                : (LocalDateTime) value;
        String zone = value instanceof OffsetDateTime ? "Z" : "";
        int year = utc.getYear();
        if (year >= 1 && year <= 9999) {
            return utc + zone;
        }
        return String.format(
                Locale.ROOT,
                "%04d-%02d-%02d %s%s%s",
                year < 1 ? 1 - year : year,
                utc.getMonthValue(),
                utc.getDayOfMonth(),
                utc.toLocalTime(),
                zone,
                year < 1 ? " BC" : "");
    }

    private static String array(@Nullable Object datum) {
        if (datum instanceof List<?> items) {
            return items.stream().map(PostgresDialect::array).collect(Collectors.joining(",", "{", "}"));
        }
        return datum == null
                ? "NULL"
                : '"' + Values.text(datum).replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    @Override
    public void insert(Connection connection, Table table, List<@Nullable Object[]> parameters) throws SQLException {
        CopyIn copy = connection
                .unwrap(PGConnection.class)
                .getCopyAPI()
                .copyIn("COPY " + quote(table.name()) + " (" + quote(table.columnNames()) + ") FROM STDIN");
        try {
            StringBuilder text = new StringBuilder();
            for (int i = 0; i < parameters.size(); i++) {
                appendRow(parameters.get(i), text);
                if (text.length() > 1 << 15 || i == parameters.size() - 1) {
                    byte[] bytes = text.toString().getBytes(StandardCharsets.UTF_8);
                    copy.writeToCopy(bytes, 0, bytes.length);
                    text.setLength(0);
                }
            }
            long copied = copy.endCopy();
            if (copied != parameters.size()) {
                throw new SQLException("A trigger on " + table.name() + " dropped the row", "23000");
            }
        } finally {
            if (copy.isActive()) {
                copy.cancelCopy();
            }
        }
    }

    private static void appendRow(@Nullable Object[] row, StringBuilder out) {
        for (int column = 0; column < row.length; column++) {
            if (row[column] instanceof String text) {
                int plainFrom = 0;
                for (int i = 0; i < text.length(); i++) {
                    char c = text.charAt(i);
                    if (c == '\\' || c == '\n' || c == '\r' || c == '\t') {
                        out.append(text, plainFrom, i).append('\\').append("\\nrt".charAt("\\\n\r\t".indexOf(c)));
                        plainFrom = i + 1;
                    }
                }
                out.append(plainFrom == 0 ? text : text.substring(plainFrom));
            } else if (row[column] instanceof Long number) {
                out.append(number.longValue());
            } else {
                out.append("\\N");
            }
            out.append(column + 1 < row.length ? '\t' : '\n');
        }
    }
}
