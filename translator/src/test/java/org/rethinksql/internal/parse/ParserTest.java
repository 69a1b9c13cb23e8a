package org.rethinksql.internal.parse;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParserTest {
    private static String tree(String sql) {
        return Parser.parse(sql).toString().replaceAll("line \\d+, column \\d+", "");
    }

    /** Each pair of angle quotes marks a name, which must mean the same in square brackets as in double quotes. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT TOP 1 «a», «it's» FROM «t»",
                "SELECT TOP (1) «a» FROM t",
                "SELECT DISTINCT TOP 1 «a» FROM t GROUP BY «2020»",
                "SELECT DISTINCT ON («a») «b» FROM t",
                "SELECT ALL «a», «2nd place», «#», t.«1», 1 AS «1, 2» FROM «2020» ORDER BY «2020», «2021» DESC",
                "SELECT«a»FROM«t»WHERE«a»LIKE«b»",
                "SELECT «a» «b», count(*) «c», f(a) «2nd place», 1 «d», 'x' «e», a «Full Name», NULL «f», CAST(a AS INT) «g» FROM t",
                "SELECT CASE «a» WHEN «b» THEN «c» ELSE «d» END «e», f(a) OVER () «g» FROM t",
                "SELECT 1 FROM t «x», «u» «y», (SELECT 1) «z» JOIN «v» «w» USING («a»), f(1) «s» («b»)",
                "SELECT a LIKE «b» ESCAPE «c», a ILIKE «b», a SIMILAR TO «b», a REGEXP «b», a NOT REGEXP «b»",
                "SELECT a BETWEEN «it's» AND «c», a NOT BETWEEN «b» AND «c», a BETWEEN SYMMETRIC «b» AND «c»",
                "SELECT a AT TIME ZONE «b», a IS DISTINCT FROM «b», INTERVAL «a» DAY, NEXT VALUE FOR «s»",
                "SELECT trim(LEADING «a» FROM «b»), substring(«a» FROM «b» FOR «c»), position(«a» IN «b»)",
                "SELECT overlay(«a» PLACING «b» FROM 1), group_concat(«a» SEPARATOR «b»), CAST(a AS «int»)",
                "SELECT f(a) OVER «w», f(a) OVER («w» ORDER BY «a») FROM t WINDOW «w» AS (PARTITION BY «a»)",
                "SELECT a[«i»], a[«i» + «j»], ARRAY[f(«a»), 1 + «b», (SELECT «c» FROM «t»)]",
                "SELECT 1 FROM t LIMIT «a» OFFSET «b» FOR UPDATE OF «t»",
                "WITH RECURSIVE «w» («a») AS (SELECT 1), «v» AS (SELECT 2) SELECT 1 FROM «w»",
                "INSERT INTO «t» («a») VALUES (1) ON DUPLICATE KEY UPDATE «a» = VALUES(«a») RETURNING «a»",
                "UPDATE «t» «x» SET «it's» = «b» FROM «u» «y»",
                "DELETE FROM «t» «x» USING «u» RETURNING «a» «b»",
                "MERGE INTO «t» «x» USING «u» «y» ON «a» WHEN MATCHED THEN UPDATE SET «a» = 1",
                "CREATE TABLE «t» («a-b» «int», «2020» INT REFERENCES «u-v» («c»), d INT[], KEY «k-1» («a»))",
                "CREATE UNIQUE INDEX «i» ON «d».«t» («a» DESC)",
                "CREATE SEQUENCE«s»",
                "ALTER TABLE «t» DROP «a», ALTER «b» «int», RENAME «c» TO «d», MODIFY «e» «int»",
                "DROP SCHEMA «d»",
                "TRUNCATE «t», «u»",
                "SAVEPOINT «s»"
            })
    void bracketsQuoteAName(String sql) {
        assertThat(tree(sql.replace('«', '[').replace('»', ']'))).isEqualTo(tree(sql.replaceAll("[«»]", "\"")));
    }

    /** A name in double quotes can only be a column, so the bracket after it is a subscript. */
    @ParameterizedTest
    @ValueSource(strings = {"a", "index", "view", "set", "update", "add", "by", "database", "exists", "zone", "t.from"})
    void bracketsAfterAColumnAreASubscript(String column) {
        String sql = "SELECT @[i], @ [i], (@) [i], @[@[i]] FROM t WHERE @[i] ORDER BY @[i]";
        String quoted = '"' + column.replace(".", "\".\"") + '"';

        assertThat(tree(sql.replace("@", column))).contains("subscript").isEqualTo(tree(sql.replace("@", quoted)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT @[1, 2], @['a'], @[], @[-1], @[?], @[1.5], @[1e3], a || @[1], f(@[1]) FROM t WHERE a = @[1]",
                "SELECT ARRAY[@[a], @[b, c]], CASE WHEN a THEN @[1] END",
                "INSERT INTO t VALUES (@[1], @[2])",
                "UPDATE t SET a = @[1]"
            })
    void bracketsAroundConstantsOrInAnArrayAreAnArray(String sql) {
        assertThat(tree(sql.replace("@", ""))).isEqualTo(tree(sql.replace("@", "ARRAY")));
    }

    /** If parsing took twice as long for each level, forty levels would never end. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "(@)",
                "abs(@)",
                "(a AND @)",
                "a IN (@)",
                "ARRAY[@]",
                "(SELECT @)",
                "(SELECT 1 FROM (SELECT @) s)",
                "CASE WHEN @ THEN a OR b END",
                "CASE WHEN a THEN b AND (@) ELSE NOT c END"
            })
    void aConditionAfterThenParsesAtAnyDepth(String level) {
        String bare = "CASE WHEN a = 3 THEN a > 0 AND a < 9 ELSE a < 0 OR b END";
        String bracketed = "CASE WHEN a = 3 THEN (a > 0 AND a < 9) ELSE (a < 0 OR b) END";
        String nested = "@";
        for (int depth = 0; depth < 40; depth++) {
            nested = level.replace("@", nested);
        }
        String sql = "SELECT @, " + nested;

        assertThat(tree(sql.replace("@", bare))).isEqualTo(tree(sql.replace("@", bracketed)));
    }
}
