package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.update;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.CapturedLog;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Term;

/** Stores the records and marks of a commit that release 1 left half done. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class FirstFormatRecoveryTest {
    private static final String BEFORE = "[1=10, 2=20, 3=30]";

    @RegisterExtension
    static final TestDatabases HOME = new TestDatabases("first_format")
            .withRethink(database -> database.execute("CREATE TABLE account (id INT PRIMARY KEY, n INT)"));

    private final TestServer server;
    private final TestDatabase home;

    FirstFormatRecoveryTest(TestServer server) {
        this.server = server;
        home = HOME.on(server);
    }

    @Test
    void storedRecordsOfTheFirstFormatAreRecovered() {
        for (String state : List.of("open", "aborted", "committed")) {
            storeHalfDoneCommit(1, state);
            recover();
            assertThat(state()).isEqualTo(state.equals("committed") ? "[1=5, 2=25, 4=30]" : BEFORE);
            assertThat(server.run(intent())).isNull();
        }
    }

    @Test
    void aSlowRecoveryDoesNotRepeatWhatAnotherHasFinished() {
        boolean stopped = true;
        for (int write = 0; stopped; write++) {
            storeHalfDoneCommit(1, "committed");
            try (SteppedClient slow = new SteppedClient(home)) {
                slow.beforeWrite(write, () -> {
                    recover();
                    server.run(home.table("account").call(TermType.GET, 1).call(TermType.UPDATE, Map.of("n", 10)));
                });
                assertThat(slow.run("UPDATE account SET n = 0 WHERE id = 0")).isEmpty();
                assertThat(state()).isEqualTo("[1=" + (slow.wasStopped() ? 10 : 5) + ", 2=25, 4=30]");
                stopped = slow.wasStopped();
                assertThat(stopped || write > 1).isTrue();
            }
        }
    }

    @Test
    void aHookCannotKeepTheMarksOfAnAbortedCommit() {
        storeHalfDoneCommit(1, "aborted");
        RefusingHook.during(server, home.table("account"), this::recover);
        assertThat(state()).isEqualTo(BEFORE);
    }

    @Test
    void aCommitThatAHookRefusesIsFinishedWithAWarning() {
        storeHalfDoneCommit(1, "committed");
        try (CapturedLog log = new CapturedLog(Level.WARNING)) {
            RefusingHook.during(server, home.table("account"), this::recover);
            assertThat(log.entries()).singleElement().asString().contains("half of a commit", "closed");
        }
        assertThat(state()).isEqualTo("[1=5, 2=25, 4=30]");
    }

    @Test
    void aMarkWithNoRecordMeansNothing() throws SQLException {
        storeHalfDoneCommit(1, "committed");
        server.run(intent().call(TermType.DELETE));
        recover();
        home.execute("UPDATE account SET n = n + 1");
        home.query("SELECT id, n FROM account").returnsUnordered("1|11", "2|21", "3|31", "4|31");
    }

    @Test
    void aNewerRecordIsRefused() throws SQLException {
        storeHalfDoneCommit(2, "committed");
        try (Connection connection = home.connect()) {
            fails("55000", () -> update(connection, "DELETE FROM account WHERE id = 0"), "format 2", "Upgrade");
        }
    }

    private void storeHalfDoneCommit(int format, String state) {
        server.run(home.table("account").call(TermType.DELETE));
        server.run(intent().call(TermType.DELETE));
        home.insertDocuments("_rethinksql", """
                [{"id": ["commit", "c1"], "format": %d, "state": "%s", "expires": 1700000000.5, "databases": ["DB"],
                  "rows": [{"database": "DB", "table": "account", "keys": [1, 2, 3, 4]},
                           {"database": "DB", "table": "dropped", "keys": [1]}],
                  "claims": [{"database": "DB", "table": "account", "columns": ["id"], "exclusive": true,
                              "values": [1074266143]}]}]""".formatted(format, state).replace("DB", home.name()));
        home.insertDocuments("account", """
                [{"id": 1, "n": 10, "_rethinksql_commit":
                    {"format": 1, "database": "DB", "commit": "c1", "op": "update", "set": {"n": 5}, "unset": []}},
                 {"id": 2, "n": 20, "_rethinksql_commit":
                    {"format": 1, "database": "DB", "commit": "c1", "op": "update", "set": {"n": 25}, "unset": []}},
                 {"id": 3, "n": 30, "_rethinksql_commit": {"format": 1, "database": "DB", "commit": "c1", "op": "delete"}},
                 {"id": 4, "n": 30, "_rethinksql_commit": {"format": 1, "database": "DB", "commit": "c1", "op": "insert"}}]
                """.replace("DB", home.name()));
    }

    private void recover() {
        try (SteppedClient later = new SteppedClient(home)) {
            assertThat(later.run("DELETE FROM account WHERE id = 0")).isEmpty();
        }
    }

    private Term intent() {
        return home.table("_rethinksql").call(TermType.GET, List.of("commit", "c1"));
    }

    private String state() {
        return RecoveryTest.rows(home, "account");
    }
}
