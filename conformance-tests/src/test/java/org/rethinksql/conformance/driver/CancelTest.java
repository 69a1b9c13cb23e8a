package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.driver.Waits.outcome;
import static org.rethinksql.conformance.driver.Waits.waiting;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** Stopping a statement, in every stage, leaves its connection and the other statements usable. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
@Timeout(120)
class CancelTest {
    private static final String ENDLESS =
            "FROM numbers a, numbers b, numbers c, numbers d WHERE a.id + b.id <> c.id - d.id";

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("cancel")
            .withRethink(db -> db.createDocuments(
                    "numbers",
                    IntStream.range(0, 1000)
                            .mapToObj(id -> "{\"id\": " + id + ", \"n\": 0}")
                            .collect(Collectors.joining(",", "[", "]"))));

    private final TestDatabase database;
    private final Connection connection;
    private final Statement statement;
    private final ResultSet bystander;

    CancelTest(TestServer server) throws SQLException {
        database = DB.on(server);
        connection = database.connect("pushdown=off");
        statement = connection.createStatement();
        bystander = connection.createStatement().executeQuery("SELECT id FROM numbers");
    }

    @AfterEach
    void othersAreUnharmed() throws SQLException {
        try (connection) {
            assertThat(lines(bystander, "id")).hasSize(1000);
            assertThat(lines(connection, "SELECT COUNT(*) FROM numbers")).containsExactly("1000");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"cancel", "close the statement", "close the result"})
    void anotherThreadEndsALiveQuery(String how) throws Exception {
        ResultSet changes = statement.executeQuery("SELECT * FROM CHANGES(numbers)");
        Future<Boolean> next = waiting(changes::next);
        assertThat(connection.isValid(60)).isTrue();
        switch (how) {
            case "cancel" -> statement.cancel();
            case "close the statement" -> statement.close();
            default -> changes.close();
        }
        fails("57014", () -> outcome(next));
    }

    @Test
    void closingAConnectionEndsItsLiveQuery() throws Exception {
        Connection other = database.connect();
        Future<Boolean> next = waiting(other.createStatement().executeQuery("SELECT * FROM CHANGES(numbers)")::next);
        other.close();
        fails("08003", () -> outcome(next));
    }

    @Test
    void aStatementThatWaitsForItsTurnCanBeCancelled() throws Exception {
        Future<Boolean> next = waiting(statement.executeQuery("SELECT * FROM CHANGES(numbers)")::next);
        Statement queued = connection.createStatement();
        Future<Boolean> turn = Waits.startedAsFarAs("step", () -> queued.execute("SELECT 1"));
        queued.cancel();
        fails("57014", () -> outcome(turn));
        assertThat(next).isNotDone();
        statement.cancel();
        fails("57014", () -> outcome(next));
    }

    @Test
    void aResultThatIsCancelledBetweenRowsNeverLooksComplete() throws SQLException {
        statement.cancel();
        ResultSet result = statement.executeQuery("SELECT id FROM numbers");
        assertThat(result.next()).isTrue();
        statement.cancel();
        fails("57014", result::next);
        fails("57014", result::next);
        assertThat(lines(statement.executeQuery("SELECT 1 AS one"), "one")).containsExactly("1");
    }

    @Test
    void theTimeoutReachesTheLocalStage() throws SQLException {
        statement.setQueryTimeout(1);
        assertThat((Throwable) fails(
                        "HYT00",
                        () -> statement
                                .executeQuery("SELECT COUNT(*) " + ENDLESS)
                                .next()))
                .isInstanceOf(SQLTimeoutException.class);
    }

    @Test
    void theTimeoutAddsUpOverTheRows() throws SQLException {
        statement.setQueryTimeout(1);
        fails("HYT00", () -> {
            ResultSet result = statement.executeQuery("SELECT a.id " + ENDLESS);
            while (result.next()) {
                result.getInt(1);
            }
        });
    }

    @Test
    void aCancelledWriteIsWholeOrAbsentAsItReports() throws Throwable {
        long expected = 0;
        for (String stage : List.of("execute", "await", "runToEnd")) {
            Future<Integer> write =
                    Waits.startedAsFarAs(stage, () -> statement.executeUpdate("UPDATE numbers SET n = n + 1"));
            statement.cancel();
            try {
                expected += outcome(write);
            } catch (SQLException e) {
                assertThat(e.getSQLState()).as(e.toString()).isEqualTo("57014");
            }
            assertThat(lines(connection, "SELECT SUM(n) FROM numbers")).containsExactly("" + expected);
        }
    }
}
