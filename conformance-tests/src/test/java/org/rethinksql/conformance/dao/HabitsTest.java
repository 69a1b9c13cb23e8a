package org.rethinksql.conformance.dao;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/**
 * Runs the everyday statements of old DAO code, each line in its own mode and from the same first rows.
 *
 * <p>A line has a dialect, statements joined by {@code ;;}, and their answers: {@code n=} and a count, rows in brackets, or
 * {@code error}. The lines are model-written. Their answers come from MariaDB, its Oracle mode and PostgreSQL. Those of SQL
 * Server, and those that MariaDB's Oracle mode cannot give, are worked out by a model from the vendors' documented rules. A fourth field is the native mode's answer where it keeps PostgreSQL's meaning of the same spelling, which docs/dialects.md lists. Such a line does not count as running.
 */
class HabitsTest {
    private static final String[] SETUP = {
        "CREATE TABLE dept (id INT PRIMARY KEY, title VARCHAR(20))",
        "CREATE TABLE emp (id SERIAL PRIMARY KEY, name VARCHAR(20), pay INT, dept INT, hired DATE)",
        "CREATE SEQUENCE sq",
        "INSERT INTO dept VALUES (1, 'ops'), (2, 'dev')",
        "INSERT INTO emp VALUES (101, 'Ann', 7, 1, '2010-03-07'), (102, 'Bob', NULL, 2, '2011-01-31'), (103, 'cy', 20, NULL, '2012-12-31')"
    };

    @RegisterExtension
    static final TestDatabases NATIVE = filled("mode=native");

    @RegisterExtension
    static final TestDatabases POSTGRESQL = filled("mode=postgresql");

    @RegisterExtension
    static final TestDatabases MYSQL = filled("mode=mysql");

    /** The lines that only read share these. */
    private static final Map<String, TestDatabases> UNCHANGED =
            Map.of("mode=native", NATIVE, "mode=postgresql", POSTGRESQL, "mode=mysql", MYSQL);

    private static TestDatabases filled(String mode) {
        return new TestDatabases("habits").withRethink(database -> fill(database, mode));
    }

    private static TestDatabase fill(TestDatabase database, String mode) throws SQLException {
        try (Connection connection = database.connect(mode)) {
            Sql.execute(connection, SETUP);
        }
        return database;
    }

    @Test
    void onTheEmbeddedServer() throws Exception {
        check(TestServer.EMBEDDED);
    }

    @Test
    @Tag("long")
    void onARealServer() throws Exception {
        assumeTrue(TestServer.available().contains(TestServer.REAL));
        check(TestServer.REAL);
    }

    private static void check(TestServer server) throws Exception {
        // The catalog shows every database, so the lines that read it run before the shared ones are made.
        List<String> lines = lines("/habits.tsv").stream()
                .sorted(Comparator.comparing(HabitsTest::canShare))
                .toList();
        List<String> wrong = new ArrayList<>();
        List<String> refused = new ArrayList<>();
        for (String line : lines) {
            run(server, line, wrong, refused);
        }
        System.out.printf(
                "%s: %d of %d habits run%n", server, lines.size() - refused.size() - wrong.size(), lines.size());
        refused.forEach(System.out::println);
        assertThat(String.join("\n", wrong)).as("wrong answers").isEmpty();
        assertThat(refused).as("refused lines").hasSizeLessThanOrEqualTo(lines.size() / 20);
    }

    /** More lines of SQL Server, Oracle and SQLite about changes and sessions. Each must run. */
    @Test
    void changesAndSessionStatementsOfOtherDialects() throws Exception {
        assertThat(failures(TestServer.EMBEDDED)).isEmpty();
    }

    @Test
    @Tag("long")
    void changesAndSessionStatementsOnARealServer() throws Exception {
        assumeTrue(TestServer.available().contains(TestServer.REAL));
        assertThat(failures(TestServer.REAL)).isEmpty();
    }

    private static String failures(TestServer server) throws Exception {
        List<String> failures = new ArrayList<>();
        for (String line : lines("/habits-of-changes.tsv")) {
            run(server, line, failures, failures);
        }
        return String.join("\n", failures);
    }

    private static boolean canShare(String line) {
        return line.contains("\tSELECT") && !line.matches(".*(;;|INTO|pg_|\\bsq\\b).*");
    }

    private static List<String> lines(String resource) throws IOException {
        try (InputStream text = HabitsTest.class.getResourceAsStream(resource)) {
            return new String(text.readAllBytes(), UTF_8).lines().toList();
        }
    }

    private static void run(TestServer server, String line, List<String> wrong, List<String> refused)
            throws SQLException {
        String[] parts = line.split("\t", -1);
        String mode = "mode=" + (List.of("mysql", "postgresql").contains(parts[0]) ? parts[0] : "native");

        try (TestDatabase own = canShare(line) ? null : new TestDatabase(server, "habit")) {
            TestDatabase database = own == null ? UNCHANGED.get(mode).on(server) : fill(own, mode);
            StringJoiner answers = new StringJoiner(" ");
            String failure = null;
            try (Connection connection = database.connect(mode)) {
                for (String sql : parts[1].split(" ;; ", -1)) {
                    try (Statement statement = connection.createStatement()) {
                        answers.add(
                                statement.execute(sql)
                                        ? rows(statement.getResultSet(), sql)
                                        : "n=" + statement.getUpdateCount());
                    } catch (SQLException e) {
                        assertThat(e.getSQLState()).as("%s: %s", line, e).doesNotStartWith("XX");
                        failure = e.getMessage();
                        answers.add("error");
                        if (!parts[2].startsWith(answers + " ")) {
                            break;
                        }
                    }
                }
            }
            String given = answers.toString();
            if (parts.length > 3) {
                (given.equals(parts[3]) ? refused : wrong).add(line + "\n    gave " + given);
            } else if (!given.equals(parts[2])) {
                boolean rightSoFar = given.endsWith("error") && parts[2].startsWith(given.replaceFirst("error$", ""));
                (rightSoFar ? refused : wrong)
                        .add(line + "\n    gave " + given + (failure == null ? "" : ": " + failure));
            }
        }
    }

    /** Rows whose order the statement leaves open are sorted. */
    private static String rows(ResultSet result, String sql) throws SQLException {
        List<String> rows = new ArrayList<>();
        while (result.next()) {
            StringJoiner row = new StringJoiner(",", "", ";");
            for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                row.add(String.valueOf(result.getString(column)).replace("\n", "\\n"));
            }
            rows.add(row.toString());
        }
        if (!sql.contains("ORDER BY")) {
            rows.sort(null);
        }
        return "[" + String.join("", rows) + "]";
    }
}
