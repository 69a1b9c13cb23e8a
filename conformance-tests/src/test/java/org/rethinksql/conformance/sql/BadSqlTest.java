package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLSyntaxErrorException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.plan.Pushdown;

/** SQL that is wrong or not supported gets a clear error and changes nothing. No clause is ignored. */
class BadSqlTest {
    @RegisterExtension
    static final TestDatabases DATABASES = Sample.databases("bad");

    @AfterEach
    void nothingChanged() throws SQLException {
        Sample.assertUnchanged(DATABASES);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SELECT nmae FROM t                           | 42703 | 1 |  8 | name
            SELECT id,~  t.nmae~FROM t                   | 42703 | 2 |  5 | name
            SELECT id~~~~FROM t WHERE bron IS NULL       | 42703 | 5 | 14 | born
            SELECT 'é', - -n, {fn abs(n)}, nmae FROM t   | 42703 | 1 | 32 | name
            SELECT /* a~b */ nmae FROM t                 | 42703 | 2 |  6 | name
            SELECT id FROM tt                            | 42P01 | 1 | 16 | tt
            SELECT id FROM t ORDER BY nmae               | 42703 | 1 | 27 | name
            SELECT uper(name) FROM t                     | 42883 | 1 |  8 | upper
            SELECT ""(1) FROM t                          | 42883 | 1 |  8 | function
            SELECT t.sum(n) FILTER (WHERE n > 0) FROM t  | 42000 | 1 | 10 | qualified name
            SELECT id FROM t FOR UPDATE SKIP LOCKED      | 42000 | 1 | 29 | SKIP LOCKED
            SELECT id FROM t TABLESAMPLE SYSTEM (1)      | 42000 | 1 | 18 | TABLESAMPLE
            SELECT lower(name, 1) FROM t                 | 42883 | 1 |  8 | lower
            SELECT id FROM t p, t q                      | 42702 | 1 |  8 | id
            SELECT name, count(*) FROM t                 | 42803 | 1 |  8 | name
            UPDATE t SET nmae = 'x'                      | 42703 | 1 | 14 | name
            DELETE FROM t WHERE nmae = 'x'               | 42703 | 1 | 21 | name
            INSERT INTO t (id, nmae) VALUES (9, 'x')     | 42703 | 1 | 20 | name
            SELEC id FROM t                              | 42601 | 1 |  1 | SELECT
            SELECT id FROM t WHERE id = = 1              | 42601 | 1 | 29 | =
            SELECT id FROM t~WHERE name = 'open          | 42601 | 2 | 14 | string
            SELECT id FROM t /* open                     | 42601 | 1 | 18 | comment
            SELECT 1 FROM t p JOIN t q USING (q.id)      | 42601 | 1 | 35 | plain name
            WITH w (a, b()) AS (SELECT 1, 2) SELECT 1    | 42601 | 1 | 12 | plain name
            SELECT id FROM t)                            | 42601 | 1 | 17 | )
            DELETE FROM t; WHERE id = 1                  | 42601 | 1 | 14 | one statement
            DELETE FROM t WHERE id > 0 id < 2            | 42601 | 1 | 28 | id
            CREATE TABLE u (id INT FOO BAR)              | 42601 | 1 | 24 | FOO
            """)
    void errorHasStatePlaceAndHint(String sql, String state, int line, int column, String hint) {
        DATABASES.query(sql.replace('~', '\n')).fails(state, "line " + line + ", column " + column + ")", hint);
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void errorIsOfTheFittingClass(TestServer server) {
        TestDatabase database = DATABASES.on(server);

        assertThatThrownBy(() -> database.execute("SELECT nmae FROM t")).isInstanceOf(SQLSyntaxErrorException.class);
        assertThatThrownBy(() -> database.execute("UPDATE t SET n = 1 / (id - 3)"))
                .isInstanceOf(SQLDataException.class);
        assertThatThrownBy(() -> database.execute("INSERT INTO t (id) VALUES (7), (1)"))
                .isInstanceOf(SQLIntegrityConstraintViolationException.class);
    }

    @Test
    void errorSaysWhatToWriteInstead() {
        DATABASES.query("SELECT id INTO u FROM t").fails("42000", "CREATE TABLE AS");
        DATABASES.query("UPDATE t SET (n, 4) = (1, 2)").fails("42601", "column names");
    }

    @Test
    void requireNamesWhatReqlCannotDo() {
        DATABASES
                .query("SELECT upper(name) FROM t")
                .under(Pushdown.REQUIRE)
                .fails("42000", "pushdown=require", "upper");
    }

    /** Clauses that JSqlParser reads and to which we give no meaning, and text that is no statement. */
    static Stream<String> meaningless() {
        return """
                SELECT id FROM t START WITH id = 1 CONNECT BY PRIOR id = n
                SELECT id FROM t CONNECT BY LEVEL < 3
                SELECT p.id FROM t p, t q WHERE p.id = q.n(+)
                SELECT id FROM t WHERE PRIOR id = 1
                SELECT * FROM t PIVOT (sum(n) FOR id IN (1, 2))
                SELECT * FROM t UNPIVOT (v FOR c IN (id, n))
                SELECT * FROM (SELECT id, n FROM t) PIVOT (sum(n) FOR id IN (1, 2)) p
                SELECT id FROM t TABLESAMPLE BERNOULLI (0)
                SELECT id FROM t SAMPLE (1)
                SELECT id FROM t FOR SYSTEM_TIME AS OF '2000-01-01'
                SELECT id FROM t AT (OFFSET => -60)
                SELECT id FROM t PARTITION (p0)
                SELECT id FROM t FOR XML PATH
                SELECT id FROM t FOR JSON AUTO
                SELECT id FROM t LATERAL VIEW explode(doc) d AS item
                SELECT id FROM t PREFERRING HIGH n
                SELECT id FROM t EMIT CHANGES
                SELECT id FROM t ORDER SIBLINGS BY id
                SELECT id FROM t LIMIT 1 BY n
                SELECT id FROM t SETTINGS max_threads = 1
                SELECT id FROM t PREWHERE id = 1
                SELECT id FROM t ORDER BY name COLLATE "de_DE"
                SELECT id FROM t WHERE name = 'ada' COLLATE NOCASE
                SELECT id INTO OUTFILE 'rows.txt' FROM t
                SELECT id FROM t INTO TEMP u
                SELECT AS STRUCT id FROM t
                SELECT id FROM t@elsewhere
                SELECT id FROM server.catalog.somewhere.t
                SELECT p.id FROM t p LEFT SEMI JOIN t q ON p.id = q.n
                SELECT p.id FROM t p JOIN t q WITHIN (5 MINUTES) ON p.id = q.id
                SELECT p.id FROM t p JOIN t q ON p.id = q.id ON p.n = 0
                SELECT max(n) KEEP (DENSE_RANK FIRST ORDER BY id DESC) FROM t
                SELECT max(n HAVING MIN id) FROM t
                SELECT sum(n LIMIT 1) FROM t
                SELECT abs(n ORDER BY id) FROM t
                SELECT abs(n) FILTER (WHERE id = 1) FROM t
                SELECT sum(n) WITHIN GROUP (ORDER BY id) FROM t
                SELECT abs(n).field FROM t
                SELECT abs(n)(1) FROM t
                SELECT abs(nonsense => n) FROM t
                SELECT elsewhere.abs(n) FROM t
                SELECT abs(*) FROM t
                SELECT CAST(born AS VARCHAR FORMAT 'DD') FROM t
                SELECT CAST(n AS NONSENSE) FROM t
                SELECT id AS pair(a, b) FROM t
                SELECT id FROM t WHERE MATCH (name) AGAINST ('Ada')
                SELECT @counter := id FROM t
                SELECT NEXT VALUE FOR nowhere FROM t
                SELECT id FROM t UNION CORRESPONDING BY (n) SELECT id FROM t
                WITH RECURSIVE r (i) AS (SELECT 1) SEARCH DEPTH FIRST BY i SET place SELECT place FROM r
                WITH gone AS (DELETE FROM t RETURNING id) SELECT 1 / 0 FROM nowhere
                DELETE FROM t PARTITION (p0)
                DELETE FROM t WHERE CURRENT OF somewhere
                DELETE FROM t PREFERRING HIGH n
                DELETE nowhere FROM t
                DELETE FROM t OUTPUT deleted.id INTO nowhere
                DELETE FROM t RETURNING id INTO nowhere
                DELETE FROM t WHERE
                UPDATE t PARTITION (p0) SET n = 0
                UPDATE t SET n = 0 OUTPUT inserted.id INTO nowhere
                UPDATE t SET nowhere.n = 0
                UPDATE t SET n[1] = 0
                UPDATE t SET n = 0 WHERE id = 1; garbage
                INSERT OVERWRITE TABLE t SELECT 9, 1, 'x', NULL, NULL
                INSERT INTO t PARTITION (n = 1) (id) VALUES (9)
                INSERT INTO t (id) VALUES (9) ON CONFLICT ON CONSTRAINT nowhere DO NOTHING
                INSERT INTO t (id) VALUES (9) OUTPUT inserted.id INTO nowhere
                INSERT INTO t (id) VALUES (9, 1)
                INSERT INTO t (id, id) VALUES (9, 10)
                TRUNCATE t, nowhere
                TRUNCATE TABLE t PARTITION (p0)
                GRANT SELECT ON t TO someone
                CALL nothing()
                {call nothing()}
                SELECT {nonsense 1}
                SELECT ?
                """.lines();
    }

    @ParameterizedTest
    @MethodSource("meaningless")
    void isRefused(String sql) {
        for (TestDatabase database : DATABASES.all()) {
            assertThatThrownBy(() -> database.execute(sql))
                    .isInstanceOfSatisfying(
                            SQLException.class, e -> assertThat(e.getSQLState()).matches("(42|3F|07)..."));
        }
    }

    /** Clauses of other databases, each with a query that gives the rows it would have to give. */
    static Stream<Spelling> optional() {
        return Spelling.list("""
                SELECT id FROM t QUALIFY row_number() OVER (ORDER BY id) = 1
                  SELECT 1
                SELECT * EXCEPT (name, born, doc) FROM t
                  SELECT id, n FROM t
                SELECT * REPLACE (0 AS id) FROM (SELECT id FROM t) s
                  SELECT 0 FROM t
                SELECT TOP 50 PERCENT id FROM t ORDER BY id
                  VALUES (1), (2)
                SELECT id FROM t ORDER BY id FETCH FIRST 50 PERCENT ROWS ONLY
                  VALUES (1), (2)
                SELECT TOP 1 WITH TIES id FROM t WHERE n > 0 ORDER BY n
                  VALUES (1), (2)
                SELECT SKIP 1 FIRST 1 id FROM t ORDER BY id
                  SELECT 2
                SELECT UNIQUE n FROM t
                  SELECT DISTINCT n FROM t
                SELECT n, count(*) FROM t GROUP BY ALL
                  SELECT n, count(*) FROM t GROUP BY n
                SELECT id FROM t MINUS SELECT 1
                  VALUES (2), (3), (4)
                SELECT 1 AS a, 2 AS b UNION ALL BY NAME SELECT 3 AS b, 4 AS a
                  VALUES (1, 2), (4, 3)
                SELECT lag(n) IGNORE NULLS OVER (ORDER BY id) FROM t
                  VALUES (NULL), (10), (10), (10)
                SELECT last_value(n IGNORE NULLS) OVER (ORDER BY id) FROM t
                  VALUES (10), (10), (10), (-5)
                SELECT count(DISTINCT n) OVER () FROM t
                  SELECT 2 FROM t
                SELECT count(DISTINCT n, id) FROM t
                  SELECT 3
                SELECT count(t.*) FROM t p LEFT JOIN t ON t.id = p.id + 3
                SELECT listagg(name, ',') WITHIN GROUP (ORDER BY id DESC) FROM t
                  SELECT 'Dov,b%n,Ada'
                SELECT p.id, q.id FROM t p OUTER APPLY (SELECT id FROM t WHERE id = p.id + 3) q
                  SELECT p.id, q.id FROM t p LEFT JOIN t q ON q.id = p.id + 3
                SELECT TRY_CAST(name AS INT) FROM t
                  SELECT NULL FROM t
                SELECT id FROM t WHERE name LIKE BINARY 'a%'
                  SELECT 1 WHERE FALSE
                SELECT id FROM t WHERE name LIKE ANY (ARRAY['A%', 'D%'])
                SELECT id FROM t WHERE name NOT REGEXP '^[AD]'
                  SELECT 2
                SELECT id FROM t WHERE n = 10 XOR id = 1
                  SELECT 2
                SELECT id FROM t WHERE n ISNULL OR born NOTNULL AND id = 1
                SELECT id FROM t WHERE (n, id) IS NOT NULL
                SELECT id FROM t WHERE (born, born + 1) OVERLAPS (DATE '2000-01-01', DATE '2001-01-01')
                SELECT id FROM t ORDER BY id USING > LIMIT 1
                SELECT id FROM ONLY t WHERE id = 1
                SELECT 'a' 'b'
                  SELECT 'a'
                SELECT 0x10, B'11' = B'11'
                  SELECT 16, TRUE
                SELECT U&'\\0041', INTERVAL '1-2' YEAR TO MONTH = INTERVAL '14 months'
                SELECT (ARRAY[5, 6, 7])[2]::text, ~1, 6 & 3, 6 # 3, 1 << 2
                SELECT CAST(s.day AS TEXT) FROM (SELECT '2'::interval day) s
                  SELECT '2 days'
                SELECT * FROM generate_series(5, 6) WITH ORDINALITY
                SELECT id FROM t |> WHERE id = 1
                  SELECT 1
                """);
    }

    @ParameterizedTest
    @MethodSource("optional")
    void isHonouredOrRefused(Spelling query) throws SQLException {
        Answer expected = Answer.of(DATABASES.postgres().connection(), query.postgres());
        for (TestDatabase database : DATABASES.all()) {
            try {
                assertThat(Answer.of(database.connection(), query.ours()).differenceFrom(expected, false))
                        .isEmpty();
            } catch (SQLException e) {
                assertThat(e.getSQLState()).as(e.getMessage()).startsWith("42");
            }
        }
    }

    /** Each touches no row if its last clause is honoured, and some if that clause is dropped. */
    static Stream<String> harmless() {
        return """
                DELETE FROM t LIMIT 0
                DELETE FROM t ORDER BY id LIMIT 0
                DELETE TOP (0) FROM t
                DELETE t FROM t JOIN t q ON q.id = t.id + 99
                DELETE FROM t USING t q WHERE q.id = t.id + 99
                UPDATE t SET n = 0 LIMIT 0
                UPDATE TOP (0) t SET n = 0
                UPDATE t JOIN t q ON q.id = t.id + 99 SET t.n = 0
                UPDATE t SET n = 0 FROM t p JOIN t q ON q.id = p.id + 99
                UPDATE t, (SELECT 1 WHERE FALSE) q SET t.n = 0
                INSERT INTO t (id) VALUES (9) LIMIT 0
                INSERT INTO t (id) (SELECT 9) LIMIT 0
                INSERT INTO t (id) VALUES (1) ON CONFLICT (id) DO UPDATE SET n = 0 WHERE FALSE
                MERGE INTO t USING (SELECT 1 AS id) s ON t.id = s.id WHEN MATCHED AND FALSE THEN DELETE
                MERGE INTO t USING (SELECT 1 AS id) s ON t.id = s.id WHEN MATCHED THEN UPDATE SET n = 0 WHERE FALSE
                MERGE INTO t USING (SELECT 9 AS id) s ON t.id = s.id WHEN NOT MATCHED THEN INSERT (id) VALUES (9) WHERE FALSE
                """.lines();
    }

    @ParameterizedTest
    @MethodSource("harmless")
    void changeIsHonouredOrRefused(String sql) {
        for (TestDatabase database : DATABASES.all()) {
            try {
                assertThat(database.update(sql)).isZero();
            } catch (SQLException e) {
                assertThat(e.getSQLState()).as(e.getMessage()).startsWith("42");
            }
        }
    }
}
