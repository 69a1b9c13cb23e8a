package org.rethinksql.conformance.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.driver.Waits.eventually;
import static org.rethinksql.conformance.driver.Waits.outcome;
import static org.rethinksql.conformance.driver.Waits.waiting;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;

/** A statement that is stopped leaves no work behind. Only a real server lists its work. */
@Timeout(20)
class ServerJobsTest {
    private static final String MARKER = "424242";
    private static final String BILLION_ROWS = "SELECT COUNT(*) FROM numbers a JOIN numbers b ON a.n = b.n"
            + " JOIN numbers c ON b.n = c.n WHERE a.id + b.id + c.id <> " + MARKER;

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("jobs")
            .withRethink(db -> db.execute(
                    "CREATE TABLE numbers (id INT PRIMARY KEY, n INT NOT NULL, KEY n (n))",
                    "INSERT INTO numbers SELECT i, 0 FROM generate_series(1, 1000) s (i)"));

    private final TestDatabase database;

    ServerJobsTest() {
        assumeTrue(TestServer.available().contains(TestServer.REAL), "Needs a real server");
        database = DB.on(TestServer.REAL);
    }

    @ParameterizedTest
    @CsvSource({"cancel, 57014", "close the statement, 57014", "close the connection, 08003", "time out, HYT00"})
    void aLongQueryEnds(String how, String state) throws Exception {
        try (Connection connection = database.connect("pushdown=require")) {
            Statement statement = connection.createStatement();
            statement.setQueryTimeout(how.equals("time out") ? 1 : 0);
            Future<Boolean> call =
                    waiting(() -> statement.executeQuery(BILLION_ROWS).next());
            eventually(() -> hasJob(MARKER) || call.isDone());
            stop(statement, how);
            fails(state, () -> outcome(call));
            eventually(() -> !hasJob(MARKER));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"cancel", "close the statement", "close the connection"})
    void aLiveQueryEnds(String how) throws Exception {
        try (Connection connection = database.connect()) {
            Statement statement = connection.createStatement();
            statement.executeQuery("SELECT * FROM CHANGES(numbers)");
            eventually(() -> hasJob("changes"));
            stop(statement, how);
            eventually(() -> !hasJob("changes"));
        }
    }

    @Test
    void theQueryOfACreateTableAsEndsAndLeavesNoTable() throws Exception {
        try (Connection connection = database.connect();
                Statement statement = connection.createStatement()) {
            Future<Integer> call = waiting(() -> statement.executeUpdate("CREATE TABLE total (n) AS " + BILLION_ROWS));
            eventually(() -> hasJob(MARKER) || call.isDone());
            statement.cancel();
            fails("57014", () -> outcome(call));
            eventually(() -> !hasJob(MARKER));
            fails("42P01", () -> statement.executeQuery("SELECT * FROM total"));
        }
    }

    private static void stop(Statement statement, String how) throws SQLException {
        switch (how) {
            case "cancel" -> statement.cancel();
            case "close the statement" -> statement.close();
            case "close the connection" -> statement.getConnection().close();
            default -> assertThat(statement.getQueryTimeout()).isPositive();
        }
    }

    private boolean hasJob(String text) {
        List<?> jobs = (List<?>) TestServer.REAL.run(Reql.table("rethinkdb", "jobs"));
        return jobs.stream().map(Object::toString).anyMatch(job -> job.contains(database.name()) && job.contains(text));
    }
}
