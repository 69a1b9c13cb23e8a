package org.rethinksql.internal.migration.store;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.rethinksql.internal.migration.message.Failure;

/** Runs a task for each of several items, a few at a time. The first failure stops the rest. */
public record WorkerPool(int count) {
    @FunctionalInterface
    public interface Task<T, R> {
        R run(T item) throws SQLException;
    }

    /** The results, in the order of the items. */
    public <T, R> List<R> map(List<T> items, Task<T, R> task) throws SQLException {
        ExecutorService threads = threads(count);
        try {
            ExecutorCompletionService<R> completions = new ExecutorCompletionService<>(threads);
            List<Future<R>> futures = items.stream()
                    .map(item -> completions.submit(() -> task.run(item)))
                    .toList();
            for (int i = 0; i < futures.size(); i++) {
                await(completions.take());
            }
            List<R> results = new ArrayList<>();
            for (Future<R> future : futures) {
                results.add(await(future));
            }
            return results;
        } catch (InterruptedException e) {
            throw interrupted();
        } finally {
            stop(threads);
        }
    }

    public static ExecutorService threads(int count) {
        return Executors.newFixedThreadPool(count, task -> {
            Thread thread = new Thread(task, "rethinksql-worker");
            thread.setDaemon(true);
            return thread;
        });
    }

    /** Interrupts the threads, and gives them time to close their connections. */
    public static void stop(ExecutorService threads) {
        threads.shutdownNow();
        boolean interrupted = Thread.interrupted();
        try {
            threads.awaitTermination(10, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** A task's result, or the failure that it threw. */
    public static <R> R await(Future<R> future) throws SQLException {
        try {
            return future.get();
        } catch (InterruptedException e) {
            throw interrupted();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof SQLException failure) {
                throw failure;
            } else if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        }
    }

    public static Failure interrupted() {
        Thread.currentThread().interrupt();
        return new Failure("Interrupted");
    }
}
