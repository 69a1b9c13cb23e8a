package org.rethinksql.conformance.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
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
import org.rethinksql.internal.catalog.Snapshots;
import org.rethinksql.internal.plan.Pushdown;

/** On a fast link the client filters a large table. It finds the rows that the server's filter finds. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class ResidualFilterTest {
    private static final int ROWS = 15_000;

    /** More than one recheck takes. */
    private static final int STRAYS = 1500;

    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("sieve").withRethink(database -> {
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
        // The tables were last described when they were small.
        Snapshots.expireAll();
    });

    private final TestDatabase database;

    ResidualFilterTest(TestServer server) {
        database = DATABASES.on(server);
    }

    @BeforeEach
    void requireAFastLink() throws SQLException {
        assumeTrue(plan("SELECT * FROM declared").contains("in two key ranges"), "The link to the server is slow");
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
                "SELECT count(*) FROM declared WHERE n IS NOT NULL",
                "SELECT count(*) FROM declared WHERE n <> 7",
                "SELECT n, count(*) FROM sampled WHERE n BETWEEN 95 AND 97 GROUP BY n"
            })
    void findsWhatTheServerFinds(String sql) throws SQLException {
        assertThat(plan(sql)).contains("Local filter").doesNotContain(".filter(");
        assertThat(Answer.of(database.connection(), sql).lines().stream()
                        .sorted()
                        .toList())
                .isNotEmpty()
                .isEqualTo(Answer.of(database.connection(Pushdown.REQUIRE), sql).lines().stream()
                        .sorted()
                        .toList());
    }

    @Test
    void aStrayValueInAWantedRowIsStillAnError() {
        assertThatThrownBy(() -> Answer.of(database.connection(), "SELECT other FROM declared WHERE n < 0"))
                .hasMessageContaining("\"other\"");
        assertThatThrownBy(() -> Answer.of(database.connection(), "SELECT n FROM declared WHERE n IS NOT NULL"))
                .hasMessageContaining("\"n\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT * FROM declared WHERE n = 7 AND word LIKE '%7'",
                "SELECT * FROM declared WHERE n > 95 LIMIT 3",
                "SELECT * FROM declared WHERE n > 95 ORDER BY id",
                "SELECT * FROM declared WHERE n > 95 AND id BETWEEN 5 AND 500",
                "UPDATE declared SET other = 2 WHERE n > 95"
            })
    void theServerFiltersWhereItIsQuicker(String sql) throws SQLException {
        assertThat(plan(sql)).contains(".filter(").doesNotContain("Local filter");
    }

    @Test
    void aPreparedQueryIsTestedAgainstItsOwnValues() throws SQLException {
        try (PreparedStatement query =
                database.connection().prepareStatement("SELECT count(*) FROM declared WHERE n > ?")) {
            for (int bound = 91; bound < 97; bound++) {
                query.setInt(1, bound);
                assertThat(Answer.of(query.executeQuery()).lines())
                        .containsExactly(String.valueOf((99 - bound) * ROWS / 100));
            }
        }
    }

    private String plan(String sql) throws SQLException {
        return String.join(
                "\n", Answer.of(database.connection(), "EXPLAIN " + sql).lines());
    }
}
