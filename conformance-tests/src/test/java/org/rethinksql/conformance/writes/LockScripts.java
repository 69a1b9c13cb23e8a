package org.rethinksql.conformance.writes;

import java.sql.SQLException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** The base of tests whose scripts run on PostgreSQL too, which shows that the expected outcomes are its own. */
@ParameterizedClass
@MethodSource("org.rethinksql.conformance.writes.LockScripts#targets")
abstract class LockScripts {
    private static final String POSTGRES = "POSTGRES";

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("locks")
            .with("CREATE TABLE t (id INT PRIMARY KEY, n INT, code INT UNIQUE, parent INT REFERENCES t)");

    @Parameter
    String target;

    Clients clients;

    static Stream<String> targets() {
        return Stream.concat(
                Stream.of(POSTGRES), TestServer.available().stream().map(TestServer::name));
    }

    boolean isPostgres() {
        return target.equals(POSTGRES);
    }

    @BeforeEach
    void fill() throws SQLException {
        Sql.execute(
                isPostgres()
                        ? DB.postgres().connection()
                        : DB.on(TestServer.valueOf(target)).connection(),
                "DELETE FROM t",
                "INSERT INTO t (id, n) VALUES (1, 10), (2, 20), (3, 30)");
        clients = isPostgres()
                ? Clients.of(DB.postgres())
                : Clients.of(DB.on(TestServer.valueOf(target)), "mode=postgresql");
    }

    @AfterEach
    void close() throws SQLException {
        clients.close();
    }
}
