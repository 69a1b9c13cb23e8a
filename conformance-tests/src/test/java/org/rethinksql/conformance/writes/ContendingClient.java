package org.rethinksql.conformance.writes;

import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;

/** A process that contends with others and never retries. It prints {@link #READY}, and starts when its input ends. */
final class ContendingClient {
    static final String READY = "ready";

    enum Work {
        INCREMENT,
        READ_THEN_WRITE,
        DRAIN_QUEUE
    }

    private ContendingClient() {}

    /** Takes a URL, the work, this client's number and the number of rounds. */
    public static void main(String[] arguments) throws SQLException, IOException {
        Work work = Work.valueOf(arguments[1]);
        int client = Integer.parseInt(arguments[2]);
        int rounds = Integer.parseInt(arguments[3]);
        try (Connection connection = DriverManager.getConnection(arguments[0])) {
            System.out.println(READY);
            System.in.readAllBytes();
            switch (work) {
                case INCREMENT -> increment(connection, rounds);
                case READ_THEN_WRITE -> readThenWrite(connection, rounds);
                case DRAIN_QUEUE -> drainQueue(connection, client);
            }
        }
    }

    /** Every other increment is under auto-commit. */
    private static void increment(Connection connection, int rounds) throws SQLException {
        for (int round = 0; round < rounds; round++) {
            connection.setAutoCommit(round % 2 == 0);
            update(connection, "UPDATE counter SET n = n + 1 WHERE id = 1");
            if (!connection.getAutoCommit()) {
                connection.commit();
            }
        }
    }

    private static void readThenWrite(Connection connection, int rounds) throws SQLException {
        connection.setAutoCommit(false);
        for (int round = 0; round < rounds; round++) {
            String last = lines(connection, "SELECT n FROM counter WHERE id = 1 FOR UPDATE")
                    .get(0);
            int next = Integer.parseInt(last) + 1;
            update(connection, "UPDATE counter SET n = ? WHERE id = 1", next);
            update(connection, "INSERT INTO ticket VALUES (?)", next);
            connection.commit();
        }
    }

    private static void drainQueue(Connection connection, int client) throws SQLException {
        connection.setAutoCommit(false);
        while (true) {
            List<String> next = lines(
                    connection, "SELECT id FROM job WHERE worker IS NULL ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED");
            if (next.isEmpty()) {
                return;
            }
            int job = Integer.parseInt(next.get(0));
            update(connection, "UPDATE job SET worker = ?, runs = runs + 1 WHERE id = ?", client, job);
            update(connection, "INSERT INTO ticket VALUES (?)", job);
            connection.commit();
        }
    }
}
