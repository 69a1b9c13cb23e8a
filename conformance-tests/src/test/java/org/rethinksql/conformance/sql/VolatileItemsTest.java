package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.plan.Pushdown;

/** A query draws from a sequence for the same rows as on PostgreSQL, and in the same order. */
class VolatileItemsTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("volatile_items")
            .with(
                    "CREATE TABLE t (id INT PRIMARY KEY, n INT)",
                    "INSERT INTO t SELECT g, g % 4 FROM generate_series(1, 12) g",
                    "CREATE SEQUENCE s");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT id, nextval('s') FROM t ORDER BY id DESC",
                "SELECT id, nextval('s') FROM t ORDER BY id DESC LIMIT 3",
                "SELECT id, nextval('s'), nextval('s') FROM t ORDER BY n, id LIMIT 3 OFFSET 4",
                "SELECT id, nextval('s') FROM t ORDER BY id OFFSET 10",
                "SELECT nextval('s') FROM t LIMIT 2 OFFSET 2",
                "SELECT nextval('s') FROM t LIMIT 0 OFFSET 2",
                "SELECT nextval('s') FROM t ORDER BY 1 DESC LIMIT 2",
                "SELECT id, nextval('s') FROM t ORDER BY id LIMIT (SELECT 2) OFFSET (SELECT 3)",
                "SELECT DISTINCT ON (n) n, nextval('s') FROM t ORDER BY n LIMIT 2",
                "SELECT n, nextval('s') FROM t GROUP BY n ORDER BY n DESC LIMIT 2",
                "SELECT count(*) FROM (SELECT nextval('s') FROM t) x",
                "SELECT id FROM (SELECT id, nextval('s') FROM t ORDER BY id LIMIT 2 OFFSET 1) x",
                "SELECT * FROM (SELECT id, nextval('s') FROM t ORDER BY id) x LIMIT 2"
            })
    void drawsAsPostgresDoes(String sql) throws SQLException {
        List<List<String>> expected = rowsAndNextValue(DB.postgres().connection(), sql);
        for (TestServer server : TestServer.available()) {
            for (Pushdown mode : List.of(Pushdown.AUTO, Pushdown.OFF)) {
                assertThat(rowsAndNextValue(DB.on(server).connection(mode), sql))
                        .as("%s, %s", server, mode)
                        .isEqualTo(expected);
            }
        }
    }

    private static List<List<String>> rowsAndNextValue(Connection connection, String sql) throws SQLException {
        execute(connection, "ALTER SEQUENCE s RESTART");
        return List.of(lines(connection, sql), lines(connection, "SELECT nextval('s')"));
    }
}
