package org.rethinksql.conformance;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;

/** A throw-away database, in UTF-8 with the C collation, on the one PostgreSQL that a run starts. */
public final class PostgresDatabase implements AutoCloseable {
    private static EmbeddedPostgres server;

    private final String name = TestServer.uniqueName("test");
    private Connection connection;

    public PostgresDatabase() throws SQLException {
        // Only ordering is C: upper and lower still know the whole of Unicode.
        administer("CREATE DATABASE " + name + " TEMPLATE template0 ENCODING 'UTF8' LC_COLLATE 'C' LC_CTYPE '"
                + (System.getProperty("os.name").equals("Linux") ? "C.UTF-8" : "C") + "'");
    }

    /** The JDBC URL, with the user in it. */
    public String url() {
        return url(name);
    }

    /** A new connection in UTC, which the caller closes. */
    public Connection connect() throws SQLException {
        Connection opened = DriverManager.getConnection(url());
        try (Statement statement = opened.createStatement()) {
            statement.execute("SET TIME ZONE 'UTC'");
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

    public void execute(String... statements) throws SQLException {
        try (Statement statement = connection().createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    @Override
    public void close() throws SQLException {
        if (connection != null) {
            connection.close();
        }
        administer("DROP DATABASE " + name + " WITH (FORCE)");
    }

    private static void administer(String sql) throws SQLException {
        try (Connection admin = DriverManager.getConnection(url("postgres"));
                Statement statement = admin.createStatement()) {
            ServerReport.used(
                    "Answers checked against PostgreSQL " + admin.getMetaData().getDatabaseProductVersion());
            statement.execute(sql);
        }
    }

    private static synchronized String url(String database) {
        if (server == null) {
            try {
                server = EmbeddedPostgres.builder()
                        .setLocaleConfig("locale", "C")
                        .setServerConfig("listen_addresses", "127.0.0.1")
                        .setServerConfig("jit", "off")
                        .setPGStartupWait(Duration.ofMinutes(2))
                        .start();
            } catch (IOException e) {
                throw new UncheckedIOException("Cannot start PostgreSQL", e);
            }
        }
        return "jdbc:postgresql://127.0.0.1:" + server.getPort() + "/" + database + "?user=postgres";
    }
}
