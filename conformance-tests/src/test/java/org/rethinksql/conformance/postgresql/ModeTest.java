package org.rethinksql.conformance.postgresql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Array;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.postgresql.util.PGobject;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;

/** What the modes change in JDBC, and how each reads what the other has made. */
class ModeTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("modes")
            .withRethink(database -> database.createDocuments(
                    "events",
                    "[{\"id\": 1, \"createdAt\": 5, \"meta\": {\"userAgent\": \"x\"}, \"tags\": [\"a\", 1]}]"));

    private static final String VALUES = """
            SELECT true, 1::int2, 2, 3::int8, 1.50, 0.1::real, 0.5::float8, 'a', 'a'::varchar, 'a'::varchar(3), 'a'::char(3),
              'a'::name, '\\x01'::bytea, date '2024-01-02', time '03:04', timestamp '2024-01-02 03:04:05.6',
              timestamptz '2024-01-02 03:04+02', interval '1 day', '{"b":1,"a":[2]}'::jsonb, '{"b":1}'::json,
              ARRAY[1, 2], ARRAY['a b'], B'101', '11111111-1111-1111-1111-111111111111'::uuid, 1 AS Total, 1 AS "Total",
              'a' LIKE 'b', upper('a')::text, CASE WHEN true THEN 1 END, 1::text::int""";

    static List<TestDatabase> databases() {
        return DB.all();
    }

    private static Connection postgresMode(TestDatabase database, String... options) throws SQLException {
        return database.connect(Stream.concat(Stream.of("mode=postgresql", "timeZone=UTC"), Stream.of(options))
                .toArray(String[]::new));
    }

    private static List<String> rows(Connection connection, String sql) throws SQLException {
        return Answer.of(connection, sql).lines();
    }

    private static void run(Connection connection, String... statements) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    @Test
    void resultsHaveTheLabelsTypesAndTextOfPostgresDriver() throws SQLException {
        try (Connection driver = postgresMode(databases().get(0))) {
            assertThat(describe(driver))
                    .containsExactlyElementsOf(describe(DB.postgres().connection()));
        }
    }

    private static List<String> describe(Connection connection) throws SQLException {
        List<String> columns = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(VALUES)) {
            result.next();
            ResultSetMetaData types = result.getMetaData();
            for (int i = 1; i <= types.getColumnCount(); i++) {
                Object value = result.getObject(i);
                // PostgreSQL's driver has classes of its own for the values that we give as text.
                Class<?> type = value instanceof PGobject
                        ? String.class
                        : value instanceof Array ? Array.class : value.getClass();
                columns.add(String.join(
                        " ",
                        types.getColumnLabel(i),
                        types.getColumnTypeName(i),
                        "" + types.getColumnType(i),
                        type.getName(),
                        result.getString(i)));
            }
        }
        return columns;
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("databases")
    void foldedNamesFindFieldsOfAnyCase(TestDatabase database) throws SQLException {
        try (Connection driver = postgresMode(database)) {
            assertThat(rows(driver, "SELECT createdAt, CREATEDAT, meta.userAgent, meta_userAgent, tags FROM Events"))
                    .containsExactly("5|5|x|x|[\"a\", 1]");
            run(driver, "UPDATE events SET createdAt = 5 WHERE createdAt = 5");
            assertThat(Answer.of(driver, "SELECT * FROM events").labels())
                    .contains("createdAt")
                    .doesNotContain("createdat");
        }
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("databases")
    void commitOfAnAbortedTransactionSaysThatNothingWasStored(TestDatabase database) throws SQLException {
        try (Connection driver = postgresMode(database)) {
            driver.setAutoCommit(false);
            run(driver, "INSERT INTO events (id) VALUES (2)");
            assertThatThrownBy(() -> run(driver, "SELECT 1 / 0")).hasFieldOrPropertyWithValue("SQLState", "22012");
            assertThatThrownBy(driver::commit)
                    .hasFieldOrPropertyWithValue("SQLState", "25P02")
                    .hasMessageContaining("rolled back");
            assertThat(rows(driver, "SELECT id FROM events")).containsExactly("1");
        }
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("databases")
    void metadataFindsFoldedNamesInPublic(TestDatabase database) throws SQLException {
        String table =
                "CREATE TABLE IF NOT EXISTS Listed (Id INT PRIMARY KEY, A CHAR(2), B REAL, C TEXT[], D JSONB, E NUMERIC(5, 2), F TIMESTAMP)";
        DB.postgres().execute(table);
        try (Connection driver = postgresMode(database)) {
            run(driver, table);
            assertThat(driver.getMetaData().storesLowerCaseIdentifiers()).isTrue();
            assertThat(listedColumns(driver))
                    .hasSize(7)
                    .isEqualTo(listedColumns(DB.postgres().connection()));
        }
    }

    private static List<String> listedColumns(Connection connection) throws SQLException {
        List<String> columns = new ArrayList<>();
        try (ResultSet rows = connection.getMetaData().getColumns(null, "public", "listed", "%")) {
            while (rows.next()) {
                columns.add(rows.getString("COLUMN_NAME") + " " + rows.getString("TYPE_NAME") + " "
                        + rows.getInt("DATA_TYPE"));
            }
        }
        return columns;
    }

    @Test
    void closingAResultEarlyAbortsNothing() throws SQLException {
        try (Connection driver = postgresMode(databases().get(0))) {
            driver.setAutoCommit(false);
            try (Statement statement = driver.createStatement()) {
                assertThat(statement
                                .executeQuery("SELECT generate_series(1, 100000)")
                                .next())
                        .isTrue();
            }
            assertThat(rows(driver, "SELECT 1")).containsExactly("1");
        }
    }

    @Test
    void aKeptPlanFollowsTheVariables() throws SQLException {
        try (Connection driver = postgresMode(databases().get(0));
                PreparedStatement query = driver.prepareStatement(
                        "SELECT to_timestamp(createdAt)::text, current_setting('app.n') FROM events WHERE id = ?")) {
            query.setInt(1, 1);
            for (int hours = 1; hours <= 6; hours++) {
                run(driver, "SET TIME ZONE " + hours, "SET app.n = " + hours);
                assertThat(Answer.of(query.executeQuery()).lines())
                        .containsExactly("1970-01-01 0%d:00:05+0%d|%d".formatted(hours, hours, hours));
            }
        }
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("databases")
    void whatOneModeMadeMeansTheSameInTheOther(TestDatabase database) throws SQLException {
        String columns = "doc[1]::text AS item, list::text AS list, concat(true) AS flag, 7 / nullif(2, half) AS share";
        String table =
                "CREATE TABLE made (id INT PRIMARY KEY, doc JSONB, list INT[], half NUMERIC, code CHAR(3), r REAL,"
                        + " note TEXT DEFAULT ARRAY[1, 2]::text, CHECK (doc[0] = '10'))";
        String insert = "INSERT INTO made VALUES (1, '[10, 20]', '{1,2}', 0.5, 'a', 0.1)";
        String rowQuery = "SELECT code, r::float8, note FROM made";
        DB.postgres().execute("DROP TABLE IF EXISTS made", table, insert);
        try (Connection driver = postgresMode(database)) {
            run(driver, table, "CREATE VIEW theirs AS SELECT " + columns + " FROM made");
            database.execute(insert, "CREATE VIEW ours AS SELECT " + columns + " FROM made");

            assertThat(rows(database.connection(), rowQuery))
                    .isEqualTo(rows(DB.postgres().connection(), rowQuery));
            assertThat(rows(database.connection(), "SELECT * FROM theirs"))
                    .isEqualTo(rows(DB.postgres().connection(), "SELECT " + columns + " FROM made"));
            assertThat(rows(driver, "SELECT * FROM ours"))
                    .isEqualTo(rows(database.connection(), "SELECT " + columns + " FROM made"))
                    .isNotEqualTo(rows(driver, "SELECT * FROM theirs"));
        }
    }
}
