package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** Above READ COMMITTED, nobody can change what a query has read, whichever way it was read. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class ReadLocksTest {
    private static final String BEGIN = "BEGIN ISOLATION LEVEL SERIALIZABLE";

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("read_locks")
            .with(
                    "CREATE TABLE t (id INT PRIMARY KEY, n INT)",
                    "CREATE INDEX by_n ON t (n)",
                    "CREATE VIEW v AS SELECT * FROM t",
                    "INSERT INTO t VALUES (1, 10), (2, 20)",
                    "CREATE TABLE keyed (b BYTEA, at TIMESTAMPTZ, d DECIMAL(5, 2), PRIMARY KEY (b, at, d))");

    @Parameter
    TestServer server;

    private Connection writer() throws SQLException {
        Connection writer = DB.on(server).connect();
        execute(writer, "SET lock_timeout = 1");
        return writer;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT n FROM t WHERE id = 3",
                "SELECT n FROM t WHERE id IN (2, 3.0)",
                "SELECT n FROM t WHERE id > 2",
                "SELECT id FROM t WHERE n = 30",
                "SELECT count(*) FROM v",
                "SELECT y.n FROM t x JOIN t y ON y.id = x.id + 2 WHERE x.id = 1",
                "SELECT (SELECT n FROM t WHERE id = g) FROM generate_series(3, 4) g",
                "UPDATE t SET n = 0 WHERE n = 30",
                "DELETE FROM t WHERE id = 3",
                "MERGE INTO t USING (VALUES (3)) s (id) ON t.id = s.id WHEN MATCHED THEN DELETE"
            })
    void anAbsentRowStaysAbsent(String read) throws SQLException {
        for (String pushdown : List.of("auto", "off")) {
            try (Connection reader = DB.on(server).connect("pushdown=" + pushdown);
                    Connection writer = writer()) {
                execute(reader, BEGIN, read);
                fails("55P03", () -> execute(writer, "INSERT INTO t VALUES (3, 30)"));
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            '\\x01' | '2024-01-01 02:00+02' | 1.50 | true
            '\\x02' | '2024-01-01 00:00Z'   | 1.5  | false
            '\\x01' | '2024-01-01 00:01Z'   | 1.5  | false
            """)
    void aLookupLocksItsKeyHoweverItIsWrittenAndNoOther(String b, String at, String d, boolean same)
            throws SQLException {
        try (Connection reader = DB.on(server).connect();
                Connection writer = writer()) {
            execute(reader, BEGIN);
            try (PreparedStatement lookup = reader.prepareStatement(
                    "SELECT * FROM keyed WHERE b = '\\x01' AND at = '2024-01-01 00:00Z' AND d = ?")) {
                // The later runs use the cached plan.
                for (int run = 0; run < 4; run++) {
                    lookup.setBigDecimal(1, new BigDecimal("1.5"));
                    lookup.executeQuery().close();
                }
            }
            execute(writer, "BEGIN");
            assertThat(Races.succeeds("55P03", writer, "INSERT INTO keyed VALUES (%s, %s, %s)".formatted(b, at, d)))
                    .isEqualTo(!same);
        }
    }

    @Test
    void aCachedPlanLocksToo() throws SQLException {
        try (Connection reader = DB.on(server).connect();
                Connection writer = writer();
                PreparedStatement lookup = reader.prepareStatement("SELECT n FROM t WHERE id = ?")) {
            execute(reader, BEGIN);
            for (int id = 9; id > 1; id--) {
                lookup.setInt(1, id);
                lookup.executeQuery().close();
            }
            fails("55P03", () -> execute(writer, "DELETE FROM t WHERE id = 2"));
            execute(writer, "UPDATE t SET n = n WHERE id = 1");
        }
    }

    @Test
    void nowaitDoesNotWaitToRead() throws Exception {
        try (Clients clients = Clients.of(DB.on(server))) {
            clients.run("""
                    a: BEGIN
                    a: DELETE FROM t WHERE id = 1
                    b: %s
                    b: SELECT n FROM t WHERE id = 1 FOR UPDATE NOWAIT -> error 55P03
                    b: SELECT n FROM t WHERE id = 2 FOR UPDATE NOWAIT -> [20]
                    """.formatted(BEGIN));
        }
    }

    @Test
    void tablesThatNoClientLocksCanStillBeRead() throws SQLException {
        try (Connection reader = DB.on(server).connect()) {
            execute(reader, BEGIN, "CREATE TEMPORARY TABLE mine AS SELECT * FROM t");
            assertThat(lines(reader, "SELECT count(*) FROM mine")).containsExactly("2");
            assertThat(lines(reader, "SELECT name FROM rethinkdb.db_config"))
                    .contains(DB.on(server).name());
            assertThat(lines(reader, "SELECT table_name FROM information_schema.tables"))
                    .contains("keyed");
            execute(reader, "COMMIT");
        }
    }

    @Test
    void theConnectionReportsTheLevelThatHolds() throws SQLException {
        try (Connection connection = DB.on(server).connect()) {
            connection.setTransactionIsolation(Connection.TRANSACTION_READ_UNCOMMITTED);
            assertThat(connection.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_READ_COMMITTED);
            connection.setAutoCommit(false);
            execute(connection, "SELECT * FROM t");
            fails("25001", () -> connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE));
            connection.commit();
            connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
            connection.rollback();
            assertThat(connection.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_SERIALIZABLE);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT n FROM t WHERE id = 1 FOR UPDATE",
                "SELECT n FROM t WHERE n = 10 FOR UPDATE",
                "UPDATE t SET n = n WHERE id = 1",
                "WITH u AS (UPDATE t SET n = n WHERE n = 10 RETURNING n) SELECT n FROM u"
            })
    void writersOfOneRowTakeTurnsWithNoDeadlock(String sql) throws Exception {
        try (Clients clients = Clients.of(DB.on(server))) {
            clients.run("""
                    a: %1$s
                    a: %2$s
                    b: %1$s
                    b: %2$s -> waits
                    c: %1$s
                    c: %2$s -> waits
                    a: COMMIT
                    b:
                    c: -> waits
                    b: UPDATE t SET n = n WHERE id = 1 -> 1
                    b: COMMIT
                    c:
                    c: COMMIT
                    """.formatted(BEGIN, sql));
        }
    }
}
