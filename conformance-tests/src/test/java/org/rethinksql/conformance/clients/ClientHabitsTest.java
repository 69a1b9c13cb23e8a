package org.rethinksql.conformance.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** What Spark, Tableau, DBeaver and Metabase send, and other drivers have got wrong. */
class ClientHabitsTest {
    private static final long WIDE_ID = -4129185418512589291L;

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("habits")
            .withRethink(db -> db.createDocuments("my_table", """
                    [{"id": 1, "p": "Z", "x": 10, "mail": "a+b@x.com", "list": [1, null, 3]},
                     {"id": 2, "p": null, "x": 20, "mail": "aab@x.com", "list": [null]},
                     {"id": 3, "x": 30, "mail": "a+b@xxcom"},
                     {"id": 4, "p": "Y"}]"""))
            .withPostgres(
                    "CREATE TABLE my_table (id BIGINT, p TEXT, x BIGINT, mail TEXT)",
                    "INSERT INTO my_table VALUES (1, 'Z', 10, 'a+b@x.com'), (2, NULL, 20, 'aab@x.com'), (3, NULL, 30, 'a+b@xxcom'), (4, 'Y', NULL, NULL)")
            .with(
                    "CREATE TABLE myxtable (wide BIGINT PRIMARY KEY)",
                    "INSERT INTO myxtable VALUES (" + WIDE_ID + "), (" + (WIDE_ID + 1) + ")");

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void sparkAsksForTheSchemaWithAnEmptyResult(TestServer server) throws SQLException {
        DB.on(server).query("SELECT 1 FROM my_table WHERE 1=0").returns();
        try (PreparedStatement statement = DB.on(server)
                        .connection()
                        .prepareStatement("SELECT * FROM (SELECT id, p FROM my_table) x WHERE 1=0");
                ResultSet result = statement.executeQuery()) {
            ResultSetMetaData columns = result.getMetaData();
            assertThat(List.of(
                            columns.getColumnLabel(1),
                            columns.getColumnType(1),
                            columns.getColumnLabel(2),
                            columns.getColumnType(2)))
                    .containsExactly("id", Types.BIGINT, "p", Types.VARCHAR);
            assertThat(result.next()).isFalse();
        }
    }

    @Test
    void tableauAggregates() throws SQLException {
        DB.query("SELECT SUM(x) FROM my_table HAVING (COUNT(1) > 0)").matchesPostgres();
        DB.query("SELECT SUM(x) FROM my_table WHERE id > 9 HAVING (COUNT(1) > 0)")
                .matchesPostgres();
        DB.query("SELECT p, x > 15, COUNT(*) FROM my_table GROUP BY 1, 2").matchesPostgres();
        DB.query("SELECT CASE WHEN p IN ('Z') OR p IS NULL THEN 'Z' ELSE p END, SUM(x) FROM my_table GROUP BY 1")
                .matchesPostgres();
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void tableauProbeForTemporaryTablesSucceeds(TestServer server) throws SQLException {
        TestDatabase database = DB.on(server);
        database.execute(
                "CREATE LOCAL TEMPORARY TABLE \"#Tableau_1_Connect\" (\"COL\" INTEGER) ON COMMIT PRESERVE ROWS");
        database.execute("INSERT INTO \"#Tableau_1_Connect\" (\"COL\") VALUES (1)");
        assertThat(lines(
                        database.connection().getMetaData().getTables(null, database.name(), "%Tableau%", null),
                        "TABLE_NAME"))
                .isEmpty();
        database.query("SELECT COUNT(*) FROM my_table").returns("4");
        database.execute("DROP TABLE \"#Tableau_1_Connect\"");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void dbeaverEscapesPatternsAndAsksWhatIsWritable(TestServer server) throws SQLException {
        TestDatabase database = DB.on(server);
        Connection connection = database.connection();
        String schema = database.name().replace("_", "\\_");
        assertThat(lines(connection.getMetaData().getColumns(null, schema, "my\\_table", "%"), "COLUMN_NAME"))
                .containsExactly("id", "list", "mail", "p", "x");
        assertThat(lines(connection.getMetaData().getColumns(null, schema, "my_table", "%"), "TABLE_NAME"))
                .containsOnly("my_table", "myxtable");
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery("SELECT p, x + 1 FROM my_table")) {
            assertThat(List.of(
                            result.getMetaData().isWritable(1),
                            result.getMetaData().isWritable(2)))
                    .containsExactly(true, false);
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void metabaseSetsUpItsStatements(TestServer server) throws SQLException {
        try (Connection connection = DB.on(server).connect()) {
            connection.setReadOnly(true);
            connection.setHoldability(ResultSet.CLOSE_CURSORS_AT_COMMIT);
            try (PreparedStatement statement = connection.prepareStatement(
                            "-- Metabase\nSELECT id FROM my_table ORDER BY id",
                            ResultSet.TYPE_FORWARD_ONLY,
                            ResultSet.CONCUR_READ_ONLY,
                            ResultSet.CLOSE_CURSORS_AT_COMMIT);
                    Statement other = connection.createStatement(
                            ResultSet.TYPE_FORWARD_ONLY,
                            ResultSet.CONCUR_READ_ONLY,
                            ResultSet.CLOSE_CURSORS_AT_COMMIT)) {
                statement.setFetchDirection(ResultSet.FETCH_FORWARD);
                statement.setMaxRows(2);
                assertThat(lines(statement.executeQuery(), "id")).containsExactly("1", "2");
                assertThatThrownBy(() -> other.execute("DELETE FROM my_table"))
                        .isInstanceOfSatisfying(
                                SQLException.class,
                                e -> assertThat(e.getSQLState()).isEqualTo("25006"));
            }
        }
    }

    @Test
    void likeTakesRegularExpressionSignsAsText() throws SQLException {
        DB.query("SELECT id FROM my_table WHERE mail LIKE 'a+b@x.com'").returns("1");
    }

    @Test
    void nullInsideAnArrayIsARow() throws SQLException {
        DB.query("SELECT my_table_id, list_index, value FROM my_table_list")
                .returnsUnordered("1|0|1", "1|1|NULL", "1|2|3", "2|0|NULL");
    }

    @Test
    void sixtyFourBitIdsStayExact() throws SQLException {
        DB.query("SELECT wide FROM myxtable WHERE wide = " + WIDE_ID).returns(String.valueOf(WIDE_ID));
        DB.query("SELECT wide FROM myxtable WHERE wide > ?", WIDE_ID).returns(String.valueOf(WIDE_ID + 1));
    }
}
