package org.rethinksql.conformance.writes;

import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Random;

/**
 * A process that moves money until it is killed. It prints {@code ? id} before each commit. Then it prints {@code ! id} if the
 * transfer was committed, or {@code - id state} if it failed.
 */
final class TransferClient {
    static final int ACCOUNTS = 50;

    private final String name;
    private final Random random;
    private int attempts;

    private TransferClient(String name) {
        this.name = name;
        this.random = new Random(Long.parseLong(name));
    }

    /** Takes a URL and this client's number. */
    public static void main(String[] arguments) throws SQLException {
        TransferClient client = new TransferClient(arguments[1]);
        while (!System.out.checkError()) {
            try (Connection connection = DriverManager.getConnection(arguments[0])) {
                connection.setAutoCommit(false);
                client.transferUntilFailure(connection);
            } catch (SQLException e) {
                if (!"08001".equals(e.getSQLState())) {
                    throw e;
                }
                System.out.println("- login " + e.getSQLState() + " " + e.getMessage());
            }
        }
    }

    /** Returns after any failure but a rollback, since the connection may be lost. */
    private void transferUntilFailure(Connection connection) throws SQLException {
        while (!System.out.checkError()) {
            String id = name + "-" + attempts++;
            try {
                transfer(connection, id);
                System.out.println("! " + id);
            } catch (SQLException e) {
                System.out.println("- " + id + " " + e.getSQLState() + " " + e.getMessage());
                if (!e.getSQLState().startsWith("40")) {
                    return;
                }
                connection.rollback();
            }
        }
    }

    private void transfer(Connection connection, String id) throws SQLException {
        int from = random.nextInt(ACCOUNTS);
        int to = (from + 1 + random.nextInt(ACCOUNTS - 1)) % ACCOUNTS;
        int amount = 1 + random.nextInt(50);
        // One side is computed by the application and the other by the statement.
        String balance = lines(connection, "SELECT balance FROM account WHERE id = ? FOR UPDATE", from)
                .get(0);
        update(
                connection,
                "UPDATE account SET balance = ?, moves = moves + 1 WHERE id = ?",
                Long.parseLong(balance) - amount,
                from);
        update(connection, "UPDATE account SET balance = balance + ?, moves = moves + 1 WHERE id = ?", amount, to);
        update(connection, "INSERT INTO transfer VALUES (?, ?, ?, ?)", id, from, to, amount);
        System.out.println("? " + id);
        connection.commit();
    }
}
