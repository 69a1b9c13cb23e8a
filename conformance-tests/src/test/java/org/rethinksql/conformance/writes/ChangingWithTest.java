package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;
import static org.rethinksql.conformance.writes.Races.race;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.CapturedLog;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** Whichever JDBC call runs a WITH that changes data, its writes happen once or not at all. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class ChangingWithTest {
    private static final String BUMP = "WITH b AS (UPDATE inbox SET n = n + 1 RETURNING id, n) SELECT id, n FROM b";
    private static final String MOVE =
            "WITH m AS (DELETE FROM inbox WHERE id = ? RETURNING id) INSERT INTO archive (id) SELECT id FROM m";

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("changing_with").withRethink(database -> {
        database.execute(
                "CREATE TABLE inbox (id INT PRIMARY KEY, n INT)", "CREATE TABLE archive (place SERIAL, id BIGINT)");
        database.createDocuments(
                "notes", "[{\"id\": 1, \"text\": \"a\"}, {\"id\": 2, \"text\": 5, \"tag\": {\"k\": 1}}]");
    });

    @Parameter
    TestServer server;

    private TestDatabase database;
    private Connection connection;

    @BeforeEach
    void fill() throws SQLException {
        database = DB.on(server);
        connection = database.connection();
        database.execute(
                "TRUNCATE inbox, archive RESTART IDENTITY",
                "INSERT INTO inbox SELECT g, 0 FROM generate_series(1, 24) g");
    }

    private void assertBumps(int times) throws SQLException {
        assertThat(lines(connection, "SELECT min(n), max(n) FROM inbox")).containsExactly(times + "|" + times);
    }

    private static void assertFails(String state, ThrowingCallable call) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        SQLException.class, e -> assertThat(e.getSQLState()).isEqualTo(state));
    }

    @Test
    void eachExecutionWritesOnceAlthoughNoRowIsRead() throws SQLException {
        try (PreparedStatement bump = connection.prepareStatement(BUMP)) {
            assertThat(bump.getMetaData().getColumnLabel(2)).isEqualTo("n");
            assertBumps(0);
            for (int i = 0; i < 5; i++) {
                bump.executeQuery().close();
            }
            bump.setMaxRows(1);
            assertThat(bump.execute()).isTrue();
            ResultSet rows = bump.getResultSet();
            bump.cancel();
            assertThat(List.of(rows.next(), rows.getInt(2), rows.next())).containsExactly(true, 6, false);
        }
        assertBumps(6);
    }

    @Test
    void aCallThatIsRefusedOrStoppedWritesNothing() throws SQLException {
        try (Connection readOnly = database.connect("readOnly=true");
                Connection required = database.connect("pushdown=require");
                Statement statement = connection.createStatement()) {
            assertFails("25006", () -> lines(readOnly, BUMP));
            assertFails("42000", () -> lines(required, BUMP));
            assertFails("42809", () -> statement.executeUpdate(BUMP));
            assertFails("42000", () -> statement.execute("EXPLAIN ANALYZE " + BUMP));
            assertFails("42000", () -> statement.execute("CREATE TABLE copied AS " + BUMP));
            assertThat(lines(readOnly, "EXPLAIN (COSTS OFF, ANALYZE FALSE) " + BUMP))
                    .anyMatch(line -> line.startsWith("Local write to") && line.contains("inbox as b"))
                    .anyMatch(line -> line.contains("rows returned by b"));
            statement.setQueryTimeout(1);
            assertFails(
                    "HYT00",
                    () -> statement.execute(BUMP + " WHERE id > (SELECT count(*) FROM generate_series(1, 1e12))"));
        }
        assertBumps(0);
    }

    @Test
    void aReadOnlyConnectionChangesOnlyTemporaryTables() throws SQLException {
        try (Connection readOnly = database.connect("readOnly=true")) {
            update(readOnly, "SELECT id INTO TEMP seen FROM inbox WHERE id < 3");
            assertFails(
                    "25006",
                    () -> lines(readOnly, "WITH d AS (DELETE FROM seen), b AS (UPDATE inbox SET n = 1) SELECT 1"));
            assertThat(lines(readOnly, "WITH d AS (DELETE FROM seen RETURNING id) SELECT id FROM d ORDER BY id"))
                    .containsExactly("1", "2");
        }
        assertBumps(0);
    }

    @Test
    void countsAndKeysAreThoseOfTheMainChange() throws SQLException {
        try (PreparedStatement move = connection.prepareStatement(MOVE, new String[] {"place"})) {
            for (int id : List.of(7, 7, 8)) {
                move.setInt(1, id);
                move.addBatch();
            }
            assertThat(move.executeBatch()).containsExactly(1, 0, 1);
            move.setInt(1, 9);
            assertThat(move.executeUpdate()).isEqualTo(1);
            ResultSet keys = move.getGeneratedKeys();
            assertThat(List.of(keys.next(), keys.getInt(1))).containsExactly(true, 3);
        }
        assertThat(lines(connection, "SELECT id FROM archive ORDER BY place")).containsExactly("7", "8", "9");
    }

    @Test
    void aBatchOfPlainInsertsRunsItsWithForEachEntry() throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement(
                "WITH b AS (UPDATE inbox SET n = n + 1) INSERT INTO archive (id) VALUES (?)")) {
            for (int id = 0; id < 3; id++) {
                insert.setInt(1, id);
                insert.addBatch();
            }
            assertThat(insert.executeBatch()).containsExactly(1, 1, 1);
        }
        assertBumps(3);
    }

    @Test
    void aQueryThatIsRetriedInTheClientWritesOnce() throws SQLException {
        database.execute("INSERT INTO archive (id) VALUES (9007199254740991), (2)");
        try (CapturedLog log = new CapturedLog(Level.FINE)) {
            assertThat(lines(
                            connection,
                            "WITH b AS (UPDATE inbox SET n = n + 1 RETURNING 1)"
                                    + " SELECT (SELECT count(*) FROM b), sum(id) FROM archive"))
                    .containsExactly("24|9007199254740993");
            assertThat(log.entries()).anyMatch(entry -> entry.contains("retry after"));
        }
        assertBumps(1);
    }

    @Test
    void documentsAreReturnedWithTheirNestedFields() throws SQLException {
        assertThat(
                        lines(
                                connection,
                                "WITH u AS (UPDATE notes SET text = text RETURNING *) SELECT id, text, tag.k FROM u ORDER BY id"))
                .containsExactly("1|a|NULL", "2|5|1");
    }

    @Test
    void racingClientsMoveEachRowExactlyOnce() throws Exception {
        List<Integer> counts = new CopyOnWriteArrayList<>();
        race(database, 3, (client, own) -> {
            do {
                counts.add(update(
                        own,
                        "WITH m AS (DELETE FROM inbox WHERE id IN (SELECT id FROM inbox ORDER BY id LIMIT 2) RETURNING id)"
                                + " INSERT INTO archive (id) SELECT id FROM m"));
            } while (!lines(own, "SELECT id FROM inbox LIMIT 1").isEmpty());
        });
        assertThat(counts.stream().mapToInt(Integer::intValue).sum()).isEqualTo(24);
        assertThat(lines(connection, "SELECT count(*), count(DISTINCT id) FROM archive"))
                .containsExactly("24|24");
    }
}
