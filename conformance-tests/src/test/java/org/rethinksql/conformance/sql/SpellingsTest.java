package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;

/** SQL that JSqlParser alone would misread or refuse, the spellings of other databases, and JDBC's escapes. */
class SpellingsTest {
    @RegisterExtension
    static final TestDatabases DATABASES = Sample.databases("spellings");

    static Stream<Spelling> parserQuirks() {
        return Spelling.list("""
                SELECT id FROM t WHERE doc->>'a' = 'x' AND id > 1
                SELECT doc->>'a' || '!', '!' || doc::json::text IS NULL FROM t
                SELECT (doc->>'n')::int + 1, doc->>'a' IS NULL, doc->>'a' IN ('x') FROM t
                SELECT 'n' || n + 1, n * 2 || 'n', 'a' || 'b' = 'ab' FROM t
                SELECT n BETWEEN 1 AND 20 = TRUE FROM t
                  SELECT (n BETWEEN 1 AND 20) = TRUE FROM t
                SELECT id FROM t WHERE n BETWEEN 1 AND 20 AND id = 2 OR id = 3
                SELECT "a.b", s."a.b" FROM (SELECT id AS "a.b" FROM t) s
                SELECT - -n, - - - n, + - + n, 1 - -n, NOT NOT n > 0 FROM t
                SELECT n = id IS NULL, n > 1 IS TRUE, NOT n IS NULL, n > 1 IS NOT FALSE FROM t
                SELECT n IN (10) IS NULL, name LIKE 'A%' IS TRUE, n IN (10) AND id = 1, n IN (10) = TRUE FROM t
                SELECT name LIKE '%!%%' ESCAPE '!' AND id > 1, name LIKE '%!%%' ESCAPE '!' OR id = 1 FROM t
                SELECT id FROM t WHERE NOT n IN (10) OR NOT name LIKE '%a' AND NOT id BETWEEN 2 AND 3
                SELECT key, value, year, top, "select" FROM (VALUES (1, 2, 3, 4, 5)) v (key, value, year, top, "select")
                SELECT name = CASE WHEN id = 1 THEN 'Ada' END FROM t
                SELECT id FROM t WHERE 'x' = CASE WHEN id = 1 THEN 'x' END
                SELECT 'a\\', 'b\\''\\', '/* ', ' */' /* one /* nested */ comment */ -- '
                SELECT 1e2, .5, 5., 1.5e-1, 007, 2*-1, 3-/**/-1
                SELECT ((((id)))), ((SELECT 1)) + 1 FROM ((SELECT * FROM t)) s WHERE (((id) = (1)))
                SELECT id AS "Ünï ""code"" 😀", n AS größe FROM t
                SELECT id FROM t WHERE n ISNULL OR born NOTNULL AND id = 1
                SELECT (ARRAY[5, 6, 7])[2]::text, ~1, 6 & 3, 6 # 3, 1 << 2
                SELECT name ~~ 'A%', name !~~ 'A%', name ~~* 'd_V', name !~~* 'd_V', name~~'b\\%n', name ~~ 'A' || '%' FROM t
                SELECT groups.id, rows.n FROM t groups JOIN t rows ON rows.id = groups.id, t range WHERE range.id = 1
                SELECT interval, day, between, exists, set FROM (VALUES (1, 2, 3, 4, 5)) values (interval, day, between, exists, set)
                SELECT CASE WHEN n = 10 THEN id > 0 AND id < 2 ELSE n IS NULL OR id = 4 END, ((((((((((((((id)))))))))))))) FROM t
                """);
    }

    static Stream<Spelling> otherDialects() {
        return Spelling.list("""
                SELECT id FROM t ORDER BY id LIMIT 1, 2
                  SELECT id FROM t ORDER BY id LIMIT 2 OFFSET 1
                SELECT TOP 2 id FROM t ORDER BY id DESC
                  SELECT id FROM t ORDER BY id DESC LIMIT 2
                SELECT DISTINCT TOP (2) n FROM t ORDER BY n
                  SELECT DISTINCT n FROM t ORDER BY n LIMIT 2
                SELECT `id`, [t].[name] FROM `t`
                  SELECT id, name FROM t
                SELECT IFNULL(n, 0), ISNULL(n, 1), NVL(n, 2), IF(n > 0, 'y', 'n'), IIF(n > 0, 1, 0) FROM t
                  SELECT coalesce(n, 0), coalesce(n, 1), coalesce(n, 2), CASE WHEN n > 0 THEN 'y' ELSE 'n' END, CASE WHEN n > 0 THEN 1 ELSE 0 END FROM t
                SELECT n <=> NULL, n != 10 FROM t
                  SELECT n IS NULL, n <> 10 FROM t
                SELECT n, count(*) FROM t GROUP BY n WITH ROLLUP
                  SELECT n, count(*) FROM t GROUP BY ROLLUP (n)
                SELECT GROUP_CONCAT(name ORDER BY id SEPARATOR '-') FROM t
                  SELECT string_agg(name, '-' ORDER BY id) FROM t
                SELECT YEAR(born), LEN(name), UCASE(name), CAST(n AS SIGNED), N'é' FROM t
                  SELECT extract(YEAR FROM born), length(name), upper(name), n, 'é' FROM t
                SELECT ID, T.Name FROM T
                SELECT listagg(name, ',') WITHIN GROUP (ORDER BY id DESC) FROM t
                  SELECT string_agg(name, ',' ORDER BY id DESC) FROM t
                SELECT id FROM t WHERE name NOT REGEXP '^[AD]'
                  SELECT id FROM t WHERE name !~ '^[AD]'
                SELECT ~~n FROM t
                  SELECT ~ ~n FROM t
                """);
    }

    static Stream<Spelling> squareBrackets() {
        return Spelling.list("""
                SELECT TOP 1 [name] FROM t ORDER BY [id]
                  SELECT name FROM t ORDER BY id LIMIT 1
                SELECT TOP (2) [x].[name], [n] [the n] FROM [t] [x] WHERE [id] BETWEEN [id] AND [n] ORDER BY [id]
                  SELECT name, n FROM t WHERE id <= n ORDER BY id LIMIT 2
                SELECT [2020], [2nd place] FROM (SELECT id AS [2020], abs(n) [2nd place] FROM t) s
                  SELECT id, abs(n) FROM t
                SELECT a[1]::int, cardinality(a) FROM (SELECT [2020] AS a FROM t) s
                  SELECT 2020, 1 FROM t
                SELECT index[id]::int, s.view [id]::int FROM t, (SELECT ARRAY[5, 6] AS index, ARRAY[7, 8] AS view) s
                """);
    }

    @Test
    void aCheckMayStartWithANameInBrackets() throws SQLException {
        for (TestDatabase database : DATABASES.all()) {
            database.execute("CREATE TABLE [stock] ([qty] [int] CHECK ([qty] > 0))", "INSERT INTO [stock] VALUES (1)");
            Sql.assertFails(database, "INSERT INTO [stock] VALUES (0)", "23514", "stock");
        }
    }

    static Stream<Spelling> escapes() {
        return Spelling.list("""
                SELECT id, {d '2024-02-29'}, {t '23:59:58'}, {ts '2024-02-29 12:00:01.25'} FROM t WHERE born > {d '1999-12-31'}
                SELECT {fn ucase(name)}, {fn concat({fn lcase(name)}, '!')}, {fn length(name)}, {fn ifnull(n, 0)} FROM t WHERE id <> 3
                SELECT {fn locate('d', name)}, {fn substring(name, 2, 1)}, {fn left(name, 1)}, {fn ltrim(' a')}, {fn char(65)} FROM t
                SELECT {fn abs(n)}, {fn mod(n, 3)}, {fn ceiling(1.5)}, {fn truncate(1.99, 1)}, {fn power(2, 3)}, {fn log(1)} FROM t
                SELECT {fn year(born)}, {fn month(born)}, {fn dayofmonth(born)}, {fn dayofweek(born)}, {fn quarter(born)} FROM t
                SELECT {fn timestampadd(SQL_TSI_DAY, 1, {ts '2024-02-28 10:00:00'})}
                SELECT {fn timestampdiff(SQL_TSI_HOUR, {ts '2024-02-28 10:00:00'}, {ts '2024-02-29 12:00:00'})}
                  SELECT 26
                SELECT {fn convert(n, SQL_VARCHAR)}, {fn convert('12', SQL_INTEGER)} FROM t
                  SELECT CAST(n AS VARCHAR), 12 FROM t
                SELECT {fn curdate()} = CURRENT_DATE, {fn now()} IS NOT NULL
                SELECT p.id, q.id FROM {oj t p LEFT OUTER JOIN t q ON p.id = q.id + 2} WHERE p.id > 1
                SELECT id FROM t WHERE name LIKE '%!%%' {escape '!'}
                SELECT id FROM t ORDER BY id {limit 2 offset 1}
                  SELECT id FROM t ORDER BY id LIMIT 2 OFFSET 1
                SELECT '{d ''2020-01-01''}', '{fn x}' /* {oj */
                """);
    }

    /** PostgreSQL's driver reads the escapes for PostgreSQL. */
    @ParameterizedTest
    @MethodSource({"parserQuirks", "otherDialects", "squareBrackets", "escapes"})
    void meansWhatPostgresMeans(Spelling query) {
        DATABASES.query(query.ours()).matchesPostgres(query.postgres());
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n\n\n", "\r\n\r\n\r\n", "\n \n\t\n\n", " -- all;\n\n\n", " /* ;\n\n\n/\ngo\n */ "})
    void blankLinesDoNotEndAStatement(String gap) throws SQLException {
        DATABASES.query("SELECT id FROM t" + gap + "WHERE id = 1" + gap).returns("1");
        for (TestDatabase database : DATABASES.all()) {
            assertThat(database.update("DELETE FROM t" + gap + "WHERE id = 99")).isZero();
        }
        Sample.assertUnchanged(DATABASES);
    }

    @Test
    void aSlashOrGoOnItsOwnLineIsOrdinarySql() {
        DATABASES.query("SELECT 6\n/\n2").returns("3");
        DATABASES.query("SELECT id\ngo\nFROM t WHERE id = 1").hasColumns("go").returns("1");
        DATABASES.query("SELECT 'a\n\n\n/\nb;'").returns("a\n\n\n/\nb;");
    }

    /** The answer is SQLite's, which sqllogictest asks for. */
    @Test
    void nullIfKeepsItsTypeBesideAComputedFraction() {
        DATABASES.query("SELECT 7 / NULLIF(2, avg(80))").returns("3");
    }

    @Test
    void anEscapedDateMustExist() {
        DATABASES.query("SELECT {d '2020-02-31'}").fails("22008", "2020-02-31");
    }
}
