package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;

/** Short ways to run SQL on a connection. */
final class Sql {
    private Sql() {}

    @FunctionalInterface
    interface Work {
        void run(int client, Connection connection) throws Exception;
    }

    static int update(Connection connection, String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setObject(i + 1, parameters[i]);
            }
            return statement.executeUpdate();
        }
    }

    static List<String> lines(Connection connection, String sql, Object... parameters) throws SQLException {
        return Answer.of(connection, sql, parameters).lines();
    }

    static void assertFails(String state, org.assertj.core.api.ThrowableAssert.ThrowingCallable call, String... texts) {
        SQLException failure = catchThrowableOfType(SQLException.class, call);
        assertThat((Throwable) failure).as("a failure with state " + state).isNotNull();
        assertThat(failure.getSQLState()).as(failure.getMessage()).isEqualTo(state);
        for (String text : texts) {
            assertThat(failure.getMessage()).contains(text);
        }
    }

    /** Starts clients at the same moment, each on its own connection, and waits for them all. */
    static void race(TestDatabase database, int clients, Work work) throws Exception {
        CyclicBarrier start = new CyclicBarrier(clients);
        List<Callable<Void>> tasks = new ArrayList<>();
        for (int i = 0; i < clients; i++) {
            int client = i;
            Connection connection = database.connect();
            tasks.add(() -> {
                try (connection) {
                    start.await();
                    work.run(client, connection);
                }
                return null;
            });
        }
        ExecutorService threads = Executors.newFixedThreadPool(clients);
        try {
            for (Future<Void> task : threads.invokeAll(tasks)) {
                task.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    /** Runs a statement, and returns false if it fails with this state. */
    static boolean succeeds(String toleratedState, Connection connection, String sql, Object... parameters)
            throws SQLException {
        try {
            update(connection, sql, parameters);
            return true;
        } catch (SQLException e) {
            if (!toleratedState.equals(e.getSQLState())) {
                throw e;
            }
            return false;
        }
    }
}
