package org.rethinksql.conformance.planner;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.SQLException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;

class TruncateTest {
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void reachesAnotherTableOnlyWhenToldTo(TestServer server) throws SQLException {
        try (TestDatabase database = new TestDatabase(server, "truncate")) {
            database.execute(
                    "CREATE TABLE parent (id SERIAL PRIMARY KEY, n INT)",
                    "CREATE TABLE child (id INT PRIMARY KEY, parent_id INT REFERENCES parent ON DELETE CASCADE)",
                    "INSERT INTO parent (n) VALUES (1), (2)",
                    "INSERT INTO child VALUES (1, 2)");

            assertThatThrownBy(() -> database.execute("TRUNCATE parent"))
                    .hasMessageContaining("child has a foreign key");
            database.query("SELECT count(*) FROM parent, child").returns("2");

            database.execute("TRUNCATE parent RESTART IDENTITY CASCADE", "INSERT INTO parent (n) VALUES (3)");
            database.query("SELECT id, (SELECT count(*) FROM child) FROM parent")
                    .returns("1|0");
        }
    }
}
