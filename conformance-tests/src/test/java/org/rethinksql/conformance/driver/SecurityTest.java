package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import com.rethinkdb.gen.proto.TermType;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLInvalidAuthorizationSpecException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.RealServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.wire.ReqlClient;

/** TLS and restricted accounts, on a real server of this test's own that demands a client certificate. */
@Timeout(180)
class SecurityTest {
    private static final String PASSWORD = "tr0ub4dor";

    @TempDir
    static Path folder;

    private static Node node;

    @BeforeAll
    static void startServer() throws Exception {
        assumeTrue(RealServer.isInstalled(), "needs rethinkdb on the PATH");
        assumeTrue(
                Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .anyMatch(directory -> Files.isExecutable(Path.of(directory, "openssl"))),
                "needs openssl on the PATH");
        for (String name : List.of("server", "client", "stranger")) {
            openssl("req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=%s -addext subjectAltName=IP:127.0.0.1"
                            .formatted(name)
                    + " -keyout %s.key -out %s.pem".formatted(name, name));
        }
        openssl("pkcs12 -export -in client.pem -inkey client.key -out client.p12 -passout pass:" + PASSWORD);
        node = new Node(
                folder,
                "secure",
                "--initial-password",
                PASSWORD,
                "--driver-tls-key",
                file("server.key"),
                "--driver-tls-cert",
                file("server.pem"),
                "--driver-tls-ca",
                file("client.pem"));
        try (Connection admin = connect("admin", PASSWORD)) {
            update(admin, "CREATE DATABASE shop");
            update(admin, "CREATE TABLE items (id SERIAL PRIMARY KEY, name VARCHAR(10) UNIQUE)");
            update(admin, "INSERT INTO items (name) VALUES ('pen')");
            ReqlClient server = admin.unwrap(ReqlClient.class);
            server.run(Reql.db("shop").call(TermType.TABLE_CREATE, "docs"));
            server.run(Reql.table("shop", "docs").call(TermType.INSERT, Map.of("id", 1, "tags", List.of("a", "b"))));
            for (String user : List.of("reader", "writer", "owner", "clerk", "nobody")) {
                server.run(Reql.table("rethinkdb", "users")
                        .call(TermType.INSERT, Map.of("id", user, "password", "pä&ß " + user)));
            }
            update(admin, "CREATE DATABASE office");
            update(admin, "CREATE TABLE office.notes (id INT PRIMARY KEY, n INT)");
            server.run(
                    Reql.table("office", "notes").call(TermType.GRANT, "clerk", Map.of("read", true, "write", true)));
            server.run(Reql.table("office", "_rethinksql").call(TermType.GRANT, "clerk", Map.of("read", true)));
            server.run(Reql.op(TermType.DB_CREATE, "bare"));
            server.run(Reql.db("bare").call(TermType.TABLE_CREATE, "notes"));
            server.run(Reql.db("bare").call(TermType.GRANT, "clerk", Map.of("read", true, "write", true)));
            server.run(Reql.db("shop").call(TermType.GRANT, "reader", Map.of("read", true)));
            server.run(Reql.db("shop").call(TermType.GRANT, "writer", Map.of("read", true, "write", true)));
            server.run(
                    Reql.db("shop").call(TermType.GRANT, "owner", Map.of("read", true, "write", true, "config", true)));
        }
    }

    @AfterAll
    static void stopServer() {
        if (node != null) {
            node.close();
        }
    }

    private static void openssl(String arguments) throws Exception {
        Process process = new ProcessBuilder(("openssl " + arguments).split(" "))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }

    private static String file(String name) {
        return folder.resolve(name).toString();
    }

    /** A URL in whose options @ stands for the folder of the certificates. */
    private static String url(String host, String options) {
        return "jdbc:rethinkdb://" + host + ":" + node.port + "/shop?" + options.replace("@", folder + File.separator);
    }

    private static Connection connect(String user, String password) throws SQLException {
        return DriverManager.getConnection(
                url("127.0.0.1", "sslCaFile=@server.pem&sslCertFile=@client.pem&sslKeyFile=@client.key"),
                user,
                password);
    }

    private static Connection connect(String user) throws SQLException {
        return connect(user, "pä&ß " + user);
    }

    private static void assertKeepsSecrets(SQLException failure) {
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        assertThat(trace.toString()).doesNotContain(PASSWORD);
    }

    @Test
    void connectsWithAPkcs12FileAndShowsNoPassword() throws SQLException {
        String options = "sslCaFile=@server.pem&sslCertFile=@client.p12";
        try (Connection connection = DriverManager.getConnection(
                url("127.0.0.1", "password=" + PASSWORD + "&" + options + "&sslPassword=" + PASSWORD))) {
            assertThat(lines(connection, "SELECT name FROM items WHERE id = 1")).containsExactly("pen");
            assertThat(connection.getMetaData().getURL()).isEqualTo(url("127.0.0.1", options));
            assertThat(connection.toString()).doesNotContain(PASSWORD);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            localhost | sslCaFile=@server.pem&sslCertFile=@client.pem&sslKeyFile=@client.key     | No name matching localhost
            127.0.0.1 | sslCaFile=@stranger.pem&sslCertFile=@client.pem&sslKeyFile=@client.key   | TLS handshake failed
            127.0.0.1 | ssl=true                                                                 | TLS handshake failed
            127.0.0.1 | sslCaFile=@server.pem                                                    | Cannot connect
            127.0.0.1 | sslCaFile=@server.pem&sslCertFile=@stranger.pem&sslKeyFile=@stranger.key | Cannot connect
            127.0.0.1 | ssl=false                                                                | Cannot connect
            127.0.0.1 | ssl=false&sslCaFile=@server.pem                                          | contradicts
            127.0.0.1 | sslCaFile=@absent.pem                                                    | absent.pem
            127.0.0.1 | sslCaFile=@server.key                                                    | holds no PEM certificate
            127.0.0.1 | sslCertFile=@client.p12&sslPassword=x                                    | sslPassword
            127.0.0.1 | sslCertFile=@client.pem&sslKeyFile=@client.pem                           | PKCS #8
            """)
    void refusesWhatItCannotTrust(String host, String options, String cause) {
        SQLException failure = fails("08001", () -> DriverManager.getConnection(url(host, options), "admin", PASSWORD));
        assertThat(failure.getMessage()).contains(cause);
        assertKeepsSecrets(failure);
    }

    @Test
    void aWrongLoginSaysSo() {
        for (String user : List.of("reader", "unknown")) {
            SQLException failure = fails("28000", () -> connect(user, PASSWORD));
            assertThat((Throwable) failure).isInstanceOf(SQLInvalidAuthorizationSpecException.class);
            assertThat(failure.getMessage()).contains(user);
            assertKeepsSecrets(failure);
        }
    }

    @Test
    void noPasswordReachesTheLog() throws SQLException {
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        Handler handler = new StreamHandler(log, new SimpleFormatter());
        handler.setLevel(Level.ALL);
        Logger logger = Logger.getLogger("org.rethinksql");
        Level before = logger.getLevel();
        logger.setLevel(Level.ALL);
        logger.addHandler(handler);
        String secrets = "sslCertFile=@client.p12&password=" + PASSWORD + "&sslPassword=" + PASSWORD;
        try (Connection connection =
                DriverManager.getConnection(url("127.0.0.1", secrets + "&sslCaFile=@server.pem"))) {
            assertThat(lines(connection, "SELECT name FROM items WHERE id = 1")).containsExactly("pen");
            fails("28000", () -> connect("reader", PASSWORD));
            fails("08001", () -> DriverManager.getConnection(url("127.0.0.1", secrets + "&sslCaFile=@stranger.pem")));
            System.getLogger(ReqlClient.class.getName()).log(System.Logger.Level.TRACE, "The log is captured");
        } finally {
            logger.removeHandler(handler);
            logger.setLevel(before);
            handler.close();
        }
        assertThat(log.toString(StandardCharsets.UTF_8))
                .contains("The log is captured")
                .doesNotContain(PASSWORD);
    }

    @Test
    void aCancelledFeedLeavesAnEncryptedConnectionUsable() throws Exception {
        try (Connection reader = connect("reader");
                Statement statement = reader.createStatement()) {
            statement.setQueryTimeout(1);
            fails(
                    "HYT00",
                    () -> statement.executeQuery("SELECT * FROM CHANGES(docs)").next());
            assertThat(lines(reader, "SELECT id FROM docs")).containsExactly("1");
        }
    }

    @Test
    void aReadOnlyAccountReadsEverything() throws SQLException {
        try (Connection reader = connect("reader")) {
            assertThat(lines(reader, "SELECT name, value FROM items JOIN docs_tags ON id = docs_id ORDER BY 2"))
                    .containsExactly("pen|a", "pen|b");
            assertThat(lines(reader, "SELECT table_name FROM information_schema.tables WHERE table_schema = 'shop'"))
                    .containsExactlyInAnyOrder("docs", "docs_tags", "items");
            DatabaseMetaData metadata = reader.getMetaData();
            assertThat(lines(metadata.getColumns(null, null, "items", null), "COLUMN_NAME"))
                    .containsExactly("id", "name");
            assertThat(lines(metadata.getTablePrivileges(null, "shop", "items"), "PRIVILEGE"))
                    .containsExactly("SELECT");
            assertThat(metadata.getDatabaseMajorVersion()).isEqualTo(2);
        }
    }

    @Test
    void aReadOnlyAccountHasTemporaryTables() throws SQLException {
        try (Connection reader = connect("reader")) {
            reader.setAutoCommit(false);
            update(reader, "CREATE TEMP TABLE picked (n SERIAL PRIMARY KEY, name TEXT UNIQUE)");
            update(reader, "INSERT INTO picked (name) SELECT name FROM items WHERE name = 'pen'");
            reader.commit();
            assertThat(lines(reader, "SELECT n, name FROM picked JOIN items USING (name)"))
                    .containsExactly("1|pen");
        }
    }

    @Test
    void grantsOnTheDatabaseAreEnoughForItsTables() throws SQLException {
        try (Connection owner = connect("owner")) {
            update(owner, "CREATE TABLE own (id INT PRIMARY KEY, a INT)");
            update(owner, "CREATE INDEX by_a ON own (a)");
            update(owner, "ALTER TABLE own ADD COLUMN b INT DEFAULT 2");
            update(owner, "INSERT INTO own (id, a) VALUES (1, 1)");
            assertThat(lines(owner, "SELECT b FROM own WHERE a = 1")).containsExactly("2");
            update(owner, "DROP TABLE own");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"office.notes", "bare.notes"})
    void anAccountThatCannotTakeLocksStillWrites(String table) throws SQLException {
        try (Connection clerk = connect("clerk")) {
            assertThat(update(clerk, "INSERT INTO " + table + " (id, n) VALUES (1, 1), (2, 2), (3, 3)"))
                    .isEqualTo(3);
            assertThat(update(clerk, "UPDATE " + table + " SET n = n + 10 WHERE n > 1"))
                    .isEqualTo(2);
            assertThat(update(clerk, "DELETE FROM " + table + " WHERE id = 3")).isOne();
            clerk.setAutoCommit(false);
            update(clerk, "UPDATE " + table + " SET n = 5 WHERE id = 1");
            clerk.commit();
            update(clerk, "UPDATE " + table + " SET n = 0");
            fails("42501", clerk::commit);
            assertThat(lines(clerk, "SELECT id, n FROM " + table + " ORDER BY id"))
                    .containsExactly("1|5", "2|12");
        }
    }

    @Test
    void anAccountThatMayWriteNeedsNoMoreForKeysAndTransactions() throws SQLException {
        try (Connection writer = connect("writer")) {
            writer.setAutoCommit(false);
            update(writer, "INSERT INTO items (name) VALUES ('ink'), ('nib')");
            writer.commit();
            assertThat(update(writer, "DELETE FROM items WHERE name <> 'pen'")).isEqualTo(2);
            writer.commit();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            nobody | SELECT * FROM docs                    | read
            reader | INSERT INTO docs (id) VALUES (2)      | write
            reader | UPDATE items SET name = 'x'           | write
            reader | DELETE FROM docs                      | write
            writer | CREATE TABLE more (id INT PRIMARY KEY) | config
            """)
    void aMissingGrantIsNamed(String user, String sql, String grant) throws SQLException {
        try (Connection connection = connect(user)) {
            assertThat(fails("42501", () -> connection.createStatement().execute(sql))
                            .getMessage())
                    .contains("`" + user + "`", "`" + grant + "`");
            assertThat(connection.isValid(10)).isTrue();
        }
    }
}
