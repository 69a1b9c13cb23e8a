package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;

/** Only a query may be answered by an outdated replica. What decides a write may not. */
class ReadModeTest {
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void noWriteRestsOnAnOutdatedRead(TestServer server) throws Throwable {
        try (TestDatabase database = new TestDatabase(server, "replicas");
                FaultyProxy proxy = new FaultyProxy(database);
                Connection connection = proxy.connect("readMode=outdated", "durability=soft", "schemaCacheSeconds=0");
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE people (id INT PRIMARY KEY, name TEXT UNIQUE, boss INT, age INT)");
            for (String sql : List.of(
                    "INSERT INTO people VALUES (1, 'Ada', NULL, 36), (2, 'Peter', 1, 17)",
                    "UPDATE people SET age = age + 1 WHERE age > 18",
                    "UPDATE people SET name = upper(name) RETURNING id",
                    "ALTER TABLE people ADD FOREIGN KEY (boss) REFERENCES people",
                    "DELETE FROM people WHERE age < 18")) {
                assertThat(proxy.requestsDuring(() -> statement.execute(sql)))
                        .as(sql)
                        .contains("people")
                        .doesNotContain("outdated\"");
            }
            connection.setAutoCommit(false);
            statement.execute("INSERT INTO people VALUES (3, 'Grace', 1, 85)");
            assertThat(proxy.requestsDuring(connection::commit))
                    .contains("Grace")
                    .doesNotContain("outdated\"");

            assertThat(proxy.requestsDuring(
                            () -> statement.executeQuery("SELECT * FROM people").close()))
                    .contains("\"read_mode\":\"outdated\"");
        }
    }
}
