package org.rethinksql.conformance.functions;

import java.sql.Array;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Locale;
import java.util.Objects;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonText;

/** A value, or an error's message with its SQLState. */
record Outcome(Object value, String state) {
    static Outcome of(Connection connection, String expression, String from) {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery("SELECT " + expression + from)) {
            result.next();
            Object value = result.getObject(1);
            String type = result.getMetaData().getColumnTypeName(1).toLowerCase(Locale.ROOT);
            if (value instanceof Array && type.startsWith("_")) {
                return of(connection, "to_jsonb(" + expression + ")", from);
            }
            return new Outcome(value == null ? null : comparable(result, value, type), null);
        } catch (SQLException e) {
            return new Outcome(e.getMessage().lines().findFirst().orElse(""), e.getSQLState());
        }
    }

    private static Object comparable(ResultSet result, Object value, String type) throws SQLException {
        return switch (type) {
            case "json", "jsonb" -> JsonText.parseValue(result.getString(1));
            case "timestamptz", "timestamp with time zone" ->
                result.getObject(1, OffsetDateTime.class).toInstant();
            case "timestamp" -> result.getObject(1, LocalDateTime.class);
            case "date" -> result.getObject(1, LocalDate.class);
            case "time" -> result.getObject(1, LocalTime.class);
            case "interval", "uuid" -> result.getString(1);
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
