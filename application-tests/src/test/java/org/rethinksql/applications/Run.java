package org.rethinksql.applications;

import com.zaxxer.hikari.HikariDataSource;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/**
 * One start of an application.
 *
 * @param url the data source's only setting
 * @param mysql whether the application was written for MySQL, and not for PostgreSQL
 * @param number 1 on an empty database, and then 2
 * @param seen what must be the same on every database
 */
record Run(String url, boolean mysql, int number, List<String> seen) {
    static final int THREADS = 4;
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    /** The work of one thread. */
    interface Work {
        void run(int thread) throws Exception;
    }

    boolean isFirst() {
        return number == 1;
    }

    void saw(String what, Object value) {
        seen.add(what + ": " + value);
    }

    /** Reports the class of the exception that an action throws. */
    void sawFailure(String what, Runnable action) {
        try {
            action.run();
            saw(what, "no failure");
        } catch (RuntimeException e) {
            saw(what, e.getClass().getSimpleName());
        }
    }

    HikariDataSource pool() {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(url);
        return pool;
    }

    /** Runs the work in several threads at once, with no retry. */
    static void inThreads(Work work) throws InterruptedException, ExecutionException {
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        try {
            List<Callable<Integer>> tasks = IntStream.range(0, THREADS)
                    .<Callable<Integer>>mapToObj(thread -> () -> {
                        work.run(thread);
                        return thread;
                    })
                    .toList();
            for (Future<Integer> result : threads.invokeAll(tasks)) {
                result.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    static void await(String what, Callable<Boolean> done) throws Exception {
        Instant deadline = Instant.now().plus(PATIENCE);
        while (!done.call()) {
            if (Instant.now().isAfter(deadline)) {
                throw new AssertionError("Gave up waiting for " + what);
            }
            Thread.sleep(200);
        }
    }
}
