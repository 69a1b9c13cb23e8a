package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.internal.plan.Pushdown;
import org.rethinksql.internal.value.JsonText;

/** Arrays in declared columns and in inferred fields. */
class TypedArraysTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("arrays")
            .with(
                    """
                    CREATE TABLE t (id INT PRIMARY KEY, n INT[] DEFAULT '{}', big BIGINT[], price NUMERIC(5,2)[], tags VARCHAR(3)[],
                        days DATE[], moments TIMESTAMPTZ[], ids UUID[], grid INT[][], CHECK (0 <> ALL (n)))""",
                    """
                    INSERT INTO t VALUES
                        (1, '{12}', '{9007199254740993,1}', '{1.5,2.005}', '{a,"b c"}', '{2020-02-29}',
                         '{"2020-01-01 10:00:00.123456+02","2020-01-01 10:00+02"}', '{A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11}', '{{1,2},{3,4}}'),
                        (2, ARRAY[1, 9], ARRAY[9007199254740992], ARRAY[10], ARRAY['a', NULL], ARRAY[DATE '2019-1-1', '2021-1-1'], '{}', NULL, NULL),
                        (3, ARRAY[1, NULL], '{}', NULL, '{}', NULL, NULL, NULL, ARRAY[[5]]),
                        (4, ARRAY[1.2, 8.9], NULL, NULL, NULL, NULL, NULL, NULL, NULL),
                        (5, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)""",
                    "INSERT INTO t (id) VALUES (6)",
                    "CREATE TABLE copied AS SELECT id, big || id AS more, ARRAY[days[1]] AS first FROM t",
                    "CREATE VIEW lists AS SELECT array_agg(id ORDER BY id DESC) AS ids FROM t")
            .withRethink(database -> database.createDocuments("docs", """
                    [{"id": 1, "tags": ["a", "b"], "f": 1}, {"id": 2, "tags": [1, 2], "f": "2"}, {"id": 3, "tags": ["1"], "f": 3},
                     {"id": 4, "tags": "a"}, {"id": 5, "tags": []}, {"id": 6}]""", "f"));

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT id FROM t ORDER BY n, id",
                "SELECT id FROM t ORDER BY n DESC, id LIMIT 3",
                "SELECT id, big[1] + 1, price[2]::text, days[1] + 1, moments[1], ids[1]::text, grid[2][1] FROM t ORDER BY id",
                "SELECT id, n[1] / 5, n[id], cardinality(grid), array_upper(tags, 1) FROM t ORDER BY id",
                "SELECT count(*) FROM t GROUP BY n ORDER BY n",
                "SELECT (min(n))[2], (max(big))[1], count(DISTINCT n) FROM t",
                "SELECT a.id, b.id FROM t a JOIN t b ON a.n = b.n ORDER BY 1, 2",
                "SELECT id, rank() OVER (ORDER BY n), cardinality(array_agg(id) OVER (ORDER BY id)) FROM t ORDER BY id",
                "SELECT id, x, i FROM t, unnest(big) WITH ORDINALITY u (x, i) ORDER BY id, i",
                "SELECT sum(p), sum(g) FROM t, unnest(price) p, unnest(grid) g",
                "SELECT id, 9007199254740993 = ANY (big), 5 < ALL (n), '2021-1-1' = ANY (days) FROM t ORDER BY id",
                "SELECT id, n @> '{1}', n <@ ARRAY[1, 9], tags && '{a}', n = '{}', n > '{1,9}' FROM t ORDER BY id",
                "SELECT id FROM t WHERE n = ARRAY[1, 9] OR n IN ('{12}', '{}') ORDER BY id",
                "SELECT id FROM t WHERE id = ANY ('{2,4}') ORDER BY id",
                "SELECT id, array_to_string(price::int[], ' '), array_to_string(coalesce(big, n), ' ') FROM t ORDER BY id",
                "SELECT a[1] FROM (SELECT n::numeric[] AS a FROM t UNION SELECT price FROM t) u ORDER BY a",
                "SELECT a[1] FROM (SELECT price::int[] AS a FROM t UNION ALL SELECT n FROM t) u ORDER BY a",
                "SELECT id, array_to_string(ARRAY(SELECT b.id FROM t b WHERE b.id < a.id ORDER BY b.id DESC), ' ') FROM t a ORDER BY id",
                "SELECT id, array_to_string(ARRAY(SELECT b.id FROM t b WHERE b.n = a.n ORDER BY -b.id), ' ') FROM t a ORDER BY id",
                "SELECT array_to_string(ARRAY(SELECT id FROM t ORDER BY id DESC), ' ')",
                "SELECT count(*) FROM t WHERE id <> ALL (ARRAY(SELECT id FROM t WHERE id > 100))",
                "SELECT more[1] - 1, more[3], first[1] + 1 FROM copied ORDER BY id",
                "SELECT ids[1] / 4 FROM lists",
                """
                WITH RECURSIVE r (id, path) AS (SELECT 1, ARRAY[1] UNION ALL
                    SELECT t.id, path || t.id FROM r, t WHERE t.id < 4 AND t.id <> ALL (path))
                SELECT array_to_string(path, '/') FROM r ORDER BY path"""
            })
    void answersAsPostgresDoes(String sql) {
        DB.query(sql).matchesPostgresInOrder();
    }

    @Test
    void getStringGivesJson() {
        DB.query("SELECT big, price, days, grid, grid[2] FROM t WHERE id = 1")
                .returns("[9007199254740993,1]|[1.5,2.01]|[\"2020-02-29\"]|[[1,2],[3,4]]|[3,4]");
        DB.query("SELECT n, ARRAY(SELECT 1 WHERE false) FROM t WHERE id = 6")
                .hasColumns("n", "array")
                .returns("[]|[]");
    }

    @Test
    void documentsHoldPlainArrays() {
        for (TestDatabase database : DB.all()) {
            Object stored = database.server()
                    .run(database.table("t").call(TermType.GET, 1).call(TermType.WITHOUT, "id", "ids"));
            assertThat(JsonText.write(stored)).isEqualTo(JsonText.write(JsonText.parse("""
                    {"n": [12], "big": ["9007199254740993", 1], "price": [1.5, 2.01], "tags": ["a", "b c"], "days": ["2020-02-29"],
                     "moments": ["2020-01-01T08:00:00.123456Z", "2020-01-01T10:00:00+02:00"], "grid": [[1, 2], [3, 4]]}""")));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            INSERT INTO t (id, n) VALUES (9, '{x}')             | 22018 | "x" is not a valid INTEGER
            INSERT INTO t (id, n) VALUES (9, '{"a": 1}')        | 22018 | is not a valid array
            INSERT INTO t (id, n) VALUES (9, ARRAY[1, 'a'])     | 22018 | "a" is not a valid INTEGER
            INSERT INTO t (id, n) VALUES (9, '{0}')             | 23514 | n
            INSERT INTO t (id, n) VALUES (9, 1)                 | 42804 | is INTEGER[]
            UPDATE t SET n = days                               | 42804 | is DATE[]
            UPDATE t SET n = big WHERE id = 1                   | 22003 | INTEGER
            UPDATE t SET tags = '{long}'                        | 22001 | too long for VARCHAR(3)
            ALTER TABLE t ALTER tags TYPE VARCHAR(1)[]          | 22001 | too long for VARCHAR(1)
            ALTER TABLE t ADD UNIQUE (n)                        | 42000 | A key on the INTEGER[] column
            SELECT '[0:1]={1,2}'::int[]                         | 42000 | a lower bound other than 1
            SELECT ('{1}'::int[][])[1]                          | 22023 | Cast the array to INTEGER[]
            """)
    void refusesWhatDoesNotFit(String sql, String state, String message) {
        DB.query(sql).under(Pushdown.AUTO).fails(state, message);
    }

    @Test
    void aColumnOfJsonBecomesAnArrayAndBack() throws SQLException {
        for (TestDatabase database : DB.all()) {
            database.execute(
                    "CREATE TABLE old (id INT PRIMARY KEY, a JSON)",
                    "INSERT INTO old VALUES (1, ARRAY[9007199254740993]), (2, '{}'), (3, '[1, 2]')",
                    "ALTER TABLE old ALTER a TYPE BIGINT[]",
                    "UPDATE old SET a = a || 7 WHERE id > 1");
            database.query("SELECT a[1] FROM old ORDER BY a").returns("1", "7", "9007199254740993");
            database.execute("ALTER TABLE old ALTER a TYPE JSON");
            database.query("SELECT a FROM old ORDER BY id").returns("[9007199254740993]", "[7]", "[1,2,7]");
        }
    }

    @Test
    void aStoredElementOfAnotherTypeIsAnError() throws SQLException {
        for (TestDatabase database : DB.all()) {
            database.execute("CREATE TABLE shared (id INT PRIMARY KEY, a INT[], b INT[], d DATE[])");
            database.insertDocuments("shared", "[{\"id\": 1, \"a\": [1.5], \"b\": 1, \"d\": [\"2020-01-01 10:00\"]}]");
            database.query("SELECT a FROM shared").fails("22005", "[1.5]", "INTEGER[]");
            database.query("SELECT b FROM shared").fails("22005", "INTEGER[]");
            database.query("SELECT d FROM shared").fails("22005", "10:00", "DATE[]");
        }
    }

    @Test
    void arraysSurviveASpill() throws SQLException {
        String sql = """
                SELECT a[1][1] AS big, a[2][1]::text AS half, count(*)
                FROM (SELECT ARRAY[[n % 1000 + 9007199254740993, NULL], [n % 2 + 0.50, 1]] AS a FROM generate_series(1, 3000) n) u
                GROUP BY a ORDER BY a DESC""";
        Answer expected = Answer.of(DB.postgres().connection(), sql);
        try (Connection spilling = DB.all().get(0).connect("localMemory=20000")) {
            assertThat(Answer.of(spilling, sql).differenceFrom(expected, true)).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            tags && ARRAY['a']          ; 1 4
            tags @> ARRAY['a']          ; 1
            tags @> '{a}'               ; 1
            tags @> '{1}'               ; 2 3
            tags @> '{1,2}'             ; 2
            tags @> '{}'                ; 1 2 3 5
            tags @> '{NULL}'            ; ``
            '{b,2}' && tags             ; 1 2
            '{1,2}' @> tags             ; 2 3 5
            'a' = ANY (tags)            ; 1
            tags = ARRAY['a', 'b']      ; 1
            tags = ARRAY[1, 2]          ; 2
            f = ANY (ARRAY['1', '2'])   ; 1 2
            f = ANY ('{1,2}')           ; 1 2
            f = ANY (ARRAY[1, 2])       ; 1
            """)
    void inferredFieldsMeetArrays(String condition, String ids) {
        DB.query("SELECT id FROM docs WHERE " + condition + " ORDER BY id")
                .returns(ids.isEmpty() ? new String[0] : ids.split(" "));
    }

    @Test
    void anArrayParameterUsesAnIndex() {
        for (Object texts : List.of(new String[] {"1", "2"}, List.of("1", "2"), "{1,2}", "[\"1\", \"2\"]")) {
            DB.query("SELECT id FROM docs WHERE f = ANY (?) ORDER BY id", texts).returns("1", "2");
        }
        DB.query("SELECT id FROM docs WHERE f = ANY (ARRAY['1', '2'])").sends("{index: 'f'}");
        DB.query("SELECT id FROM t WHERE id = ANY ('{1,2}'::bigint[])").sends("getAll(1, 2");
        DB.query("SELECT id FROM t WHERE id = ANY (?)", (Object) new long[] {1, 2})
                .pushesDown()
                .returnsUnordered("1", "2");
    }

    @Test
    void inferredFieldsTakeArraysAsJson() throws SQLException {
        DB.query("SELECT tags || ARRAY['x'], tags || '{x}' FROM docs WHERE id IN (1, 6) ORDER BY id")
                .returns("[\"a\",\"b\",\"x\"]|[\"a\",\"b\",\"x\"]", "[\"x\"]|NULL");
        DB.query("SELECT tags || '{x}' FROM docs WHERE id = 4").returns("a{x}");
        DB.query("SELECT tags || '{3}' FROM docs WHERE id = 2").fails("22018", "\"{3}\" is not valid JSON");
        for (TestDatabase database : DB.all()) {
            database.createDocuments("notes", "[{\"id\": 1, \"a\": [0]}]");
            database.execute(
                    "INSERT INTO notes (id, a) SELECT 2, days FROM t WHERE id = 1",
                    "UPDATE notes SET a = ARRAY[1.50] WHERE id = 1");
            database.query("SELECT a FROM notes ORDER BY id").returns("[1.5]", "[\"2020-02-29\"]");
            database.query("UPDATE notes SET a = ARRAY[9007199254740993]")
                    .under(Pushdown.AUTO)
                    .fails("22000", "9007199254740993");
        }
    }
}
