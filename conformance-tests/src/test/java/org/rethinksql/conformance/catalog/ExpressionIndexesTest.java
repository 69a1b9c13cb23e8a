package org.rethinksql.conformance.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.assertFails;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** Unique indexes on expressions, with other writers. */
class ExpressionIndexesTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("expressions")
            .withRethink(database -> database.execute(
                    "CREATE TABLE person (id INT PRIMARY KEY, email TEXT, desk INT, gone BOOLEAN)",
                    "CREATE UNIQUE INDEX one_email ON person (lower(email))",
                    "CREATE UNIQUE INDEX one_desk ON person (desk) WHERE NOT gone"));

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void racingWritersStoreEachKeyOnce(TestServer server) throws Exception {
        TestDatabase database = DB.on(server);
        List<Callable<Integer>> writers = new ArrayList<>();
        for (String spelling : List.of("race", "RACE", "Race")) {
            int first = 1000 * (writers.size() + 1);
            writers.add(() -> {
                int stored = 0;
                try (Connection connection = database.connect()) {
                    for (int i = 0; i < 10; i++) {
                        stored += insert(connection, "(" + (first + i) + ", '" + spelling + i + "', NULL, NULL)");
                        stored += insert(connection, "(" + (first + 500 + i) + ", NULL, " + i + ", FALSE)");
                    }
                }
                return stored;
            });
        }
        ExecutorService threads = Executors.newFixedThreadPool(writers.size());
        int stored = 0;
        try {
            for (Future<Integer> each : threads.invokeAll(writers)) {
                stored += each.get();
            }
        } finally {
            threads.shutdown();
        }
        assertThat(stored).isEqualTo(20);
        assertThat(
                        lines(
                                database.connection(),
                                "SELECT count(DISTINCT lower(email)), count(DISTINCT desk), count(*) FROM person WHERE id >= 1000"))
                .containsExactly("10|10|20");
    }

    private static int insert(Connection connection, String row) {
        try {
            execute(connection, "INSERT INTO person VALUES " + row);
            return 1;
        } catch (SQLException e) {
            assertThat(e.getSQLState()).as(e.toString()).isEqualTo("23505");
            return 0;
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void seeTheRowsOfReqlClients(TestServer server) throws SQLException {
        TestDatabase database = DB.on(server);
        // The Kelvin sign is not ASCII, but its lower case is.
        database.insertDocuments(
                "person", "[{\"id\": 1, \"email\": \"\u212Aim\"}, {\"id\": 2, \"email\": \"Lee\"}, {\"id\": 3}]");
        assertFails(database, "INSERT INTO person (id, email) VALUES (4, 'kim')", "23505", "(lower(email))=(kim)");
        assertFails(database, "UPDATE person SET email = 'LEE' WHERE id = 3", "23505", "one_email");
        assertThat(lines(database.connection(), "SELECT id FROM person WHERE lower(email) = 'kim'"))
                .containsExactly("1");
        assertThat(lines(database.connection(), "EXPLAIN SELECT id FROM person WHERE lower(email) = 'kim'"))
                .anyMatch(line -> line.contains("getAll"));
        database.insertDocuments("person", "[{\"id\": 5, \"email\": 17}]");
        database.execute("INSERT INTO person (id, email) VALUES (6, '17')", "DELETE FROM person WHERE id = 5");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void areListed(TestServer server) throws SQLException {
        assertThat(lines(DB.on(server).connection(), "SHOW INDEXES FROM person"))
                .containsExactly(
                        "one_desk|desk WHERE NOT gone|1|YES|NO|YES",
                        "one_email|lower(email)|1|YES|NO|YES",
                        "person_pkey|id|1|YES|NO|YES");
    }
}
