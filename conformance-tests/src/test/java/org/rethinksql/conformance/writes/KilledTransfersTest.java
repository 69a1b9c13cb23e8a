package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import com.rethinkdb.gen.proto.TermType;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.driver.Cluster;
import org.rethinksql.conformance.driver.Node;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.wire.ReqlClient;

/** Eight processes move money while they are paused and killed, and a ReQL application writes to the same rows. */
@Tag("long")
@Timeout(value = 1800, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class KilledTransfersTest {
    private static final int KILLS = Integer.getInteger("kills", 100);
    private static final int OPENING_BALANCE = 1000;

    @Test
    void theBooksBalanceOnOneServer() throws Exception {
        assumeTrue(TestServer.available().contains(TestServer.REAL), "needs a real server");
        try (TestDatabase database = new TestDatabase(TestServer.REAL, "transfers")) {
            Connection connection = database.connection();
            createTables(connection);
            try (AccountFollower follower = new AccountFollower(database.url(), database.name());
                    TransferProcesses clients = new TransferProcesses(life -> database.url(), database.name(), KILLS)) {
                clients.finish();
                long moves = 2 * checkBooks(database.url(), clients);
                assertThat(follower.finish()).isEqualTo(new AccountFollower.Totals(moves, moves, 0));
                assertThat(number(connection, "SELECT SUM(notices) FROM account"))
                        .isEqualTo(moves);
                assertThat(clients.failures().keySet()).isSubsetOf("40001", "40P01");
            }
        }
    }

    @Test
    void theBooksBalanceOnThreeNodesThatDieInTurn(@TempDir Path folder) throws Exception {
        try (Cluster cluster = new Cluster(folder)) {
            try (Connection connection = DriverManager.getConnection(cluster.url(0))) {
                execute(connection, "CREATE DATABASE " + Cluster.DATABASE);
                createTables(connection);
            }
            cluster.replicate("account", "transfer");
            try (AccountFollower follower = new AccountFollower(cluster.url(0), Cluster.DATABASE);
                    TransferProcesses clients = new TransferProcesses(cluster::url, Cluster.DATABASE, KILLS)) {
                for (Node node : cluster.nodes()) {
                    clients.awaitCommits(KILLS / 2);
                    node.kill();
                    // Each client may have had one commit on its way.
                    clients.awaitCommits(TransferProcesses.CLIENTS + KILLS);
                    node.start();
                    cluster.awaitReplicas();
                }
                clients.finish();
                checkBooks(cluster.url(0), clients);
                AccountFollower.Totals totals = follower.finish();
                try (Connection connection = DriverManager.getConnection(cluster.url(0))) {
                    assertThat(number(connection, "SELECT SUM(notices) FROM account"))
                            .isPositive()
                            .isBetween(totals.notices(), totals.moves());
                }
                assertThat(clients.failures().keySet())
                        .isSubsetOf("40001", "40P01", "08001", "08003", "08006", "08007", "57P03");
            }
        }
    }

    private static void createTables(Connection connection) throws SQLException {
        execute(
                connection,
                "CREATE TABLE account (id INT PRIMARY KEY, balance BIGINT NOT NULL, moves INT, notices INT)",
                "CREATE TABLE transfer (id VARCHAR(20) PRIMARY KEY, payer INT, payee INT, amount INT)");
        for (int id = 0; id < TransferClient.ACCOUNTS; id++) {
            update(connection, "INSERT INTO account VALUES (?, ?, 0, 0)", id, OPENING_BALANCE);
        }
    }

    /** Returns the number of transfers. */
    private static long checkBooks(String url, TransferProcesses clients) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url)) {
            // Any write finishes the commits of dead clients.
            update(connection, "DELETE FROM transfer WHERE id = ''");
            Set<String> stored = new HashSet<>(lines(connection, "SELECT id FROM transfer"));
            assertThat(clients.acknowledged().stream().filter(id -> !stored.contains(id)))
                    .as("acknowledged transfers that are gone")
                    .isEmpty();
            assertThat(clients.refused().stream().filter(stored::contains))
                    .as("transfers that are stored although they failed")
                    .isEmpty();
            assertThat(number(connection, "SELECT SUM(balance) FROM account"))
                    .isEqualTo(TransferClient.ACCOUNTS * OPENING_BALANCE);
            assertThat(number(connection, "SELECT SUM(moves) FROM account")).isEqualTo(2L * stored.size());
            assertThat(lines(connection, "SELECT balance FROM account ORDER BY id"))
                    .isEqualTo(Arrays.stream(balancesByTransfers(connection))
                            .mapToObj(String::valueOf)
                            .toList());
            assertThat(connection
                            .unwrap(ReqlClient.class)
                            .run(Reql.table(connection.getSchema(), "transfer")
                                    .call(TermType.HAS_FIELDS, "_rethinksql_commit")))
                    .isEqualTo(List.of());
            assertThat(clients.halfDone())
                    .as("kills that left a commit half done")
                    .isGreaterThan(KILLS / 10);
            return stored.size();
        }
    }

    private static long[] balancesByTransfers(Connection connection) throws SQLException {
        long[] balances = new long[TransferClient.ACCOUNTS];
        Arrays.fill(balances, OPENING_BALANCE);
        try (Statement statement = connection.createStatement();
                ResultSet transfers = statement.executeQuery("SELECT payer, payee, amount FROM transfer")) {
            while (transfers.next()) {
                balances[transfers.getInt(1)] -= transfers.getInt(3);
                balances[transfers.getInt(2)] += transfers.getInt(3);
            }
        }
        return balances;
    }

    private static long number(Connection connection, String sql) throws SQLException {
        return Long.parseLong(lines(connection, sql).get(0));
    }
}
