package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.rethinksql.conformance.Answer;

/** What the driver's suites keep asking. */
final class Checks {
    private Checks() {}

    /** Asserts that a call fails with this SQLState. */
    static SQLException fails(String state, ThrowingCallable call) {
        SQLException failure = catchThrowableOfType(SQLException.class, call);
        assertThat((Throwable) failure).as("a failure with state " + state).isNotNull();
        assertThat(failure.getSQLState()).as(failure.toString()).isEqualTo(state);
        return failure;
    }

    static List<String> lines(Connection connection, String sql, Object... parameters) throws SQLException {
        return Answer.of(connection, sql, parameters).lines();
    }

    /** The named columns of each row, joined by bars. */
    static List<String> lines(ResultSet result, String... columns) throws SQLException {
        List<String> lines = new ArrayList<>();
        while (result.next()) {
            List<String> values = new ArrayList<>();
            for (String column : columns) {
                values.add(result.getString(column));
            }
            lines.add(String.join("|", values));
        }
        return lines;
    }

    static int update(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return statement.executeUpdate(sql);
        }
    }

    /** Waits for something that happens in another thread or process. The test's timeout bounds the wait. */
    static void eventually(Callable<Boolean> condition) throws Exception {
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
