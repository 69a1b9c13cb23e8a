package org.rethinksql.conformance.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.assertFails;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.run.RunOptions;
import org.rethinksql.internal.run.SessionState;
import org.rethinksql.internal.wire.Connector;
import org.rethinksql.internal.wire.ReqlClient;

/** A cancel while the catalog is read or changed: the statement is absent if it throws, and whole if it does not. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
@Timeout(60)
class CancelledCatalogWorkTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("stopped").withRethink(db -> {
        db.execute("CREATE TABLE t (id INT PRIMARY KEY, n INT)", "INSERT INTO t VALUES (1, 10), (2, 20)");
        db.createDocuments("docs", """
                [{"id": 1}, {"id": 2}, {"id": 3, "rare": 7}, {"id": 4}, {"id": 5}, {"id": 6}]""");
    });

    private static final String SMALL_SAMPLE = "sampleSize=2";

    private final TestDatabase database;

    CancelledCatalogWorkTest(TestServer server) {
        database = DB.on(server);
    }

    @Test
    void aCancelledLookAtDocumentsLeavesNoFalseDescription() throws SQLException {
        assertThat(survivesCancelIn("Sampler.sample", "SELECT rare FROM docs")).isFalse();
        assertThat(survivesCancelIn("Sampler.documentsWith", "SELECT rare FROM docs"))
                .isFalse();
        assertThat(survivesCancelIn("Sampler.scan", "ANALYZE docs")).isFalse();
        assertThat(survivesCancelIn("Sampler.scan", "ANALYZE docs PIN")).isFalse();
        try (Connection connection = database.connect(SMALL_SAMPLE)) {
            assertThat(lines(connection, "SELECT id FROM docs WHERE rare = 7")).containsExactly("3");
        }
    }

    @Test
    void aConstraintThatIsCancelledWhileRowsAreCheckedIsAbsent() throws SQLException {
        assertThat(survivesCancelIn("RowChecker.checkTable", "ALTER TABLE t ADD CHECK (n > 0)"))
                .isFalse();
        assertThat(database.update("INSERT INTO t (id, n) VALUES (3, -1)")).isOne();
        database.execute("DELETE FROM t WHERE id = 3");
    }

    @Test
    void anIndexThatIsBeingBuiltIsFinished() throws SQLException {
        assertThat(survivesCancelIn("Indexes.await", "CREATE INDEX by_n ON t (n)"))
                .isTrue();
        assertThat(lines(database.connection(), "SHOW INDEXES FROM t")).anyMatch(line -> line.startsWith("by_n"));
    }

    @Test
    void aRewriteThatHasBegunIsWholeOrAbsent() throws SQLException {
        boolean done = survivesCancelIn("RowRewriter.stage", "ALTER TABLE t ALTER n TYPE INT USING n + 1");
        database.query("SELECT SUM(n) FROM t").returns(done ? "32" : "30");
    }

    @Test
    void aTimeoutInCreateTableAsLeavesNoTable() throws SQLException {
        try (Connection connection = database.connect("queryTimeout=1")) {
            String endless = "SELECT SUM(i) FROM generate_series(1, 1000000000000) s (i)";
            assertFails(connection, "CREATE TABLE total (n) AS " + endless, "HYT00", "timeout");
        }
        assertThat(lines(database.connection(), "SHOW TABLES")).containsExactly("docs", "t");
    }

    /** Cancels, as a JDBC statement does, from the first query that this method sends onwards. */
    private boolean survivesCancelIn(String method, String sql) {
        Settings settings = Settings.parse(database.url(SMALL_SAMPLE), new Properties());
        AtomicBoolean reached = new AtomicBoolean();
        AtomicReference<SessionState> session = new AtomicReference<>();
        try (ReqlClient real = Connector.connect(settings)) {
            ReqlClient watched = Watched.server(real, (sender, query) -> {
                if (reached.get() || isRunning(method)) {
                    reached.set(true);
                    session.get().cancel(new SqlError(SqlState.CANCELLED, "cancelled"));
                }
            });
            session.set(new SessionState(settings, watched, new ServerCatalog(watched, settings)));
            real.workFor(this);
            session.get().prepare(sql).execute(List.of(), RunOptions.PLAIN);
            assertThat(reached).as("%s reaches %s", sql, method).isTrue();
            return true;
        } catch (SqlError e) {
            assertThat(e.state()).as(e.toString()).isEqualTo(SqlState.CANCELLED);
            return false;
        }
    }

    private static boolean isRunning(String method) {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(
                        frame -> (frame.getClassName() + "." + frame.getMethodName()).endsWith(method)));
    }
}
