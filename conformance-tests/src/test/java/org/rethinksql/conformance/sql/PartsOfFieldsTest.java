package org.rethinksql.conformance.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;

/** Subscripts of inferred fields, read and assigned in each mode. */
class PartsOfFieldsTest {
    private static final String DOCUMENTS = """
            [{"id": 1, "tags": ["a", "b"], "o": {"at": {"$reql_type$": "TIME", "epoch_time": 0, "timezone": "+02:00"},
              "place": {"$reql_type$": "GEOMETRY", "type": "Point", "coordinates": [1, 2]}}},
             {"id": 2, "tags": 5}]""";

    @RegisterExtension
    static final TestDatabases DATABASES =
            new TestDatabases("parts").withRethink(database -> database.createDocuments("t", "[]"));

    private static TestDatabase filled(TestServer server) {
        TestDatabase database = DATABASES.on(server);
        database.replaceDocuments("t", Reql.op(TermType.JSON, DOCUMENTS));
        return database;
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void nativeModeCountsFromOneAndAssignsValues(TestServer server) throws SQLException {
        TestDatabase database = filled(server);
        database.execute("UPDATE t SET tags[1] = '1', tags[4] = 2, o['new'][2] = TRUE WHERE id = 1");
        Term document = database.table("t").call(TermType.GET, 1);
        assertThat(server.run(document.field("tags"))).isEqualTo(Arrays.asList("1", "b", null, 2.0));
        assertThat(server.run(document.field("o").field("new"))).isEqualTo(Arrays.asList(null, true));
        assertThat(server.run(document.field("o").field("at").call(TermType.TIMEZONE)))
                .isEqualTo("+02:00");
        assertThat(server.run(document.field("o").field("place").call(TermType.TYPE_OF)))
                .isEqualTo("PTYPE<GEOMETRY>");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void postgresqlModeCountsFromZeroAndAssignsJson(TestServer server) throws SQLException {
        try (Connection connection = filled(server).connect("mode=postgresql")) {
            Sql.execute(connection, "UPDATE t SET tags[0] = '1', tags[-1] = '\"z\"' WHERE id = 1");
            assertThat(Sql.lines(connection, "SELECT tags[0], tags[1], (tags::text[])[1] FROM t WHERE id = 1"))
                    .containsExactly("1|\"z\"|1");
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void whatCannotHoldThePartIsRefused(TestServer server) throws SQLException {
        TestDatabase database = filled(server);
        Map.of(
                        "tags[1] = 'x'", "\"5\", which is no object or array",
                        "o['place']['type'] = 'x'", "no object or array",
                        "o['$reql_type$'] = 'TIME'", "$reql_type$",
                        "tags[0] = 'x' WHERE id = 1", "no position",
                        "tags[100001] = 'x' WHERE id = 1", "at most 100000")
                .forEach((assignment, cause) -> assertThatThrownBy(() -> database.execute("UPDATE t SET " + assignment))
                        .hasMessageContaining(cause));
        database.query("SELECT tags[1] FROM t WHERE id = 1").returns("a");
    }
}
