package org.rethinksql.conformance.functions;

import java.sql.Array;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonText;

/** A value, or an error's message with its SQLState. */
record Outcome(Object value, String state) {
    static Outcome of(Connection connection, String expression, String from) {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery("SELECT " + expression + " " + from)) {
            result.next();
            Object value = result.getObject(1);

            if (value != null && isArray(connection, result, expression, from)) {
                return new Outcome(elements(result.getArray(1)), null);
            }
            return new Outcome(value == null ? null : comparable(result, 1), null);
        } catch (SQLException e) {
            return new Outcome(e.getMessage().lines().findFirst().orElse(""), e.getSQLState());
        }
    }

    /** Our results call a typed array JSON, so only {@code pg_typeof} tells the two apart. */
    private static boolean isArray(Connection connection, ResultSet result, String expression, String from)
            throws SQLException {
        if (!result.getMetaData().getColumnTypeName(1).equals("JSON")) {
            return result.getMetaData().getColumnType(1) == Types.ARRAY;
        }
        try (Statement statement = connection.createStatement();
                ResultSet type = statement.executeQuery("SELECT pg_typeof(" + expression + ")" + from)) {
            return type.next() && type.getString(1).endsWith("[]");
        }
    }

    /** The elements, each with the class and the scale of its type. An inner array is a list. */
    private static List<Object> elements(Array array) throws SQLException {
        List<Object> elements = new ArrayList<>();
        try (ResultSet rows = array.getResultSet()) {
            while (rows.next()) {
                Object value = rows.getObject(2);
                ResultSetMetaData columns = rows.getMetaData();
                boolean inner = columns.getColumnType(2) == Types.ARRAY
                        || (columns.getColumnTypeName(2).equals("JSON")
                                && !array.getBaseTypeName().equals("JSON"));
                if (value != null && inner) {
                    elements.add(elements(rows.getArray(2)));
                } else {
                    elements.add(value == null ? null : comparable(rows, 2));
                }
            }
        }
        return elements;
    }

    private static Object comparable(ResultSet result, int column) throws SQLException {
        Object value = result.getObject(column);
        String type = result.getMetaData().getColumnTypeName(column).toLowerCase(Locale.ROOT);
        return switch (type) {
            case "json", "jsonb" ->
                new Json(JsonText.parseValue(result.getString(column)).datum());
            case "timestamptz", "timestamp with time zone" ->
                result.getObject(column, OffsetDateTime.class).toInstant();
            case "timestamp" -> result.getObject(column, LocalDateTime.class);
            case "date" -> result.getObject(column, LocalDate.class);
            case "time" -> result.getObject(column, LocalTime.class);
            case "interval", "uuid" -> result.getString(column);
            default -> value instanceof byte[] bytes ? new Bytes(bytes) : value;
        };
    }

    boolean failed() {
        return state != null;
    }

    boolean matches(Outcome other) {
        if (failed() || other.failed()) {
            // A refusal to read the SQL must not pass for an error in its values, or the reverse.
            return failed() && other.failed() && state.startsWith("42") == other.state.startsWith("42");
        } else if (value instanceof Double a && other.value instanceof Double b && Double.isFinite(b)) {
            return Math.abs(a - b) <= 4 * Math.ulp(b);
        }
        return Objects.equals(value, other.value);
    }

    @Override
    public String toString() {
        String shown = value instanceof Json json ? JsonText.write(json.datum()) : String.valueOf(value);
        return "<" + shown + "> "
                + (failed() || value == null ? state : value.getClass().getSimpleName());
    }
}
