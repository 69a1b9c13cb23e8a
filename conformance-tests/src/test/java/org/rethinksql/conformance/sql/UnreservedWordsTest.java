package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.parse.Parser;

/** Every word that PostgreSQL does not reserve works as a name, wherever PostgreSQL's grammar accepts it as one. */
class UnreservedWordsTest {
    /** PostgreSQL parses both statements before it runs the first, and the first one keeps the second from running. */
    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("words").withPostgres("""
            CREATE FUNCTION parses(statement TEXT) RETURNS BOOLEAN LANGUAGE plpgsql AS $$
            BEGIN
              EXECUTE 'SELECT 1 / 0; ' || statement;
            EXCEPTION
              WHEN syntax_error THEN RETURN FALSE;
              WHEN division_by_zero THEN RETURN TRUE;
            END $$""");

    /** The second list has the words that PostgreSQL does not know and that we read in other dialects' spellings. */
    private static final String ACCEPTED_WORDS = """
            SELECT word FROM (
              SELECT word FROM pg_get_keywords() WHERE catcode IN ('U', 'C')
              UNION SELECT unnest(string_to_array(
                'convert date duplicate ignore json matched merge regexp rlike sample separator subpartition top', ' '))
            ) words WHERE parses(replace(?, '@', word))""";

    /** MySQL's and Oracle's clauses. To read one as an alias would widen a query to the whole table. */
    private static final Set<String> OTHER_DIALECTS =
            Set.of("SELECT * FROM t partition (a)", "SELECT * FROM t subpartition (a)", "SELECT * FROM t sample (a)");

    /** Each {@code @} stands for the word. */
    static Stream<String> places() {
        return """
                SELECT * FROM t @
                SELECT * FROM t @ (a)
                SELECT * FROM t AS @ (a), u AS @
                SELECT * FROM t @, u @ JOIN v @ ON TRUE, w @ LEFT JOIN x @ USING (a) WHERE a
                SELECT * FROM (SELECT 1) @, f(1) @, (t @ CROSS JOIN u @) @ GROUP BY a
                SELECT * FROM (VALUES (1)) @ (a), unnest(a) WITH ORDINALITY @ (b) ORDER BY a
                SELECT (SELECT 1 FROM t @), (SELECT 1 FROM t @ LIMIT 1) FROM t @ UNION SELECT 1 FROM t @ FOR UPDATE
                SELECT a AS @, 1 AS @ FROM t
                SELECT a @, f(a) @, (SELECT 1 @) @ FROM t
                SELECT 1 @ UNION SELECT 2 @ ORDER BY 1
                SELECT 1 @
                SELECT @ FROM t
                SELECT @, day, @ a, @ AS day, -@, @ + 1, @ * day, @::int, @[1], @[i], f(@, @), (@), CAST(@ AS int), @
                SELECT DISTINCT ON (@) @ FROM t WHERE @ GROUP BY @, @ HAVING @ ORDER BY @, @ DESC, @ NULLS FIRST, @
                SELECT 1 FROM t JOIN u ON @ = 1 JOIN v ON @ JOIN w USING (@) WHERE NOT @ AND @ IS NULL OR @ IN (@, @)
                SELECT @ BETWEEN @ AND @, @ NOT BETWEEN day AND 2, @ LIKE @ ESCAPE @, @ AT TIME ZONE @, NOT @ - 1 > 0
                SELECT CASE @ WHEN @ THEN @ WHEN NOT @ THEN @ ELSE @ END
                SELECT extract(year FROM @), substring(@ FROM @ FOR @), trim(@), trim(BOTH @ FROM @), position(@ IN @)
                SELECT f(@ ORDER BY @) FILTER (WHERE @) OVER (PARTITION BY @ ORDER BY @ ROWS 1 PRECEDING) FROM t
                SELECT f(a) OVER @ FROM t WINDOW @ AS (ORDER BY @), v AS (ORDER BY @)
                SELECT * FROM @
                SELECT * FROM @, @ x, @ AS y JOIN @ ON TRUE LEFT JOIN @ USING (a), (@ CROSS JOIN @), @ GROUP BY a
                SELECT @.a, @.*, t.@, @.@.@ FROM @.t, d.@
                TABLE @
                WITH @ AS (SELECT 1), @ AS MATERIALIZED (SELECT 1) SELECT * FROM @
                WITH @ (@) AS (SELECT 1), @ (a, @) AS (SELECT 1, 2) SELECT * FROM t x (@, @)
                WITH RECURSIVE @ (a) AS (SELECT 1) DELETE FROM @
                INSERT INTO @ VALUES (1)
                INSERT INTO @ (@) VALUES (1) RETURNING @
                INSERT INTO t AS @ (a, @) SELECT @ FROM u @ ON CONFLICT (@) DO UPDATE SET @ = @, @ = excluded.@ WHERE @
                INSERT INTO @ DEFAULT VALUES RETURNING a @
                INSERT INTO @ SELECT * FROM @ ON CONFLICT ON CONSTRAINT @ DO NOTHING
                UPDATE @ SET day = @, @ = 1 FROM u @ WHERE @
                UPDATE t SET (@, a) = (1, 2)
                UPDATE t @ SET @ = 1
                UPDATE t AS @ SET a = 1 RETURNING @
                DELETE FROM @ USING @, u @ WHERE @
                DELETE FROM t @
                DELETE FROM t @ WHERE a
                DELETE FROM t AS @ RETURNING @
                TRUNCATE @, @
                CREATE TABLE @ (@ INT, @ VARCHAR(9) NOT NULL, @ NUMERIC(9, 2), PRIMARY KEY (@), UNIQUE (@, @))
                CREATE TABLE t (a INT CONSTRAINT @ REFERENCES @ (@), CONSTRAINT @ FOREIGN KEY (@) REFERENCES @)
                CREATE TABLE IF NOT EXISTS @.@ (a INT CHECK (@ > 0))
                CREATE TABLE @ (@) AS SELECT 1 AS @
                CREATE VIEW @ (@) AS WITH @ AS (SELECT 1) SELECT @ FROM @
                CREATE INDEX @ ON @ (@, @ DESC)
                CREATE SEQUENCE @
                CREATE SCHEMA @
                ALTER TABLE @ ADD @ INT, ADD COLUMN @ VARCHAR(9), DROP @, DROP @ CASCADE, DROP COLUMN @, DROP @
                ALTER TABLE t ALTER @ TYPE INT USING @, ALTER COLUMN @ SET NOT NULL, DROP CONSTRAINT @
                ALTER TABLE @ RENAME @ TO @
                ALTER TABLE @ RENAME TO @
                ALTER SEQUENCE @ RESTART
                COMMENT ON COLUMN @.@ IS 'a'
                DROP TABLE @, @
                DROP INDEX @
                DROP VIEW IF EXISTS @
                ANALYZE @
                SAVEPOINT @
                RELEASE @
                ROLLBACK TO @
                """.lines();
    }

    @ParameterizedTest
    @MethodSource("places")
    void wordIsReadAsAnyOtherName(String place) throws SQLException {
        List<String> words = Sql.lines(DATABASES.postgres().connection(), ACCEPTED_WORDS, place);
        assertThat(words).hasSizeGreaterThan(250);

        Map<String, String> trees = new HashMap<>();
        List<String> misread = new ArrayList<>();
        for (String word : words) {
            // A plain name of the same length gives the same positions.
            String name = "q".repeat(word.length());
            String expected = trees.computeIfAbsent(
                    name, key -> Parser.parse(place.replace("@", name)).toString());
            String sql = place.replace("@", word);
            String actual = treeOrError(sql);
            if (!actual.equals(expected.replace(name, word)) && !OTHER_DIALECTS.contains(sql)) {
                misread.add(sql + ": " + actual);
            }
        }
        assertThat(misread).isEmpty();
    }

    private static String treeOrError(String sql) {
        try {
            return Parser.parse(sql).toString();
        } catch (SqlError e) {
            return e.toString();
        }
    }
}
