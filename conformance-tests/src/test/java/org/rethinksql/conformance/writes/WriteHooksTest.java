package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.update;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.rethinksql.conformance.Leases;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;

/** Commits to a table with a write hook. Only the real server has hooks. */
class WriteHooksTest {
    private static final TestServer SERVER = TestServer.REAL;

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("hooks")
            .withRethink(database -> database.execute(
                    "CREATE TABLE plain (id INT PRIMARY KEY, n INT)",
                    "CREATE TABLE hooked (id INT PRIMARY KEY, n INT, stamps INT)"));

    private TestDatabase database;

    @BeforeEach
    void reset() throws SQLException {
        assumeTrue(TestServer.available().contains(SERVER));
        database = DB.on(SERVER);
        SERVER.run(Reql.op(TermType.SET_WRITE_HOOK, database.table("hooked"), null));
        database.execute(
                "DELETE FROM plain",
                "DELETE FROM hooked",
                "INSERT INTO plain VALUES (1, 10)",
                "INSERT INTO hooked VALUES (1, 10, 0), (2, 20, 0)");
    }

    /** Sets a hook that lets deletes pass, and gives each other new document to a function. */
    private void hook(UnaryOperator<Term> change) {
        Term.Var row = Reql.variable("row");
        Term function = new Term.Func(
                List.of(Reql.variable("context"), Reql.variable("old"), row),
                Reql.branch(row.eq(null), null, change.apply(row)));
        SERVER.run(database.table("hooked").call(TermType.SET_WRITE_HOOK, function));
    }

    private void commit(String... statements) throws SQLException {
        try (Connection connection = database.connect()) {
            connection.setAutoCommit(false);
            Sql.execute(connection, statements);
            connection.commit();
        }
    }

    @Test
    void aHookThatDropsUnknownFieldsLosesNothing() throws SQLException {
        hook(row -> row.call(TermType.PLUCK, "id", "n", "stamps"));
        commit("UPDATE plain SET n = 11", "UPDATE hooked SET n = n + 1", "INSERT INTO hooked VALUES (3, 30, 0)");
        database.query("SELECT id, n FROM hooked UNION ALL SELECT 0, n FROM plain")
                .returnsUnordered("0|11", "1|11", "2|21", "3|30");
    }

    @Test
    void aStampingHookFiresOnceAndItsChangeStands() throws SQLException {
        hook(WriteHooksTest::stamped);
        commit("UPDATE hooked SET n = n + 1", "UPDATE hooked SET n = n + 1", "INSERT INTO hooked VALUES (3, 30, 0)");
        database.query("SELECT * FROM hooked").returnsUnordered("1|12|1", "2|22|1", "3|30|1");
    }

    private static Term stamped(Term row) {
        return row.call(
                TermType.MERGE, Reql.object(Map.of("stamps", row.field("stamps").call(TermType.ADD, 1))));
    }

    @Test
    void aDeadClientsRefusedInsertIsNotHiddenByTheRowsThatItWrote() throws SQLException {
        hook(row -> Reql.branch(row.field("n").call(TermType.LT, 0), Reql.op(TermType.ERROR, "no debts"), row));
        try (SteppedClient client = new SteppedClient(database)) {
            client.beforeWrite(2, client::die);
            assertThat(client.run("INSERT INTO hooked SELECT i, 30 - i, 0 FROM generate_series(3, 31) AS g (i)"))
                    .isEqualTo("08007");
        }
        database.query("SELECT COUNT(*) FROM hooked").returns("30");
        Leases.end(database);
        assertThat(database.update("UPDATE plain SET n = 5")).isOne();
        database.query("SELECT id FROM hooked").returnsUnordered("1", "2");
    }

    @Test
    void aRefusalFailsTheWholeCommitAndBlocksNobody() throws SQLException {
        hook(row ->
                Reql.branch(row.field("n").call(TermType.LT, 0), Reql.op(TermType.ERROR, "no debts"), stamped(row)));
        fails(
                "22000",
                () -> commit(
                        "UPDATE plain SET n = 0",
                        "INSERT INTO hooked VALUES (3, 30, 0)",
                        "UPDATE hooked SET n = n - 15"),
                "no debts");
        fails(
                "22000",
                () -> commit("UPDATE plain SET n = 0", "INSERT INTO hooked VALUES (3, 30, 0), (4, -1, 0)"),
                "no debts");
        for (String sql : List.of(
                "UPDATE hooked SET n = n - 15",
                "INSERT INTO hooked VALUES (3, 30, 0), (4, -1, 0)",
                "UPDATE hooked SET n = -1 WHERE id = 1")) {
            fails("22000", () -> update(database.connection(), sql), "no debts");
        }
        database.query("SELECT * FROM hooked UNION ALL SELECT 0, n, 0 FROM plain")
                .returnsUnordered("0|10|0", "1|10|0", "2|20|0");
        try (Connection other = database.connect("lockTimeout=1")) {
            assertThat(update(other, "UPDATE hooked SET n = 5")).isEqualTo(2);
            assertThat(update(other, "UPDATE plain SET n = 5")).isOne();
        }
    }
}
