package org.rethinksql.conformance.products;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;

/** Calls, updatable results and several results on a ReQL application's documents, and what each refuses. */
class LegacyJdbcTest {
    @RegisterExtension
    static final TestDatabases DB =
            new TestDatabases("legacy").withRethink(database -> database.createDocuments("notes", "[]"));

    @BeforeEach
    void fill() throws SQLException {
        for (TestDatabase database : DB.all()) {
            database.execute("DELETE FROM notes");
            database.insertDocuments("notes", """
                    [{"id": 1, "n": 1, "by": {"name": "a", "age": 3}}, {"id": "1", "n": 2}, {"id": [1, "x"], "n": 3}, {"id": 2.5, "n": 4}]""");
        }
    }

    static Stream<Object[]> connections() {
        return DB.all().stream()
                .flatMap(database -> Stream.of("native", "postgresql", "mysql")
                        .map(mode -> new Object[] {database, "mode=" + mode}));
    }

    private static ResultSet updatable(Connection connection, String sql) throws SQLException {
        return connection
                .createStatement(ResultSet.TYPE_FORWARD_ONLY, ResultSet.CONCUR_UPDATABLE)
                .executeQuery(sql);
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("connections")
    void eachRowIsFoundByItsOwnKey(TestDatabase database, String mode) throws SQLException {
        try (Connection connection = database.connect(mode)) {
            ResultSet rows = updatable(connection, "SELECT id, n FROM notes ORDER BY n");
            while (rows.next()) {
                if (rows.getInt("n") == 4) {
                    rows.deleteRow();
                } else {
                    rows.updateInt("n", rows.getInt("n") * 10);
                    assertThat(rows.getInt("n")).isGreaterThan(9);
                    rows.updateRow();
                }
            }
            rows.moveToInsertRow();
            rows.updateInt("n", 50);
            rows.insertRow();
        }
        assertThat(lines(database.connection(), "SELECT n, \"by\".age FROM notes ORDER BY n"))
                .containsExactly("10|3", "20|NULL", "30|NULL", "50|NULL");
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("connections")
    void keysThatOnlyMysqlTakesForEqualStayApart(TestDatabase database, String mode) throws SQLException {
        database.insertDocuments("notes", """
        [{"id": "a", "n": 5}, {"id": "A", "n": 6}, {"id": 0, "n": 7}, {"id": true, "n": 8}, {"id": "01", "n": 9}]""");
        try (Connection connection = database.connect(mode)) {
            ResultSet rows = updatable(connection, "SELECT id, n FROM notes ORDER BY n");
            for (int left = 8; rows.next(); left--) {
                rows.deleteRow();
                assertThat(lines(connection, "SELECT n FROM notes")).hasSize(left);
            }
            assertThat(lines(connection, "SELECT n FROM notes")).isEmpty();
        }
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("connections")
    void aResultSaysWhyItCannotChangeRows(TestDatabase database, String mode) throws SQLException {
        try (Connection connection = database.connect(mode)) {
            Map<String, String> reasons = Map.of(
                    "SELECT n FROM notes",
                    "primary key",
                    "SELECT DISTINCT id FROM notes",
                    "one table",
                    "SELECT a.id, b.n FROM notes a, notes b",
                    "one table",
                    "SELECT id FROM notes GROUP BY id",
                    "one table");
            for (Map.Entry<String, String> reason : reasons.entrySet()) {
                ResultSet rows = updatable(connection, reason.getKey());
                assertThat(rows.next()).isTrue();
                assertThat(rows.getConcurrency()).isEqualTo(ResultSet.CONCUR_READ_ONLY);
                fails("42000", rows::deleteRow, reason.getValue());
            }
            ResultSet rows = updatable(connection, "SELECT id, n, n + 1 AS next FROM notes WHERE n = 1");
            rows.next();
            rows.updateInt("next", 1);
            fails("42000", rows::updateRow, "computed");
            rows.cancelRowUpdates();
            execute(connection, "DELETE FROM notes WHERE n = 1");
            rows.updateInt("n", 9);
            fails("24000", rows::updateRow, "no longer");
        }
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("connections")
    void changesAreNotReadAhead(TestDatabase database, String mode) throws SQLException {
        try (Connection connection = database.connect(mode, "queryTimeout=20")) {
            ResultSet changes = connection.createStatement().executeQuery("SELECT * FROM CHANGES(notes)");
            database.execute("DELETE FROM notes WHERE n = 1");
            assertThat(changes.next()).isTrue();
        }
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("connections")
    void functionsAreCalledAndProceduresRefused(TestDatabase database, String mode) throws SQLException {
        try (Connection connection = database.connect(mode);
                CallableStatement call = connection.prepareCall("{?=call coalesce(?, 7)}")) {
            call.registerOutParameter(1, Types.INTEGER);
            fails("24000", () -> call.getInt(1));
            call.setNull(2, Types.INTEGER);
            assertThat(call.executeUpdate()).isZero();
            assertThat(call.getObject(1)).isEqualTo(7);
            assertThat(call.getParameterMetaData().getParameterCount()).isEqualTo(2);
            fails("42000", () -> call.registerOutParameter(2, Types.INTEGER), "stored procedure");
            fails("42000", () -> call.setInt("n", 1), "by its name");
            fails("42000", () -> connection.prepareCall("{call raise_pay(?, ?)}"), "raise_pay", "stored procedures");
            fails("42000", () -> connection.prepareCall("{? = call hr.pay_of(?)}"), "hr.pay_of", "stored procedures");
            fails("42000", () -> connection.prepareCall("CALL raise_pay(1)").execute(), "CALL");
        }
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("connections")
    void resultsStayOpenAndNoStatementRunsBeforeAllHaveParsed(TestDatabase database, String mode) throws SQLException {
        try (Connection connection = database.connect(mode);
                Statement statement = connection.createStatement()) {
            assertThat((Throwable) catchThrowableOfType(
                            SQLException.class, () -> statement.execute("DELETE FROM notes; WHERE n = 1")))
                    .hasMessageContaining("Syntax error");
            assertThat(statement.execute(
                            "SELECT n FROM notes ORDER BY n;; DELETE FROM notes; SELECT n FROM notes; -- end"))
                    .isTrue();
            ResultSet before = statement.getResultSet();
            assertThat(statement.getMoreResults(Statement.KEEP_CURRENT_RESULT)).isFalse();
            assertThat(statement.getUpdateCount()).isEqualTo(4);
            assertThat(lines(before, "n")).containsExactly("1", "2", "3", "4");
            assertThat(statement.getMoreResults(Statement.CLOSE_ALL_RESULTS)).isTrue();
            assertThat(before.isClosed()).isTrue();
            assertThat(statement.getResultSet().next()).isFalse();
            assertThat(statement.getMoreResults()).isFalse();
            assertThat(statement.getUpdateCount()).isEqualTo(-1);
        }
    }
}
