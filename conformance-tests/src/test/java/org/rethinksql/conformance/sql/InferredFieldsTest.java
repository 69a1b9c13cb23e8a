package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;

/** Examples of the rule for inferred fields, each on a connection whose sample is two documents. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class InferredFieldsTest {
    private static final String NOON = "{\"$reql_type$\": \"TIME\", \"epoch_time\": 43200, \"timezone\": \"+00:00\"}";
    private static final String USUAL = """
            "n": 2, "flag": true, "code": "007", "at": %s, "nums": [1, 2], "parts": [{"k": 1}], "home": "none"
            """.formatted(NOON);

    @RegisterExtension
    static final TestDatabases DB =
            new TestDatabases("inferred_fields").withRethink(database -> database.createDocuments("t", "[]"));

    @Parameter
    TestServer server;

    private Connection connection;

    @BeforeEach
    void connect() throws SQLException {
        connection = DB.on(server).connect("sampleSize=2&schemaCacheSeconds=0&timeZone=UTC");
    }

    @AfterEach
    void close() throws SQLException {
        connection.close();
    }

    /** Documents with the usual values. The second, which the sample misses, has these fields instead. */
    private void load(String middle) {
        String documents =
                "[{\"id\": 1, %1$s}, {\"id\": 2, %2$s}, {\"id\": 3, %1$s}, {\"id\": 9, %1$s}]".formatted(USUAL, middle);
        DB.on(server).replaceDocuments("t", Reql.op(TermType.JSON, documents));
    }

    private List<String> rows(String sql) throws SQLException {
        return Sql.lines(connection, sql);
    }

    private Object stored(int id, String field) {
        return server.run(DB.on(server).table("t").call(TermType.GET, id).field(field));
    }

    @Test
    void aBatchWritesTextAsEachFieldsUsualType() throws SQLException {
        load(USUAL);
        try (PreparedStatement insert =
                connection.prepareStatement("INSERT INTO t (id, n, code, nums) VALUES (?, ?, ?, ?)")) {
            for (String id : List.of("4", "5")) {
                insert.setString(1, id);
                insert.setString(2, "08");
                insert.setString(3, "08");
                insert.setString(4, id.equals("4") ? "{}" : "{8}");
                insert.addBatch();
            }
            insert.executeBatch();
        }
        assertThat(List.of(stored(5, "n"), stored(5, "code"), stored(4, "nums"), stored(5, "nums")))
                .isEqualTo(List.of(8.0, "08", List.of(), List.of(8.0)));
        assertThat(rows("SELECT id FROM t WHERE nums = '{8}' OR nums = '{}' ORDER BY id"))
                .containsExactly("4", "5");
        assertThatThrownBy(() -> Sql.update(connection, "UPDATE t SET n = 'abc'"))
                .hasMessageContaining("abc");
    }

    @Test
    void aKeptPlanReadsOneAsTrue() throws SQLException {
        load("\"flag\": false");
        try (PreparedStatement query = connection.prepareStatement("SELECT count(*) FROM t WHERE flag = ?")) {
            List<String> counts = new ArrayList<>();
            for (int value : new int[] {5, 5, 5, 5, 1, 0}) {
                query.setInt(1, value);
                counts.addAll(Answer.of(query.executeQuery()).lines());
            }
            assertThat(counts).containsExactly("0", "0", "0", "0", "3", "1");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"k\": 1}",
                "[1, null]",
                "[{}]",
                "\"a\\u0000\"",
                "LONG",
                "{\"$reql_type$\": \"GEOMETRY\", \"type\": \"Point\", \"coordinates\": [1, 2]}"
            })
    void aJoinThroughTheKeySkipsAValueThatCannotBeOne(String value) throws SQLException {
        load("\"n\": " + value.replace("LONG", '"' + "x".repeat(200) + '"'));
        String join = "SELECT a.id FROM t a JOIN t b ON b.id = a.n ORDER BY a.id";
        assertThat(rows(join)).containsExactly("1", "3", "9");
    }

    @Test
    void aTimeReplacesAnObject() throws SQLException {
        load("\"at\": {\"k\": 1}");
        Sql.update(connection, "UPDATE t SET at = TIMESTAMPTZ '2024-01-01 00:00+00'");
        assertThat(stored(2, "at")).isEqualTo(OffsetDateTime.parse("2024-01-01T00:00Z"));
    }

    @Test
    void anOperatorTakesEachValueByItsType() throws SQLException {
        load("\"n\": [7, 8], \"at\": 1");
        assertThat(rows("SELECT (n - 1)::text, (at - at)::text FROM t WHERE id < 3 ORDER BY id"))
                .containsExactly("1|00:00:00", "[7]|0");
        assertThat(rows("SELECT (DATE '2024-03-01' - n + 1)::text FROM t WHERE id = 1"))
                .containsExactly("2024-02-29");
    }

    @Test
    void findsWhatTheSampleSawOnlyOtherValuesIn() throws SQLException {
        load("\"n\": [7], \"parts\": [\"loose\"], \"home\": {\"City\": \"Oslo\"}");
        try (Connection cached = DB.on(server).connect("sampleSize=2")) {
            assertThat(Sql.lines(cached, "SELECT value FROM t_n")).containsExactly("7");
            assertThat(Sql.lines(cached, "SELECT value FROM t_parts WHERE t_id = 2"))
                    .containsExactly("loose");
            assertThat(Sql.lines(cached, "SELECT home.city FROM t WHERE id = 2"))
                    .containsExactly("Oslo");
        }
    }

    @Test
    void aCopyOfTheTableTakesItsTypesFromEveryDocument() throws SQLException {
        load("\"n\": 2.5");
        Sql.execute(connection, "CREATE TABLE copied AS SELECT id, n FROM t");
        assertThat(rows("SELECT n FROM copied WHERE id = 2")).containsExactly("2.5");
    }

    @Test
    void warnsOfWhatAReaderWouldNotExpect() throws SQLException {
        load("\"n\": \"n/a\"");
        assertThat(warning("SELECT id + 9007199254740991 FROM t WHERE id = 2")).contains("may be rounded");
        assertThat(warning("SELECT n FROM t")).contains("listed as BIGINT", "n/a");
        assertThat(warning("SELECT id FROM t WHERE at > '2024-13-01'")).contains("not a valid TIMESTAMP");
    }

    private String warning(String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            while (result.next()) {
                result.getString(1);
            }
            return statement.getWarnings().getMessage();
        }
    }

    @Test
    void aChangeCannotNameItsTableTwiceUnderPostgresql() throws SQLException {
        load(USUAL);
        // The native mode reads the first two as SQL Server and MySQL do.
        try (Connection postgresql = DB.on(server).connect("mode=postgresql")) {
            for (String sql : List.of(
                    "UPDATE t SET n = 0 FROM t JOIN t u ON u.id = t.id WHERE u.id = 1",
                    "DELETE FROM t USING t WHERE true",
                    "MERGE INTO t USING t ON true WHEN MATCHED THEN DELETE")) {
                Sql.fails("42712", () -> Sql.update(postgresql, sql));
            }
        }
    }
}
