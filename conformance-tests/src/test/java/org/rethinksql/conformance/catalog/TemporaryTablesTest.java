package org.rethinksql.conformance.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.assertFails;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.ChildJvm;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** What a script on one connection cannot show of temporary tables. */
class TemporaryTablesTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("temporary")
            .withRethink(database -> database.execute(
                    "CREATE TABLE item (id INT PRIMARY KEY, name TEXT)",
                    "INSERT INTO item VALUES (1, 'pen'), (2, 'ink')"));

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void belongToOneConnection(TestServer server) throws SQLException {
        try (Connection first = DB.on(server).connect();
                Connection second = DB.on(server).connect()) {
            execute(first, "CREATE TEMP TABLE item AS SELECT 7 AS n", "CREATE TEMP TABLE own (a INT)");
            assertThat(lines(second, "SELECT count(*) FROM item")).containsExactly("2");
            execute(second, "CREATE TEMP TABLE item AS SELECT 'x' AS letter");
            assertThat(lines(first, "SELECT * FROM item")).containsExactly("7");
            assertThat(lines(second, "SELECT * FROM item")).containsExactly("x");
            assertFails(second, "SELECT * FROM own", "42P01", "own");
            assertThat(lines(first, "DESCRIBE item")).singleElement().asString().startsWith("n|INTEGER");
            assertThat(lines(second.getMetaData().getTables(null, "pg_temp", "%", null), "TABLE_NAME"))
                    .containsExactly("item");
        }
        try (Connection later = DB.on(server).connect()) {
            assertFails(later, "SELECT * FROM pg_temp.own", "3F000", "pg_temp");
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void workOnAReadOnlyConnectionInEveryPushdownMode(TestServer server) throws SQLException {
        for (String pushdown : List.of("auto", "off", "require")) {
            try (Connection connection = DB.on(server).connect("readOnly=true", "pushdown=" + pushdown)) {
                execute(
                        connection,
                        "CREATE TEMP TABLE picked (n SERIAL, id INT UNIQUE)",
                        "INSERT INTO picked (id) SELECT id FROM item",
                        "DELETE FROM picked WHERE id IN (SELECT id FROM item WHERE name = 'pen')");
                assertThat(
                                lines(
                                        connection,
                                        "SELECT name FROM item JOIN picked USING (id) UNION ALL SELECT name FROM item WHERE id NOT IN (SELECT id FROM picked)"))
                        .containsExactlyInAnyOrder("ink", "pen");
                for (String write : List.of(
                        "INSERT INTO item VALUES (3, 'nib')",
                        "DELETE FROM item",
                        "TRUNCATE picked, item",
                        "DROP TABLE picked, item",
                        "CREATE TABLE kept (a INT)")) {
                    assertFails(connection, write, "25006", "read-only");
                }
                assertThat(lines(connection, "SELECT count(*) FROM picked")).containsExactly("1");
            }
        }
    }

    @Test
    void workOnADump() throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:rethinkdb:dump:../docs/cafe")) {
            String table = lines(connection, "SHOW TABLES").get(0);
            execute(connection, "CREATE TEMP TABLE copied AS SELECT * FROM " + table);
            assertThat(lines(connection, "SELECT count(*) FROM copied"))
                    .isEqualTo(lines(connection, "SELECT count(*) FROM " + table))
                    .isNotEqualTo(List.of("0"));
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void aCommitThatFailsKeepsNeitherKindOfRow(TestServer server) throws SQLException {
        try (Connection connection = DB.on(server).connect("locking=optimistic");
                Connection other = DB.on(server).connect()) {
            execute(
                    connection,
                    "CREATE TEMP TABLE log (n INT)",
                    "BEGIN",
                    "INSERT INTO log VALUES (1)",
                    "CREATE TEMP TABLE extra (n INT)",
                    "UPDATE item SET name = 'quill' WHERE id = 1");
            execute(other, "UPDATE item SET name = 'pencil' WHERE id = 1");
            assertFails(connection, "COMMIT", "40001", "rolled back");
            execute(other, "UPDATE item SET name = 'pen' WHERE id = 1");
            assertThat(lines(connection, "SELECT * FROM log")).isEmpty();
            assertFails(connection, "SELECT * FROM extra", "42P01", "extra");
        }
    }

    @Test
    void stopAtAQuarterOfTheHeap() throws Exception {
        assertThat(ChildJvm.run("-Xmx64m", "-cp", ChildJvm.classPath(""), Filler.class.getName()))
                .endsWith("54000", "whole statements", "room again");
    }

    /** Fills a temporary table until it is refused. */
    public static final class Filler {
        private Filler() {}

        public static void main(String[] arguments) throws SQLException {
            String fill = "INSERT INTO big SELECT repeat('x', 1000) FROM generate_series(1, 1500)";
            try (Connection connection = DriverManager.getConnection("jdbc:rethinkdb:mem:filler")) {
                execute(connection, "CREATE TEMP TABLE big (line TEXT)");
                int done = 0;
                try {
                    for (; done < 100; done++) {
                        execute(connection, fill);
                    }
                } catch (SQLException e) {
                    System.out.println(e.getSQLState());
                }
                System.out.println(
                        lines(connection, "SELECT count(*) FROM big").equals(List.of("" + done * 1500))
                                ? "whole statements"
                                : "a part of one");
                execute(connection, "DELETE FROM big", fill);
                System.out.println("room again");
            }
        }
    }
}
