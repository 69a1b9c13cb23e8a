package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLSyntaxErrorException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.Sql;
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
            SELECT id FROM t TABLESAMPLE lottery (1)     | 42704 | 1 | 30 | BERNOULLI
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
            SELECT (doc)[] FROM t                        | 42601 | 1 |  9 | one value
            SELECT doc[] FROM t                          | 42601 | 1 |  8 | one value
            SELECT doc[1, 2] FROM t                      | 42601 | 1 |  8 | one value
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
        DATABASES.query("SELECT 1 UNION SELECT id INTO u FROM t").fails("42601", "first SELECT");
        DATABASES.query("UPDATE t SET (n, 4) = (1, 2)").fails("42601", "column names");
    }

    @Test
    void requireNamesWhatReqlCannotDo() {
        DATABASES
                .query("SELECT upper(name) FROM t")
                .under(Pushdown.REQUIRE)
                .fails("42000", "pushdown=require", "upper");
    }

    /** Clauses to which we give no meaning, and text that is no statement. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SELECT id FROM t WHERE PRIOR id = 1                                          | 42601 | at "id"
            SELECT * FROM t PIVOT (sum(n) FOR id IN (1, 2))                              | 42000 | PIVOT
            SELECT * FROM t UNPIVOT (v FOR c IN (id, n))                                 | 42000 | UNPIVOT
            SELECT * FROM (SELECT id, n FROM t) PIVOT (sum(n) FOR id IN (1, 2)) p        | 42000 | PIVOT
            SELECT id FROM t SAMPLE (1)                                                  | 42000 | SAMPLE
            SELECT id FROM t FOR SYSTEM_TIME AS OF '2000-01-01'                          | 42000 | FOR SYSTEM_TIME
            SELECT id FROM t PARTITION (p0)                                              | 42000 | PARTITION
            SELECT id FROM t FOR XML PATH                                                | 42000 | FOR XML
            SELECT id FROM t FOR JSON AUTO                                               | 42000 | FOR JSON
            SELECT id FROM t LATERAL VIEW explode(doc) d AS item                         | 42601 | at "LATERAL"
            SELECT id FROM t PREFERRING HIGH n                                           | 42601 | at "HIGH"
            SELECT id FROM t EMIT CHANGES                                                | 42601 | at "EMIT"
            SELECT id FROM t ORDER SIBLINGS BY id                                        | 42601 | ORDER SIBLINGS BY needs CONNECT BY
            SELECT id FROM t LIMIT 1 BY n                                                | 42601 | at "BY"
            SELECT id FROM t SETTINGS max_threads = 1                                    | 42601 | at "max_threads"
            SELECT id FROM t PREWHERE id = 1                                             | 42601 | at "id"
            SELECT id FROM t ORDER BY name COLLATE "de_DE"                               | 42000 | The collation
            SELECT id FROM t WHERE name = 'ada' COLLATE NOCASE                           | 42000 | The collation
            SELECT id INTO OUTFILE 'rows.txt' FROM t                                     | 42601 | at 'rows.txt'
            SELECT id FROM t INTO TEMP u                                                 | 42601 | at "INTO"
            SELECT AS STRUCT id FROM t                                                   | 42601 | at "SELECT"
            SELECT id FROM t@elsewhere                                                   | 42000 | A database link
            SELECT id FROM server.catalog.somewhere.t                                    | 42601 | A table is named as table or database.table
            SELECT p.id FROM t p LEFT SEMI JOIN t q ON p.id = q.n                        | 42601 | at "LEFT"
            SELECT p.id FROM t p JOIN t q WITHIN (5 MINUTES) ON p.id = q.id              | 42601 | at "WITHIN"
            SELECT p.id FROM t p JOIN t q ON p.id = q.id ON p.n = 0                      | 42601 | This ON belongs to no JOIN
            SELECT max(n) KEEP (DENSE_RANK FIRST ORDER BY id DESC) FROM t                | 42000 | KEEP
            SELECT max(n HAVING MIN id) FROM t                                           | 42601 | at "MIN"
            SELECT sum(n LIMIT 1) FROM t                                                 | 42000 | LIMIT in a function call
            SELECT abs(n ORDER BY id) FROM t                                             | 42809 | abs is not an aggregate
            SELECT abs(n) FILTER (WHERE id = 1) FROM t                                   | 42809 | abs is not an aggregate
            SELECT sum(n) WITHIN GROUP (ORDER BY id) FROM t                              | 42809 | sum takes no WITHIN GROUP
            SELECT abs(n).field FROM t                                                   | 42000 | A field of a function's result
            SELECT abs(n)(1) FROM t                                                      | 42000 | A second list of arguments
            SELECT elsewhere.abs(n) FROM t                                               | 42000 | A function with a qualified name
            SELECT abs(*) FROM t                                                         | 42601 | * cannot stand here
            SELECT CAST(born AS VARCHAR FORMAT 'DD') FROM t                              | 42601 | at "FORMAT": expected ")"
            SELECT CAST(n AS NONSENSE) FROM t                                            | 42704 | no type "NONSENSE"
            SELECT id AS pair(a, b) FROM t                                               | 42000 | A list of columns after a column's alias
            SELECT id FROM t WHERE MATCH (name) AGAINST ('Ada')                          | 42601 | at "AGAINST"
            SELECT @counter := id FROM t                                                 | 42601 | at "@"
            SELECT NEXT VALUE FOR nowhere FROM t                                         | 42704 | no sequence "nowhere"
            SELECT id FROM t UNION CORRESPONDING BY (n) SELECT id FROM t                 | 42601 | at "UNION"
            WITH RECURSIVE r (i) AS (SELECT 1) SEARCH DEPTH FIRST BY i SET place SELECT place FROM r | 42601 | is not recursive
            DELETE FROM t PARTITION (p0)                                                 | 42000 | PARTITION
            DELETE FROM t WHERE CURRENT OF somewhere                                     | 42601 | at "OF"
            DELETE FROM t PREFERRING HIGH n                                              | 42601 | at "HIGH"
            DELETE nowhere FROM t                                                        | 42P01 | no table "nowhere"
            DELETE FROM t OUTPUT deleted.id INTO nowhere                                 | 42000 | OUTPUT … INTO
            DELETE FROM t RETURNING id INTO nowhere                                      | 42000 | RETURNING INTO
            DELETE FROM t WHERE                                                          | 42601 | at the end of the statement
            UPDATE t PARTITION (p0) SET n = 0                                            | 42000 | PARTITION
            UPDATE t SET n = 0 OUTPUT inserted.id INTO nowhere                           | 42000 | OUTPUT … INTO
            UPDATE t SET nowhere.n = 0                                                   | 42703 | no column "nowhere"
            UPDATE t SET n[1] = 0                                                        | 42804 | takes no subscript
            UPDATE t SET n = 0 WHERE id = 1; garbage                                     | 42601 | at ";": send one statement at a time
            INSERT OVERWRITE TABLE t SELECT 9, 1, 'x', NULL, NULL                        | 42601 | at "SELECT"
            INSERT INTO t PARTITION (n = 1) (id) VALUES (9)                              | 42000 | PARTITION
            INSERT INTO t (id) VALUES (9) ON CONFLICT ON CONSTRAINT nowhere DO NOTHING   | 42704 | no unique constraint "nowhere"
            INSERT INTO t (id) VALUES (9) OUTPUT inserted.id INTO nowhere                | 42601 | at "inserted"
            INSERT INTO t (id) VALUES (9, 1)                                             | 42601 | There are 2 values for 1 columns
            INSERT INTO t (id, id) VALUES (9, 10)                                        | 42701 | The column "id" is set twice
            TRUNCATE t, nowhere                                                          | 42P01 | no table "nowhere"
            TRUNCATE TABLE t PARTITION (p0)                                              | 42601 | at "PARTITION"
            GRANT SELECT ON t TO someone                                                 | 42601 | at "GRANT": no supported statement
            CALL nothing()                                                               | 42000 | CALL of a stored procedure
            {call nothing()}                                                             | 42601 | at "{": no supported statement
            SELECT {nonsense 1}                                                          | 42601 | at "nonsense": expected the JDBC escape
            SELECT ?                                                                     | 07001 | A statement with parameters needs a PreparedStatement
            """)
    void isRefused(String sql, String state, String cause) throws SQLException {
        assertRefused(sql, state, cause);
    }

    /** Each would give wrong rows if the part that we lack were dropped or misread. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SELECT id FROM t QUALIFY row_number() OVER (ORDER BY id) = 1                 | 42601 | at "row_number"
            SELECT * EXCEPT (name, born, doc) FROM t                                     | 42000 | EXCEPT after *
            SELECT * REPLACE (0 AS id) FROM (SELECT id FROM t) s                         | 42601 | at "("
            SELECT SKIP 1 FIRST 1 id FROM t ORDER BY id                                  | 42601 | at "1"
            SELECT n, count(*) FROM t GROUP BY ALL                                       | 42000 | This kind of SQL (all value)
            SELECT 1 AS a, 2 AS b UNION ALL BY NAME SELECT 3 AS b, 4 AS a                | 42601 | at "BY"
            SELECT lag(n) IGNORE NULLS OVER (ORDER BY id) FROM t                         | 42000 | IGNORE NULLS
            SELECT last_value(n IGNORE NULLS) OVER (ORDER BY id) FROM t                  | 42000 | IGNORE NULLS
            SELECT count(DISTINCT n) OVER () FROM t                                      | 42000 | DISTINCT, ORDER BY or FILTER within this window function
            SELECT count(DISTINCT n, id) FROM t                                          | 42883 | The function count does not take (INTEGER, INTEGER)
            SELECT id FROM t WHERE name LIKE BINARY 'a%'                                 | 42601 | at 'a%'
            SELECT id FROM t WHERE n = 10 XOR id = 1                                     | 42601 | at "XOR"
            SELECT id FROM ONLY t WHERE id = 1                                           | 42P01 | no table "ONLY"
            SELECT 'a' 'b'                                                               | 42601 | at 'b'
            SELECT 0x10, B'11' = B'11'                                                   | 42601 | A number cannot be followed directly by a letter
            `SELECT id FROM t |> WHERE id = 1`                                           | 42601 | `at "|"`
            SELECT (abs(n)).* FROM t                                                     | 42809 | not a row
            SELECT 1 FROM t ORDER BY [2020]                                              | 42703 | "2020"
            """)
    void queryOfAnotherDialectIsRefused(String sql, String state, String cause) throws SQLException {
        assertRefused(sql, state, cause);
    }

    /** Each would change some rows if the part that we lack were dropped. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            DELETE TOP (0) PERCENT FROM t                                                | 42000 | TOP with PERCENT
            DELETE FROM t LIMIT 9, 1                                                     | 42601 | with no offset
            UPDATE t, t q SET t.n = 0 LIMIT 0                                            | 42601 | only a change of one table
            DELETE FROM t SET                                                            | 42601 | at "SET"
            """)
    void changeOfAnotherDialectIsRefused(String sql, String state, String cause) throws SQLException {
        assertRefused(sql, state, cause);
    }

    private static void assertRefused(String sql, String state, String cause) throws SQLException {
        for (TestDatabase database : DATABASES.all()) {
            Sql.assertFails(database, sql, state, cause);
        }
    }

    /** Each touches no row if its last clause is honoured, and some if that clause is dropped. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "DELETE FROM t LIMIT 0",
                "DELETE FROM t ORDER BY id LIMIT 0",
                "DELETE TOP (0) FROM t",
                "DELETE t FROM t JOIN t q ON q.id = t.id + 99",
                "UPDATE t SET n = 0 LIMIT 0",
                "UPDATE TOP (0) t SET n = 0",
                "UPDATE t JOIN t q ON q.id = t.id + 99 SET t.n = 0",
                "UPDATE t, (SELECT 1 WHERE FALSE) q SET t.n = 0",
                "MERGE INTO t USING (SELECT 1 AS id) s ON t.id = s.id WHEN MATCHED THEN UPDATE SET n = 0 WHERE FALSE",
                "MERGE INTO t USING (SELECT 9 AS id) s ON t.id = s.id WHEN NOT MATCHED THEN INSERT (id) VALUES (9) WHERE FALSE",
                "DELETE FROM t USING t q WHERE q.id = t.id + 99",
                "UPDATE t SET n = 0 FROM t p JOIN t q ON q.id = p.id + 99",
                "INSERT INTO t (id) VALUES (9) LIMIT 0",
                "INSERT INTO t (id) (SELECT 9) LIMIT 0",
                "INSERT INTO t (id) VALUES (1) ON CONFLICT (id) DO UPDATE SET n = 0 WHERE FALSE",
                "MERGE INTO t USING (SELECT 1 AS id) s ON t.id = s.id WHEN MATCHED AND FALSE THEN DELETE"
            })
    void lastClauseIsHonoured(String sql) throws SQLException {
        for (TestDatabase database : DATABASES.all()) {
            assertThat(database.update(sql)).isZero();
        }
    }
}
