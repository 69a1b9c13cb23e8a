package org.rethinksql.conformance.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.value.CollatedText;
import org.rethinksql.internal.value.Collation;

/** Keys and indexes on text that has a collation, in tables that ReQL also writes. */
class CollatedKeysTest {
    private static final List<Collation> COLLATIONS = List.of(
            Collation.UTF8MB4_GENERAL_CI,
            Collation.UTF8MB4_UNICODE_CI,
            Collation.UTF8MB4_0900_AI_CI,
            Collation.UTF8MB4_BIN,
            Collation.LATIN1_SWEDISH_CI,
            Collation.CITEXT);

    /** Groups of texts that some collation finds equal. */
    private static final List<List<String>> ALIKE = Stream.of(
                    "a,A,á,Ä,ａ,a\u0301",
                    "s,S,ß,ss,ſ",
                    "k,K,\u212a",
                    "е,Е,ё",
                    "σ,ς,Σ",
                    " ,,\u00a0,\u3000,\u00ad,\t,\0",
                    "[,Å,|,;",
                    "日,⽇,本",
                    "한,\u1112\u1161\u11ab",
                    "か,カ,が",
                    "😀,😁,\ufffd")
            .map(group -> List.of(group.split(",", -1)))
            .toList();

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("collated_keys").withRethink(database -> {
        try (Connection mysql = database.connect("mode=mysql")) {
            execute(
                    mysql,
                    "CREATE TABLE account (name VARCHAR(40) PRIMARY KEY, team VARCHAR(9), n INT, KEY (team, n))");
        }
        database.insertDocuments("account", """
                [{"name": "José", "team": "Red", "n": 1}, {"name": "ada", "team": "RED ", "n": null}, {"name": "Bob", "team": "rèd", "n": {}}, {"name": "Eve", "team": 7}]""");
    });

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void theDocumentsOfReqlAreFoundThroughAnIndexInEveryMode(TestServer server) throws SQLException {
        for (String mode : List.of("mysql", "native", "postgresql")) {
            try (Connection connection = DB.on(server).connect("mode=" + mode)) {
                assertThat(lines(connection, "SELECT name FROM account WHERE name = ?", "JOSE"))
                        .containsExactly("José");
                assertThat(lines(connection, "SELECT name FROM account WHERE team = 'red' ORDER BY name"))
                        .containsExactly("ada", "Bob", "José");
                assertThat(plan(connection, "SELECT * FROM account WHERE name = 'josé'"))
                        .contains("getAll(['JOSE'], true");
                assertThat(plan(connection, "SELECT * FROM account WHERE team = 'red' AND n = 1"))
                        .contains("getAll(['RED', 1], true");
                assertThat(plan(connection, "SELECT * FROM account WHERE team = 'red'"))
                        .contains("between(['RED']");
                fails(
                        mode.equals("mysql") ? "23000" : "23505",
                        () -> update(connection, "INSERT INTO account (name) VALUES ('ADA')"),
                        "ADA");
            }
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void reqlFindsARowByTheKeyAsItWasWritten(TestServer server) throws SQLException {
        TestDatabase database = DB.on(server);
        database.execute("INSERT INTO account VALUES ('Zoë', 'Blue', 2)");
        assertThat(server.run(database.table("account").call(TermType.GET, "Zoë")))
                .isEqualTo(Map.of("name", "Zoë", "team", "Blue", "n", 2.0));
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void aPreparedLookupTakesEachNewValue(TestServer server) throws SQLException {
        try (PreparedStatement lookup =
                DB.on(server).connection().prepareStatement("SELECT name FROM account WHERE name = ?")) {
            for (int run = 0; run < 6; run++) {
                lookup.setString(1, run % 2 == 0 ? "ADA" : "bob");
                assertThat(lines(lookup.executeQuery(), "name")).containsExactly(run % 2 == 0 ? "ada" : "Bob");
            }
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void aKeyIsLockedInEveryCase(TestServer server) throws SQLException {
        try (Connection first = DB.on(server).connect();
                Connection second = DB.on(server).connect()) {
            execute(second, "SET lock_timeout = '50ms'");
            first.setAutoCommit(false);
            execute(first, "INSERT INTO account (name) VALUES ('René')");
            fails("55P03", () -> update(second, "INSERT INTO account (name) VALUES ('RENE ')"));
            first.rollback();
        }
    }

    /** The function of an index, the server's regular expressions and the ranges must each lose no row. */
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    @Tag("long")
    void aLookupFindsWhatTheCollationFindsEqual(TestServer server) throws SQLException {
        TestDatabase database = DB.on(server);
        database.createDocuments("loose", "[]", "text");
        try (Connection mysql = database.connect("mode=mysql")) {
            execute(
                    mysql,
                    "CREATE TABLE word (id INT PRIMARY KEY"
                            + IntStream.range(0, COLLATIONS.size())
                                    .mapToObj(i -> ", c" + i + " VARCHAR(200) COLLATE "
                                            + COLLATIONS.get(i).sqlName() + ", KEY (c" + i + ")")
                                    .collect(Collectors.joining())
                            + ")");
        }
        Random random = new Random(7);
        List<String> texts = new ArrayList<>();
        for (int shape = 0; shape < Integer.getInteger("shapes", 15); shape++) {
            List<List<String>> groups = random.ints(1 + random.nextInt(3), 0, ALIKE.size())
                    .mapToObj(ALIKE::get)
                    .toList();
            String start = shape % 5 == 0 ? "x".repeat(150) : "";
            for (int i = 0; i < 8; i++) {
                texts.add(groups.stream()
                        .map(group -> group.get(random.nextInt(group.size())))
                        .collect(Collectors.joining("", start, "")));
            }
        }
        List<Map<String, Object>> documents = new ArrayList<>();
        for (String text : texts) {
            Map<String, Object> document = new HashMap<>(Map.of("id", (double) documents.size(), "text", text));
            IntStream.range(0, COLLATIONS.size()).forEach(i -> document.put("c" + i, text));
            documents.add(document);
        }
        database.replaceDocuments("word", Reql.expr(documents));
        database.replaceDocuments("loose", Reql.expr(documents));
        try (Connection mysql = database.connect("mode=mysql")) {
            for (int at = 0; at < texts.size(); at += 4) {
                String wanted = texts.get(at);
                for (int i = 0; i < COLLATIONS.size(); i++) {
                    assertThat(lines(mysql, "SELECT id FROM word WHERE c" + i + " = ?", wanted))
                            .as(COLLATIONS.get(i) + " " + wanted)
                            .containsExactlyInAnyOrderElementsOf(equal(texts, wanted, COLLATIONS.get(i)));
                }
                assertThat(lines(mysql, "SELECT id FROM loose WHERE text = ?", wanted))
                        .as(wanted)
                        .containsExactlyInAnyOrderElementsOf(equal(texts, wanted, Collation.MYSQL_DEFAULT));
            }
            assertThat(plan(mysql, "SELECT id FROM loose WHERE text = 'ask'")).contains("between('ASK', 'ASL'");
        }
    }

    private static List<String> equal(List<String> texts, String wanted, Collation collation) {
        return IntStream.range(0, texts.size())
                .filter(i -> new CollatedText(texts.get(i), collation).equals(new CollatedText(wanted, collation)))
                .mapToObj(Integer::toString)
                .toList();
    }

    private static String plan(Connection connection, String query) throws SQLException {
        return String.join("\n", lines(connection, "EXPLAIN " + query));
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    @Tag("long")
    void aJoinAndASubqueryFetchOnlyTheirRows(TestServer server) throws SQLException {
        TestDatabase database = DB.on(server);
        database.execute("INSERT INTO account SELECT 'filler ' || n, 'grey', n FROM generate_series(1, 1200) n");
        try (Connection connection = database.connect("schemaCacheSeconds=0")) {
            for (String query : List.of(
                    "SELECT b.n FROM account a JOIN account b ON b.name = concat('FILLER ', a.n) COLLATE utf8mb4_general_ci WHERE a.name = 'jose'",
                    "SELECT (SELECT min(b.n) FROM account b WHERE b.name = a.name) FROM account a WHERE a.name = 'jose'")) {
                assertThat(lines(connection, query)).containsExactly("1");
                assertThat(plan(connection, "ANALYZE " + query)).containsPattern("scan of \\S+ \\[rows=1 ");
            }
        }
    }

    @Test
    void operatorsThatSpillHonourTheCollation() throws SQLException {
        String words =
                "(SELECT (CASE WHEN n > 10000 THEN 'É' ELSE 'e' END || n % 10000) COLLATE utf8mb4_general_ci AS w FROM generate_series(1, 20000) n)";
        try (Connection connection = DB.on(TestServer.available().get(0)).connect("localMemory=1m")) {
            assertThat(lines(
                            connection,
                            "SELECT count(*), min(c), max(c) FROM (SELECT count(*) AS c FROM " + words
                                    + " t GROUP BY w) g"))
                    .containsExactly("10000|2|2");
            assertThat(lines(
                            connection,
                            "SELECT count(*), count(DISTINCT a.w) FROM " + words + " a JOIN " + words + " b USING (w)"))
                    .containsExactly("40000|10000");
            assertThat(lines(
                            connection,
                            "SELECT max(r) FROM (SELECT dense_rank() OVER (ORDER BY w) AS r FROM " + words + " t) g"))
                    .containsExactly("10000");
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void aViewComparesAsItsOwnModeDoes(TestServer server) throws SQLException {
        TestDatabase database = DB.on(server);
        String query =
                " AS SELECT count(*) AS n FROM (SELECT 'a' AS x UNION SELECT 'A' UNION SELECT 'b') t WHERE x <> 'B'";
        try (Connection mysql = database.connect("mode=mysql")) {
            execute(mysql, "CREATE VIEW loosely" + query);
            database.execute("CREATE VIEW exactly" + query);
            for (Connection connection : List.of(mysql, database.connection())) {
                assertThat(lines(connection, "SELECT * FROM loosely, exactly")).containsExactly("1|3");
            }
        }
    }

    /** Spring Session builds one object from each run of rows, and has no ORDER BY. */
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void aLeftJoinGivesThePairsOfARowTogether(TestServer server) throws SQLException {
        String query =
                "SELECT a.name FROM account a LEFT JOIN (SELECT 'ADA' AS name UNION ALL SELECT 'bob' UNION ALL SELECT 'ada' UNION ALL SELECT 'BOB') b ON a.name = b.name WHERE a.name IN ('ada', 'bob', 'eve')";
        for (String mode : List.of("mysql", "postgresql")) {
            try (Connection connection = DB.on(server).connect("mode=" + mode)) {
                assertThat(String.join(" ", lines(connection, query)))
                        .contains("ada ada", "Bob Bob", "Eve")
                        .hasSize(19);
            }
        }
    }

    /** A real server interleaves the rows of its shards, even within one concatMap. */
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void aLeftJoinOnTheServerGivesThePairsOfARowTogether(TestServer server) throws SQLException {
        TestDatabase database = DB.on(server);
        database.execute(
                "CREATE TABLE node (id INT PRIMARY KEY, parent INT)",
                "CREATE INDEX by_parent ON node (parent)",
                "INSERT INTO node SELECT i, i % 20 FROM generate_series(0, 59) i");
        try (Connection connection = database.connect("mode=postgresql", "pushdown=require")) {
            List<String> parents =
                    lines(connection, "SELECT p.id FROM node p LEFT JOIN node c ON c.parent = p.id WHERE p.id < 20");
            assertThat(parents)
                    .hasSize(60)
                    .isEqualTo(parents.stream()
                            .distinct()
                            .flatMap(id -> Stream.of(id, id, id))
                            .toList());
        }
    }

    /** An inferred field that holds numbers or times keeps its index under mode=mysql, and its stray text is collated. */
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void anInferredFieldOfAnotherTypeKeepsItsIndex(TestServer server) throws SQLException {
        TestDatabase database = DB.on(server);
        database.createDocuments("event", "[]", "n", "at");
        database.execute(
                "INSERT INTO event (id, n, at) SELECT i, 1000 - i, TIMESTAMPTZ '2024-01-01 00:00:00+00' + i * INTERVAL '1 day' FROM generate_series(1, 9) i");
        try (Connection mysql = database.connect("mode=mysql")) {
            String later = "SELECT id FROM event WHERE at > '2024-01-09 12:00:00' ORDER BY id";
            assertThat(plan(mysql, later)).contains("index at");
            assertThat(plan(mysql, "SELECT id FROM event ORDER BY n LIMIT 2")).contains("index n", "in order");
            assertThat(lines(mysql, "SELECT id FROM event ORDER BY n LIMIT 2")).containsExactly("9", "8");

            database.insertDocuments("event", """
[{"id": 10, "n": "b", "at": "soon"}, {"id": 11, "n": "B"}, {"id": 12, "n": "a"}, {"id": 13, "n": "C"}]""");
            assertThat(lines(mysql, later)).containsExactly("9", "10");
            assertThat(lines(mysql, "SELECT id FROM event ORDER BY n LIMIT 1")).containsExactly("12");
            assertThat(lines(mysql, "SELECT count(*) FROM event GROUP BY n HAVING count(*) > 1"))
                    .containsExactly("2");

            database.insertDocuments("event", "[{\"id\": \"a\", \"n\": 1}, {\"id\": \"A\", \"n\": 2}]");
            assertThat(update(mysql, "DELETE FROM event WHERE id = 'a'"))
                    .as("a key compares by code point")
                    .isOne();
            assertThat(lines(mysql, "SELECT n FROM event WHERE id IN ('a', 'A')"))
                    .containsExactly("2");
        }
    }
}
