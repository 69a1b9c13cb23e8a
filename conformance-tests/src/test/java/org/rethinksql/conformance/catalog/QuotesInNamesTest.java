package org.rethinksql.conformance.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.assertFails;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** Names and patterns stay data where the driver writes SQL text of its own. */
class QuotesInNamesTest {
    private static final String FIRST = "a'); --\"";
    private static final String SECOND = "b\" = 1 OR \"?{fn '";

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("quotes");

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void quotesPassThroughDefinitionsAndListings(TestServer server) throws SQLException {
        TestDatabase db = DB.on(server);
        Connection connection = db.connection();
        String column = quoted(SECOND);
        db.execute(
                "CREATE TABLE t (id INT PRIMARY KEY, %1$s TEXT DEFAULT 'it''s' CHECK (%1$s <> ''''))"
                        .formatted(quoted(FIRST)),
                "ALTER TABLE t RENAME COLUMN " + quoted(FIRST) + " TO " + column,
                "INSERT INTO t (id) VALUES (1)",
                "ALTER TABLE t ADD CONSTRAINT " + quoted(FIRST) + " UNIQUE (" + column + ")");
        assertFails(db, "INSERT INTO t VALUES (2, '''')", "23514", "");
        assertFails(db, "INSERT INTO t (id) VALUES (2)", "23505", "a'); --");
        assertFails(db, "ALTER TABLE t ADD CONSTRAINT " + column + " CHECK (" + column + " <> 'it''s')", "23514", "");

        db.execute(
                "ALTER TABLE t DROP CONSTRAINT " + quoted(FIRST),
                "INSERT INTO t (id) VALUES (2)",
                "CREATE TABLE u AS SELECT * FROM t",
                "CREATE VIEW v (n, " + quoted(FIRST) + ") AS SELECT id, " + column + " FROM u");
        assertThat(lines(connection, "SELECT " + quoted(FIRST) + " FROM v")).containsExactly("it's", "it's");

        assertThat(lines(connection, "SHOW COLUMNS FROM u LIKE '%'''"))
                .singleElement()
                .asString()
                .startsWith(SECOND);
        for (String listing : List.of("DATABASES", "TABLES", "COLUMNS FROM u")) {
            assertThat(lines(connection, "SHOW " + listing + " LIKE 'x'' OR ''1'' = ''1'"))
                    .isEmpty();
        }
        assertFails(db, "DESCRIBE " + quoted("u\" --"), "42P01", "");
        assertFails(db, "SHOW TABLES FROM " + quoted(db.name() + "\".\"u"), "3F000", "");
    }

    private static String quoted(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }
}
