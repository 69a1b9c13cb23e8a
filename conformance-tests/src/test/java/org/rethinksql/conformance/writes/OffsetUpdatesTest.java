package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.update;

import com.rethinkdb.gen.proto.TermType;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.plan.Pushdown;

/** A write that changes only a time's offset is stored, although RethinkDB finds the old and new documents equal. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class OffsetUpdatesTest {
    private static final OffsetDateTime UTC = OffsetDateTime.parse("2024-01-31T10:00Z");
    private static final OffsetDateTime EAST = OffsetDateTime.parse("2024-01-31T12:00+02:00");
    private static final String SET_EAST = " SET seen = '2024-01-31 12:00+02'";

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("offset_updates").withRethink(database -> {
        database.createDocuments("inferred", "[]");
        database.execute("CREATE TABLE declared (id INT PRIMARY KEY, seen TIMESTAMPTZ, n INT)");
    });

    @Parameter
    TestServer server;

    private TestDatabase database;

    @BeforeEach
    void reset() throws SQLException {
        database = DB.on(server);
        for (String table : List.of("inferred", "declared")) {
            database.replaceDocuments(table, Reql.expr(List.of(row(1, UTC), row(2, UTC), row(3, UTC.plusDays(1)))));
        }
        database.execute("ANALYZE inferred");
    }

    private static Map<String, Object> row(double id, OffsetDateTime seen) {
        return Map.of("id", id, "seen", seen, "n", 0.0);
    }

    private Object stored(String table) {
        return server.run(database.table(table).call(TermType.ORDER_BY, "id"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"inferred", "declared"})
    void inAutoCommit(String table) throws SQLException {
        for (Pushdown mode : Pushdown.values()) {
            reset();
            assertThat(update(database.connection(mode), "UPDATE " + table + SET_EAST + " WHERE id = 1"))
                    .isEqualTo(1);
            assertThat(stored(table)).isEqualTo(List.of(row(1, EAST), row(2, UTC), row(3, UTC.plusDays(1))));
            assertThat(update(database.connection(mode), "UPDATE " + table + SET_EAST))
                    .isEqualTo(3);
            assertThat(stored(table)).isEqualTo(List.of(row(1, EAST), row(2, EAST), row(3, EAST)));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"inferred", "declared"})
    void inATransactionAndAnUpsert(String table) throws SQLException {
        execute(database.connection(), "BEGIN", "UPDATE " + table + SET_EAST + " WHERE id = 1", "COMMIT");
        database.execute("INSERT INTO " + table + " (id) VALUES (2) ON CONFLICT (id) DO UPDATE" + SET_EAST);
        assertThat(stored(table)).isEqualTo(List.of(row(1, EAST), row(2, EAST), row(3, UTC.plusDays(1))));
    }

    @Test
    void anotherClientsWriteAtAnyStepIsKept() throws SQLException {
        for (int step = 0; ; step++) {
            reset();
            try (SteppedClient client = new SteppedClient(database)) {
                client.beforeWrite(
                        step,
                        () -> server.run(database.table("declared")
                                .call(TermType.GET, 1)
                                .call(TermType.UPDATE, Map.of("n", 7))));
                assertThat(client.run("UPDATE declared" + SET_EAST)).isEmpty();
                if (!client.wasStopped()) {
                    assertThat(step).isGreaterThan(2);
                    return;
                }
            }
            assertThat(stored("declared"))
                    .as("before write %d", step)
                    .isEqualTo(List.of(Map.of("id", 1.0, "seen", EAST, "n", 7.0), row(2, EAST), row(3, EAST)));
        }
    }
}
