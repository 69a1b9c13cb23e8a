package org.rethinksql.conformance.driver;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Waits for what other threads and processes do. */
public final class Waits {
    private Waits() {}

    /** Waits for something that happens in another thread or process. The test's timeout bounds the wait. */
    public static void eventually(Callable<Boolean> condition) throws Exception {
        while (!condition.call()) {
            if (Thread.interrupted()) {
                throw new InterruptedException("The condition never held");
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
    }

    /** Starts a call in another thread, and returns once that waits for a server's reply. */
    static <T> Future<T> waiting(Callable<T> call) throws Exception {
        return startedAsFarAs("await", call);
    }

    static <T> Future<T> startedAsFarAs(String method, Callable<T> call) throws Exception {
        FutureTask<T> task = new FutureTask<>(call);
        Thread thread = new Thread(task, "caller");
        thread.setDaemon(true);
        thread.start();
        eventually(() -> task.isDone()
                || Stream.of(thread.getStackTrace())
                        .anyMatch(frame -> frame.getClassName().startsWith("org.rethinksql.internal")
                                && frame.getMethodName().equals(method)));
        return task;
    }

    /** The outcome of a call in another thread, as if it had been made here. */
    static <T> T outcome(Future<T> call) throws Throwable {
        try {
            return call.get();
        } catch (ExecutionException e) {
            throw e.getCause();
        }
    }
}
