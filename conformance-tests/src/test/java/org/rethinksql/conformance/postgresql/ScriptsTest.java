package org.rethinksql.conformance.postgresql;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.MariaDatabase;
import org.rethinksql.conformance.PostgresDatabase;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;

/** Runs scripts on PostgreSQL or MariaDB and on the driver, and compares each outcome. docs/testing.md has their format. */
class ScriptsTest {
    private static final Path FOLDER = Path.of("src/test/scripts");
    private static final Pattern ORDERED = Pattern.compile("(?is).*\\bORDER BY [^()]*");

    static List<String> scripts() throws IOException {
        Pattern wanted = Pattern.compile(System.getProperty("scripts", ""));
        try (Stream<Path> files = Files.walk(FOLDER)) {
            return files.filter(Files::isRegularFile)
                    .map(file -> FOLDER.relativize(file).toString())
                    .filter(name -> wanted.matcher(name).find())
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("scripts")
    void answersAsTheOtherDatabaseDoes(String script) throws Exception {
        List<String> lines = Stream.of(Files.readString(FOLDER.resolve(script)).split("\n(?! )", -1))
                .filter(line -> !line.isBlank() && !line.startsWith("--"))
                .toList();
        List<Outcome> expected = expected(script, lines);
        List<String> differences = new ArrayList<>();
        for (TestServer server : TestServer.available()) {
            for (String options : options(script, server)) {
                try (TestDatabase database = new TestDatabase(server, "script");
                        Connection driver = database.connect(("timeZone=UTC " + options).split(" ", -1))) {
                    List<Outcome> ours = run(driver, lines);
                    for (int i = 0; i < lines.size(); i++) {
                        String line = lines.get(i);
                        difference(line, ours.get(i), expected.get(i), !options.contains("native"))
                                .ifPresent(text ->
                                        differences.add(line + "\n    " + database + ", " + options + ": " + text));
                    }
                }
            }
        }
        assertThat(String.join("\n", differences)).isEmpty();
    }

    private static List<Outcome> expected(String script, List<String> lines) throws SQLException {
        if (script.startsWith("mysql")) {
            try (MariaDatabase maria = new MariaDatabase()) {
                return run(maria.connection(), lines);
            }
        }
        try (PostgresDatabase postgres = new PostgresDatabase()) {
            return run(postgres.connection(), lines);
        }
    }

    /** Tables are slow to make on a real server, so only the embedded one runs a script more than once. */
    private static List<String> options(String script, TestServer server) {
        String mode = script.startsWith("mysql") ? "mode=mysql" : "mode=postgresql";
        if (server == TestServer.REAL) {
            return List.of(mode);
        }
        return script.startsWith("every-mode")
                ? List.of(mode + " pushdown=off", "mode=native")
                : List.of(mode + " pushdown=off");
    }

    private record Outcome(Answer rows, int count, SQLException error) {
        @Override
        public String toString() {
            if (error != null) {
                return "error " + error.getSQLState() + " (" + error.getErrorCode() + ") "
                        + error.getMessage().lines().findFirst().orElse("");
            }
            return rows == null
                    ? count + " changed"
                    : rows.lines().stream().limit(5).toList().toString();
        }
    }

    private static List<Outcome> run(Connection connection, List<String> lines) {
        List<Outcome> outcomes = new ArrayList<>();
        for (String line : lines) {
            try (Statement statement = connection.createStatement()) {
                outcomes.add(
                        statement.execute(line.replaceFirst("^[!?]", ""))
                                ? new Outcome(Answer.of(statement.getResultSet()), -1, null)
                                : new Outcome(null, statement.getUpdateCount(), null));
            } catch (SQLException e) {
                outcomes.add(new Outcome(null, -1, e));
            }
        }
        return outcomes;
    }

    private static Optional<String> difference(String line, Outcome ours, Outcome theirs, boolean sameStates) {
        boolean failed = ours.error() != null;
        boolean agrees;
        if (line.startsWith("!")) {
            agrees = failed
                    && theirs.error() != null
                    && (!sameStates || isSameState(ours.error(), theirs.error()))
                    && !isInternal(ours.error());
        } else if (line.startsWith("?")) {
            agrees = failed && theirs.error() == null && !isInternal(ours.error());
        } else if (ours.rows() != null && theirs.rows() != null) {
            return ours.rows()
                    .differenceFrom(theirs.rows(), ORDERED.matcher(line).matches());
        } else {
            agrees = !failed && theirs.error() == null && ours.count() == theirs.count();
        }
        return agrees ? Optional.empty() : Optional.of("gave " + ours + ", and should give " + theirs);
    }

    /** We never give 0A000, because pools close a connection that reports it. */
    private static boolean isSameState(SQLException ours, SQLException theirs) {
        return ours.getSQLState().equals(theirs.getSQLState().replace("0A000", "42000"))
                && ours.getErrorCode() == theirs.getErrorCode();
    }

    private static boolean isInternal(SQLException error) {
        return error.getSQLState() == null || error.getSQLState().startsWith("XX");
    }
}
