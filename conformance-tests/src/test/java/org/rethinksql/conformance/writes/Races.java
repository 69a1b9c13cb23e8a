package org.rethinksql.conformance.writes;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabase;

/** Clients that get in each other's way. */
final class Races {
    private Races() {}

    @FunctionalInterface
    interface Work {
        void run(int client, Connection connection) throws Exception;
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
            Sql.update(connection, sql, parameters);
            return true;
        } catch (SQLException e) {
            if (!toleratedState.equals(e.getSQLState())) {
                throw e;
            }
            return false;
        }
    }
}
