package org.rethinksql.conformance.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.rethinkdb.gen.proto.TermType;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Leases;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.run.RunOptions;
import org.rethinksql.internal.run.SessionState;
import org.rethinksql.internal.wire.Connector;
import org.rethinksql.internal.wire.ReqlClient;

/** Cuts a client off before each query of a DDL statement in turn. After RESUME the statement is whole or absent. */
class InterruptedDdlTest {
    static List<String> statements() {
        return List.of(
                "ALTER TABLE t ADD c INT NOT NULL DEFAULT 9, ALTER n TYPE TEXT USING n * 2, RENAME COLUMN s TO z",
                "ALTER TABLE t DROP COLUMN s",
                "ALTER TABLE t DROP CONSTRAINT t_pkey, ADD PRIMARY KEY (n, s)",
                "ALTER TABLE t RENAME TO u",
                "CREATE TABLE u (id SERIAL PRIMARY KEY, a INT UNIQUE)");
    }

    @ParameterizedTest
    @MethodSource("statements")
    void onTheEmbeddedServer(String sql) throws SQLException {
        cutAtEachQuery(TestServer.EMBEDDED, sql);
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource("statements")
    void onARealServer(String sql) throws SQLException {
        assumeTrue(TestServer.available().contains(TestServer.REAL));
        cutAtEachQuery(TestServer.REAL, sql);
    }

    private static void cutAtEachQuery(TestServer server, String sql) throws SQLException {
        Set<String> states = new HashSet<>();
        String before = "";
        String after = null;
        for (int queries = 0; after == null; queries++) {
            try (TestDatabase db = new TestDatabase(server, "cut")) {
                db.execute(
                        "CREATE TABLE t (id INT PRIMARY KEY, n INT, s TEXT UNIQUE)",
                        "INSERT INTO t VALUES (1, 10, 'a'), (2, 20, 'b')");
                before = state(db);
                if (completes(db, sql, queries)) {
                    after = state(db);
                } else {
                    Leases.end(db);
                    resume(db);
                    states.add(state(db));
                }
            }
        }
        assertThat(after).isNotEqualTo(before);
        assertThat(states).containsExactlyInAnyOrder(before, after);
    }

    private static void resume(TestDatabase db) throws SQLException {
        for (String table : List.of("u", "t")) {
            try {
                db.execute("ALTER TABLE " + table + " RESUME");
            } catch (SQLException e) {
                assertThat(e.getSQLState()).as(e.getMessage()).isEqualTo("42P01");
            }
        }
    }

    /** The tables as SQL describes them and as they are stored. */
    private static String state(TestDatabase db) throws SQLException {
        List<Object> state = new ArrayList<>();
        state.add(JsonTexts.json(db, Reql.db(db.name()).call(TermType.TABLE_LIST)));
        state.add(JsonTexts.json(db, db.table("_rethinksql").call(TermType.COUNT)));
        for (String table : Sql.lines(db.connection(), "SHOW TABLES")) {
            state.add(Sql.lines(db.connection(), "DESCRIBE " + table));
            state.add(Sql.lines(db.connection(), "SHOW INDEXES FROM " + table));
            state.add(JsonTexts.json(db, db.table(table).call(TermType.ORDER_BY, "id")));
        }
        return state.toString();
    }

    private static boolean completes(TestDatabase db, String sql, int queries) {
        Settings settings = Settings.parse(db.url(), new Properties());
        SqlError cut = new SqlError(SqlState.CONNECTION_FAILURE, "cut off");
        AtomicInteger left = new AtomicInteger(queries);
        try (ReqlClient real = Connector.connect(settings)) {
            ReqlClient dying = Watched.server(real, (method, query) -> {
                if (left.getAndDecrement() <= 0) {
                    throw new SqlError(cut.state(), cut.reason());
                }
            });
            SessionState session = new SessionState(settings, dying, new ServerCatalog(dying, settings));
            session.prepare(sql).execute(List.of(), RunOptions.PLAIN);
            return true;
        } catch (SqlError e) {
            assertThat(e).hasMessageContaining(cut.reason());
            return false;
        }
    }
}
