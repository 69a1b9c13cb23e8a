package org.rethinksql.conformance.writes;

import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Random;

/** A process that moves money until it is killed. It prints {@code ? id} before each commit and {@code ! id} after. */
final class TransferClient {
    static final int ACCOUNTS = 20;

    private TransferClient() {}

    public static void main(String[] arguments) throws SQLException {
        Random random = new Random(Long.parseLong(arguments[1]));
        try (Connection connection = DriverManager.getConnection(arguments[0])) {
            connection.setAutoCommit(false);
            for (int count = 0; !System.out.checkError(); count++) {
                String id = arguments[1] + "-" + count;
                int from = random.nextInt(ACCOUNTS);
                int to = random.nextInt(ACCOUNTS);
                int amount = 1 + random.nextInt(50);
                boolean committed;
                do {
                    committed = transfer(connection, id, from, to, amount);
                } while (!committed);
                System.out.println("! " + id);
            }
        }
    }

    private static boolean transfer(Connection connection, String id, int from, int to, int amount)
            throws SQLException {
        try {
            // One side is computed by the application and the other by the statement.
            String balance = lines(connection, "SELECT balance FROM account WHERE id = ? FOR UPDATE", from)
                    .get(0);
            update(connection, "UPDATE account SET balance = ? WHERE id = ?", Long.parseLong(balance) - amount, from);
            update(connection, "UPDATE account SET balance = balance + ? WHERE id = ?", amount, to);
            update(connection, "INSERT INTO transfer VALUES (?, ?, ?, ?)", id, from, to, amount);
            System.out.println("? " + id);
            connection.commit();
            return true;
        } catch (SQLException e) {
            if (!"40001".equals(e.getSQLState())) {
                throw e;
            }
            connection.rollback();
            return false;
        }
    }
}
