package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rethinksql.conformance.RealServer;

/** 32 threads over HikariCP through a crash of the server, for {@code -Dsoak.seconds}, by default 600. */
@Tag("long")
class SoakTest {
    private static final long SECONDS = Long.getLong("soak.seconds", 600);

    @Test
    void nothingIsLostAndNothingGrows(@TempDir Path folder) throws Exception {
        assumeTrue(RealServer.isInstalled(), "needs rethinkdb on the PATH");
        try (Node node = new Node(folder, "soak")) {
            String url = "jdbc:rethinkdb://" + node.address() + "/shop";
            try (Connection admin = DriverManager.getConnection(url)) {
                Load.createTables(admin);
            }
            try (Load load = new Load(url, 32)) {
                runFor(load, SECONDS / 4);
                long heap = retainedHeap();
                int threads = ManagementFactory.getThreadMXBean().getThreadCount();
                runFor(load, SECONDS / 4);
                node.kill();
                node.start();
                runFor(load, SECONDS / 2);
                long heapAfter = retainedHeap();
                int threadsAfter = ManagementFactory.getThreadMXBean().getThreadCount();
                System.out.printf(
                        "Heap %d then %d MB, threads %d then %d%n", heap >> 20, heapAfter >> 20, threads, threadsAfter);
                load.stopAndVerify();
                assertThat(heapAfter).isLessThan(heap + (16 << 20));
                assertThat(threadsAfter).isLessThanOrEqualTo(threads + 4);
            }
        }
    }

    private static void runFor(Load load, long seconds) {
        Instant end = Instant.now().plusSeconds(seconds);
        assertTimeoutPreemptively(Duration.ofSeconds(seconds + 300), () -> {
            Waits.eventually(() -> Instant.now().isAfter(end));
            load.awaitWrites(100);
        });
    }

    /** The least of a few readings, since the threads hold whole results now and then. */
    private static long retainedHeap() {
        long least = Long.MAX_VALUE;
        for (int reading = 0; reading < 5; reading++) {
            System.gc();
            least = Math.min(
                    least,
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        }
        return least;
    }
}
