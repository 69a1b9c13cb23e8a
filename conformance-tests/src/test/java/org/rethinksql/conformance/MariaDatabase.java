package org.rethinksql.conformance;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** A throw-away database in {@code utf8mb4_general_ci}, on the server that {@code MARIADB_URL} names. */
public final class MariaDatabase implements AutoCloseable {
    private static final String SERVER =
            System.getenv().getOrDefault("MARIADB_URL", "").replace("jdbc:mysql:", "jdbc:mariadb:");

    private final String name = TestServer.uniqueName("test");
    private Connection connection;

    /** Skips the test if there is no server. */
    public MariaDatabase() throws SQLException {
        assumeTrue(isAvailable(), "MARIADB_URL names no server");
        administer("CREATE DATABASE " + name + " CHARACTER SET utf8mb4 COLLATE utf8mb4_general_ci");
    }

    public static boolean isAvailable() {
        return !SERVER.isEmpty();
    }

    /** The JDBC URL, with the user in it. */
    public String url() {
        return SERVER.replaceFirst("(//[^/?]*)[^?]*", "$1/" + name);
    }

    /** A new connection in UTC, which the caller closes. */
    public Connection connect() throws SQLException {
        Connection opened = DriverManager.getConnection(url());
        try (Statement statement = opened.createStatement()) {
            statement.execute("SET time_zone = '+00:00', NAMES utf8mb4 COLLATE utf8mb4_general_ci");
        }
        return opened;
    }

    /** The connection that closes with this database. */
    public Connection connection() throws SQLException {
        if (connection == null) {
            connection = connect();
        }
        return connection;
    }

    @Override
    public void close() throws SQLException {
        if (connection != null) {
            connection.close();
        }
        administer("DROP DATABASE " + name);
    }

    private static void administer(String sql) throws SQLException {
        try (Connection admin = DriverManager.getConnection(SERVER);
                Statement statement = admin.createStatement()) {
            ServerReport.used("Answers checked against " + admin.getMetaData().getDatabaseProductVersion());
            statement.execute(sql);
        }
    }
}
