package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.rethinksql.conformance.driver.Waits.eventually;
import static org.rethinksql.conformance.driver.Waits.outcome;
import static org.rethinksql.conformance.driver.Waits.waiting;

import com.rethinkdb.gen.proto.TermType;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.Connector;
import org.rethinksql.internal.wire.DatumReader;
import org.rethinksql.internal.wire.ReqlClient;
import org.rethinksql.internal.wire.WireClient;

/** Terms over the wire, with no SQL. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
@Timeout(120)
class WireTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("wire").withRethink(db -> db.createDocuments("t", "[]"));

    private static final SqlError STOP = new SqlError(SqlState.CANCELLED, "stop");

    private final TestDatabase database;
    private final WireClient server;
    private final Term table;

    WireTest(TestServer kind) {
        database = DB.on(kind);
        server = Connector.connect(Settings.parse(database.url(), new Properties()));
        table = database.table("t");
    }

    @AfterEach
    void close() {
        server.close();
    }

    private static SqlState stateOf(ThrowingCallable call) {
        return catchThrowableOfType(SqlError.class, call).state();
    }

    private Cursor<Object> open(Term query) {
        return server.open(query, DatumReader::read);
    }

    @Test
    void storedDatumsComeBackExactly() {
        List<Object> values = new ArrayList<>(Arrays.asList(null, true, "", "\0\"\\ é 😀 \u2028", Double.MIN_VALUE));
        values.addAll(List.of(Double.MAX_VALUE, 0.1 + 0.2, 0x1p63, List.of(11.0, List.of("1")), Map.of("", List.of())));
        values.add(Map.of("$reql_type$", "GEOMETRY", "type", "Point", "coordinates", List.of(2.35, 48.85)));
        values.add(Map.of("k", 1.0, "k\0", 2.0, "k\0k", Map.of("\0", List.of())));
        values.add(OffsetDateTime.parse("1969-12-31T23:59:59.999-03:30"));
        for (int bits = 0; bits <= 65; bits++) {
            for (double near = -1; near <= 1; near++) {
                values.addAll(List.of(Math.scalb(1.0, bits) + near, near - Math.scalb(1.0, bits)));
            }
        }
        Random random = new Random(4);
        for (int round = 0; round < 300; round++) {
            byte[] bytes = new byte[round];
            random.nextBytes(bytes);
            Instant instant = Instant.ofEpochMilli(random.nextLong(-62_135_596_800_000L, 253_402_300_799_999L));
            values.add(instant.atOffset(ZoneOffset.ofTotalSeconds(random.nextInt(-720, 840) * 60)));
            values.add(new Bytes(bytes));
            values.add(random.nextDouble() * Math.pow(10, random.nextInt(-300, 300)));
        }
        server.run(table.call(TermType.INSERT, Map.of("id", "exact", "values", values)));
        assertThat((List<?>) server.run(table.call(TermType.GET, "exact").field("values")))
                .isEqualTo(values);
        // A function that runs on a table is serialized once more inside the server.
        Term inFunction =
                table.call(TermType.GET_ALL, "exact").call(TermType.MAP, Reql.func("row", row -> Reql.expr(values)));
        assertThat((List<?>) open(inFunction).toList().get(0)).isEqualTo(values);
    }

    @Test
    void cursorsOfManyBatchesInterleave() {
        try (Cursor<Object> first = open(Reql.op(TermType.RANGE, 150_000));
                Cursor<Object> second = open(Reql.op(TermType.RANGE, 1, 150_001))) {
            for (double expected = 0; expected < 150_000; expected++) {
                assertThat(first.next().equals(expected) && second.next().equals(expected + 1))
                        .isTrue();
                if (expected % 50_000 == 0) {
                    assertThat(server.run(Reql.expr(expected))).isEqualTo(expected);
                }
            }
            assertThat(first.next()).isNull();
            assertThat(second.next()).isNull();
        }
    }

    @Test
    void arraysMayPassTheServersDefaultLimit() {
        assertThat(open(Reql.op(TermType.RANGE, 100_001).call(TermType.COERCE_TO, "array"))
                        .toList())
                .hasSize(100_001);
    }

    @Test
    void errorsGetTheirStates() {
        assertThat(stateOf(() -> server.run(database.table("absent")))).isEqualTo(SqlState.UNKNOWN_TABLE);
        assertThat(stateOf(() -> server.run(Reql.table(database.name() + "x", "t"))))
                .isEqualTo(SqlState.UNKNOWN_DATABASE);
        assertThat(stateOf(() -> server.run(Reql.db(database.name()).call(TermType.TABLE_CREATE, "t"))))
                .isEqualTo(SqlState.DUPLICATE_TABLE);
        assertThat(stateOf(() -> server.run(Reql.op(TermType.DB_CREATE, database.name()))))
                .isEqualTo(SqlState.DUPLICATE_DATABASE);
        assertThat(stateOf(() -> server.run(table.call(TermType.GET_ALL, 1).with("index", "absent"))))
                .isEqualTo(SqlState.UNKNOWN_OBJECT);
        assertThat(stateOf(() -> server.run(Reql.op(TermType.DIV, 1, 0)))).isEqualTo(SqlState.DIVISION_BY_ZERO);
        assertThat(stateOf(() -> server.run(Reql.raise(SqlState.INVALID_CAST, "x"))))
                .isEqualTo(SqlState.INVALID_CAST);
    }

    @Test
    void anInterruptEndsAFeedAndALongQueryAndLeavesTheConnectionUsable() throws Exception {
        Cursor<Object> feed = open(table.call(TermType.CHANGES));
        // Too large a query for the socket's buffer to be sure of room for a STOP.
        // The server looks for a STOP only while it calls a function.
        Term endless = Reql.op(TermType.RANGE, 1e9)
                .call(TermType.MAP, Reql.func("n", n -> n.call(TermType.ADD, 1)))
                .call(TermType.SUM)
                .orElse("x".repeat(100_000));
        for (Callable<Object> work : List.<Callable<Object>>of(feed::next, () -> server.run(endless))) {
            Future<Object> call = waiting(work);
            server.interrupt(STOP);
            assertThatThrownBy(() -> outcome(call)).isSameAs(STOP);
            assertThat(server.run(Reql.TRUE)).isEqualTo(true);
        }
        assertThatThrownBy(feed::next).isSameAs(STOP);
        awaitNoOtherQuery();
    }

    @Test
    void interruptingTheThreadEndsItsWait() throws Exception {
        Cursor<Object> feed = open(table.call(TermType.CHANGES));
        CompletableFuture<SqlState> ended = new CompletableFuture<>();
        waiting(() -> ended.complete(stateOf(feed::next))).cancel(true);
        assertThat(ended.get()).isEqualTo(SqlState.CANCELLED);
        assertThat(server.run(Reql.TRUE)).isEqualTo(true);
    }

    @Test
    void closingACursorStopsItOnTheServer() throws Exception {
        Cursor<Object> endless = open(Reql.op(TermType.RANGE, 1e15));
        endless.close();
        assertThat(stateOf(endless::next)).isEqualTo(SqlState.INVALID_CURSOR_STATE);
        awaitNoOtherQuery();
    }

    /** Waits until the real server runs nothing for this connection but the question itself. */
    private void awaitNoOtherQuery() throws Exception {
        if (database.server() == TestServer.REAL) {
            String marker = TestServer.uniqueName("marker");
            Term jobs = Reql.table("rethinkdb", "jobs")
                    .call(
                            TermType.FILTER,
                            Reql.func("job", job -> job.field("type").eq("query")))
                    .field("info")
                    .call(TermType.FILTER, Reql.func("info", info -> info.ne(marker)));
            eventually(() -> {
                List<Map<?, ?>> running = server.<Map<?, ?>>open(jobs, parser -> (Map<?, ?>) DatumReader.read(parser))
                        .toList();
                Object port = running.stream()
                        .filter(info -> info.get("query").toString().contains(marker))
                        .findAny()
                        .orElseThrow()
                        .get("client_port");
                return running.stream()
                                .filter(info -> port.equals(info.get("client_port")))
                                .count()
                        == 1;
            });
        }
    }

    @Test
    void anInterruptSparesOtherOwnersAndRefusesTheWorksLaterQueries() {
        server.workFor("one");
        Cursor<Object> spared = open(Reql.op(TermType.RANGE, 1e15));
        server.workFor("another");
        server.interrupt(STOP);
        assertThatThrownBy(() -> server.run(Reql.TRUE)).isSameAs(STOP);
        assertThat(server.runToEnd(Reql.TRUE)).isEqualTo(true);
        server.workFor(null);
        assertThat(spared.next()).isEqualTo(0.0);
    }

    @Test
    void anInterruptLetsAWriteAndWhatFollowsItFinish() throws Throwable {
        try (FaultyProxy proxy = new FaultyProxy(database);
                ReqlClient slow = Connector.connect(Settings.parse(proxy.url(), new Properties()))) {
            slow.workFor("commit");
            proxy.afterReplyBytes(0, FaultyProxy.Fault.STALL);
            Future<Object> write = waiting(() ->
                    slow.run(table.call(TermType.INSERT, Map.of("id", "kept")).field("inserted")));
            slow.interrupt(STOP);
            proxy.heal();
            assertThat(outcome(write)).isEqualTo(1.0);
            assertThat(slow.run(table.call(TermType.GET, "kept").field("id"))).isEqualTo("kept");
        }
    }

    @Test
    void anInterruptWakesACallThatWaitsForAStalledServer() throws Exception {
        try (FaultyProxy proxy = new FaultyProxy(database);
                ReqlClient slow = Connector.connect(Settings.parse(proxy.url("socketTimeout=0"), new Properties()))) {
            proxy.afterReplyBytes(15, FaultyProxy.Fault.STALL);
            Future<Object> read = waiting(() -> slow.run(Reql.expr("first")));
            eventually(proxy::hasStruck);
            slow.interrupt(STOP);
            assertThatThrownBy(() -> outcome(read)).isSameAs(STOP);
            proxy.heal();
            assertThat(slow.run(Reql.expr("second"))).isEqualTo("second");
        }
    }

    @Test
    void aFeedMayIdlePastTheSocketTimeoutButNotStall() throws Throwable {
        try (FaultyProxy proxy = new FaultyProxy(database);
                WireClient watched = Connector.connect(Settings.parse(proxy.url(), new Properties()))) {
            Cursor<Object> feed =
                    watched.open(table.call(TermType.CHANGES).field("new_val").field("id"), DatumReader::read);
            watched.setSocketTimeout(Duration.ofMillis(900));
            Future<Object> change = waiting(feed::next);
            long before = proxy.requestBytes();
            // Four probes of 20 bytes take longer than the timeout.
            eventually(() -> proxy.requestBytes() >= before + 80 || change.isDone());
            server.run(table.call(TermType.INSERT, Map.of("id", "late")));
            assertThat(outcome(change)).isEqualTo("late");
            watched.setSocketTimeout(Duration.ofMillis(150));
            proxy.afterReplyBytes(0, FaultyProxy.Fault.STALL);
            assertThatThrownBy(feed::next).hasMessageContaining("no sign of life");
        }
    }

    @Test
    void aServerThatStopsReadingDoesNotHangALargeWrite() throws Exception {
        try (FaultyProxy proxy = new FaultyProxy(database);
                WireClient slow = Connector.connect(Settings.parse(proxy.url(), new Properties()))) {
            slow.setSocketTimeout(Duration.ofMillis(200));
            proxy.afterRequestBytes(100, FaultyProxy.Fault.STALL);
            Term write = table.call(TermType.INSERT, Map.of("text", "x".repeat(30_000_000)));
            assertThat(stateOf(() -> slow.run(write))).isEqualTo(SqlState.OUTCOME_UNKNOWN);
        }
    }
}
