package org.rethinksql.conformance.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.CapturedLog;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** A prepared query that runs often enough to keep its plan answers as PostgreSQL does for each set of values. */
class PlanCacheTest {
    private static final String CACHED = "sql: using the cached plan";

    private static final String[] SETUP = {
        "CREATE TABLE item (id BIGINT PRIMARY KEY, n INT, name VARCHAR(200), made DATE)",
        "CREATE INDEX by_name ON item (name)",
        "INSERT INTO item VALUES (1, 10, 'a', '2024-01-01'), (2, 20, 'b', NULL), (3, NULL, '7', '2024-03-01'), (9007199254740993, -5, 'a', NULL)"
    };

    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("plans").with(SETUP);

    private static final List<Object> NUMBERS =
            Arrays.asList(1, 2, 3, 1L, -5, 20, 9007199254740993L, 9007199254740992L, null, 2.5, 10);
    private static final List<Object> TEXTS = Arrays.asList("a", "b", "c", "a", "7", "", "x".repeat(150), null, "b");

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void eachRunAnswersForItsOwnValues(TestServer server) throws SQLException {
        for (String where : List.of("id = ?", "n >= ?", "id < ? AND n > ?", "id = ? AND id = ?")) {
            assertSameAnswers(server, "SELECT id, upper(name) FROM item WHERE " + where, NUMBERS);
        }
        for (String where : List.of("? = id", "? > n", "id BETWEEN ? AND ?", "n BETWEEN ? AND ? AND ? <> id")) {
            assertSameAnswers(server, "SELECT id FROM item WHERE " + where, NUMBERS);
        }
        assertSameAnswers(server, "SELECT id FROM item WHERE name BETWEEN ? AND ?", TEXTS);
        assertSameAnswers(server, "SELECT count(*) FROM item WHERE name = ?", TEXTS);
        assertSameAnswers(
                server, "SELECT a.id, b.id FROM item a JOIN item b ON a.name = b.name WHERE a.name > ?", TEXTS);
        // The client evaluates upper(), and a plan with such a comparison is not kept.
        assertThat(compareRuns(server, "SELECT id FROM item WHERE name <> ? AND upper(name) = 'A'", TEXTS)
                        .cached())
                .isEmpty();
    }

    /** The numbers of the runs whose values a kept plan can take, and of the runs that used one. */
    private record Runs(List<Integer> plain, List<Integer> cached) {}

    private static void assertSameAnswers(TestServer server, String sql, List<Object> values) throws SQLException {
        Runs runs = compareRuns(server, sql, values);
        assertThat(runs.cached()).as(sql).isNotEmpty().isEqualTo(runs.plain());
    }

    private static Runs compareRuns(TestServer server, String sql, List<Object> values) throws SQLException {
        try (PreparedStatement ours = DATABASES.on(server).connection().prepareStatement(sql);
                CapturedLog log = new CapturedLog(Level.FINE)) {
            List<Integer> plainRuns = new ArrayList<>();
            List<Integer> cachedRuns = new ArrayList<>();
            for (int run = 0; run < values.size(); run++) {
                Object[] parameters =
                        new Object[(int) sql.chars().filter(c -> c == '?').count()];
                for (int i = 0; i < parameters.length; i++) {
                    parameters[i] = values.get((run + 3 * i) % values.size());
                    ours.setObject(i + 1, parameters[i]);
                }
                Answer expected = Answer.of(DATABASES.postgres().connection(), sql, parameters);
                log.entries().clear();
                assertThat(Answer.of(ours.executeQuery()).differenceFrom(expected, false))
                        .as("%s %s", sql, Arrays.toString(parameters))
                        .isEmpty();
                if (run >= 2 && Stream.of(parameters).allMatch(PlanCacheTest::isPlain)) {
                    plainRuns.add(run);
                }
                if (log.entries().contains(CACHED)) {
                    cachedRuns.add(run);
                }
            }
            return new Runs(plainRuns, cachedRuns);
        }
    }

    /** The values for which the manual promises a cached plan: short text that is no number, and integers that a double holds. */
    private static boolean isPlain(Object value) {
        return value instanceof Integer
                || (value instanceof Long number && number < 1L << 53)
                || (value instanceof String text && text.matches("[a-z]{0,100}"));
    }

    /** Runs a query five times. The plan is made for the third run, and serves the last three. */
    private static void assertKeepsItsPlan(PreparedStatement query, String line) throws SQLException {
        try (CapturedLog log = new CapturedLog(Level.FINE)) {
            for (int run = 0; run < 5; run++) {
                assertThat(Answer.of(query.executeQuery()).lines()).containsExactly(line);
            }
            assertThat(log.entries())
                    .filteredOn(entry -> entry.startsWith("sql: ") && entry.contains(" cache"))
                    .containsExactly("sql: planning for the cache", CACHED, CACHED, CACHED);
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void aKeptPlanSeesUncommittedRowsAndNewColumns(TestServer server) throws SQLException {
        try (TestDatabase database = new TestDatabase(server, "plans");
                Connection connection = database.connect()) {
            database.execute("CREATE TABLE t (id INT PRIMARY KEY, n INT)", "INSERT INTO t VALUES (1, 10)");
            PreparedStatement query = connection.prepareStatement("SELECT * FROM t WHERE id = ?");
            query.setInt(1, 1);
            assertKeepsItsPlan(query, "1|10");

            connection.setAutoCommit(false);
            connection.createStatement().execute("UPDATE t SET n = 11");
            assertThat(Answer.of(query.executeQuery()).lines()).containsExactly("1|11");
            connection.rollback();

            database.execute("ALTER TABLE t ADD COLUMN more INT DEFAULT 7");
            assertThat(Answer.of(query.executeQuery()).lines()).containsExactly("1|10|7");
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void aKeptPlanGivesWayToATableOfTheExactName(TestServer server) throws SQLException {
        try (TestDatabase database = new TestDatabase(server, "plans");
                Connection connection = database.connect("schemaCacheSeconds=0")) {
            database.createDocuments("Orders", "[{\"id\": 1, \"n\": 10}]");
            PreparedStatement query = connection.prepareStatement("SELECT n FROM orders WHERE id = ?");
            query.setInt(1, 1);
            assertKeepsItsPlan(query, "10");
            database.createDocuments("orders", "[{\"id\": 1, \"n\": 20}]");
            assertThat(Answer.of(query.executeQuery()).lines()).containsExactly("20");
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void aKeptPlanWarnsEachTimeUntilSomeDocumentHasTheField(TestServer server) throws SQLException {
        try (TestDatabase database = new TestDatabase(server, "plans");
                Connection connection = database.connect("sampleSize=2")) {
            database.createDocuments("t", """
                [{"id": 1, "a": "b"}, {"id": 2, "a": "b"}, {"id": 3, "a": "b"}, {"id": 4, "a": "b"}]""");
            PreparedStatement query = connection.prepareStatement("SELECT id FROM t WHERE id = ? AND a = \"b\"");
            query.setInt(1, 3);
            assertKeepsItsPlan(query, "3");
            for (int run = 0; run < 5; run++) {
                assertThat(Answer.of(query.executeQuery()).lines()).containsExactly("3");
                assertThat((Throwable) query.getWarnings()).hasMessageContaining("\"b\"");
            }
            database.insertDocuments("t", "[{\"id\": 2.5, \"b\": \"c\"}]");
            connection.createStatement().execute("ANALYZE t");
            assertThat(Answer.of(query.executeQuery()).lines()).isEmpty();
            assertThat((Throwable) query.getWarnings()).isNull();
        }
    }
}
