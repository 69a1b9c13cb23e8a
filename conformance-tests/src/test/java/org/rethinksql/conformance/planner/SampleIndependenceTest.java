package org.rethinksql.conformance.planner;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;

class SampleIndependenceTest {
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void anInnerTablesUnseenFieldHidesTheOuterColumn(TestServer server) throws SQLException {
        try (TestDatabase database = new TestDatabase(server, "hiding");
                Connection connection = database.connect()) {
            database.createDocuments("customers", "[{\"id\": 1, \"status\": \"open\"}]");
            database.createDocuments(
                    "orders",
                    IntStream.range(0, 1200)
                            .mapToObj(id -> "{\"id\": " + id + "}")
                            .collect(Collectors.joining(",", "[", "]")));
            assertThat(Answer.of(connection, "SELECT * FROM orders LIMIT 0").labels())
                    .containsExactly("id");
            database.insertDocuments("orders", "[{\"id\": -1, \"status\": \"open\"}]");

            assertThat(Answer.of(
                                    connection,
                                    "SELECT (SELECT count(*) FROM orders WHERE status = 'open') FROM customers")
                            .lines())
                    .containsExactly("1");
        }
    }
}
