package org.rethinksql.conformance.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.rethinkdb.gen.proto.TermType;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.SourceText;
import org.rethinksql.internal.run.Outcome;
import org.rethinksql.internal.run.PreparedSql;
import org.rethinksql.internal.run.RunOptions;
import org.rethinksql.internal.run.SessionState;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.internal.wire.Connector;
import org.rethinksql.internal.wire.ReqlClient;
import org.rethinksql.translator.Language;

/** What a statement asks of the server beside its own query, which a slow link makes costly. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class RoundTripsTest {
    private static final List<TypedValue> KEY = List.of(new TypedValue(1L, SqlType.BIGINT));

    private final List<String> sent = new ArrayList<>();
    private final TestDatabase database;
    private final ReqlClient server;
    private final SessionState session;

    RoundTripsTest(TestServer kind) throws SQLException {
        database = new TestDatabase(kind, "trips");
        database.execute("CREATE TABLE t (id INT PRIMARY KEY, n INT)", "INSERT INTO t VALUES (1, 10)");
        // So every statement finds the catalog out of date, as one does after a second's rest.
        Settings settings = Settings.parse(database.url("schemaCacheSeconds=0"), new Properties());
        server = Watched.server(
                Connector.connect(settings), (sender, query) -> sent.add(SourceText.render(query, Language.JS)));
        session = new SessionState(settings, server, new ServerCatalog(server, settings));
    }

    @AfterEach
    void close() throws SQLException {
        server.close();
        database.close();
    }

    @Test
    void aKnownTableIsCheckedInOneQuery() {
        PreparedSql lookup = session.prepare("SELECT n FROM t WHERE id = ?");
        for (int run = 0; run < 5; run++) {
            assertThat(firstValue(lookup)).isEqualTo(10L);
        }
        sent.clear();
        firstValue(lookup);
        assertThat(sent).hasSize(2);
        assertThat(sent.get(0)).contains("tableList", "indexStatus");
        assertThat(sent.get(1)).contains("get(1)");
    }

    @Test
    void aKnownTableThatIsGoneIsReportedByName() {
        PreparedSql lookup = session.prepare("SELECT n FROM t WHERE id = ?");
        firstValue(lookup);
        database.server().run(Reql.db(database.name()).call(TermType.TABLE_DROP, "t"));
        assertThatThrownBy(() -> firstValue(lookup)).hasMessageContaining("There is no table");
    }

    private static Object firstValue(PreparedSql query) {
        var result = (Outcome.Rows) query.execute(KEY, RunOptions.PLAIN);
        return result.cursor().toList().get(0)[0];
    }
}
