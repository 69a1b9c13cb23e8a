package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;

import com.rethinkdb.gen.proto.TermType;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.QueryAssert;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.plan.Pushdown;

/** Where ReQL's own meaning differs from SQL's, SQL's wins. */
class ReqlIsNotSqlTest {
    private static final String PLAIN = """
            [{"id": 1, "a": 1, "b": 7, "x": 7.5, "s": "a", "flag": true},
             {"id": 2, "a": 0, "b": 2, "x": 0.1, "s": "éa", "flag": false},
             {"id": 3, "b": -7, "x": 0.2, "s": "x\\ny"},
             {"id": 4, "a": null, "b": null, "x": null, "s": null, "flag": null},
             {"id": 5, "a": 1, "x": -2.5, "s": "😀.b"},
             {"id": 6, "a": 9007199254740992, "b": 2, "s": "a+b@x.com"}]""";
    private static final String ODD = """
            [{"id": 1, "v": 1, "place": {"city": "Oslo", "zip": 150}, "email": "Ada@X.com", "tag": "a", "note": "a\\u0000b"},
             {"id": 2, "v": 5, "place": {"city": "Rome"}, "email": "ben@x.com", "tag": "b", "note": "a"},
             {"id": 3, "v": "5", "place": "nowhere", "email": "ada@x.com"},
             {"id": 4, "v": true, "place": [{"city": "Oslo"}]},
             {"id": 5, "v": [1], "place": null},
             {"id": 6, "v": {"n": 1}},
             {"id": 7, "v": null,
              "seen": {"$reql_type$": "TIME", "epoch_time": 1704063601.001, "timezone": "+02:00"}},
             {"id": 8, "seen": {"$reql_type$": "TIME", "epoch_time": -31556908800, "timezone": "+00:00"}}]""";

    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("meaning")
            .withRethink(ReqlIsNotSqlTest::fill)
            .withPostgres(
                    "CREATE TABLE plain (id FLOAT, a FLOAT, b FLOAT, x FLOAT, s TEXT, flag BOOLEAN)",
                    "INSERT INTO plain SELECT * FROM json_populate_recordset(NULL::plain, '" + PLAIN + "')");

    private static void fill(TestDatabase database) {
        database.createDocuments("plain", PLAIN, "a", "s");
        index(database, "plain", "b_and_x", row -> Reql.array(List.of(row.field("b"), row.field("x"))));
        database.createDocuments("odd", ODD, "v");
        index(database, "odd", "email", row -> row.field("email").call(TermType.DOWNCASE));
        index(database, "odd", "tag", row -> row.field("email"));
        database.createDocuments("scratch", "[{\"id\": 0, \"n\": 0, \"o\": {\"p\": 1, \"q\": 2}}]", "n");
    }

    private static void index(TestDatabase database, String table, String name, UnaryOperator<Term> value) {
        database.server().run(database.table(table).call(TermType.INDEX_CREATE, name, Reql.func("row", value)));
        database.server().run(database.table(table).call(TermType.INDEX_WAIT));
    }

    private static QueryAssert query(String sql, Object... parameters) {
        return DATABASES.query(sql, parameters);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a < 1",
                "a = a",
                "a <> 1",
                "NOT (a > 0)",
                "a = NULL",
                "a = b",
                "a IS NULL",
                "a = 1 OR id = 3",
                "NOT (a = 1 AND id = 9)",
                "flag",
                "NOT flag",
                "b / 2 = 3.5",
                "a + 1 IS NULL",
                "a + b > 0",
                "s LIKE 'x_y'",
                "s LIKE 'x%'",
                "s LIKE 'y%'",
                "s LIKE '%x'",
                "s LIKE '_.b'",
                "s LIKE 'a+b@x.com'",
                "s LIKE '.'",
                "a BETWEEN 0 AND 1",
                "a IN (1, 1, 1.0)",
                "id IN (1, 1)",
                "id = NULL",
                "a IN (NULL, 0)",
                "a = 1 OR a = 1",
                "a >= 1 OR a <= 1",
                "s > 'a'",
                "s < 'b'",
                "b = 2",
                "b >= 2",
                "b = 2 AND x IS NULL"
            })
    void filtersInReqlAsSqlDoes(String condition) {
        query("SELECT id FROM plain WHERE " + condition).pushesDown().matchesPostgres();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT b / 2, a + 1, -b FROM plain",
                "SELECT sum(a), avg(a), min(a), max(a), count(a), count(*) FROM plain WHERE id > 99",
                "SELECT sum(b), avg(b), min(b), max(b), min(s) FROM plain WHERE id = 4",
                "SELECT min(b), max(b), min(s), max(s), count(s), count(a) FROM plain",
                "SELECT a, sum(b), count(*) FROM plain GROUP BY a",
                "SELECT DISTINCT a FROM plain",
                "SELECT upper(s), lower(upper(s)), length(s), substr(s, 2, 1) FROM plain",
                "SELECT id FROM plain WHERE upper(s) = 'ÉA' OR s ILIKE 'É%'",
                "SELECT CAST(x + 0.2 AS VARCHAR), s || b FROM plain",
                "SELECT id FROM plain WHERE CAST(x + 0.2 AS VARCHAR) = '0.30000000000000004'",
                "SELECT p.id, q.id FROM plain p JOIN plain q ON p.a = q.a",
                "SELECT p.id, q.id FROM plain p LEFT JOIN plain q ON p.b = q.id"
            })
    void computesAsSqlDoes(String sql) {
        query(sql).matchesPostgres();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "a DESC", "s NULLS FIRST", "b, x", "b DESC, x DESC"})
    void orderByAnIndexedColumnLosesNoRow(String order) {
        query("SELECT " + order.replaceAll(" [A-Z]+", "") + " FROM plain ORDER BY " + order)
                .matchesPostgresInOrder();
    }

    @Test
    void numbersAreNotTruthValues() {
        query("SELECT id FROM plain WHERE a").fails("22005");
        query("SELECT id FROM plain WHERE a + 1").fails("42804");
    }

    @Test
    void remainderTakesFractions() {
        query("SELECT x % 2 FROM plain WHERE id IN (1, 5)").returnsUnordered("1.5", "-0.5");
    }

    @Test
    void divisionByZeroIsAnError() {
        query("SELECT b / a FROM plain").fails("22012");
        query("SELECT id FROM plain WHERE b / a > 1").fails("22012");
    }

    @Test
    void aConstantThatADoubleCannotHoldIsNotRounded() {
        query("SELECT id FROM plain WHERE a = 9007199254740993").returns();
        query("SELECT id FROM plain WHERE a = ?", 9007199254740993L).returns();
        query("SELECT id FROM plain WHERE a = 9007199254740992").returns("6");
    }

    /** Written plainly, the real server reads the least 32-bit integer as another number. */
    @Test
    void theLeastIntegerKeepsItsValue() {
        query("SELECT b, b + -2147483648 FROM plain WHERE b - 2147483641 > -2147483648 OR b * 2 < -2147483648")
                .pushesDown()
                .matchesPostgres();
        query("SELECT id FROM plain WHERE b - 2147483641 = -2147483648")
                .pushesDown()
                .returns("3");
    }

    @Test
    void againstANumberOnlyNumbersCompare() {
        query("SELECT id FROM odd WHERE v > 1").returns("2");
        query("SELECT id FROM odd WHERE v < 5").returns("1");
        query("SELECT id FROM odd WHERE v = 5").returns("2");
        query("SELECT id FROM odd WHERE v IN (1, 5)").returnsUnordered("1", "2");
        query("SELECT id FROM odd WHERE v IS NULL").returnsUnordered("7", "8");
        query("SELECT id FROM odd WHERE v IS NOT DISTINCT FROM place_zip")
                .pushesDown()
                .returnsUnordered("7", "8");
        query("SELECT count(*) FROM odd WHERE v IS DISTINCT FROM CAST(place_zip AS BIGINT)")
                .returns("6");
    }

    @Test
    void aPathReadsOnlyObjects() {
        query("SELECT id FROM odd WHERE place.city = 'Oslo'").returns("1");
        query("SELECT id, place.city FROM odd WHERE id <= 5")
                .returnsUnordered("1|Oslo", "2|Rome", "3|NULL", "4|NULL", "5|NULL");
    }

    @Test
    void anIndexIsUsedForWhatItHoldsAndNotForItsName() {
        query("SELECT id FROM odd WHERE email = 'ada@x.com'")
                .sends("index: 'tag'")
                .returns("3");
        query("SELECT id FROM odd WHERE email = 'Ada@X.com'").returns("1");
        query("SELECT id FROM odd WHERE tag = 'a'").doesNotSend("index").returns("1");
    }

    @Test
    void valuesThatCannotBeKeysFindNothing() {
        query("SELECT id FROM odd WHERE email = ?", "x".repeat(500)).returns();
        query("SELECT id FROM odd WHERE email = ?", "a\0b").returns();
        query("SELECT id FROM odd WHERE id = ?", (Object) null).returns();
        query("SELECT id FROM odd WHERE note = ?", "a\0b").returns("1");
        query("SELECT o.id FROM odd o JOIN plain p ON o.note = p.s").returns("2");
    }

    @Test
    void timesKeepMillisecondsAndAreReadInTheSessionsZone() {
        query("SELECT seen, extract(YEAR FROM seen) FROM odd WHERE id = 7").returns("2023-12-31T23:00:01.001Z|2023");
        query("SELECT id FROM odd WHERE extract(YEAR FROM seen) < 2024").returnsUnordered("7", "8");
        query("SELECT id FROM odd WHERE seen > TIMESTAMP '2023-12-31 23:00:01.0005'")
                .returns("7");
        query("SELECT id FROM odd WHERE seen = TIMESTAMP '2023-12-31 23:00:01.0012'")
                .returns();
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void textKeysOfAnyLengthCanBeLookedUp(TestServer server) throws SQLException {
        TestDatabase database = DATABASES.on(server);
        database.createDocuments("named", "[{\"id\": \"a\", \"other\": \"" + "x".repeat(200) + "\"}]");

        database.query("SELECT id FROM named WHERE id = ?", "x".repeat(200)).returns();
        database.query("SELECT id FROM named WHERE id IN ('a', ?, ?)", "x".repeat(200), "a\0")
                .returns("a");
        database.query("SELECT id FROM named WHERE id < ?", "x".repeat(200)).returns("a");
        database.query("SELECT p.id, q.id FROM named p LEFT JOIN named q ON p.other = q.id")
                .returns("a|NULL");
        database.query("SELECT p.id FROM named p JOIN named q ON p.other = q.id")
                .returns();
        database.query("SELECT * FROM \"NAMED\"").fails("42P01", "named");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void anUpdateOfAnIndexedColumnVisitsEachRowOnce(TestServer server) throws SQLException {
        TestDatabase database = DATABASES.on(server);
        // Wide rows, so that the selection spans several batches.
        List<Map<String, Object>> rows = IntStream.range(0, 1000)
                .mapToObj(id -> Map.<String, Object>of("id", id, "n", id, "padding", "x".repeat(3000)))
                .toList();
        database.replaceDocuments("scratch", Reql.expr(rows));

        assertThat(database.update("UPDATE scratch SET n = n + 1000 WHERE n BETWEEN 0 AND 5000"))
                .isEqualTo(1000);
        database.query("SELECT n - id, count(*) FROM scratch GROUP BY 1").returns("1000|1000");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void updatesCountMatchedRowsAndReplaceWholeValues(TestServer server) throws SQLException {
        TestDatabase database = DATABASES.on(server);
        for (Pushdown mode : List.of(Pushdown.AUTO, Pushdown.OFF)) {
            database.replaceDocuments("scratch", Reql.op(TermType.JSON, """
                    [{"id": 0, "n": 0, "o": {"p": 1, "q": 2}}, {"id": 1, "n": 1, "o": {"p": 1, "q": 2}}]"""));
            try (var connection = database.connect("pushdown=" + mode, "schemaCacheSeconds=0");
                    Statement statement = connection.createStatement()) {
                assertThat(statement.executeUpdate("UPDATE scratch SET n = n")).isEqualTo(2);
                statement.execute("UPDATE scratch SET o = '{\"p\": 5}' WHERE id = 0");
                statement.execute("UPDATE scratch SET o_p = 6, n = (SELECT count(*) FROM plain) WHERE id = 1");
                statement.execute("UPDATE scratch SET id = 2 WHERE id = 1");
            }

            assertThat(server.run(database.table("scratch").call(TermType.ORDER_BY, "id")))
                    .isEqualTo(server.run(Reql.op(TermType.JSON, """
                            [{"id": 0, "n": 0, "o": {"p": 5}}, {"id": 2, "n": 6, "o": {"p": 6, "q": 2}}]""")));
        }
    }

    @Test
    void aFailedWriteIsAnErrorAndWritesNothing() {
        query("INSERT INTO plain (id, a) VALUES (50, 1), (1, 1), (51, 1)").fails("23505");
        query("SELECT id, a FROM plain").matchesPostgres();
    }
}
