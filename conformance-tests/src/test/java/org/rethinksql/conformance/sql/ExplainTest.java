package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.plan.Pushdown;

/** EXPLAIN shows each ReQL query, its index, and what runs locally and why. ANALYZE adds rows, bytes and time. */
class ExplainTest {
    private static final String SPLIT = "SELECT id FROM t WHERE n = 10 AND upper(name) = 'ADA'";

    @RegisterExtension
    static final TestDatabases DATABASES = Sample.databases("explain").with("CREATE INDEX by_n ON t (n)");

    private static String plan(TestServer server, Pushdown mode, String sql) throws SQLException {
        return String.join(
                "\n", Answer.of(DATABASES.on(server).connection(mode), sql).lines());
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void showsTheReqlItsIndexAndWhyTheRestIsLocal(TestServer server) throws SQLException {
        assertThat(plan(server, Pushdown.AUTO, "EXPLAIN " + SPLIT))
                .containsPattern("(?i)Local filter upper\\(name\\) = 'ADA' \\(.*upper.*\\)")
                .containsPattern("ReQL using .*by_n")
                .contains(".getAll(10, {index: 'by_n'})")
                .doesNotContain("rows=");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void showsWhatEachModeSends(TestServer server) throws SQLException {
        String join = "EXPLAIN SELECT p.id FROM t p JOIN t q ON p.n = q.id";

        assertThat(plan(server, Pushdown.REQUIRE, join))
                .containsOnlyOnce("ReQL")
                .doesNotContain("Local");
        assertThat(plan(server, Pushdown.OFF, join).lines().map(String::trim))
                .anyMatch(line -> line.matches("Local inner join on .*pushdown is off.*"))
                .filteredOn(line -> line.startsWith("ReQL"))
                .hasSize(2);
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void analyzeCountsTheRowsOfEachStep(TestServer server) throws SQLException {
        assertThat(plan(server, Pushdown.AUTO, "EXPLAIN ANALYZE " + SPLIT))
                .containsPattern("Local filter .*\\[rows=1 ")
                .containsPattern("ReQL using .*\\[rows=2 bytes=[1-9]\\d+ time=[\\d.]+ ms]");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void explainingRunsNothing(TestServer server) throws SQLException {
        assertThat(plan(server, Pushdown.AUTO, "EXPLAIN DELETE FROM t WHERE id = 1"))
                .contains(".delete(");
        assertThat(plan(server, Pushdown.AUTO, "EXPLAIN UPDATE t SET n = 0")).contains("table('t')");
        assertThat(plan(server, Pushdown.AUTO, "EXPLAIN INSERT INTO t (id) VALUES (9)"))
                .contains(".insert(");
        assertThat(plan(server, Pushdown.AUTO, "EXPLAIN DROP TABLE t")).contains(".tableDrop('t')");
        assertThat(plan(server, Pushdown.AUTO, "EXPLAIN SELECT 1 / (id - 1) FROM t"))
                .contains("table('t')");
        assertThat(DATABASES.on(server).connection().nativeSQL("DELETE FROM t")).contains(".delete(");

        Sample.assertUnchanged(DATABASES);
    }

    @Test
    void reportsMistakesInTheStatement() {
        DATABASES.query("EXPLAIN SELECT nmae FROM t").fails("42703", "line 1, column 16");
        DATABASES.query("EXPLAIN ANALYZE SELECT 1 / (id - 1) FROM t").fails("22012");
    }
}
