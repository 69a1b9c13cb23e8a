package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.writes.Clients;

/** The queries of Oracle and SQL Server in native mode, and the locks of those two and MySQL. */
class DialectQueriesTest {
    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("dialects").withRethink(database -> {
        database.execute(
                "CREATE TABLE dept (id INT PRIMARY KEY, title VARCHAR(20))",
                "CREATE TABLE emp (id INT PRIMARY KEY, name VARCHAR(20), pay INT, dept INT, boss INT, hired DATE)",
                "INSERT INTO dept VALUES (1, 'ops'), (2, 'dev'), (3, 'hr')",
                """
            INSERT INTO emp VALUES (101, 'Ann', 7, 1, 103, '2010-03-07'), (102, 'Bob', NULL, 2, 103, '2011-01-31'),
              (103, 'cy', 20, NULL, NULL, '2012-12-31'), (104, 'Di', 5, 1, 101, '2013-01-01'), (105, 'Ed', 30, 2, 101, '2014-01-01')""");
        database.createDocuments("docs", """
            [{"id": 1, "name": "Ada", "n": 1, "at": {"$reql_type$": "TIME", "epoch_time": 1580464800, "timezone": "+00:00"}},
             {"id": 2, "name": "Bo", "n": 2.5, "up": 1, "at": {"$reql_type$": "TIME", "epoch_time": 1622505600, "timezone": "+00:00"}}]""");
    });

    /** Each line has a statement and, after {@code -->}, its rows, its count, or words of its error. */
    @ParameterizedTest
    @ValueSource(strings = {"oracle", "sqlserver"})
    void answersAsTheManualSays(String dialect) throws IOException, SQLException {
        List<String> lines = Files.readAllLines(Path.of("src/test/resources/dialects/" + dialect + ".sql"));
        List<String> differences = new ArrayList<>();
        for (TestDatabase database : DATABASES.all()) {
            for (String pushdown : database.server() == TestServer.REAL ? List.of("auto") : List.of("auto", "off")) {
                try (Connection connection = database.connect("timeZone=UTC", "pushdown=" + pushdown)) {
                    Sql.execute(connection, "DROP SEQUENCE IF EXISTS sq", "CREATE SEQUENCE sq");
                    for (String line : lines) {
                        String[] parts = line.split(" --> ", -1);
                        String outcome = parts.length == 2 ? outcome(connection, parts[0]) : "";
                        if (parts.length == 2 && !agrees(outcome, parts[1])) {
                            differences.add(line + "\n    " + database + ", pushdown " + pushdown + ": " + outcome);
                        }
                    }
                }
            }
        }
        assertThat(String.join("\n", differences)).isEmpty();
    }

    private static boolean agrees(String outcome, String expected) {
        return expected.startsWith("error ")
                ? outcome.startsWith("error ") && outcome.contains(expected.substring("error ".length()))
                : outcome.equals(expected);
    }

    private static String outcome(Connection connection, String sql) {
        try (Statement statement = connection.createStatement()) {
            if (!statement.execute(sql)) {
                return statement.getUpdateCount() + " changed";
            }
            ResultSet result = statement.getResultSet();
            StringJoiner rows = new StringJoiner("; ");
            while (result.next()) {
                StringJoiner row = new StringJoiner("|");
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(Objects.requireNonNullElse(result.getString(i), "NULL"));
                }
                rows.add(row.toString());
            }
            return rows.toString();
        } catch (SQLException e) {
            return "error " + e.getMessage();
        }
    }

    @Test
    void pagesAndDatesTakeParameters() throws SQLException {
        for (TestDatabase database : DATABASES.all()) {
            Connection connection = database.connection();
            String page =
                    "SELECT id FROM (SELECT r.*, ROWNUM n FROM (SELECT id FROM emp ORDER BY id) r WHERE ROWNUM <= ?) WHERE n > ?";
            assertThat(Sql.lines(connection, page, 4, 2)).containsExactly("103", "104");
            assertThat(Sql.lines(
                            connection, "SELECT TOP (?) id FROM emp WHERE name LIKE '%' + ? + '%' ORDER BY id", 1, "o"))
                    .containsExactly("102");
            assertThat(Sql.lines(
                            connection,
                            "SELECT id FROM emp WHERE id <> ? START WITH id = ? CONNECT BY PRIOR id = boss AND LEVEL <= ? ORDER BY id",
                            102,
                            103,
                            2))
                    .containsExactly("101", "103");
            assertThat(Sql.lines(
                            connection,
                            "SELECT id FROM emp WHERE hired = TRUNC(?) AND hired < SYSDATE - ? / 24",
                            Timestamp.valueOf("2010-03-07 12:00:00"),
                            1))
                    .containsExactly("101");
            try (var prepared =
                    connection.prepareStatement("SELECT id FROM emp WHERE ROWNUM <= ? AND hired > SYSDATE - ?")) {
                assertThat(prepared.getMetaData().getColumnCount()).isOne();
            }
        }
    }

    @Test
    void hintsAndClausesLock() throws Exception {
        for (TestDatabase database : DATABASES.all()) {
            try (Clients clients = Clients.of(database)) {
                clients.run("""
                    a: BEGIN
                    a: SELECT e.pay FROM emp e WITH (UPDLOCK) JOIN dept d ON d.id = e.dept WHERE e.id = 101 -> [7]
                    b: BEGIN
                    b: SELECT id FROM dept WITH (XLOCK, NOWAIT) WHERE id = 1 -> [1]
                    b: SELECT id FROM emp WITH (REPEATABLEREAD, NOWAIT) WHERE id = 101 -> error 55P03
                    b: SELECT TOP 1 id FROM emp WITH (UPDLOCK, READPAST) ORDER BY id -> [102]
                    b: SELECT pay FROM emp WITH (NOLOCK) WHERE id = 101 -> [7]
                    a: ROLLBACK
                    a: SELECT e.id FROM emp e, dept d WHERE e.dept = d.id AND e.id = 101 FOR UPDATE OF pay NOWAIT -> [101]
                    a: SELECT e.id FROM emp e, dept d WHERE e.dept = d.id AND e.id = 101 FOR UPDATE OF e FOR SHARE OF d NOWAIT -> error 55P03
                    """);
                assertThat(Clients.finish(clients.start("a", "SELECT id FROM dept FOR UPDATE WAIT 1")))
                        .isEqualTo("error 55P03");
                clients.run("""
                    b: ROLLBACK
                    a: BEGIN
                    a: SELECT count(*) FROM dept WITH (UPDLOCK, HOLDLOCK) WHERE id = 4 -> [0]
                    b: BEGIN
                    b: SELECT id FROM dept WITH (UPDLOCK, HOLDLOCK) WHERE id = 4 -> waits
                    a: INSERT INTO dept VALUES (4, 'new') -> 1
                    a: COMMIT
                    b: -> [4]
                    a: INSERT INTO dept WITH (TABLOCK, NOWAIT) VALUES (5, 'x') -> error 55P03
                    b: COMMIT
                    b: BEGIN
                    b: DELETE FROM dept WITH (HOLDLOCK) WHERE id = 4 -> 1
                    a: SELECT id FROM dept WITH (TABLOCK, NOWAIT) -> error 55P03
                    b: COMMIT
                    """);
            }
        }
    }

    @Test
    void aLockedMaximumStaysTrueInMySql() throws Exception {
        for (TestDatabase database : DATABASES.all()) {
            try (Clients clients = Clients.of(database, "mode=mysql")) {
                clients.run("""
                    a: BEGIN
                    a: SELECT max(id) FROM dept FOR UPDATE -> [3]
                    b: BEGIN
                    b: SELECT max(id) FROM dept FOR UPDATE -> waits
                    a: INSERT INTO dept VALUES (4, 'new') -> 1
                    a: COMMIT
                    b: -> [4]
                    b: DELETE FROM dept WHERE id = 4 -> 1
                    b: COMMIT
                    """);
            }
        }
    }
}
