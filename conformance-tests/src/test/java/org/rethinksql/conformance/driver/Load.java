package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rethinksql.conformance.Sql;

/** Threads that read and write over HikariCP, and remember which writes were acknowledged. */
final class Load implements AutoCloseable {
    static final int FIXED_ROWS = 2000;

    private final HikariDataSource pool = new HikariDataSource();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Future<?>> workers = new ArrayList<>();
    private final AtomicInteger ids = new AtomicInteger();
    private final AtomicLong successes = new AtomicLong();
    private final AtomicLong increments = new AtomicLong();
    private final AtomicLong unknownIncrements = new AtomicLong();
    private final BitSet acknowledged = new BitSet();
    private final Map<String, Long> failures = new ConcurrentHashMap<>();
    private volatile boolean stopping;

    static void createTables(Connection connection) throws SQLException {
        Sql.update(connection, "CREATE DATABASE " + connection.getSchema());
        Sql.update(connection, "CREATE TABLE events (id INT PRIMARY KEY, note VARCHAR(40))");
        Sql.update(connection, "CREATE TABLE fixed (id INT PRIMARY KEY, hits INT NOT NULL, pad VARCHAR)");
        Sql.update(
                connection,
                IntStream.range(0, FIXED_ROWS)
                        .mapToObj(id -> "(" + id + ", 0, '" + "x".repeat(200) + "')")
                        .collect(Collectors.joining(",", "INSERT INTO fixed VALUES ", "")));
    }

    Load(String url, int threadCount) {
        pool.setJdbcUrl(url);
        pool.setMaximumPoolSize(threadCount);
        for (int index = 0; index < threadCount; index++) {
            Random random = new Random(index);
            workers.add(threads.submit(() -> work(random)));
        }
    }

    private void work(Random random) {
        while (!stopping) {
            try (Connection connection = pool.getConnection()) {
                step(connection, random);
                successes.incrementAndGet();
            } catch (SQLException e) {
                failures.merge(String.valueOf(e.getSQLState()), 1L, Long::sum);
            }
        }
    }

    private void step(Connection connection, Random random) throws SQLException {
        int choice = random.nextInt(100);
        int row = random.nextInt(FIXED_ROWS);
        if (choice < 2) {
            assertThat(Sql.lines(connection, "SELECT id, pad FROM fixed").size())
                    .isEqualTo(FIXED_ROWS);
        } else if (choice < 50) {
            assertThat(Sql.lines(connection, "SELECT id FROM fixed WHERE id = ?", row))
                    .containsExactly("" + row);
        } else if (choice < 65) {
            try {
                assertThat(Sql.update(connection, "UPDATE fixed SET hits = hits + 1 WHERE id = " + row))
                        .isEqualTo(1);
                increments.incrementAndGet();
            } catch (SQLException e) {
                unknownIncrements.addAndGet("08007".equals(e.getSQLState()) ? 1 : 0);
                throw e;
            }
        } else {
            insert(connection, choice < 90 ? 1 : 2);
        }
    }

    /** More than one row is a transaction. */
    private void insert(Connection connection, int rows) throws SQLException {
        int first = ids.getAndAdd(rows);
        connection.setAutoCommit(rows == 1);
        for (int id = first; id < first + rows; id++) {
            Sql.update(connection, "INSERT INTO events VALUES (" + id + ", 'event')");
        }
        if (rows > 1) {
            connection.commit();
        }
        synchronized (acknowledged) {
            acknowledged.set(first, first + rows);
        }
    }

    /** Waits until this many more rows have been written. */
    void awaitWrites(int rows) throws Exception {
        int goal = acknowledgedRows() + rows;
        Waits.eventually(() -> acknowledgedRows() >= goal || workers.stream().anyMatch(Future::isDone));
    }

    private int acknowledgedRows() {
        synchronized (acknowledged) {
            return acknowledged.cardinality();
        }
    }

    /** Stops the threads, and checks what they were told against what is stored. */
    void stopAndVerify() throws Exception {
        stopping = true;
        for (Future<?> worker : workers) {
            worker.get();
        }
        System.out.printf(
                "%d operations succeeded, %d rows were acknowledged, failures by state: %s%n",
                successes.get(), acknowledgedRows(), failures);
        try (Connection connection = DriverManager.getConnection(pool.getJdbcUrl())) {
            BitSet lost = (BitSet) acknowledged.clone();
            Sql.lines(connection, "SELECT id FROM events").forEach(id -> lost.clear(Integer.parseInt(id)));
            assertThat(lost.stream()).as("acknowledged rows that are gone").isEmpty();
            assertThat(Long.parseLong(
                            Sql.lines(connection, "SELECT SUM(hits) FROM fixed").get(0)))
                    .isBetween(increments.get(), increments.get() + unknownIncrements.get());
        }
        assertThat(failures.keySet()).isNotEmpty().isSubsetOf("08001", "08003", "08006", "08007", "57P03", "40001");
    }

    @Override
    public void close() {
        stopping = true;
        pool.close();
        threads.shutdownNow();
    }
}
