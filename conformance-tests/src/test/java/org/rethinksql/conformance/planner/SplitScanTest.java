package org.rethinksql.conformance.planner;

import static org.assertj.core.api.Assertions.assertThat;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.plan.Pushdown;
import org.rethinksql.internal.wire.DatumReader;
import org.rethinksql.internal.wire.ReqlClient;
import org.rethinksql.internal.wire.SplitScan;

/** A table that is read as two key ranges gives each of its rows once, whatever its keys are. */
class SplitScanTest {
    @RegisterExtension
    static final TestDatabases DATABASES =
            new TestDatabases("split").withRethink(database -> database.createDocuments("keyed", "[]"));

    private static final String TIME = "{\"$reql_type$\": \"TIME\", \"epoch_time\": 5, \"timezone\": \"+00:00\"}";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[]",
                "[7]",
                "[0, 1, 2, 3, 4]",
                "[-1, 0, 1]",
                "[0.25, 0.5]",
                "[-1.7e308, 1, 1.7e308]",
                "[\"0a\", \"K\", \"K1\", \"fe\"]",
                "[\"\", \"a\"]",
                "[\"user1\", \"user5\", \"user9\"]",
                "[\"😀a\", \"😀b\"]",
                "[\"😀\", \"😎\"]",
                "[[1, 1], [2], [2, 0], [3, 9]]",
                "[[], [1]]",
                "[[\"a\", 1], [\"m\"], [\"z\", true]]",
                "[[1], true, 5, " + TIME + ", \"text\"]"
            })
    void everyKeyComesOnce(String keys) throws SQLException {
        Term documents = Reql.op(TermType.JSON, keys)
                .call(TermType.MAP, Reql.func("key", key -> Reql.object(Map.of("id", key))));
        for (TestDatabase database : DATABASES.all()) {
            database.replaceDocuments("keyed", documents);
            ReqlClient server = database.connection().unwrap(ReqlClient.class);
            assertThat(SplitScan.open(server, database.table("keyed"), "id", DatumReader::read)
                            .toList())
                    .as("%s", database)
                    .containsExactlyInAnyOrderElementsOf(server.open(database.table("keyed"), DatumReader::read)
                            .toList());
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void aLargeTableIsSplit(TestServer server) throws SQLException {
        TestDatabase database = DATABASES.on(server);
        database.createDocuments("large", "[]");
        database.replaceDocuments(
                "large",
                Reql.op(TermType.RANGE, 1500).call(TermType.MAP, Reql.func("n", n -> Reql.object(Map.of("id", n)))));
        try (Connection connection =
                GivenStatistics.FAST_LINK.connect(database, Pushdown.AUTO, "schemaCacheSeconds=0")) {
            String sql = "SELECT count(DISTINCT id), count(id), sum(id) FROM large";
            assertThat(Answer.of(connection, "EXPLAIN " + sql).lines())
                    .anyMatch(line -> line.contains("in two key ranges"));
            assertThat(Answer.of(connection, sql).lines()).containsExactly("1500|1500|" + 1500 * 1499 / 2);
        }
    }
}
