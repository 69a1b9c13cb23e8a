package org.rethinksql.conformance.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.CapturedLog;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

@ParameterizedClass
@MethodSource(TestServer.ALL)
class LoggingTest {
    private static final String SECRET = "s3cret";

    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("logging").withRethink(database -> {
        database.execute(
                "CREATE TABLE t (id INT PRIMARY KEY, name TEXT UNIQUE, password TEXT, doc JSON)",
                "INSERT INTO t (id, name) VALUES (1, 'a'), (2, 'b')");
        database.createDocuments("docs", "[{\"id\": 1, \"o\": {\"k\": 1}, \"a\": [\"x\"]}]");
    });

    private final TestDatabase database;

    LoggingTest(TestServer server) {
        database = DATABASES.on(server);
    }

    @Test
    void debugShowsAStatementItsQueryAndItsCost() throws SQLException {
        try (CapturedLog log = new CapturedLog(Level.FINE)) {
            assertThat(lines(database.connection(), "SELECT name\n  FROM t WHERE id = ?", 1))
                    .containsExactly("a");
            assertThat(log.entries())
                    .containsSubsequence(
                            "sql: SELECT name FROM t WHERE id = ?",
                            "reql: r.db('" + database.name() + "').table('t').get(?)")
                    .last()
                    .asString()
                    .matches("sql: done: 1 rows, [1-9]\\d+ bytes read, \\d+\\.\\d ms");
        }
    }

    @Test
    void debugShowsTheStepsOfACommit() throws SQLException {
        try (Connection connection = database.connect();
                CapturedLog log = new CapturedLog(Level.FINE)) {
            connection.setAutoCommit(false);
            execute(connection, "INSERT INTO t (id) VALUES (10), (11)");
            connection.commit();
            assertThat(log.entries())
                    .filteredOn(entry -> entry.startsWith("commit: "))
                    .map(entry -> entry.replaceFirst(".*: ", ""))
                    .containsExactly("decided", "applied");
        }
    }

    @Test
    void debugShowsARetry() throws SQLException {
        database.execute("CREATE TABLE big (n BIGINT)", "INSERT INTO big VALUES (9007199254740991), (2)");
        try (CapturedLog log = new CapturedLog(Level.FINE)) {
            assertThat(lines(database.connection(), "SELECT sum(n) FROM big")).containsExactly("9007199254740993");
            assertThat(log.entries()).anyMatch(entry -> entry.matches("sql: retry after .*INEXACT_ON_SERVER.*"));
        }
    }

    @Test
    void parametersAppearOnlyAtTrace() throws SQLException {
        assertThat(logOfParameters(Level.FINE))
                .anyMatch(entry -> entry.startsWith("sql: failed with 23505"))
                .noneMatch(entry -> entry.contains(SECRET));
        assertThat(logOfParameters(Level.FINER))
                .contains("sql: parameters: [" + SECRET + "]")
                .anyMatch(entry -> entry.startsWith("reql: ") && entry.contains(SECRET));
    }

    private List<String> logOfParameters(Level level) throws SQLException {
        Connection connection = database.connection();
        try (CapturedLog log = new CapturedLog(level)) {
            update(connection, "INSERT INTO t (id, name, doc) VALUES (3, ?, ?)", SECRET, "{\"" + SECRET + "\": 1}");
            fails("23505", () -> update(connection, "INSERT INTO t (id, name) VALUES (4, ?)", SECRET));
            lines(connection, "SELECT id FROM t WHERE name LIKE ? || '%'", SECRET);
            lines(connection, "SELECT id FROM t WHERE doc ->> ? = 'x'", SECRET);
            lines(connection, "SELECT id FROM docs WHERE o ->> ? = 'x' OR ? = ANY (a)", SECRET, SECRET);
            update(connection, "DELETE FROM t WHERE name = ?", SECRET);
            return log.entries();
        }
    }

    @Test
    void aPasswordInAStatementIsNeverLogged() throws SQLException {
        try (Connection connection = database.connect("readOnly=true");
                CapturedLog log = new CapturedLog(Level.ALL)) {
            update(database.connection(), "UPDATE t SET password = '" + SECRET + "' WHERE id = 1");
            update(database.connection(), "UPDATE t SET password = ? WHERE id = 2", SECRET);
            assertThatThrownBy(() -> execute(connection, "INSERT INTO rethinkdb.users VALUES ('x', '" + SECRET + "')"))
                    .isInstanceOf(SQLException.class);
            fails("42601", () -> execute(connection, "UPDATE t SET password '" + SECRET + "'"));
            assertThat(log.entries())
                    .contains("sql: UPDATE t SET password = ? WHERE id = ?")
                    .noneMatch(entry -> entry.contains(SECRET));
        }
    }
}
