package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.plan.Pushdown;

/** More rows than a ReQL array may hold, and far more than the local stage may keep in memory. */
class ManyRowsTest {
    private static final int ROWS = 101_000;
    private static final int BATCH_ROWS = 10_100;
    private static final String LITTLE_MEMORY = "localMemory=1m";
    /** Linux lists a process's open files here, the deleted ones too. */
    private static final Path OPEN_FILES = Path.of("/proc/self/fd");

    private static final String SORT = "SELECT id FROM many ORDER BY n DESC, id";
    private static final List<String> QUERIES = List.of(
            SORT,
            "SELECT n, count(*), min(id) FROM many GROUP BY n",
            "SELECT DISTINCT n FROM many",
            "SELECT count(*), count(q.id), sum(p.id - q.id) FROM many p LEFT JOIN many q ON p.n = q.id");
    private static final List<String> FURTHER_QUERIES = List.of(
            "SELECT count(DISTINCT n) FROM many",
            "SELECT p.id, q.id FROM many p FULL JOIN many q ON p.n = q.id",
            "SELECT id FROM many EXCEPT SELECT n FROM many",
            "SELECT n FROM many UNION SELECT id FROM many",
            "SELECT id FROM many p WHERE NOT EXISTS (SELECT 1 FROM many WHERE n = p.id)",
            "SELECT id FROM many WHERE id IN (SELECT n FROM many)",
            "SELECT id, (SELECT count(*) FROM many WHERE n = p.id) FROM many p",
            "SELECT id, rank() OVER (ORDER BY n), sum(n) OVER (ORDER BY id ROWS 2 PRECEDING) FROM many",
            "WITH m AS (SELECT n FROM many) SELECT count(*) FROM m WHERE n > (SELECT avg(n) FROM m)",
            "SELECT id FROM many ORDER BY n, id LIMIT 5 OFFSET 100500");

    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("many")
            .withRethink(ManyRowsTest::fill)
            .withPostgres(
                    "CREATE TABLE many AS SELECT id, NULLIF(id * 7919 % 100801, 5) AS n FROM generate_series(0, "
                            + (ROWS - 1) + ") id",
                    "CREATE INDEX ON many (n)");

    /** {@code n} is shuffled, has 100,801 values, repeats a few and is missing now and then. */
    private static void fill(TestDatabase database) {
        database.createDocuments("many", "[]");
        for (int start = 0; start < ROWS; start += BATCH_ROWS) {
            database.insertDocuments(
                    "many",
                    IntStream.range(start, start + BATCH_ROWS)
                            .mapToObj(id -> "{\"id\":" + id + ",\"n\":" + id * 7919 % 100_801 + "}")
                            .map(document -> document.replace(",\"n\":5}", "}"))
                            .collect(Collectors.joining(",", "[", "]")));
        }
    }

    /** Loading is slow, so the quick run uses one server: the real one if there is one. */
    private static TestServer oneServer() {
        return TestServer.available().get(TestServer.available().size() - 1);
    }

    static List<String> queries() {
        return QUERIES;
    }

    static Stream<Arguments> everyWay() {
        return TestServer.available().stream()
                .flatMap(server -> Stream.of(Pushdown.values())
                        .flatMap(mode -> (mode == Pushdown.REQUIRE
                                        ? QUERIES.stream()
                                        : Stream.concat(QUERIES.stream(), FURTHER_QUERIES.stream()))
                                .map(sql -> Arguments.of(server, mode, sql))));
    }

    @ParameterizedTest
    @MethodSource("queries")
    void answersWithLittleMemory(String sql) throws SQLException, IOException {
        answersUnderEachMode(oneServer(), Pushdown.AUTO, sql);
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource("everyWay")
    void answersUnderEachMode(TestServer server, Pushdown mode, String sql) throws SQLException, IOException {
        try (Connection connection = DATABASES.on(server).connect(LITTLE_MEMORY, "pushdown=" + mode)) {
            Answer expected = Answer.of(DATABASES.postgres().connection(), sql);

            assertThat(Answer.of(connection, sql).differenceFrom(expected, sql.equals(SORT)))
                    .isEmpty();
            assertThat(temporaryFiles()).isEmpty();
        }
    }

    @Test
    void temporaryFilesGoHoweverAQueryEnds() throws SQLException, IOException {
        assumeTrue(Files.isDirectory(OPEN_FILES), "Needs Linux");
        try (Connection connection = DATABASES.on(oneServer()).connect(LITTLE_MEMORY, "pushdown=off")) {
            Statement statement = connection.createStatement();
            try (ResultSet abandoned = statement.executeQuery(SORT)) {
                abandoned.next();
                assertThat(temporaryFiles()).isNotEmpty().noneMatch(Files::exists);
            }
            assertThat(temporaryFiles()).isEmpty();

            assertThatThrownBy(() -> Answer.of(connection, "SELECT id, 1 / (count(*) OVER () - 101000) FROM many"))
                    .hasMessageContaining("zero");
            assertThat(temporaryFiles()).isEmpty();

            statement.executeQuery(SORT).next();
        }
        assertThat(temporaryFiles()).isEmpty();
    }

    private static List<Path> temporaryFiles() throws IOException {
        if (!Files.isDirectory(OPEN_FILES)) {
            return List.of();
        }
        try (Stream<Path> descriptors = Files.list(OPEN_FILES)) {
            return descriptors
                    .flatMap(ManyRowsTest::target)
                    .filter(file -> String.valueOf(file.getFileName()).matches("rethinksql.*\\.rows.*"))
                    .toList();
        }
    }

    private static Stream<Path> target(Path descriptor) {
        try {
            return Stream.of(Files.readSymbolicLink(descriptor));
        } catch (IOException closedMeanwhile) {
            return Stream.empty();
        }
    }
}
