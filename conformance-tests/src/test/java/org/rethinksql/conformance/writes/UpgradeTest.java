package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import com.rethinkdb.gen.proto.TermType;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;

/**
 * Recovers what release 1 (commit 9c49f1c, and 018a054 for the last line) left on RethinkDB 2.4.4 when it was killed in the middle of a commit. Each line of
 * {@code killed-release-1.jsonl} has all documents of the database after one kill, as the server gave them. The commit updates two
 * accounts, deletes a third, and inserts a transfer.
 */
class UpgradeTest {
    private static final List<String> TABLES = List.of("_rethinksql", "account", "transfer");

    static List<TestServer> servers() {
        return List.copyOf(TestServer.available());
    }

    @ParameterizedTest
    @MethodSource("servers")
    void theFirstWriteFinishesOrUndoesTheWholeCommit(TestServer server) throws Exception {
        try (TestDatabase database = new TestDatabase(server, "upgrade")) {
            TABLES.forEach(table -> database.createDocuments(table, "[]"));
            for (String kill : kills()) {
                restore(database, kill);
                try (Connection connection = database.connect()) {
                    assertThat(update(connection, "UPDATE account SET balance = balance + 1 WHERE id = 2"))
                            .isEqualTo(1);
                    checkRows(connection, kill);
                }
                assertThat(server.run(database.table("_rethinksql").call(TermType.HAS_FIELDS, "state")))
                        .as(kill)
                        .isEqualTo(List.of());
                for (String table : TABLES) {
                    assertThat(server.run(database.table(table).call(TermType.HAS_FIELDS, "_rethinksql_commit")))
                            .as(kill)
                            .isEqualTo(List.of());
                }
            }
        }
    }

    private static List<String> kills() throws IOException {
        try (InputStream file = UpgradeTest.class.getResourceAsStream("/upgrade/killed-release-1.jsonl")) {
            List<String> kills = new String(file.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList();
            assertThat(kills).anyMatch(UpgradeTest::wasDecided).anyMatch(kill -> !wasDecided(kill));
            return kills;
        }
    }

    private static boolean wasDecided(String kill) {
        return kill.contains("\"state\":\"committed\"");
    }

    /** The database gets its present name, and the lease has ended whatever the clock says. */
    private static void restore(TestDatabase database, String kill) {
        Term tables = Reql.op(
                TermType.JSON,
                kill.replace("released_shop", database.name()).replaceAll("\"expires\":[0-9.]+", "\"expires\":1"));
        TABLES.forEach(table -> database.replaceDocuments(table, tables.field(table)));
    }

    private static void checkRows(Connection connection, String kill) throws SQLException {
        assertThat(lines(connection, "SELECT * FROM account ORDER BY id"))
                .as(kill)
                .isEqualTo(
                        wasDecided(kill)
                                ? List.of("1|70.25|NULL", "2|51.25|payee")
                                : List.of("1|100.5|payer", "2|21|NULL", "3|0|closed"));
        assertThat(lines(connection, "SELECT * FROM transfer"))
                .as(kill)
                .isEqualTo(wasDecided(kill) ? List.of("1|9007199254740993|2024-02-29") : List.of());
    }
}
