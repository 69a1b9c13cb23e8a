package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;
import static org.rethinksql.conformance.driver.Waits.eventually;
import static org.rethinksql.conformance.driver.Waits.outcome;
import static org.rethinksql.conformance.driver.Waits.waiting;

import com.rethinkdb.gen.proto.TermType;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.driver.FaultyProxy.Fault;
import org.rethinksql.internal.wire.ReqlClient;

/** A cut or stalled server is an error, never a short result or a hang. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
@Timeout(120)
class FaultTest {
    private static final int ROWS = 3000;

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("faults").withRethink(db -> {
        db.createDocuments("log", "[{\"id\": -1}]");
        db.createDocuments(
                "wide",
                IntStream.range(0, ROWS)
                        .mapToObj(id -> "{\"id\": %d, \"text\": \"%s\"}".formatted(id, "x".repeat(400)))
                        .collect(Collectors.joining(",", "[", "]")));
    });

    private static final AtomicInteger IDS = new AtomicInteger();

    private final TestDatabase database;

    FaultTest(TestServer server) {
        database = DB.on(server);
    }

    @Test
    void aFewCutsAndStalls() throws Exception {
        strikeAtRandom(18);
    }

    @Test
    @Tag("long")
    @Timeout(1800)
    void aThousandCutsAndStalls() throws Exception {
        System.out.println("Outcomes of 1000 faults on the " + database + ": " + strikeAtRandom(1000));
    }

    private Map<String, Long> strikeAtRandom(int faults) throws Exception {
        long requests;
        long replies;
        try (FaultyProxy proxy = new FaultyProxy(database)) {
            assertThat(readAndWrite(proxy, 60_000)).isEqualTo("completed");
            requests = proxy.requestBytes();
            replies = proxy.replyBytes();
        }
        List<Callable<String>> rounds = new ArrayList<>();
        Random seeds = new Random(8);
        for (int round = 0; round < faults; round++) {
            Fault fault = Fault.values()[round % Fault.values().length];
            Random random = new Random(seeds.nextLong());
            rounds.add(() -> strike(fault, random, requests, replies));
        }
        ExecutorService pool = Executors.newFixedThreadPool(4);
        try {
            Map<String, Long> outcomes = new TreeMap<>();
            for (Future<String> round : pool.invokeAll(rounds)) {
                outcomes.merge(round.get(), 1L, Long::sum);
            }
            assertThat(outcomes).containsKey("08006");
            return outcomes;
        } finally {
            pool.shutdownNow();
        }
    }

    /** Tries points until one is reached, since a warm schema cache makes a run shorter. */
    private String strike(Fault fault, Random random, long requests, long replies) throws Exception {
        while (true) {
            try (FaultyProxy proxy = new FaultyProxy(database)) {
                switch (random.nextInt(3)) {
                    case 0 -> proxy.afterRequestBytes(random.nextLong(requests), fault);
                    case 1 -> proxy.afterReplyBytes(random.nextLong(replies), fault);
                    // Favours the first bytes, where the login and the write are.
                    default -> proxy.afterReplyBytes((long) Math.pow(20_000, random.nextDouble(0.4, 1)), fault);
                }
                String outcome = readAndWrite(proxy, fault == Fault.STALL ? 300 : 60_000);
                if (proxy.hasStruck()) {
                    return outcome;
                }
            }
        }
    }

    /** Gives the SQLState that ended the run, after checking that nothing was lost or claimed in error. */
    private String readAndWrite(FaultyProxy proxy, int timeoutMillis) throws SQLException {
        int id = IDS.incrementAndGet();
        boolean acknowledged = false;
        String outcome = "completed";
        try (Connection connection = proxy.connect("loginTimeout=" + Math.max(1, timeoutMillis / 1000))) {
            connection.setNetworkTimeout(Runnable::run, timeoutMillis);
            acknowledged = update(connection, "INSERT INTO log (id) VALUES (" + id + ")") == 1;
            assertThat(lines(connection, "SELECT id, text FROM wide").stream()
                            .distinct()
                            .count())
                    .isEqualTo(ROWS);
        } catch (SQLException e) {
            assertThat(e.getSQLState()).as(e.toString()).isIn("08001", "08006", "08007");
            outcome = e.getSQLState();
        }
        if (!outcome.equals("08007")) {
            Object stored = database.server().run(database.table("log").call(TermType.GET, id));
            assertThat(stored != null).as("row stored after " + outcome).isEqualTo(acknowledged);
        }
        return outcome;
    }

    @Test
    void connectingMovesOnFromHostsThatRefuseOrStall() throws Exception {
        try (FaultyProxy cut = new FaultyProxy(database);
                FaultyProxy stalled = new FaultyProxy(database);
                FaultyProxy healthy = new FaultyProxy(database)) {
            cut.afterReplyBytes(0, Fault.CUT);
            stalled.afterReplyBytes(10, Fault.STALL);
            String broken = cut.address() + "," + stalled.address();
            String url = healthy.url("loginTimeout=3").replace("//", "//" + broken + ",");
            try (Connection connection = DriverManager.getConnection(url)) {
                assertThat(connection.isValid(0)).isTrue();
            }
            String hopeless = healthy.url("loginTimeout=1").replace(healthy.address(), broken);
            assertThat(fails("08001", () -> DriverManager.getConnection(hopeless))
                            .getMessage())
                    .contains(cut.address(), stalled.address() + " (no answer within the loginTimeout)");
        }
    }

    /** This test's timeout is shorter than the default loginTimeout. */
    @Test
    @Timeout(15)
    void theLoginTimeoutOfDriverManagerApplies() throws Exception {
        int before = DriverManager.getLoginTimeout();
        try (FaultyProxy proxy = new FaultyProxy(database)) {
            proxy.afterReplyBytes(0, Fault.STALL);
            DriverManager.setLoginTimeout(1);
            fails("08001", proxy::connect, "no answer within the loginTimeout");
        } finally {
            DriverManager.setLoginTimeout(before);
        }
    }

    @Test
    void theSocketTimeoutOfTheUrlApplies() throws Exception {
        try (FaultyProxy proxy = new FaultyProxy(database);
                Connection connection = proxy.connect("socketTimeout=1")) {
            proxy.afterReplyBytes(0, Fault.STALL);
            fails("08006", () -> lines(connection, "SELECT id FROM log"), "no sign of life for 1000 ms");
            assertThat(connection.isClosed()).isTrue();
        }
    }

    @Test
    void theQueryTimeoutOfTheUrlEndsAnAnalysisThatStallsAmidTheDocuments() throws Exception {
        try (FaultyProxy proxy = new FaultyProxy(database);
                Connection connection = proxy.connect("queryTimeout=1")) {
            proxy.afterReplyBytes(100_000, Fault.STALL);
            fails("HYT00", () -> update(connection, "ANALYZE wide"), "timeout of 1 s");
            proxy.heal();
            assertThat(connection.isValid(60)).isTrue();
        }
    }

    @Test
    void aStalledServerFailsAValidityCheck() throws Exception {
        try (FaultyProxy proxy = new FaultyProxy(database);
                Connection connection = proxy.connect("socketTimeout=0")) {
            proxy.afterReplyBytes(0, Fault.STALL);
            assertThat(connection.isValid(1)).isFalse();
            assertThat(connection.isClosed()).isTrue();
        }
    }

    @Test
    void abortEndsACallThatWaitsForAStalledServer() throws Exception {
        try (FaultyProxy proxy = new FaultyProxy(database);
                Connection connection = proxy.connect("socketTimeout=0")) {
            proxy.afterReplyBytes(0, Fault.STALL);
            Future<List<String>> call = waiting(() -> lines(connection, "SELECT id FROM log"));
            connection.abort(Runnable::run);
            fails("08003", () -> outcome(call));
            assertThat(connection.isClosed()).isTrue();
        }
    }

    @Test
    void noSocketOrThreadOutlivesItsConnection() throws Exception {
        try (FaultyProxy proxy = new FaultyProxy(database)) {
            fails(
                    "28000",
                    () -> DriverManager.getConnection(
                            "jdbc:rethinkdb://" + proxy.address() + "?user=" + TestServer.uniqueName("absent")));
            try (Connection connection = proxy.connect("queryTimeout=1000")) {
                assertThat(connection
                                .createStatement()
                                .executeQuery("SELECT * FROM wide")
                                .next())
                        .isTrue();
                connection.createStatement().executeQuery("SELECT * FROM CHANGES(wide)");
                assertThat(proxy.openConnections()).isPositive();
            }
            eventually(() -> proxy.openConnections() == 0);
            eventually(() -> Thread.getAllStackTraces().keySet().stream()
                    .noneMatch(thread -> thread.getName().equals("rethinksql-timeouts")));
        }
    }

    @Test
    void hikariEvictsOnlyDeadConnections() throws Exception {
        try (FaultyProxy proxy = new FaultyProxy(database);
                HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl(proxy.url());
            pool.setMaximumPoolSize(1);
            ReqlClient first;
            try (Connection connection = pool.getConnection()) {
                first = connection.unwrap(ReqlClient.class);
                fails("42601", () -> lines(connection, "SELEC 1"));
                fails("23505", () -> update(connection, "INSERT INTO log (id) VALUES (-1)"));
                fails("42000", () -> connection.prepareCall("{call p()}"));
                Statement live = connection.createStatement();
                live.setQueryTimeout(1);
                fails(
                        "HYT00",
                        () -> live.executeQuery("SELECT * FROM CHANGES(log)").next());
            }
            try (Connection connection = pool.getConnection()) {
                assertThat(connection.unwrap(ReqlClient.class)).isSameAs(first);
                proxy.afterReplyBytes(0, Fault.RESET);
                fails("08006", () -> lines(connection, "SELECT id FROM log"));
                proxy.heal();
            }
            try (Connection connection = pool.getConnection()) {
                assertThat(connection.unwrap(ReqlClient.class)).isNotSameAs(first);
                assertThat(lines(connection, "SELECT id FROM log WHERE id < 0")).containsExactly("-1");
            }
        }
    }
}
