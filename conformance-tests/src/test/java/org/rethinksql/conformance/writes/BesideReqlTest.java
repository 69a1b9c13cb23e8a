package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.plan.Pushdown;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.Connector;
import org.rethinksql.internal.wire.DatumReader;
import org.rethinksql.internal.wire.ReqlClient;

/** Statements and commits beside a ReQL application that reads and writes the same rows. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class BesideReqlTest {
    private static final int MOVING_ROWS = 1500;

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("beside")
            .withRethink(database -> database.execute(
                    "CREATE TABLE account (id INT PRIMARY KEY, n INT)",
                    "CREATE TABLE card (id INT PRIMARY KEY, account INT REFERENCES account)",
                    "CREATE TABLE moving (id INT PRIMARY KEY, place INT, n INT, filler TEXT)",
                    "CREATE INDEX by_place ON moving (place)",
                    "INSERT INTO moving SELECT i, i, 0, repeat('x', 4000) FROM generate_series(1, " + MOVING_ROWS
                            + ") s (i)"));

    @Parameter
    TestServer server;

    private TestDatabase database;

    @BeforeEach
    void reset() throws SQLException {
        database = DB.on(server);
        database.execute("DELETE FROM card", "DELETE FROM account", "INSERT INTO account VALUES (1, 10), (2, 20)");
    }

    private void commit(String... statements) throws SQLException {
        try (Connection connection = database.connect()) {
            connection.setAutoCommit(false);
            Sql.execute(connection, statements);
            connection.commit();
        }
    }

    /** The documents that a changefeed on a table gets while some work runs. */
    private List<Map<?, ?>> changesOf(String table, Races.Work work) throws Exception {
        try (ReqlClient client = Connector.connect(Settings.parse(database.url(), new Properties()));
                Cursor<Object> feed = client.open(
                        database.table(table).call(TermType.CHANGES).with("include_states", true), DatumReader::read)) {
            assertThat(feed.next()).isEqualTo(Map.of("state", "ready"));
            work.run(0, database.connection());
            database.insertDocuments(table, "[{\"id\": -1}]");
            List<Map<?, ?>> documents = new ArrayList<>();
            for (Object next = ((Map<?, ?>) feed.next()).get("new_val");
                    !Map.of("id", -1.0).equals(next);
                    next = ((Map<?, ?>) feed.next()).get("new_val")) {
                documents.add((Map<?, ?>) next);
            }
            server.run(database.table(table).call(TermType.GET, -1).call(TermType.DELETE));
            return documents;
        }
    }

    @Test
    void aChangefeedSeesEachRowOnceAndMaySaveItBack() throws Exception {
        List<Map<?, ?>> seen = changesOf(
                "account",
                (client, connection) -> commit(
                        "UPDATE account SET n = n + 1",
                        "UPDATE account SET n = n + 1",
                        "INSERT INTO account VALUES (3, 30)"));
        assertThat(seen)
                .containsExactlyInAnyOrder(
                        Map.of("id", 1.0, "n", 12.0), Map.of("id", 2.0, "n", 22.0), Map.of("id", 3.0, "n", 30.0));
        server.run(database.table("account").call(TermType.INSERT, seen).with("conflict", "replace"));
        commit("UPDATE account SET n = n + 1");
        database.query("SELECT * FROM account").returnsUnordered("1|13", "2|23", "3|31");
    }

    @Test
    void aReaderSeesNoRowOfAFailedCommit() throws Exception {
        List<Map<?, ?>> seen = changesOf("card", (client, connection) -> {
            fails("23503", () -> update(connection, "INSERT INTO card VALUES (1, 9)"));
            fails("23503", () -> update(connection, "INSERT INTO card VALUES (1, 1), (2, 9)"));
            fails("23505", () -> update(connection, "INSERT INTO card VALUES (1, 1), (1, 2)"));
            try (Connection mine = database.connect()) {
                mine.setAutoCommit(false);
                update(mine, "INSERT INTO card VALUES (1, 2)");
                server.run(database.table("account").call(TermType.GET, 2).call(TermType.DELETE));
                fails("40001", mine::commit);
            }
        });
        assertThat(seen).isEmpty();
    }

    private void moveAll() {
        server.run(database.table("moving")
                .call(
                        TermType.UPDATE,
                        Reql.func(
                                "row",
                                row -> Reql.object(
                                        Map.of("place", row.field("place").call(TermType.ADD, MOVING_ROWS)))))
                .with("durability", "soft"));
    }

    /** Reads one row, moves every row to the end of the index, and reads the rest. */
    private List<String> readWhileMoved(Pushdown mode, String sql) throws SQLException {
        try (Statement statement = database.connection(mode).createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            assertThat(result.next()).isTrue();
            List<String> rows = new ArrayList<>(List.of(result.getString("v")));
            moveAll();
            rows.addAll(lines(result, "v"));
            return rows;
        }
    }

    @Test
    void aSelectReturnsAMovedRowOnce() throws SQLException {
        for (Pushdown mode : List.of(Pushdown.AUTO, Pushdown.REQUIRE)) {
            for (String sql : List.of(
                    "SELECT id AS v, filler FROM moving WHERE place > 0",
                    "SELECT -id AS v, filler FROM moving WHERE place > 0 ORDER BY place")) {
                assertThat(readWhileMoved(mode, sql))
                        .as("%s, %s", mode, sql)
                        .hasSize(MOVING_ROWS)
                        .doesNotHaveDuplicates();
            }
        }
    }

    @Test
    void aMovedRowDisplacesNoOtherUnderALimit() {
        try {
            assertThat(readWhileMoved(
                            Pushdown.AUTO,
                            "SELECT id AS v, filler FROM moving WHERE place > 0 ORDER BY place LIMIT " + MOVING_ROWS))
                    .hasSize(MOVING_ROWS)
                    .doesNotHaveDuplicates();
        } catch (SQLException e) {
            assertThat(e.getSQLState()).isEqualTo("40001");
        }
    }

    @Test
    void anUpdateChangesAMovedRowOnce() throws SQLException {
        AtomicBoolean done = new AtomicBoolean();
        CompletableFuture<Void> mover = CompletableFuture.runAsync(() -> {
            do {
                moveAll();
            } while (!done.get());
        });
        try {
            assertThat(database.update("UPDATE moving SET n = n + 1 WHERE place > 0"))
                    .isEqualTo(MOVING_ROWS);
        } finally {
            done.set(true);
            mover.join();
        }
        assertThat(lines(database.connection(), "SELECT DISTINCT n FROM moving"))
                .containsExactly("1");
    }

    @Test
    void aRenameSplitsNoCommit() throws Exception {
        AtomicBoolean renamed = new AtomicBoolean();
        AtomicInteger committed = new AtomicInteger();
        Races.race(database, 3, (client, connection) -> {
            if (client == 0) {
                try {
                    Sql.execute(connection, "ALTER TABLE card RENAME TO pass", "ALTER TABLE pass RENAME TO card");
                } finally {
                    renamed.set(true);
                }
                return;
            }
            connection.setAutoCommit(false);
            for (int round = 0; round < 3 || !renamed.get(); round++) {
                try {
                    update(connection, "UPDATE account SET n = n + 1 WHERE id = ?", client);
                    update(connection, "INSERT INTO card (id) VALUES (?)", 2 * round + client);
                    connection.commit();
                    committed.incrementAndGet();
                } catch (SQLException e) {
                    assertThat(e.getSQLState()).as(e.getMessage()).matches("4[02].*");
                    connection.rollback();
                }
            }
        });
        database.query("SELECT SUM(n) - 30, (SELECT COUNT(*) FROM card) FROM account")
                .returns(committed + "|" + committed);
    }
}
