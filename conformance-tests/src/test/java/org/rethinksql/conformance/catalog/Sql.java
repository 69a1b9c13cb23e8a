package org.rethinksql.conformance.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.value.JsonText;

/** Short ways to run statements and to look at what they stored. */
final class Sql {
    private Sql() {}

    static void execute(Connection connection, String... statements) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    static List<String> lines(Connection connection, String query) throws SQLException {
        return Answer.of(connection, query).lines();
    }

    static void assertFails(Connection connection, String sql, String state, String text) {
        SQLException failure = catchThrowableOfType(SQLException.class, () -> execute(connection, sql));
        assertThat((Throwable) failure).as(sql).hasMessageContaining(text);
        assertThat(failure.getSQLState()).as(failure.getMessage()).isEqualTo(state);
    }

    static void assertFails(TestDatabase database, String sql, String state, String text) throws SQLException {
        assertFails(database.connection(), sql, state, text);
    }

    /** The result of some ReQL as JSON, with single quotes. */
    static String json(TestDatabase database, Term query) {
        return JsonText.write(database.server().run(query)).replace('"', '\'');
    }

    static String quoted(String json) {
        return json.replace('\'', '"');
    }
}
