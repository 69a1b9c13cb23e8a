package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import com.rethinkdb.gen.proto.TermType;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;

/** What writes store, in inferred tables and in bulk. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class DocumentWritesTest {
    private static final String PLACE = """
            {"id": 1, "visits": 3, "open": true, "address": {"city": "Oslo", "zip": "0150"}, "tags": ["a", {"b": null}],
             "since": {"$reql_type$": "TIME", "epoch_time": 1.001, "timezone": "+05:30"},
             "logo": {"$reql_type$": "BINARY", "data": "AAH/"},
             "at": {"$reql_type$": "GEOMETRY", "type": "Point", "coordinates": [10.7, 59.9]}}""";

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("document_writes").withRethink(database -> {
        database.createDocuments("place", "[]");
        database.execute(
                "CREATE TABLE item (id BIGSERIAL PRIMARY KEY, n INT)", "CREATE TABLE word (text TEXT PRIMARY KEY)");
    });

    @Parameter
    TestServer server;

    private TestDatabase database;
    private Connection connection;

    @BeforeEach
    void reset() throws SQLException {
        database = DB.on(server);
        connection = database.connection();
        server.run(database.table("place").call(TermType.DELETE));
        database.insertDocuments("place", "[" + PLACE + "," + PLACE.replace("\"id\": 1", "\"id\": 2") + "]");
        database.execute("ANALYZE place", "TRUNCATE item", "ALTER SEQUENCE item_id_seq RESTART");
    }

    private Object place(int id) {
        return server.run(database.table("place").call(TermType.GET, id));
    }

    @Test
    void anUpdateChangesOnlyItsFields() throws SQLException {
        String expected = PLACE.replace("Oslo", "Bergen");
        update(connection, "UPDATE place SET address_city = 'Bergen' WHERE id = 1");
        assertThat(place(1)).isEqualTo(server.run(Reql.op(TermType.JSON, expected)));

        database.execute("BEGIN", "UPDATE place SET visits = '4', address = '{\"street\": \"Main\"}'", "COMMIT");
        expected = PLACE.replace("3,", "4,").replace("\"city\": \"Oslo\", \"zip\": \"0150\"", "\"street\": \"Main\"");
        assertThat(place(1)).isEqualTo(server.run(Reql.op(TermType.JSON, expected)));
    }

    @Test
    void aStringTakesItsColumnsTypeAndAMissingKeyIsGenerated() throws SQLException {
        update(
                connection,
                "INSERT INTO place (id, visits, open, since, address_zip) VALUES ('3', '1.5', 'false', '2024-01-31 10:00+00', '007')");
        assertThat(place(3))
                .isEqualTo(Map.of(
                        "id",
                        3.0,
                        "visits",
                        1.5,
                        "open",
                        false,
                        "since",
                        OffsetDateTime.parse("2024-01-31T10:00Z"),
                        "address",
                        Map.of("zip", "007")));
        assertThat(lines(connection, "SELECT visits FROM place WHERE id = 3")).containsExactly("1.5");
        assertThat(lines(connection, "INSERT INTO place (visits) VALUES (9) RETURNING visits"))
                .containsExactly("9");
        assertThat(server.run(database.table("place")
                                .call(TermType.FILTER, Map.of("visits", 9))
                                .field("id"))
                        .toString())
                .matches("\\[[-0-9a-f]{36}]");
        fails("22018", () -> update(connection, "INSERT INTO place (id, visits) VALUES (4, 'many')"), "many");
    }

    @Test
    void theFieldOfCommitsIsReservedAndAStrayOneIsHarmless() throws SQLException {
        fails("42602", () -> update(connection, "UPDATE place SET \"_rethinksql_commit\" = 1"), "reserved");
        server.run(
                database.table("place").call(TermType.GET, 2).call(TermType.UPDATE, Map.of("_rethinksql_commit", 1)));
        update(connection, "UPDATE place SET visits = 0");
        update(connection, "UPDATE place SET id = id + 10");
        database.query("SELECT id, visits FROM place").returnsUnordered("11|0", "12|0");
    }

    @Test
    void generatedKeysContinueAfterGivenOnes() throws SQLException {
        assertThat(lines(connection, "INSERT INTO item VALUES (DEFAULT, 0), (10, 0), (NULL, 0), (5, 0) RETURNING id"))
                .containsExactly("1", "10", "11", "5");
        update(connection, "UPDATE item SET id = 20 WHERE id = 5");
        update(connection, "INSERT INTO item VALUES (4129185418512589291, 0)");
        assertThat(lines(connection, "INSERT INTO item (n) VALUES (0) RETURNING id"))
                .containsExactly("21");
    }

    @Test
    void sequencesStepCycleAndRunOut() throws SQLException {
        database.execute(
                "CREATE SEQUENCE wheel INCREMENT BY -2 MINVALUE 1 MAXVALUE 3 CYCLE", "CREATE SEQUENCE once MAXVALUE 2");
        List<String> drawn = new ArrayList<>();
        for (String sequence : List.of("wheel", "wheel", "wheel", "once", "once")) {
            drawn.addAll(lines(connection, "SELECT nextval('" + sequence + "')"));
        }
        assertThat(drawn).containsExactly("3", "1", "3", "1", "2");
        fails("22003", () -> lines(connection, "SELECT nextval('once')"), "once");
    }

    @Test
    void aSequenceOfTheFirstFormatIsReadAndANewerOneRefused() throws SQLException {
        String record = "[{\"id\": [\"sequence\", \"stored\"], \"format\": %d, \"next\": 41, \"increment\": 1}]";
        database.execute("CREATE SEQUENCE stored");
        Term stored = database.table("_rethinksql").call(TermType.GET, List.of("sequence", "stored"));
        server.run(stored.call(TermType.DELETE));
        database.insertDocuments("_rethinksql", record.formatted(1));
        assertThat(lines(connection, "SELECT nextval('stored')")).containsExactly("41");
        server.run(stored.call(TermType.UPDATE, Map.of("format", 2)));
        fails("55000", () -> lines(connection, "SELECT nextval('stored')"), "format 2");
        server.run(stored.call(TermType.DELETE));
    }

    @Test
    void aKeyThatRethinkDbCannotHoldIsRefused() throws SQLException {
        assertThat(update(connection, "INSERT INTO word VALUES (?)", "x".repeat(127)))
                .isOne();
        fails("22001", () -> update(connection, "INSERT INTO word VALUES ('a'), (?)", "x".repeat(3073)), "(text)=(xxx");
        fails("22000", () -> update(connection, "INSERT INTO word VALUES (?)", "a\0b"), "NUL");
        database.query("SELECT COUNT(*) FROM word").returns("1");
    }

    @Test
    void statementsOfSeveralChunksAreWholeOrAbsent() throws SQLException {
        String values = IntStream.rangeClosed(1, 1200)
                .mapToObj(n -> "(" + n + ", " + n + ")")
                .collect(Collectors.joining(","));
        update(connection, "INSERT INTO item VALUES (1100, 1100)");
        fails("23505", () -> update(connection, "INSERT INTO item VALUES " + values), "(id)=(1100)");
        database.query("SELECT * FROM item").returns("1100|1100");

        assertThat(update(connection, "INSERT INTO item VALUES " + values + " ON CONFLICT DO NOTHING"))
                .isEqualTo(1199);
        fails("22012", () -> update(connection, "UPDATE item SET n = 1 / (n - 1150)"));
        assertThat(update(connection, "UPDATE item SET n = n + 1")).isEqualTo(1200);
        database.query("SELECT COUNT(*) FROM item WHERE n = id + 1").returns("1200");
    }

    @Test
    void aBatchReportsItsKeysAndWhereItFailed() throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement(
                "INSERT INTO item (id, n) VALUES (?, 0)", Statement.RETURN_GENERATED_KEYS)) {
            addBatch(insert, null, null);
            assertThat(insert.executeBatch()).containsExactly(1, 1);
            assertThat(Answer.of(insert.getGeneratedKeys()).lines()).containsExactly("1", "2");

            addBatch(insert, 7, 8, 1, 9);
            BatchUpdateException failure = catchThrowableOfType(BatchUpdateException.class, insert::executeBatch);
            assertThat(failure.getSQLState()).isEqualTo("23505");
            assertThat(failure.getUpdateCounts()).containsExactly(1, 1);
        }
        database.query("SELECT id FROM item").returnsUnordered("1", "2", "7", "8");
    }

    private static void addBatch(PreparedStatement statement, Integer... ids) throws SQLException {
        for (Integer id : ids) {
            statement.setObject(1, id);
            statement.addBatch();
        }
    }
}
