package org.rethinksql.conformance.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import com.rethinkdb.gen.proto.TermType;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.LongKeys;

/** How long keys are stored. The script long-keys.sql compares what SQL does with them with PostgreSQL. */
class LongKeysTest {
    @RegisterExtension
    static final TestDatabases DB =
            new TestDatabases("long_keys").with("CREATE TABLE page (url TEXT PRIMARY KEY, n INT)");

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void onlyALongKeyChangesTheStoredForm(TestServer server) throws SQLException {
        TestDatabase database = DB.on(server);
        Term format = database.table("_rethinksql").call(TermType.GET, "schema").field("format");
        String longest = "é".repeat(1536);
        update(database.connection(), "INSERT INTO page VALUES (?, 1)", "x".repeat(127));
        assertThat(server.run(database.table("page").call(TermType.GET, "x".repeat(127))))
                .isEqualTo(Map.of("url", "x".repeat(127), "n", 1.0));
        fails(
                "22001",
                () -> update(database.connection(), "INSERT INTO page VALUES (?, 2)", longest + "x"),
                "(url)",
                "3072 bytes");
        assertThat(server.run(format)).isEqualTo(1.0);

        update(database.connection(), "INSERT INTO page VALUES (?, 2)", longest);
        assertThat(server.run(format)).isEqualTo(4.0);
        List<String> hash = List.of("long:PshjsCI5umfH4SOFE9VXydNjklcTPPpROXnZH4HlCpY");
        assertThat(server.run(database.table("page").call(TermType.GET, hash)))
                .isEqualTo(Map.of("url", hash, "_rethinksql_long_key", longest, "n", 2.0));
        database.query("SELECT url FROM page WHERE url = ?", longest)
                .pushesDown()
                .returns(longest);
        database.query("SELECT n FROM page WHERE url > 'y'")
                .pushesDown()
                .sends("between")
                .returns("2");
        database.query("SELECT url, n FROM page ORDER BY url DESC LIMIT 1")
                .pushesDown()
                .returns(longest + "|2");
    }

    /** A key that the release could store must never be taken for a long one. */
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void aKeyIsLongExactlyIfTheServerRefusesIt(TestServer server) {
        Term table = DB.on(server).table("page");
        List<Object> parts = List.of(
                0.0,
                -12.0,
                0.1,
                19.99,
                123456789012345.0,
                true,
                "é",
                new Bytes(new byte[] {0, 1, 2}),
                OffsetDateTime.parse("2024-02-29T13:45:00.123Z"),
                OffsetDateTime.parse("1960-01-01T00:00:00+02:00"));
        for (Object part : parts) {
            int most = IntStream.range(0, 200)
                    .filter(n -> LongKeys.isShort(List.of(part, "x".repeat(n))))
                    .max()
                    .orElseThrow();
            assertThat(server.run(table.call(TermType.GET, List.of(part, "x".repeat(most)))))
                    .isNull();
            assertThatThrownBy(
                            () -> server.run(table.call(TermType.GET, List.of(part, "x".repeat(most + 1)))), "%s", part)
                    .hasMessageContaining("too long");
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void aPreparedQueryFindsLongKeysEachTime(TestServer server) throws SQLException {
        TestDatabase database = DB.on(server);
        database.execute(
                "CREATE TEMPORARY TABLE attribute (session INT, name TEXT, PRIMARY KEY (session, name))",
                "INSERT INTO attribute SELECT n, repeat('x', 200) FROM generate_series(2, 6) n");
        try (PreparedStatement query =
                database.connection().prepareStatement("SELECT session FROM attribute WHERE session = ?")) {
            for (int session = 2; session <= 6; session++) {
                query.setInt(1, session);
                assertThat(lines(query.executeQuery(), "session")).containsExactly(Integer.toString(session));
            }
        }
    }
}
