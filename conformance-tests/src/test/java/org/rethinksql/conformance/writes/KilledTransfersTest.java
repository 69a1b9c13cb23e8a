package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import com.rethinkdb.gen.proto.TermType;
import java.io.BufferedReader;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Term;

/** Eight processes move money while they are killed at random, mostly a moment after they begin a commit. */
@Tag("long")
class KilledTransfersTest {
    private static final int CLIENTS = 8;
    private static final int KILLS = Integer.getInteger("kills", 100);
    private static final int OPENING_BALANCE = 1000;

    private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
    private final AtomicInteger started = new AtomicInteger();
    private final AtomicInteger unacknowledged = new AtomicInteger();
    private final Map<String, AtomicInteger> leftBehind = new ConcurrentHashMap<>();

    @Test
    void noMoneyIsLostAndEveryAcknowledgedCommitIsPresent() throws Exception {
        assumeTrue(TestServer.available().contains(TestServer.REAL), "needs a real server");
        try (TestDatabase database = new TestDatabase(TestServer.REAL, "transfers")) {
            database.execute(
                    "CREATE TABLE account (id INT PRIMARY KEY, balance BIGINT NOT NULL)",
                    "CREATE TABLE transfer (id VARCHAR(20) PRIMARY KEY, payer INT, payee INT, amount INT)");
            for (int id = 0; id < TransferClient.ACCOUNTS; id++) {
                update(database.connection(), "INSERT INTO account VALUES (?, ?)", id, OPENING_BALANCE);
            }
            Races.race(database, CLIENTS, (client, connection) -> {
                for (int life = started.incrementAndGet(); life <= KILLS; life = started.incrementAndGet()) {
                    runAndKill(database, life);
                }
            });
            try (Connection later = database.connect()) {
                update(later, "DELETE FROM transfer WHERE id = ''");
                checkBooks(database, later);
            }
            System.out.printf(
                    "%d kills, %d acknowledged commits, %d kills before an acknowledgement; left half done: %s%n",
                    KILLS, acknowledged.size(), unacknowledged.get(), new TreeMap<>(leftBehind));
            assertThat(leftBehind.values().stream().mapToInt(AtomicInteger::get).sum())
                    .as("kills that left a commit half done")
                    .isGreaterThan(KILLS / 10);
        }
    }

    private void runAndKill(TestDatabase database, int life) throws Exception {
        Random random = new Random(-life);
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx64m",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        TransferClient.class.getName(),
                        database.url(),
                        String.valueOf(life))
                .redirectErrorStream(true)
                .start();
        int commitsToLive = 5 + random.nextInt(25);
        String committing = null;
        List<String> otherOutput = new ArrayList<>();
        long began = 0;
        long quickestCommit = Long.MAX_VALUE;
        try (BufferedReader output = process.inputReader()) {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                if (line.startsWith("! ")) {
                    acknowledged.add(line.substring(2));
                    committing = null;
                    quickestCommit = Math.min(quickestCommit, System.nanoTime() - began);
                    commitsToLive--;
                } else if (line.startsWith("? ")) {
                    committing = line.substring(2);
                    began = System.nanoTime();
                    if (commitsToLive <= 0 && process.isAlive()) {
                        LockSupport.parkNanos(random.nextLong(2 * quickestCommit + 1));
                        // Unlike Process.destroyForcibly, this leaves the rest of the output to be read.
                        process.toHandle().destroyForcibly();
                        process.waitFor();
                        noteWhatIsLeft(database, life);
                    }
                } else {
                    otherOutput.add(line);
                }
            }
        } finally {
            process.destroyForcibly();
        }
        assertThat(commitsToLive)
                .as("the client ended by itself: " + otherOutput)
                .isNotPositive();
        assertThat(otherOutput).noneMatch(line -> line.contains("Exception"));
        unacknowledged.addAndGet(committing == null ? 0 : 1);
    }

    /** A lower bound, since a surviving client may have recovered the commit already. */
    private void noteWhatIsLeft(TestDatabase database, int life) {
        Term records =
                database.table("_rethinksql").call(TermType.BETWEEN, List.of("commit", ""), List.of("commit", "~"));
        for (Object record : (List<?>) TestServer.REAL.run(records)) {
            Map<?, ?> intent = (Map<?, ?>) record;
            if (intent.get("rows").toString().contains("[" + life + "-")) {
                leftBehind
                        .computeIfAbsent((String) intent.get("state"), state -> new AtomicInteger())
                        .incrementAndGet();
                return;
            }
        }
    }

    private void checkBooks(TestDatabase database, Connection connection) throws SQLException {
        assertThat(lines(connection, "SELECT SUM(balance) FROM account"))
                .containsExactly(String.valueOf(TransferClient.ACCOUNTS * OPENING_BALANCE));
        assertThat(new HashSet<>(lines(connection, "SELECT id FROM transfer")).containsAll(acknowledged))
                .isTrue();
        long[] balances = new long[TransferClient.ACCOUNTS];
        Arrays.fill(balances, OPENING_BALANCE);
        try (Statement statement = connection.createStatement();
                ResultSet transfers = statement.executeQuery("SELECT payer, payee, amount FROM transfer")) {
            while (transfers.next()) {
                balances[transfers.getInt(1)] -= transfers.getInt(3);
                balances[transfers.getInt(2)] += transfers.getInt(3);
            }
        }
        assertThat(lines(connection, "SELECT balance FROM account ORDER BY id"))
                .isEqualTo(Arrays.stream(balances).mapToObj(String::valueOf).toList());
        for (String table : List.of("account", "transfer")) {
            assertThat(TestServer.REAL.run(database.table(table).call(TermType.HAS_FIELDS, "_rethinksql_commit")))
                    .isEqualTo(List.of());
        }
    }
}
