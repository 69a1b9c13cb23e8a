package org.rethinksql.conformance.driver;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Passes one limit after another on one connection, and prints what became of each. */
final class SmallHeapClient {
    private SmallHeapClient() {}

    public static void main(String[] arguments) throws SQLException {
        try (Connection connection = DriverManager.getConnection(arguments[0])) {
            attempt(connection, "long statement", " ".repeat((1 << 24) + 1));
            attempt(connection, "deep statement", "SELECT " + "(".repeat(100_000) + "1" + ")".repeat(100_000));
            attempt(connection, "long text", "SELECT repeat('x', 134217729)");
            attempt(connection, "deep document", "SELECT doc FROM t WHERE id = 1");
            attempt(connection, "large reply", "SELECT body FROM t WHERE id = 2");
            attempt(connection, "large result", "SELECT repeat('x', 1000) || i FROM generate_series(1, 1000000) s (i)");
            attempt(connection, "afterwards", "SELECT id FROM t WHERE id = 3");
        }
    }

    private static void attempt(Connection connection, String name, String sql) {
        try (Statement statement =
                connection.createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY)) {
            System.out.println(name + ": " + (statement.executeQuery(sql).next() ? "answered" : "empty"));
        } catch (SQLException e) {
            System.out.println(name + ": " + e.getSQLState() + " " + e.getMessage());
        }
    }
}
