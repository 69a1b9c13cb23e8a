package org.rethinksql.conformance.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.plan.Pushdown;

/** On a fast link the client filters a large table. It finds the rows that the server's filter finds. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class ResidualFilterTest {
    private static final int ROWS = 1000;

    /** Enough that the server is asked to recheck them in more than one query. */
    private static final int STRAYS = 1100;

    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("residual").withRethink(database -> {
        database.execute("CREATE TABLE declared (id INT PRIMARY KEY, n INT, word VARCHAR(20), other INT)");
        database.createDocuments("sampled", documents(0, 100, ResidualFilterTest::usual));
        database.execute("ANALYZE sampled PIN");
        database.insertDocuments("sampled", documents(100, ROWS, ResidualFilterTest::usual));
        database.insertDocuments("declared", documents(0, ROWS, ResidualFilterTest::usual));
        database.insertDocuments(
                "declared", documents(ROWS, ROWS + STRAYS, id -> "\"n\": \"text\", \"word\": \"stray\", \"other\": 1"));
        database.insertDocuments("declared", "[{\"id\": -1, \"n\": -1, \"other\": \"text\"}]");
        database.insertDocuments(
                "sampled", "[{\"id\": -1, \"n\": -1, \"other\": \"text\"}, {\"id\": -2, \"n\": 96.5}]");
    });

    private final TestDatabase database;

    @AutoClose
    private final Connection fast;

    ResidualFilterTest(TestServer server) throws SQLException {
        database = DATABASES.on(server);
        fast = GivenStatistics.FAST_LINK.connect(database, Pushdown.AUTO);
    }

    private static String usual(int id) {
        return id % 10 == 0 ? "\"n\": null" : "\"n\": %d, \"word\": \"w%d\", \"other\": 1".formatted(id % 100, id);
    }

    private static String documents(int from, int to, IntFunction<String> fields) {
        return IntStream.range(from, to)
                .mapToObj(id -> "{\"id\": " + id + ", " + fields.apply(id) + "}")
                .collect(Collectors.joining(",", "[", "]"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT * FROM declared WHERE n > 95",
                "SELECT * FROM sampled WHERE n > 95",
                "SELECT id, other FROM declared WHERE word LIKE 'w1%7' AND n < 50",
                "SELECT id, other FROM declared WHERE n IN (3, 4) OR word = 'stray'",
                "SELECT id FROM declared WHERE n IS NULL",
                "SELECT id FROM declared WHERE n < other",
                "SELECT count(word) FROM declared WHERE n = other",
                "SELECT count(*) FROM declared WHERE n IS NOT NULL",
                "SELECT count(*) FROM declared WHERE n <> 7",
                "SELECT n, count(*) FROM sampled WHERE n BETWEEN 95 AND 97 GROUP BY n"
            })
    void findsWhatTheServerFinds(String sql) throws SQLException {
        assertThat(plan(sql)).contains("Local filter").doesNotContain(".filter(");
        assertThat(Answer.of(fast, sql).lines().stream().sorted().toList())
                .isNotEmpty()
                .isEqualTo(Answer.of(database.connection(Pushdown.REQUIRE), sql).lines().stream()
                        .sorted()
                        .toList());
    }

    @Test
    void aStrayValueInAWantedRowIsStillAnError() {
        assertThatThrownBy(() -> Answer.of(fast, "SELECT other FROM declared WHERE n < 0"))
                .hasMessageContaining("\"other\"");
        assertThatThrownBy(() -> Answer.of(fast, "SELECT n FROM declared WHERE n IS NOT NULL"))
                .hasMessageContaining("\"n\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT * FROM declared WHERE n = 7 AND word LIKE '%7'",
                "SELECT * FROM declared WHERE n > 95 LIMIT 3",
                "SELECT * FROM declared WHERE n > 95 ORDER BY id",
                "SELECT * FROM declared WHERE n > 95 AND id BETWEEN 5 AND 500",
                "SELECT * FROM declared WHERE n < other ORDER BY id LIMIT 3",
                "UPDATE declared SET other = 2 WHERE n > 95"
            })
    void theServerFiltersWhereItIsQuicker(String sql) throws SQLException {
        assertThat(plan(sql)).contains(".filter(").doesNotContain("Local filter");
    }

    @Test
    void theServerTestsAnEqualityAndTheClientComparesFields() throws SQLException {
        String sql = "SELECT id FROM declared WHERE word = 'w7' AND n > other";
        assertThat(plan(sql)).contains("Local filter n > other", ".eq('w7')").doesNotContain("row('other')");
        assertThat(Answer.of(fast, sql).lines()).containsExactly("7");
    }

    @Test
    void aLimitKeepsTheOrderOfAnIndexWhenFieldsAreCompared() throws SQLException {
        String sql = "SELECT id FROM declared WHERE n = other ORDER BY id LIMIT 3";
        assertThat(plan(sql)).contains("in order").doesNotContain("Local");
        assertThat(Answer.of(fast, sql).lines()).containsExactly("1", "101", "201");
    }

    @Test
    void aJoinNarrowsTheScanAndTheClientStillFiltersIt() throws SQLException {
        String sql = "SELECT d.id FROM (VALUES (5), (96), (1001)) v (id) JOIN declared d ON d.id = v.id WHERE d.n > 95";
        assertThat(plan(sql)).contains("Local filter n > 95");
        assertThat(Answer.of(fast, sql).lines()).containsExactly("96");
    }

    @Test
    void aPreparedQueryIsTestedAgainstItsOwnValues() throws SQLException {
        try (PreparedStatement query = fast.prepareStatement("SELECT count(*) FROM declared WHERE n > ?")) {
            for (int bound = 91; bound < 97; bound++) {
                query.setInt(1, bound);
                assertThat(Answer.of(query.executeQuery()).lines())
                        .containsExactly(String.valueOf((99 - bound) * ROWS / 100));
            }
        }
    }

    private String plan(String sql) throws SQLException {
        return String.join("\n", Answer.of(fast, "EXPLAIN " + sql).lines());
    }
}
