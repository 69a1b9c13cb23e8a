package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;

/** Racing transactions that are right only if they run as if one after another. */
@Tag("long")
class SerializableTest {
    private static final int CLIENTS = 6;
    private static final int ROUNDS = 20;

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void plainReadsAndWritesKeepTheTotalAndNumberTheirTicketsWithoutGaps(TestServer server) throws Exception {
        try (TestDatabase database = new TestDatabase(server, "serializable")) {
            database.execute(
                    "CREATE TABLE account (id INT PRIMARY KEY, balance INT)",
                    "CREATE TABLE ticket (id SERIAL PRIMARY KEY, number INT)",
                    "INSERT INTO account SELECT g, 100 FROM generate_series(0, 3) g");
            Races.race(database, CLIENTS, (client, connection) -> {
                Random random = new Random(client);
                connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
                for (int done = 0; done < ROUNDS; ) {
                    done += transfer(connection, random) ? 1 : 0;
                    assertThat(lines(connection, "SELECT sum(balance) FROM account"))
                            .containsExactly("400");
                }
            });
            List<String> numbers = IntStream.range(0, CLIENTS * ROUNDS)
                    .mapToObj(String::valueOf)
                    .toList();
            assertThat(lines(database.connection(), "SELECT number FROM ticket ORDER BY 1"))
                    .isEqualTo(numbers);
        }
    }

    private static boolean transfer(Connection connection, Random random) throws SQLException {
        try {
            execute(connection, "BEGIN");
            for (int amount : List.of(-7, 7)) {
                int id = random.nextInt(4);
                String balance = lines(connection, "SELECT balance FROM account WHERE id = ?", id)
                        .get(0);
                update(
                        connection,
                        "UPDATE account SET balance = ? WHERE id = ?",
                        Integer.parseInt(balance) + amount,
                        id);
            }
            execute(connection, "INSERT INTO ticket (number) SELECT count(*) FROM ticket", "COMMIT");
            return true;
        } catch (SQLTransactionRollbackException e) {
            execute(connection, "ROLLBACK");
            return false;
        }
    }
}
