package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.planner.GivenStatistics;
import org.rethinksql.internal.plan.Pushdown;

/** A few odd values in the middle of 3,000 documents change nothing for the others, whether or not they were sampled. */
class OneStrayValueTest {
    private static final int SIZE = 3000;
    private static final Map<Integer, String> UNINDEXABLE = Map.of(
            1500, "{\"$reql_type$\": \"GEOMETRY\", \"type\": \"Point\", \"coordinates\": [10, 59]}",
            1501, "{\"k\": 1}",
            1502, "[1, null]");

    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("stray").withRethink(database -> {
        String documents = IntStream.range(0, SIZE)
                .mapToObj(OneStrayValueTest::document)
                .toList()
                .toString();
        database.createDocuments("sales", documents, "amt", "place", "code");
        database.createDocuments("codes", "[{\"id\": 1, \"code\": 7}, {\"id\": 2, \"code\": \"c8\"}]");
    });

    private static String document(int id) {
        String day = "{\"$reql_type$\": \"TIME\", \"epoch_time\": " + id % 3 * 86_400 + ", \"timezone\": \"+02:00\"}";
        return """
                {"id": %d, "amt": %s, "day": %s, "late": %s, "nums": [9, 10], "place": %s, "code": %s, "amount": %s}
                """.formatted(
                        id,
                        id == 1500 ? "\"n/a\"" : id % 200,
                        id == 1500 ? "\"n/a\"" : day,
                        id >= 1508 && id <= 1511 ? id - 1500 : null,
                        UNINDEXABLE.getOrDefault(id, String.valueOf(id)),
                        id == 1500 ? 7 : "\"c" + id + "\"",
                        id == 1500 ? "\"5\"" : id);
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void oneTextLeavesNumbersAndTimesAsTheyAre(TestServer server) throws SQLException {
        onEachConnection(server, connection -> {
            assertRows(connection, "SELECT amt, day FROM sales WHERE id = 1500", "n/a|n/a");
            assertRows(connection, "SELECT count(*) FROM sales WHERE amt < '20'", "300");
            assertRows(connection, "SELECT DISTINCT amt FROM sales ORDER BY amt DESC LIMIT 2", "199", "198");
            assertRows(connection, "SELECT count(*) FROM sales WHERE day = '1970-01-01 00:00:00+00'", "999");
            connection.setAutoCommit(false);
            assertThat(Sql.update(connection, "DELETE FROM sales WHERE amt < '20'"))
                    .isEqualTo(300);
            connection.rollback();
        });
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void aFieldThatIsNullInTheSampleHoldsNumbers(TestServer server) throws SQLException {
        onEachConnection(server, connection -> {
            assertRows(connection, "SELECT id FROM sales ORDER BY late LIMIT 4", "1508", "1509", "1510", "1511");
            assertRows(connection, "SELECT count(*) FROM sales WHERE late > '9'", "2");
        });
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void elementsCompareAsNumbers(TestServer server) throws SQLException {
        onEachConnection(
                server,
                connection -> assertRows(connection, "SELECT count(*) FROM sales WHERE nums[1] < nums[2]", "3000"));
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void sortingKeepsTheRowsThatAnIndexLeavesOut(TestServer server) throws SQLException {
        onEachConnection(server, connection -> {
            List<String> ids = Sql.lines(connection, "SELECT id FROM sales ORDER BY place");
            assertThat(ids).hasSize(SIZE).endsWith("2999", "1502", "1501", "1500");
            assertRows(connection, "SELECT id FROM sales ORDER BY place DESC LIMIT 4", "1500", "1501", "1502", "2999");
        });
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void joinsAndLookupsFindAValueOfAnotherType(TestServer server) throws SQLException {
        onEachConnection(server, connection -> {
            assertRows(
                    connection,
                    "SELECT c.id, s.id FROM codes c JOIN sales s ON s.code = c.code ORDER BY c.id",
                    "1|1500",
                    "2|8");
            assertRows(connection, "SELECT id FROM sales WHERE amount = '5' ORDER BY id", "5", "1500");
        });
    }

    private static void assertRows(Connection connection, String sql, String... rows) throws SQLException {
        assertThat(Sql.lines(connection, sql))
                .as("%s on %s", sql, connection.getMetaData().getURL())
                .containsExactly(rows);
    }

    private interface Check {
        void run(Connection connection) throws SQLException;
    }

    /** The default sample misses the odd values, and {@code sampleSize=0} sees them. A slow link joins by index. */
    private static void onEachConnection(TestServer server, Check check) throws SQLException {
        for (String sample : List.of("sampleSize=1000", "sampleSize=0")) {
            try (Connection plain = DATABASES.on(server).connect(sample);
                    Connection slow = GivenStatistics.SLOW_LINK.connect(DATABASES.on(server), Pushdown.AUTO, sample)) {
                check.run(plain);
                check.run(slow);
            }
        }
    }
}
