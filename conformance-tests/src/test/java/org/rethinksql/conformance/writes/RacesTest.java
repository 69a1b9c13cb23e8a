package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;
import static org.rethinksql.conformance.writes.Races.race;
import static org.rethinksql.conformance.writes.Races.succeeds;

import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

@ParameterizedClass
@MethodSource(TestServer.ALL)
class RacesTest {
    private static final int CLIENTS = 4;
    private static final int ROUNDS = 12;

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("races")
            .withRethink(database -> database.execute(
                    "CREATE TABLE counter (id INT PRIMARY KEY, n INT, checked INT CHECK (checked >= 0))",
                    "CREATE TABLE person (id SERIAL PRIMARY KEY, email VARCHAR(20) UNIQUE, n INT)",
                    "CREATE TABLE pet (id INT PRIMARY KEY, owner INT REFERENCES person)"));

    @Parameter
    TestServer server;

    private TestDatabase database;

    @BeforeEach
    void startEmpty() throws SQLException {
        database = DB.on(server);
        database.execute("DELETE FROM counter", "DELETE FROM pet", "DELETE FROM person");
    }

    @Test
    void noIncrementIsLostWhicheverWayItIsWritten() throws Exception {
        database.execute("INSERT INTO counter VALUES (1, 0, 0), (2, 0, 0)");
        race(database, CLIENTS, (client, connection) -> {
            for (int round = 0; round < ROUNDS; round++) {
                switch ((client + round) % 4) {
                    case 0 ->
                        assertThat(update(connection, "UPDATE counter SET n = n + 1"))
                                .isEqualTo(2);
                    case 1 -> update(connection, "UPDATE counter SET n = n + 1, checked = checked + 1");
                    case 2 -> {
                        update(connection, "UPDATE counter SET n = n + 1 WHERE id = 1");
                        update(connection, "UPDATE counter SET n = n + 1, checked = checked + 1 WHERE id = 2");
                    }
                    default -> {
                        do {
                            update(connection, "BEGIN");
                            update(connection, "UPDATE counter SET n = n + 1");
                        } while (!succeeds("40001", connection, "COMMIT"));
                    }
                }
            }
        });
        database.query("SELECT * FROM counter").returnsUnordered("1|48|12", "2|48|24");
    }

    @Test
    void aConditionHoldsAtTheMomentOfTheWrite() throws Exception {
        database.execute("INSERT INTO counter VALUES (1, 0, 0)");
        AtomicInteger won = new AtomicInteger();
        race(database, CLIENTS, (client, connection) -> {
            for (int version = 0; version < ROUNDS; version++) {
                won.addAndGet(update(connection, "UPDATE counter SET n = n + 1 WHERE id = 1 AND n = ?", version));
            }
        });
        assertThat(won).hasValue(ROUNDS);
        database.query("SELECT n FROM counter").returns("12");
    }

    @Test
    void oneClientGetsEachUniqueValue() throws Exception {
        AtomicInteger won = new AtomicInteger();
        race(database, CLIENTS, (client, connection) -> {
            for (int round = 0; round < ROUNDS; round++) {
                int id = -(1 + client * ROUNDS + round);
                update(connection, "INSERT INTO person (id) VALUES (?)", id);
                boolean took = client % 2 == 0
                        ? succeeds("23505", connection, "INSERT INTO person (email) VALUES (?)", "e" + round)
                        : succeeds("23505", connection, "UPDATE person SET email = ? WHERE id = ?", "e" + round, id);
                won.addAndGet(took ? 1 : 0);
            }
        });
        assertThat(won).hasValue(ROUNDS);
        database.query("SELECT COUNT(email), COUNT(DISTINCT email) FROM person").returns("12|12");
    }

    @Test
    void upsertsNeitherFailNorLoseARow() throws Exception {
        List<String> spellings = List.of(
                "INSERT INTO counter (id, n) VALUES (?, 1) ON CONFLICT (id) DO UPDATE SET n = counter.n + 1",
                "INSERT INTO counter (id, n) VALUES (?, 1) ON DUPLICATE KEY UPDATE n = n + 1",
                "MERGE INTO counter c USING (SELECT CAST(? AS INT) AS id) s ON c.id = s.id"
                        + " WHEN MATCHED THEN UPDATE SET n = c.n + 1 WHEN NOT MATCHED THEN INSERT (id, n) VALUES (s.id, 1)");
        race(database, CLIENTS, (client, connection) -> {
            for (int round = 0; round < ROUNDS; round++) {
                update(connection, spellings.get(client % 3), round);
                update(
                        connection,
                        "INSERT INTO person (email, n) VALUES (?, 1) ON CONFLICT (email) DO UPDATE SET n = person.n + 1",
                        "e" + round);
            }
        });
        database.query("SELECT n, COUNT(*) FROM counter GROUP BY n").returns("4|12");
        database.query("SELECT n, COUNT(*) FROM person GROUP BY n").returns("4|12");
    }

    @Test
    void identityValuesAreNotShared() throws Exception {
        race(database, CLIENTS, (client, connection) -> {
            for (int round = 0; round < 5; round++) {
                update(connection, "INSERT INTO person (n) VALUES (1), (2), (3)");
            }
        });
        database.query("SELECT COUNT(*), MAX(id) - MIN(id) FROM person").returns("60|59");
    }

    @Test
    void aParentIsNotDeletedUnderANewChild() throws Exception {
        for (int id = 1; id <= ROUNDS; id++) {
            update(database.connection(), "INSERT INTO person (id) VALUES (?)", id);
        }
        CyclicBarrier together = new CyclicBarrier(2);
        AtomicInteger won = new AtomicInteger();
        race(database, 2, (client, connection) -> {
            for (int id = 1; id <= ROUNDS; id++) {
                together.await(1, TimeUnit.MINUTES);
                boolean done = client == 0
                        ? succeeds("23503", connection, "DELETE FROM person WHERE id = ?", id)
                        : succeeds("23503", connection, "INSERT INTO pet VALUES (?, ?)", id, id);
                won.addAndGet(done ? 1 : 0);
            }
        });
        assertThat(won.get()).isLessThanOrEqualTo(ROUNDS);
        assertThat(lines(database.connection(), "SELECT id FROM pet WHERE owner NOT IN (SELECT id FROM person)"))
                .isEmpty();
    }
}
