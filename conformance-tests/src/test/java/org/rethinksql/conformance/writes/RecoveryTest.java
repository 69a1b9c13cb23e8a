package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.update;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.Leases;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.log.ReqlText;

/** Stops a commit before each of its steps in turn. Leases are ended by hand, so that nothing waits. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class RecoveryTest {
    private static final String MARK = "_rethinksql_commit";
    private static final String BEFORE = "[1=10, 2=20, 3=30] []";
    private static final String AFTER = "[1=5, 2=25, 4=30] [1=5]";

    @RegisterExtension
    static final TestDatabases HOME = new TestDatabases("recovery")
            .withRethink(database -> database.execute(
                    "CREATE TABLE account (id INT PRIMARY KEY, n INT, name VARCHAR(9) UNIQUE)",
                    "CREATE TABLE card (id INT PRIMARY KEY, account INT REFERENCES account)"));

    @RegisterExtension
    static final TestDatabases OTHER = new TestDatabases("recovery_other")
            .withRethink(database -> database.execute("CREATE TABLE ledger (id INT PRIMARY KEY, n INT)"));

    @Parameter
    TestServer server;

    private TestDatabase home;
    private TestDatabase other;

    @BeforeEach
    void reset() {
        home = HOME.on(server);
        other = OTHER.on(server);
        for (Term rows : List.of(
                home.table("account"),
                home.table("card"),
                other.table("ledger"),
                records(),
                Leases.lockTable(home),
                Leases.lockTable(other))) {
            server.run(rows.call(TermType.DELETE).with("durability", "soft"));
        }
        home.insertDocuments("account", "[{\"id\": 1, \"n\": 10}, {\"id\": 2, \"n\": 20}, {\"id\": 3, \"n\": 30}]");
    }

    private SteppedClient transfer() {
        SteppedClient client = new SteppedClient(home);
        assertThat(client.run(
                        "BEGIN",
                        "UPDATE account SET n = n - 5 WHERE id = 1",
                        "UPDATE account SET n = n + 5 WHERE id = 2",
                        "UPDATE account SET id = 4 WHERE id = 3",
                        "INSERT INTO " + other.name() + ".ledger VALUES (1, 5)"))
                .isEmpty();
        return client;
    }

    /** Calls the test for step 0, 1, and so on, until it says that there was no such step. */
    private void atEachStep(IntPredicate test) {
        int step = 0;
        for (; test.test(step); step++) {
            reset();
        }
        assertThat(step).isGreaterThan(1);
    }

    @Test
    void aDeadClientsCommitIsCompletedOrUndoneFromEitherDatabase() {
        Set<String> outcomes = new LinkedHashSet<>();
        atEachStep(step -> {
            try (SteppedClient client = transfer()) {
                client.beforeStep(step, client::die);
                String state = client.run("COMMIT");
                recoverFrom(step % 2 == 0 ? home : other);
                assertThat(state())
                        .isIn(
                                state.isEmpty()
                                        ? List.of(AFTER)
                                        : state.equals("08007") ? List.of(BEFORE, AFTER) : List.of(BEFORE));
                outcomes.add(state());
                assertNoRecordsStay();
                return client.wasStopped();
            }
        });
        assertThat(outcomes).containsExactly(BEFORE, AFTER);
    }

    @Test
    void aSlowClientThatIsTakenForDeadLearnsTheOutcome() {
        Set<String> outcomes = new LinkedHashSet<>();
        atEachStep(step -> {
            try (SteppedClient client = transfer()) {
                List<String> left = new ArrayList<>();
                client.beforeStep(step, () -> {
                    recoverFrom(step % 2 == 0 ? home : other);
                    left.add(state());
                    // The old value is back, so only the lost lock stops a late write.
                    server.run(account(1).call(TermType.UPDATE, Map.of("n", 10)));
                });
                String reported = client.run("COMMIT");
                if (client.wasStopped()) {
                    outcomes.add(reported + left.get(0));
                    assertThat(state()).isEqualTo(left.get(0).replace("[1=5, ", "[1=10, "));
                }
                assertNoRecordsStay();
                return client.wasStopped();
            }
        });
        assertThat(outcomes).containsExactly("40001" + BEFORE, AFTER);
    }

    @Test
    void aClientThatLosesAReplyFinishesItsOwnCommit() {
        atEachStep(write -> {
            try (SteppedClient client = transfer()) {
                client.loseReplyTo(write);
                assertThat(client.run("COMMIT") + state()).isEqualTo(AFTER);
                assertNoRecordsStay();
                return client.wasStopped();
            }
        });
    }

    @Test
    void aCommitThatAHookRefusesIsUndoneWheneverItsClientDies() {
        RefusingHook.during(
                server,
                other.table("ledger"),
                () -> atEachStep(write -> {
                    try (SteppedClient client = transfer()) {
                        client.beforeWrite(write, client::die);
                        assertThat(client.run("COMMIT")).isNotEmpty();
                        recoverFrom(home);
                        assertThat(state()).isEqualTo(BEFORE);
                        assertNoRecordsStay();
                        return client.wasStopped();
                    }
                }));
    }

    @Test
    void aSlowClientLearnsThatOthersCouldNotUndoAllOfItsCommit() {
        RefusingHook.during(server, other.table("ledger"), () -> {
            try (SteppedClient client = transfer()) {
                client.beforeWrite(3, () -> {
                    assertThat(state()).isEqualTo("[1=5, 2=25, 4=30] []");
                    server.run(account(1).call(TermType.UPDATE, Map.of("n", 6)));
                    recoverFrom(home);
                });
                assertThat(client.run("COMMIT") + state()).isEqualTo("08007" + BEFORE.replace("1=10", "1=6"));
            }
        });
    }

    @Test
    void aCommitIsUndoneOnAServerThatLacksTheOptionForHooks() {
        try (SteppedClient client = transfer()) {
            client.connectThrough(step -> {
                String query = ReqlText.withValues(step.query());
                if (query.matches("(?s).*ignore_?[wW]rite.*")) {
                    throw new SqlError(SqlState.DATA_EXCEPTION, "Unrecognized optional argument `ignore_write_hook`.");
                } else if (step.writes() && query.contains("table('ledger')")) {
                    other.insertDocuments("ledger", "[{\"id\": 1, \"n\": 7}]");
                }
                return step.send().get();
            });
            assertThat(client.run("COMMIT") + state()).isEqualTo("40001" + BEFORE.replace("[]", "[1=7]"));
        }
    }

    @Test
    void aRecordWithNoLocksIsFinishedAsAfterARestore() {
        try (SteppedClient client = transfer()) {
            client.beforeWrite(2, client::die);
            assertThat(client.run("COMMIT")).isEqualTo("08007");
        }
        assertThat(state()).isNotIn(BEFORE, AFTER);
        List.of(home, other)
                .forEach(database -> server.run(Leases.lockTable(database).call(TermType.DELETE)));
        recoverFrom(home);
        assertThat(state()).isEqualTo(AFTER);
    }

    @Test
    void aSerializableReadFirstFinishesARestoredRecord() throws SQLException {
        try (SteppedClient client = transfer()) {
            client.beforeWrite(2, client::die);
            assertThat(client.run("COMMIT")).isEqualTo("08007");
        }
        List.of(home, other)
                .forEach(database -> server.run(Leases.lockTable(database).call(TermType.DELETE)));
        try (Connection reader = home.connect()) {
            reader.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
            assertThat(Sql.lines(reader, "SELECT id, n FROM account ORDER BY id"))
                    .containsExactly("1|5", "2|25", "4|30");
        }
    }

    @Test
    void anUpdateInTheMiddleOfACommitIsNotLost() {
        Set<String> outcomes = new HashSet<>();
        atEachStep(step -> {
            try (SteppedClient client = transfer();
                    SteppedClient rival = new SteppedClient(home)) {
                rival.run("UPDATE account SET n = 0 WHERE id = 0");
                client.beforeStep(step, () -> {
                    endLeases();
                    assertThat(rival.run("UPDATE account SET n = n + 100 WHERE id = 1"))
                            .isEmpty();
                });
                String outcome = client.run("COMMIT") + state();
                if (client.wasStopped()) {
                    outcomes.add(outcome);
                }
                return client.wasStopped();
            }
        });
        assertThat(outcomes)
                .containsExactlyInAnyOrder(
                        "40001" + BEFORE.replace("1=10", "1=110"), AFTER.replace("[1=5, ", "[1=105, "));
    }

    @Test
    void aUniqueValueGoesToOneClientHoweverSlowTheOtherIs() {
        atEachStep(step -> {
            try (SteppedClient client = new SteppedClient(home);
                    SteppedClient rival = new SteppedClient(home)) {
                List<String> states = new ArrayList<>();
                client.beforeStep(step, () -> {
                    endLeases();
                    states.add(rival.run("INSERT INTO account VALUES (9, 0, 'x')"));
                });
                states.add(client.run("UPDATE account SET name = 'x' WHERE id = 1"));
                assertThat(states).containsOnlyOnce("").isSubsetOf("", "23505");
                home.query("SELECT COUNT(name) FROM account").returns("1");
                return client.wasStopped();
            }
        });
    }

    @Test
    void aChildWhoseParentGoesJustBeforeItIsWrittenIsRefused() {
        try (SteppedClient client = new SteppedClient(home);
                SteppedClient rival = new SteppedClient(home)) {
            client.beforeWrite(0, () -> {
                endLeases();
                assertThat(rival.run("DELETE FROM account WHERE id = 1")).isEmpty();
            });
            assertThat(client.run("INSERT INTO card VALUES (1, 1), (2, 2)")).isEqualTo("23503");
        }
        home.query("SELECT * FROM card").returns();
    }

    @Test
    void aCancelledStatementWritesNothing() {
        try (SteppedClient client = new SteppedClient(home)) {
            client.beforeStep(0, client::cancel);
            assertThat(client.run("UPDATE account SET id = id + 1")).isEqualTo("57014");
            assertThat(rows(home, "account")).isEqualTo("[1=10, 2=20, 3=30]");
        }
    }

    @Test
    void aCancelAfterTheDecisionComesTooLate() {
        try (SteppedClient client = new SteppedClient(home)) {
            client.beforeWrite(1, client::cancel);
            assertThat(client.run("UPDATE account SET id = id + 1")).isEmpty();
            assertThat(rows(home, "account")).isEqualTo("[2=10, 3=20, 4=30]");
        }
    }

    @Test
    void aStatementOfManyRowsIsWholeOrNeverSeenWhereverItStops() {
        String insert = "INSERT INTO ledger SELECT i, 1 FROM generate_series(1, 1001) AS g (i)";
        assertWholeOrNeverSeen(List.of("DELETE FROM ledger"), insert, "0|0", "1001|1001");
        List<String> threeRows = List.of("DELETE FROM ledger", "INSERT INTO ledger VALUES (1, 1), (2, 2), (3, 3)");
        assertWholeOrNeverSeen(threeRows, "UPDATE ledger SET n = n + 10 WHERE n > 1", "3|6", "3|26");
        assertWholeOrNeverSeen(threeRows, "DELETE FROM ledger WHERE n > 1", "3|6", "1|1");
    }

    private void assertWholeOrNeverSeen(List<String> setup, String sql, String before, String after) {
        for (boolean dies : List.of(true, false)) {
            Set<String> outcomes = new LinkedHashSet<>();
            atEachStep(step -> {
                try (SteppedClient client = new SteppedClient(other)) {
                    assertThat(client.run(setup.toArray(String[]::new))).isEmpty();
                    List<String> seen = new ArrayList<>();
                    client.beforeStep(step, () -> {
                        seen.add(ledgerTotals());
                        if (dies) {
                            client.die();
                        } else {
                            client.cancel();
                        }
                    });
                    String state = client.run(sql);
                    recoverFrom(other);
                    String outcome = ledgerTotals();
                    if (state.isEmpty() || !seen.contains(before)) {
                        assertThat(outcome).isEqualTo(after);
                    } else if (!state.equals("08007")) {
                        assertThat(outcome).isEqualTo(before);
                    }
                    outcomes.add(outcome);
                    return client.wasStopped();
                }
            });
            assertThat(outcomes).as(sql).containsExactly(before, after);
        }
    }

    private String ledgerTotals() {
        Term values = other.table("ledger").field("n");
        List<?> totals =
                (List<?>) server.run(Reql.array(List.of(values.call(TermType.COUNT), values.call(TermType.SUM))));
        return Answer.text(totals.get(0)) + "|" + Answer.text(totals.get(1));
    }

    @Test
    void aRecordedUpdateKeepsWhatAnApplicationWritesJustBeforeIt() {
        try (SteppedClient client = new SteppedClient(home)) {
            client.beforeWrite(1, () -> {
                server.run(account(1).call(TermType.UPDATE, Map.of("n", 11)));
                server.run(account(2).call(TermType.UPDATE, Map.of("n", 99)));
            });
            assertThat(client.run("UPDATE account SET n = n + 100 WHERE n < 50"))
                    .isEmpty();
            assertThat(client.steps())
                    .as("the record, the rows, and the record's removal")
                    .isEqualTo(3);
        }
        assertThat(rows(home, "account")).isEqualTo("[1=111, 2=99, 3=130]");
    }

    @Test
    void aStatementWhoseCommitIsAbortedRunsAgain() {
        try (SteppedClient client = new SteppedClient(home)) {
            client.beforeWrite(0, () -> recoverFrom(home));
            assertThat(client.run("UPDATE account SET id = id + 1")).isEmpty();
        }
        assertThat(rows(home, "account")).isEqualTo("[2=10, 3=20, 4=30]");
    }

    @Test
    void oneDocumentTakesOneWrite() {
        try (SteppedClient client = new SteppedClient(other)) {
            for (String statements : List.of(
                    "INSERT INTO ledger VALUES (1, 1)",
                    "UPDATE ledger SET n = n + 1 WHERE id = 1",
                    "BEGIN;UPDATE ledger SET n = n + 1;UPDATE ledger SET n = n + 1;COMMIT",
                    "DELETE FROM ledger WHERE id = 1")) {
                client.beforeWrite(-1, () -> {});
                assertThat(client.run(statements.split(";"))).isEmpty();
                assertThat(client.steps()).as(statements).isOne();
            }
        }
    }

    @Test
    void aNewerRedoRecordIsRefused() throws SQLException {
        home.insertDocuments("_rethinksql", "[{\"id\": [\"redo\", \"c1\"], \"format\": 3}]");
        try (Connection connection = home.connect()) {
            fails("55000", () -> update(connection, "DELETE FROM card"), "format 3", "Upgrade");
        }
    }

    private void recoverFrom(TestDatabase database) {
        endLeases();
        try (SteppedClient later = new SteppedClient(database)) {
            assertThat(later.run("DELETE FROM " + (database == home ? "card" : "ledger") + " WHERE id = 0"))
                    .isEmpty();
        }
    }

    private void endLeases() {
        Leases.end(home);
        Leases.end(other);
    }

    /** Only outcomes stay, once each database has had a writer. */
    private void assertNoRecordsStay() {
        for (TestDatabase database : List.of(home, other)) {
            Term entries = Leases.lockTable(database).field("entries").orElse(List.of());
            if (!server.run(entries).equals(List.of())) {
                recoverFrom(database);
            }
            assertThat(server.run(entries)).isEqualTo(List.of());
        }
        assertThat((List<?>) server.run(records().field("state")))
                .allMatch(state -> state.equals("applied") || state.equals("aborted"));
    }

    private Term account(int id) {
        return home.table("account").call(TermType.GET, id);
    }

    private Term records() {
        return home.table("_rethinksql").call(TermType.BETWEEN, List.of("redo", ""), List.of("redo", "~"));
    }

    private String state() {
        return rows(home, "account") + " " + rows(other, "ledger");
    }

    /** Read with ReQL, so that a mark that is left shows. */
    static String rows(TestDatabase database, String table) {
        return ((List<?>) database.server().run(database.table(table).call(TermType.ORDER_BY, "id")))
                .stream()
                        .map(row -> (Map<?, ?>) row)
                        .map(row -> Answer.text(row.get("id")) + "=" + Answer.text(row.get("n"))
                                + (row.containsKey(MARK) ? " marked" : ""))
                        .toList()
                        .toString();
    }
}
