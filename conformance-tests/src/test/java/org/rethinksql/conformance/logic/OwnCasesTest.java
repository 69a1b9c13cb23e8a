package org.rethinksql.conformance.logic;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.plan.Pushdown;

/** Our own cases. Their answers are PostgreSQL's, which {@code -Dsqllogictest.complete} writes into the files. */
class OwnCasesTest {
    @RegisterExtension
    static final TestDatabases DATABASES = OwnCases.databases();

    @BeforeAll
    static void completeIfAsked() throws IOException, SQLException {
        if (Boolean.getBoolean("sqllogictest.complete")) {
            for (Path file : files()) {
                LogicCompleter.complete(file, DATABASES.postgres().connection());
            }
        }
    }

    static List<Path> files() throws IOException {
        return List.copyOf(LogicSuite.chosenIn(OwnCases.FOLDER).keySet());
    }

    static List<Arguments> runs() throws IOException {
        List<Arguments> runs = new ArrayList<>();
        for (Path file : files()) {
            for (TestServer server : TestServer.available()) {
                for (Pushdown mode : Pushdown.values()) {
                    runs.add(Arguments.of(file, server, mode));
                }
            }
        }
        return runs;
    }

    @ParameterizedTest
    @MethodSource("files")
    void answersAreThoseOfPostgres(Path file) throws SQLException {
        Tally tally = run(new LogicRunner(DATABASES.postgres().connection()), file);

        assertThat(tally.failures()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("runs")
    void driverGivesTheAnswers(Path file, TestServer server, Pushdown mode) throws SQLException {
        Tally tally = run(LogicRunner.on(DATABASES.on(server), mode), file);

        assertThat(mode == Pushdown.REQUIRE ? tally.wrong() : tally.failures()).isEmpty();
    }

    private static Tally run(LogicRunner runner, Path file) {
        List<LogicRecord> records = OwnCases.records(file);
        assertThat(records).isNotEmpty();
        return runner.run(file.getFileName().toString(), records);
    }
}
