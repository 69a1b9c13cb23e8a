package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** A name gives the same answer whether or not sampling saw a field of that name. */
class MissedFieldsTest {
    /** Sampling reads both ends of the key, so it misses the one document in the middle that has more fields. */
    private static final String ORDERS = IntStream.range(0, 1400)
            .mapToObj(id -> "{\"id\": " + id + ", \"kind\": " + id % 2 + ", \"shipTo\": {\"city\": \"Oslo\""
                    + (id == 700 ? ", \"zip\": 1}, \"rare\": 7, \"place\": {\"x\": 1}, \"c\": {\"id\": 5}}" : "}}"))
            .collect(Collectors.joining(",", "[", "]"));

    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("missed")
            .withRethink(database -> {
                database.createDocuments("orders", ORDERS);
                database.createDocuments("customers", "[{\"id\": 1, \"rare\": 7, \"place\": {\"x\": 1}}]");
            })
            .withPostgres(
                    "CREATE TABLE orders (id INT PRIMARY KEY, kind INT, rare INT)",
                    "INSERT INTO orders SELECT * FROM json_populate_recordset(NULL::orders, '" + ORDERS + "')",
                    "CREATE TABLE customers AS SELECT 1 AS id, 7 AS rare");

    /** A connection that has just sampled the orders. It shares nothing with the last, which may have searched them. */
    private static Connection unaware(TestDatabase database) throws SQLException {
        database.execute("ANALYZE orders");
        Connection connection = database.connect("sampleSize=10");
        assertThat(columns(connection)).containsExactly("id", "kind", "shipTo", "shipTo_city");
        return connection;
    }

    private static List<String> columns(Connection connection) throws SQLException {
        return Answer.of(connection, "SELECT * FROM orders LIMIT 0").labels();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT kind AS rare, count(*) FROM orders GROUP BY kind, rare",
                "SELECT 'all' AS rare, count(*) FROM orders GROUP BY rare",
                "SELECT count(*) AS rare FROM orders GROUP BY rare",
                "SELECT id, count(*) AS rare FROM orders GROUP BY id HAVING rare > 1",
                "SELECT kind AS rare FROM orders GROUP BY kind HAVING max(rare) > 0",
                "SELECT id AS rare FROM orders ORDER BY rare + 0 LIMIT 1",
                "SELECT count(*) FROM (SELECT DISTINCT ON (rare + 0) id AS rare FROM orders) s",
                "SELECT (SELECT count(*) FROM (SELECT * FROM orders) o WHERE rare = 7) FROM customers",
                "SELECT (SELECT count(*) FROM (orders JOIN (SELECT 1 AS one) s ON TRUE) o WHERE rare = 7) FROM customers",
                "WITH o AS (SELECT * FROM orders) SELECT (SELECT count(*) FROM o WHERE rare = 7) FROM customers",
                "SELECT max(rare) FROM (SELECT * FROM orders UNION ALL SELECT * FROM orders) o"
            })
    void theFieldWinsAsInPostgres(String sql) throws SQLException {
        Answer expected = Answer.of(DATABASES.postgres().connection(), sql);
        for (TestDatabase database : DATABASES.all()) {
            try (Connection connection = unaware(database)) {
                assertThat(Answer.of(connection, sql).differenceFrom(expected, false))
                        .isEmpty();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT (SELECT count(*) FROM orders WHERE place.x = 1) FROM customers",
                "SELECT (SELECT count(*) FROM orders WHERE c.id = orders.id) FROM customers c"
            })
    void aPathMeansWhatItDoesOnceEveryFieldIsKnown(String sql) throws SQLException {
        for (TestDatabase database : DATABASES.all()) {
            try (Connection connection = unaware(database)) {
                assertThat(Answer.of(connection, sql).lines()).containsExactly("1");
            }
            database.execute("ANALYZE orders");
            database.query(sql).returns("1");
        }
    }

    /** A search would have found the field, and described it from then on. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT kind + 1 AS rare, count(*) FROM orders GROUP BY rare",
                "SELECT kind, count(*) AS rare FROM orders GROUP BY kind HAVING rare > 1 ORDER BY -rare",
                "SELECT id AS rare FROM orders ORDER BY rare LIMIT 2"
            })
    void anAliasWithOneValidReadingCostsNoSearch(String sql) throws SQLException {
        for (TestDatabase database : DATABASES.all()) {
            try (Connection connection = unaware(database);
                    Statement statement = connection.createStatement()) {
                assertThat(Answer.of(statement.executeQuery(sql)).rows()).hasSize(2);
                assertThat((Throwable) statement.getWarnings()).isNull();
                assertThat(columns(connection)).doesNotContain("rare");
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SELECT shipto FROM orders WHERE id = 1             | "shipto" was read as "shipTo"
            SELECT o.shipTo.CITY FROM orders o WHERE id = 1    | "CITY" was read as "city"
            UPDATE orders SET Kind = 1 WHERE id = 1            | "Kind" was read as "kind"
            SELECT count(*) FROM orders NATURAL JOIN customers | USING
            """)
    void whatNoSearchSettlesIsAWarning(String sql, String text) throws SQLException {
        for (TestDatabase database : DATABASES.all()) {
            try (Connection connection = unaware(database);
                    Statement statement = connection.createStatement()) {
                statement.execute(sql);
                SQLWarning warning = statement.getWarnings();
                assertThat((Throwable) warning).hasMessageContaining(text);
                statement.execute("SELECT ID FROM customers");
                assertThat((Throwable) statement.getWarnings()).isNull();
            }
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void settingANestedFieldFindsItInAnyCase(TestServer server) throws SQLException {
        try (Connection connection = unaware(DATABASES.on(server));
                Statement statement = connection.createStatement()) {
            statement.execute("UPDATE orders SET shipTo.ZIP = 2 WHERE id = 700");
            assertThat(Answer.of(connection, "SELECT CAST(shipTo AS TEXT) FROM orders WHERE id = 700")
                            .lines())
                    .containsExactly("{\"city\":\"Oslo\",\"zip\":2}");
        }
    }
}
