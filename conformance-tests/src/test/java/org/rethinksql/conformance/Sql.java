package org.rethinksql.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Short ways to run SQL on a connection. */
public final class Sql {
    private Sql() {}

    public static void execute(Connection connection, String... statements) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    public static int update(Connection connection, String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setObject(i + 1, parameters[i]);
            }
            return statement.executeUpdate();
        }
    }

    public static List<String> lines(Connection connection, String sql, Object... parameters) throws SQLException {
        return Answer.of(connection, sql, parameters).lines();
    }

    /** The named columns of each row, joined by bars. */
    public static List<String> lines(ResultSet result, String... columns) throws SQLException {
        List<String> lines = new ArrayList<>();
        while (result.next()) {
            List<String> values = new ArrayList<>();
            for (String column : columns) {
                values.add(result.getString(column));
            }
            lines.add(String.join("|", values));
        }
        return lines;
    }

    /** Asserts that a call fails with this SQLState, and with each of the texts in its message. */
    public static SQLException fails(String state, ThrowingCallable call, String... texts) {
        SQLException failure = catchThrowableOfType(SQLException.class, call);
        assertThat((Throwable) failure).as("a failure with state " + state).isNotNull();
        assertThat(failure.getSQLState()).as(failure.toString()).isEqualTo(state);
        for (String text : texts) {
            assertThat(failure.getMessage()).contains(text);
        }
        return failure;
    }

    public static void assertFails(Connection connection, String sql, String state, String text) {
        fails(state, () -> execute(connection, sql), text);
    }

    public static void assertFails(TestDatabase database, String sql, String state, String text) throws SQLException {
        assertFails(database.connection(), sql, state, text);
    }
}
