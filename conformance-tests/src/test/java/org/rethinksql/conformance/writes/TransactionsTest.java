package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** The transaction takes no locks before its commit, so that another connection can write on the same thread. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class TransactionsTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("transactions")
            .withRethink(database -> database.execute(
                    "CREATE TABLE account (id INT PRIMARY KEY, balance INT, name VARCHAR(9) UNIQUE)",
                    "CREATE TABLE card (id INT PRIMARY KEY, account INT REFERENCES account ON DELETE CASCADE)"));

    @Parameter
    TestServer server;

    private TestDatabase database;
    private Connection mine;

    @BeforeEach
    void begin() throws SQLException {
        database = DB.on(server);
        database.execute("DELETE FROM account", "INSERT INTO account VALUES (1, 10, 'a'), (2, 20, 'b')");
        mine = database.connect("locking=optimistic");
        mine.setAutoCommit(false);
    }

    @AfterEach
    void disconnect() throws SQLException {
        mine.close();
    }

    private void assertAccounts(String... rows) {
        database.query("SELECT id, balance FROM account").returnsUnordered(rows);
    }

    @Test
    void onlyTheWriterSeesChangesUntilTheyAreCommitted() throws SQLException {
        update(mine, "INSERT INTO account VALUES (3, 30, 'c')");
        update(mine, "UPDATE account SET balance = balance + 1");
        update(mine, "DELETE FROM account WHERE id = 1");
        assertThat(lines(mine, "SELECT id, balance FROM account ORDER BY id")).containsExactly("2|21", "3|31");
        assertThat(lines(mine, "SELECT id FROM account WHERE name = 'c'")).containsExactly("3");
        assertAccounts("1|10", "2|20");
        mine.commit();
        assertThat(server.run(database.table("account").call(TermType.ORDER_BY, "id")))
                .isEqualTo(List.of(
                        Map.of("id", 2.0, "balance", 21.0, "name", "b"),
                        Map.of("id", 3.0, "balance", 31.0, "name", "c")));
    }

    @Test
    void rollbackAndSavepointsAreExact() throws SQLException {
        update(mine, "DELETE FROM account");
        mine.rollback();
        update(mine, "UPDATE account SET balance = 11 WHERE id = 1");
        Savepoint first = mine.setSavepoint();
        update(mine, "UPDATE account SET id = 5, balance = 12 WHERE id = 1");
        Savepoint second = mine.setSavepoint("second");
        mine.rollback(first);
        fails("3B001", () -> mine.rollback(second));
        mine.commit();
        assertAccounts("1|11", "2|20");
    }

    @Test
    void aChangedRowFailsTheWholeCommit() throws SQLException {
        update(mine, "INSERT INTO card VALUES (1, 1)");
        update(mine, "UPDATE account SET balance = balance + 1");
        database.execute("UPDATE account SET balance = 25 WHERE id = 2");
        fails("40001", mine::commit, ".account", "key 2");
        assertThat(lines(mine, "SELECT * FROM card")).isEmpty();
        assertAccounts("1|10", "2|25");
    }

    @Test
    void aRowReadForUpdateIsCheckedAtCommit() throws SQLException {
        assertThat(lines(mine, "SELECT balance FROM account WHERE id = 1 FOR UPDATE"))
                .containsExactly("10");
        database.execute("UPDATE account SET balance = 0 WHERE id = 1");
        update(mine, "UPDATE account SET balance = 21 WHERE id = 2");
        fails("40001", mine::commit);
        assertAccounts("1|0", "2|20");
    }

    @Test
    void aRowThatChangesAndChangesBackDoesNotLeakItsOtherValue() throws SQLException {
        lines(mine, "SELECT balance FROM account WHERE id = 1 FOR UPDATE");
        database.execute("UPDATE account SET balance = 500 WHERE id = 1");
        update(mine, "UPDATE account SET balance = balance + 1 WHERE id = 1");
        database.execute("UPDATE account SET balance = 10 WHERE id = 1");
        mine.commit();
        assertAccounts("1|11", "2|20");
    }

    @Test
    void constraintsAreCheckedAgainAtCommit() throws SQLException {
        Map<String, String> rivals = new LinkedHashMap<>();
        rivals.put("INSERT INTO account VALUES (3, 0, NULL)", "INSERT INTO account VALUES (3, 30, NULL)");
        rivals.put("UPDATE account SET name = 'x' WHERE id = 1", "UPDATE account SET name = 'x' WHERE id = 2");
        rivals.put("INSERT INTO card VALUES (1, 3)", "DELETE FROM account WHERE id = 3");
        rivals.put("DELETE FROM account WHERE id = 2", "INSERT INTO card VALUES (2, 2)");
        for (Map.Entry<String, String> rival : rivals.entrySet()) {
            update(mine, rival.getKey());
            database.execute(rival.getValue());
            fails("40001", mine::commit);
        }
        database.query("SELECT id, name FROM account").returnsUnordered("1|a", "2|x");
        database.query("SELECT * FROM card").returns("2|2");
    }

    @Test
    void anotherClientsDdlFailsTheCommit() throws SQLException {
        update(mine, "UPDATE account SET balance = -1");
        database.execute("ALTER TABLE account ADD CONSTRAINT funded CHECK (balance >= 0)");
        fails("40001", mine::commit, "altered table");
        database.execute("ALTER TABLE account DROP CONSTRAINT funded");
        assertAccounts("1|10", "2|20");
    }

    @Test
    void ddlCommitsFirst() throws SQLException {
        update(mine, "UPDATE account SET balance = 0");
        update(mine, "COMMENT ON TABLE account IS 'money'");
        mine.rollback();
        assertAccounts("1|0", "2|0");
    }

    @Test
    void aTransactionPastTheLimitIsRefusedAndGoesOn() throws SQLException {
        update(mine, "UPDATE account SET balance = 0");
        String digits = "(VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9))";
        fails(
                "54000",
                () -> update(
                        mine,
                        "INSERT INTO card (id) SELECT 1 FROM account, %1$s a (n), %1$s b (n), %1$s c (n), %1$s d (n), %1$s e (n)"
                                .formatted(digits)),
                "100000 rows");
        mine.commit();
        assertAccounts("1|0", "2|0");
    }
}
