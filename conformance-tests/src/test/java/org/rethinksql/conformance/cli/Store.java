package org.rethinksql.conformance.cli;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Stream;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.MariaDatabase;
import org.rethinksql.conformance.PostgresDatabase;
import org.rethinksql.conformance.TestServer;

/** The relational stores that have a bundled driver. */
enum Store {
    POSTGRES,
    /** The server that {@code MARIADB_URL} names. */
    MARIADB,
    SQLITE,
    H2;

    static final String ALL = "org.rethinksql.conformance.cli.Store#available";

    static List<Store> available() {
        return Stream.of(values())
                .filter(store -> store != MARIADB || MariaDatabase.isAvailable())
                .toList();
    }

    /** The real server where there is one, since it is the product's target. */
    static TestServer bestServer() {
        List<TestServer> servers = TestServer.available();
        return servers.get(servers.size() - 1);
    }

    /** An empty database, which is dropped when it is closed. */
    Db create(Path folder) throws SQLException {
        String name = TestServer.uniqueName("cli");
        return switch (this) {
            case POSTGRES -> {
                PostgresDatabase database = new PostgresDatabase();
                yield new Db(this, database.url(), database::close);
            }
            case MARIADB -> {
                MariaDatabase database = new MariaDatabase();
                yield new Db(this, database.url(), database::close);
            }
            case SQLITE -> new Db(this, "jdbc:sqlite:" + folder.resolve(name + ".db"), () -> {});
            case H2 -> new Db(this, "jdbc:h2:" + folder.resolve(name), () -> {});
        };
    }

    interface Cleanup {
        void run() throws SQLException;
    }

    /** A database in which names are quoted with {@code "}, whatever the store. */
    record Db(Store store, String url, Cleanup cleanup) implements AutoCloseable {
        Connection connect() throws SQLException {
            Connection connection = DriverManager.getConnection(url);
            try (Statement statement = connection.createStatement()) {
                if (store == MARIADB) {
                    statement.execute(
                            "SET sql_mode = 'ANSI_QUOTES,STRICT_ALL_TABLES,NO_BACKSLASH_ESCAPES', time_zone = '+00:00'");
                } else if (store == SQLITE) {
                    statement.execute("PRAGMA foreign_keys = ON");
                    statement.execute("PRAGMA busy_timeout = 60000");
                }
            }
            return connection;
        }

        void execute(String... statements) throws SQLException {
            try (Connection connection = connect();
                    Statement statement = connection.createStatement()) {
                for (String sql : statements) {
                    statement.execute(sql);
                }
            }
        }

        Answer answer(String sql) throws SQLException {
            try (Connection connection = connect()) {
                return Answer.of(connection, sql);
            }
        }

        List<String> lines(String sql) throws SQLException {
            return answer(sql).lines();
        }

        /** The names of the tables, without those that rethinksql and Flyway keep for themselves. */
        List<String> tables() throws SQLException {
            try (Connection connection = connect()) {
                ResultSet tables = connection
                        .getMetaData()
                        .getTables(connection.getCatalog(), connection.getSchema(), "%", new String[] {"TABLE"});
                return Answer.of(tables).rows().stream()
                        .map(row -> (String) row.get(2))
                        .filter(name -> !name.matches("_rethinksql.*|flyway_.*"))
                        .toList();
            }
        }

        @Override
        public void close() throws SQLException {
            cleanup.run();
        }
    }
}
