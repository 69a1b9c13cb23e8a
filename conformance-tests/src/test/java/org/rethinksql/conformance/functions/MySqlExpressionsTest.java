package org.rethinksql.conformance.functions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;

/** What the scripts that MariaDB judges cannot show of MySQL's expressions. The answers are those of MySQL 8.4. */
class MySqlExpressionsTest {
    private static TestDatabase database;
    private static Connection mysql;

    @BeforeAll
    static void open() throws SQLException {
        database = new TestDatabase(TestServer.EMBEDDED, "mysql_expressions");
        mysql = database.connect("mode=mysql", "timeZone=UTC");
        execute("CREATE TABLE t (id INT PRIMARY KEY, n INT, born DATE, doc JSON, KEY (born))");
        execute(
                "INSERT INTO t VALUES (1, 7, '2020-01-02', '{\"a\": {\"b\": \"x\"}, \"n\": 2}'), (2, NULL, NULL, NULL)");
        database.createDocuments("docs", """
                [{"id": 1, "n": 7, "zip": "123", "ok": true}, {"id": 2, "n": 1, "zip": "0123", "ok": false},
                 {"id": 3, "n": 0, "zip": "x", "ok": true}, {"id": 4, "n": 4, "zip": "5"}, {"id": 5, "n": "2 boxes"}]""");
    }

    @AfterAll
    static void close() throws SQLException {
        mysql.close();
        database.close();
    }

    private static void execute(String sql) throws SQLException {
        try (Statement statement = mysql.createStatement()) {
            statement.execute(sql);
        }
    }

    private static List<String> rows(String sql, Object... parameters) throws SQLException {
        return Answer.of(mysql, sql, parameters).lines();
    }

    @Test
    void answersAsMySqlWhereMariaDbDiffers() throws IOException, SQLException {
        List<String> lines = Files.readAllLines(Path.of("src/test/resources/functions/mysql-expressions.tsv"));
        for (String line : lines.subList(1, lines.size())) {
            String[] parts = line.split("\t", -1);
            assertThat(rows("SELECT CONCAT(" + parts[0] + ")"))
                    .as(parts[0])
                    .containsExactly(parts[1].replace("\\n", "\n"));
        }
    }

    @Test
    void readsAndAggregatesJsonColumns() throws SQLException {
        assertThat(
                        rows(
                                "SELECT doc->'$.a', doc->>'$.a.b', doc->'$.n' * 2 FROM t WHERE doc->'$.a.b' = 'x' AND doc->'$.n' > 1"))
                .containsExactly("{\"b\": \"x\"}|x|4");
        assertThat(rows("SELECT JSON_ARRAYAGG(n), JSON_OBJECTAGG(id, born) FROM t WHERE id = 1"))
                .containsExactly("[7]|{\"1\": \"2020-01-02\"}");
    }

    @Test
    void labelsAnItemAsItWasWritten() throws SQLException {
        assertThat(Answer.of(
                                mysql,
                                "SELECT count(*), MAX( n )+1, 'a' 'x', null, CAST(1 AS CHAR), (SELECT 1 FROM t LIMIT 1), 2 two FROM t")
                        .labels())
                .containsExactly(
                        "count(*)", "MAX( n )+1", "ax", "NULL", "CAST(1 AS CHAR)", "(SELECT 1 FROM t LIMIT 1)", "two");
        assertThat(rows("SELECT `n + 1` FROM (SELECT n + 1 FROM t WHERE id = 1) x"))
                .containsExactly("8");
    }

    @Test
    void givesTheClassesAndScalesOfConnectorJ() throws SQLException {
        try (Statement statement = mysql.createStatement();
                ResultSet row = statement.executeQuery(
                        "SELECT 1, MAX(n) > 1, MAX(n), MAX(n) + 1, SUM(n), AVG(n), MAX(n) / 2, ROUND(AVG(n), 1), IFNULL(MAX(n), 0), 1e0, 5 | 2 FROM t")) {
            row.next();
            List<Object> expected = List.of(
                    1L,
                    1L,
                    7,
                    8L,
                    new BigDecimal("7"),
                    new BigDecimal("7.0000"),
                    new BigDecimal("3.5000"),
                    new BigDecimal("7.0"),
                    7L,
                    1.0,
                    BigInteger.valueOf(7));
            for (int i = 0; i < expected.size(); i++) {
                assertThat(row.getObject(i + 1)).as("column %d", i + 1).isEqualTo(expected.get(i));
            }
        }
    }

    @Test
    void convertsParametersAsLiterals() throws SQLException {
        assertThat(rows(
                        "SELECT n + ?, IFNULL(?, n) FROM t WHERE id = ? AND born > ? AND ?",
                        "1.5",
                        null,
                        "1",
                        "2020-1-1 10:00",
                        true))
                .containsExactly("8.5|7");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            SELECT n FROM t WHERE id = '1'             | .get(1)
            SELECT n FROM t WHERE born = '2020/1/2'    | .getAll(
            SELECT n FROM t WHERE born >= 20200102     | .between(
            SELECT n FROM docs WHERE id = '1'          | .getAll(
            UPDATE t SET n = n + 1 WHERE id = 1        | .add(1)
            """)
    void convertsTheConstantSoThatTheServerDoesTheWork(String sql, String reql) throws SQLException {
        assertThat(String.join("", rows("EXPLAIN " + sql))).contains(reql);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "off"})
    void convertsInferredValues(String pushdown) throws SQLException {
        try (Connection connection = database.connect("mode=mysql", "pushdown=" + pushdown)) {
            assertThat(Answer.of(connection, "SELECT SUM(n), SUM(ok), SUM(zip), MAX(n / 0) FROM docs")
                            .lines())
                    .containsExactly("14|2|251|NULL");
            assertThat(Answer.of(connection, "SELECT id FROM docs WHERE IFNULL(ok, 0) = 0 ORDER BY id")
                            .lines())
                    .containsExactly("2", "4", "5");
            assertThat(Answer.of(connection, "SELECT id FROM docs WHERE zip = 123 ORDER BY id")
                            .lines())
                    .containsExactly("1", "2");
            assertThat(Answer.of(connection, "SELECT id FROM docs WHERE n AND ok + n > 2 OR id = '2x' ORDER BY id")
                            .lines())
                    .containsExactly("1", "2");
            assertThat(Answer.of(
                                    connection,
                                    "SELECT CONCAT(n, ok), LENGTH(n), SUBSTRING(zip, -2) FROM docs WHERE id IN (1, 4) ORDER BY id")
                            .lines())
                    .containsExactly("71|1|23", "NULL|1|");
        }
    }

    @Test
    void aViewKeepsTheMeaningOfItsMode() throws SQLException {
        execute(
                "CREATE VIEW theirs AS SELECT n / 2 AS half, CONCAT(n > 1, \"\\t\", born) AS text, n + '1x' AS sum, n / 0 AS none FROM t");
        database.execute("CREATE VIEW ours AS SELECT n / 2 AS half, concat(n > 1, NULL) || '\\t' AS text FROM t");
        assertThat(Answer.of(database.connection(), "SELECT * FROM theirs ORDER BY half")
                        .lines())
                .containsExactly("3.5|1\t2020-01-02|8|NULL", "NULL|NULL|NULL|NULL");
        assertThat(rows("SELECT * FROM ours WHERE half")).containsExactly("3|true\\t");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            SELECT 'a\\'                                    | never closed
            SELECT 1 /*! + 2                                | never closed
            SELECT DATE '2020-02-30'                        | Incorrect DATE value
            SELECT x'f'                                     | not a valid binary string
            SELECT _utf8 0xff                               | not valid in utf8
            SELECT CONVERT('a' USING latin1)                | character set latin1
            SELECT CAST('25:00:00' AS TIME)                 | not a time of day
            SELECT id FROM t WHERE born < '2020-02-31'      | Incorrect DATE value
            SELECT JSON_EXTRACT('{}', 'a')                  | not a valid JSON path
            SELECT JSON_SET('{}', '$.*', 1)                 | no *
            SELECT REPEAT('ab', 99999) REGEXP '^(a?b?)*c'   | too much backtracking
            SELECT id, COUNT(*) FROM t                      | GROUP BY
            """)
    void refusesByName(String sql, String reason) {
        assertThatThrownBy(() -> rows(sql)).isInstanceOf(SQLException.class).hasMessageContaining(reason);
    }
}
