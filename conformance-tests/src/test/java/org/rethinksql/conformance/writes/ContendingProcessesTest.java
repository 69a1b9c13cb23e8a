package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.rethinksql.conformance.ChildJvm;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.writes.ContendingClient.Work;

/** Eight processes with no retry loop want the same rows. None gets an error, and the totals are exact. */
@Tag("long")
@Timeout(value = 900, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ContendingProcessesTest {
    private static final int CLIENTS = 8;
    private static final int ROUNDS = Integer.getInteger("rounds", 100);
    private static final int TOTAL = CLIENTS * ROUNDS;

    private final List<Process> processes = new ArrayList<>();
    private TestDatabase database;

    @BeforeEach
    void createTables() throws SQLException {
        assumeTrue(TestServer.available().contains(TestServer.REAL), "needs a real server");
        database = new TestDatabase(TestServer.REAL, "contention");
        database.execute(
                "CREATE TABLE counter (id INT PRIMARY KEY, n INT NOT NULL)",
                "CREATE TABLE ticket (id INT PRIMARY KEY)",
                "INSERT INTO counter VALUES (1, 0)");
    }

    @AfterEach
    void cleanUp() throws SQLException {
        processes.forEach(Process::destroyForcibly);
        if (database != null) {
            database.close();
        }
    }

    @Test
    void everyIncrementOfOneRowCounts() throws Exception {
        run(Work.INCREMENT);
        assertThat(number("SELECT n FROM counter")).isEqualTo(TOTAL);
    }

    @Test
    void forUpdateGivesEachReaderAnotherNumber() throws Exception {
        run(Work.READ_THEN_WRITE);
        assertThat(number("SELECT n FROM counter")).isEqualTo(TOTAL);
        assertThat(number("SELECT COUNT(*) FROM ticket")).isEqualTo(TOTAL);
    }

    @Test
    void skipLockedGivesEachJobToOneWorker() throws Exception {
        database.execute(
                "CREATE TABLE job (id INT PRIMARY KEY, worker INT, runs INT NOT NULL)",
                "INSERT INTO job SELECT n, NULL, 0 FROM generate_series(1, " + TOTAL + ") AS numbers (n)");
        run(Work.DRAIN_QUEUE);
        assertThat(number("SELECT COUNT(*) FROM job WHERE runs = 1")).isEqualTo(TOTAL);
        assertThat(number("SELECT COUNT(*) FROM ticket")).isEqualTo(TOTAL);
        assertThat(number("SELECT COUNT(DISTINCT worker) FROM job")).isEqualTo(CLIENTS);
    }

    private void run(Work work) throws Exception {
        for (int client = 0; client < CLIENTS; client++) {
            processes.add(
                    ChildJvm.start(ContendingClient.class, database.url(), work.name(), "" + client, "" + ROUNDS));
        }
        for (Process process : processes) {
            List<String> output = process.inputReader()
                    .lines()
                    .takeWhile(line -> !line.equals(ContendingClient.READY))
                    .toList();
            assertThat(output).noneMatch(line -> line.contains("Exception"));
        }
        for (Process process : processes) {
            process.getOutputStream().close();
        }
        for (Process process : processes) {
            String output = process.inputReader().lines().collect(Collectors.joining("\n"));
            assertThat(process.waitFor()).as(output).isZero();
        }
    }

    private int number(String sql) throws SQLException {
        return Integer.parseInt(lines(database.connection(), sql).get(0));
    }
}
