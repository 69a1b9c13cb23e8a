package org.rethinksql.conformance.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.writes.Clients;

/** Tries to bring about each anomaly at each isolation level, and compares what happens with the manual's table. */
class AnomaliesTest {
    private static final List<Integer> LEVELS = List.of(
            Connection.TRANSACTION_READ_COMMITTED,
            Connection.TRANSACTION_REPEATABLE_READ,
            Connection.TRANSACTION_SERIALIZABLE);

    /** {@code shows} is given what the script's queries returned, and then the final values. */
    private record Anomaly(String name, String script, Predicate<List<String>> shows) {}

    private static final List<Anomaly> ANOMALIES = List.of(
            new Anomaly("Dirty write", """
                    a: UPDATE t SET n = 11 WHERE id = 1
                    b: UPDATE t SET n = 12 WHERE id = 1
                    b: UPDATE t SET n = 22 WHERE id = 2
                    b: COMMIT
                    a: UPDATE t SET n = 21 WHERE id = 2
                    a: COMMIT
                    """, seen -> !seen.contains("[11, 21]") && !seen.contains("[12, 22]")),
            new Anomaly("Aborted read", """
                    a: UPDATE t SET n = 99 WHERE id = 1
                    b: SELECT n FROM t WHERE id = 1
                    a: ROLLBACK
                    b: COMMIT
                    """, seen -> seen.contains("[99]")),
            new Anomaly("Intermediate read", """
                    a: UPDATE t SET n = 99 WHERE id = 1
                    b: SELECT n FROM t WHERE id = 1
                    a: UPDATE t SET n = 11 WHERE id = 1
                    a: COMMIT
                    b: COMMIT
                    """, seen -> seen.contains("[99]")),
            new Anomaly("Lost update", """
                    a: SELECT n FROM t WHERE id = 1
                    b: SELECT n FROM t WHERE id = 1
                    a: UPDATE t SET n = 11 WHERE id = 1
                    b: UPDATE t SET n = 15 WHERE id = 1
                    a: COMMIT
                    b: COMMIT
                    """, List.of("[10]", "[10]", "[15, 20]")::equals),
            new Anomaly("Read skew", """
                    a: SELECT n FROM t WHERE id = 1
                    b: UPDATE t SET n = 12 WHERE id = 1
                    b: UPDATE t SET n = 18 WHERE id = 2
                    b: COMMIT
                    a: SELECT n FROM t WHERE id = 2
                    a: COMMIT
                    """, seen -> seen.containsAll(List.of("[10]", "[18]"))),
            new Anomaly("Write skew", """
                    a: SELECT sum(n) FROM t
                    b: SELECT sum(n) FROM t
                    a: UPDATE t SET n = n - 30 WHERE id = 1
                    b: UPDATE t SET n = n - 30 WHERE id = 2
                    a: COMMIT
                    b: COMMIT
                    """, List.of("[30]", "[30]", "[-20, -10]")::equals),
            new Anomaly("Phantom", """
                    a: SELECT id FROM t WHERE n > 15
                    b: INSERT INTO t VALUES (3, 30)
                    b: COMMIT
                    a: SELECT id FROM t WHERE n > 15
                    a: COMMIT
                    """, seen -> !seen.get(0).equals(seen.get(1))));

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("anomalies").with("CREATE TABLE t (id INT PRIMARY KEY, n INT)");

    @Test
    void theManualShowsWhatPostgresDoes() throws Exception {
        try (Clients clients = Clients.of(DB.postgres())) {
            assertThat(table(clients)).containsExactlyElementsOf(inTheManual(1));
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void theManualShowsWhatTheDriverDoes(TestServer server) throws Exception {
        try (Clients clients = Clients.of(DB.on(server))) {
            assertThat(table(clients)).containsExactlyElementsOf(inTheManual(0));
        }
    }

    /** Each cell has our outcome and then PostgreSQL's. */
    private static List<String> inTheManual(int side) {
        return Page.named("transactions.md")
                .text()
                .lines()
                .dropWhile(line -> !line.startsWith("| Anomaly |"))
                .takeWhile(line -> line.startsWith("|"))
                .skip(2)
                .map(line -> line.replace("*", "").replaceAll("\\| ([^|]+) / ([^|]+) ", "| $" + (side + 1) + " "))
                .toList();
    }

    private static List<String> table(Clients clients) throws Exception {
        List<String> rows = new ArrayList<>();
        for (Anomaly anomaly : ANOMALIES) {
            StringBuilder row = new StringBuilder("| " + anomaly.name() + " |");
            for (int level : LEVELS) {
                row.append(' ').append(outcome(clients, anomaly, level)).append(" |");
            }
            rows.add(row.toString());
        }
        return rows;
    }

    private static String outcome(Clients clients, Anomaly anomaly, int level) throws Exception {
        clients.run("a: DELETE FROM t\na: INSERT INTO t VALUES (1, 10), (2, 20)");
        for (String name : List.of("a", "b")) {
            Connection connection = clients.statement(name).getConnection();
            assertThat(connection.getMetaData().supportsTransactionIsolationLevel(level))
                    .isTrue();
            connection.setTransactionIsolation(level);
            clients.run(name + ": BEGIN");
        }
        List<Future<String>> steps = new ArrayList<>();
        boolean waited = false;
        for (String line : anomaly.script().lines().toList()) {
            Future<String> step = clients.start(line.substring(0, 1), line.substring(2));
            clients.settle();
            waited |= !step.isDone();
            steps.add(step);
        }
        List<String> seen = new ArrayList<>();
        for (Future<String> step : steps) {
            seen.add(Clients.finish(step));
        }
        // An error stays in the list, since an anomaly needs both transactions to get through.
        seen.removeIf(outcome -> outcome.matches("\\d+"));
        seen.add(Clients.finish(clients.start("a", "SELECT n FROM t ORDER BY id")));
        List<String> errors =
                seen.stream().filter(outcome -> outcome.startsWith("error")).toList();
        if (anomaly.shows().test(seen)) {
            return "yes";
        } else if (!errors.isEmpty()) {
            assertThat(errors.get(0)).isEqualTo("error 40001");
            return "fails";
        }
        return waited ? "waits" : "no";
    }
}
