package org.rethinksql.conformance.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.assertFails;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** A definition keeps its meaning under another mode and another search path. */
class StoredMeaningTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("meaning");

    @RegisterExtension
    static final TestDatabases OTHER = new TestDatabases("meaning_other");

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void inAnotherMode(TestServer server) throws SQLException {
        try (Connection postgresql = DB.on(server).connect("mode=postgresql")) {
            execute(
                    postgresql,
                    "CREATE TABLE note (doc JSONB CHECK (doc[0] <> '0'), day DATE DEFAULT '1/2/2020', code CHAR(3) DEFAULT 'a')",
                    "CREATE VIEW firsts AS SELECT doc[0] AS first FROM public.note",
                    "SET DateStyle = DMY");
            assertFails(postgresql, "ALTER TABLE note ALTER day SET DEFAULT '1/2/2020'", "22007", "DateStyle");
        }
        Connection connection = DB.on(server).connection();
        execute(connection, "INSERT INTO note (doc) VALUES ('[5, 0]')");
        assertFails(connection, "INSERT INTO note (doc) VALUES ('[0, 5]')", "23514", "doc[0]");
        assertThat(lines(connection, "SELECT first, day, code = 'a  ' FROM firsts, note"))
                .containsExactly("5|2020-01-02|true");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void underAnotherSearchPath(TestServer server) throws SQLException {
        String other = OTHER.on(server).name();
        Connection plain = DB.on(server).connection();
        execute(plain, "CREATE TABLE here AS SELECT 1 AS n", "CREATE SEQUENCE counter START 5");
        try (Connection connection = DB.on(server).connect("mode=postgresql")) {
            execute(
                    connection,
                    "SET search_path = missing, " + other + ", public",
                    "CREATE VIEW seen AS SELECT n FROM here",
                    "CREATE TABLE here (n BIGINT DEFAULT nextval('counter'))",
                    "INSERT INTO here DEFAULT VALUES");
            assertThat(lines(connection, "SELECT current_schema, here.n, seen.n FROM here, seen"))
                    .containsExactly(other + "|5|1");
        }
        assertThat(lines(
                        OTHER.on(server).connection(),
                        "INSERT INTO here SELECT * FROM seen UNION ALL SELECT 2 RETURNING n"))
                .containsExactlyInAnyOrder("1", "2");
        assertThat(lines(OTHER.on(server).connection(), "INSERT INTO here DEFAULT VALUES RETURNING n"))
                .containsExactly("6");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void aRollbackSaysWhatDdlHasCommitted(TestServer server) throws SQLException {
        try (Connection connection = DB.on(server).connect("mode=postgresql");
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            execute(connection, "CREATE TABLE step (n INT)", "INSERT INTO step VALUES (1)");
            statement.execute("ALTER TABLE step ADD CHECK (n > 0)");
            assertThat((Throwable) statement.getWarnings()).hasMessageContaining("committed");
            execute(connection, "INSERT INTO step VALUES (2)");
            fails("25001", connection::rollback, "DDL");
            assertThat(lines(connection, "SELECT n FROM step")).containsExactly("1");
        }
    }
}
