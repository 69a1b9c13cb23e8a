package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.sql.Statement;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** The ways in which a wait ends that PostgreSQL does not have. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class LockingOptionsTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("locking").with("CREATE TABLE t (id INT PRIMARY KEY, n INT)");

    @Parameter
    TestServer server;

    private TestDatabase database;

    @BeforeEach
    void fill() throws SQLException {
        database = DB.on(server);
        database.execute("DELETE FROM t", "INSERT INTO t VALUES (1, 10), (2, 20)");
    }

    @Test
    void aWaiterThatTimesOutKeepsItsTransactionAndSoDoesTheHolder() throws SQLException {
        try (Connection holder = database.connect();
                Connection waiter = database.connect("lockTimeout=1");
                Statement statement = waiter.createStatement()) {
            execute(holder, "BEGIN", "UPDATE t SET n = 11 WHERE id = 1");
            execute(waiter, "BEGIN", "UPDATE t SET n = 21 WHERE id = 2");
            fails("55P03", () -> statement.execute("DELETE FROM t"), "1000 ms");
            statement.execute("SET lock_timeout = 0");
            statement.setQueryTimeout(1);
            assertThat((Throwable) fails("HYT00", () -> statement.execute("DELETE FROM t")))
                    .isInstanceOf(SQLTimeoutException.class);
            execute(holder, "COMMIT");
            execute(waiter, "COMMIT");
            assertThat(lines(holder, "SELECT n FROM t ORDER BY id FOR UPDATE NOWAIT"))
                    .containsExactly("11", "21");
        }
    }

    @Test
    void optimisticTransactionsNeverWaitAndTheSecondCommitFails() throws Exception {
        try (Clients clients = Clients.of(database, "locking=optimistic")) {
            clients.run("""
                    a: BEGIN
                    a: UPDATE t SET n = n + 1 WHERE id = 1
                    b: BEGIN
                    b: UPDATE t SET n = n + 2 WHERE id = 1 -> 1
                    c: BEGIN
                    c: SELECT n FROM t WHERE id = 1 FOR UPDATE -> [10]
                    b: COMMIT
                    a: COMMIT -> error 40001
                    c: COMMIT -> error 40001
                    a: SELECT n FROM t ORDER BY id -> [12, 20]
                    """);
        }
    }

    @Test
    void anOptimisticClientFailsBesideALock() throws SQLException {
        try (Connection holder = database.connect();
                Connection optimist = database.connect("locking=optimistic")) {
            execute(holder, "BEGIN", "SELECT n FROM t WHERE id = 1 FOR UPDATE");
            fails("40001", () -> execute(optimist, "UPDATE t SET n = 0 WHERE id = 1"), "does not wait");
            execute(optimist, "BEGIN", "UPDATE t SET n = 0");
            fails("40001", () -> execute(optimist, "COMMIT"), "does not wait");
            execute(holder, "UPDATE t SET n = n + 1 WHERE id = 1", "COMMIT");
            assertThat(lines(optimist, "SELECT n FROM t ORDER BY id")).containsExactly("11", "20");
        }
    }

    @Test
    void theVictimOfADeadlockCanOnlyRollBack() throws Exception {
        try (Clients clients = Clients.of(database)) {
            clients.run("""
                    a: BEGIN
                    a: UPDATE t SET n = 11 WHERE id = 1
                    b: BEGIN
                    b: UPDATE t SET n = 0 WHERE id = 2
                    b: SAVEPOINT s
                    a: UPDATE t SET n = n + 1 WHERE id = 2 -> waits
                    """);
            assertThat((Throwable) fails("40001", () -> clients.statement("b").execute("DELETE FROM t"), "Deadlock"))
                    .isInstanceOf(SQLTransactionRollbackException.class);
            clients.run("""
                    a: -> 1
                    b: ROLLBACK TO s
                    b: SELECT n FROM t -> error 40001
                    b: COMMIT -> error 40001
                    a: COMMIT
                    b: SELECT n FROM t ORDER BY id -> [11, 21]
                    """);
        }
    }

    @Tag("long")
    @Test
    void aWaiterTakesOverAndTheOldHoldersCommitNothing() throws Exception {
        try (Clients clients = Clients.of(database)) {
            clients.run("""
                    writer: BEGIN
                    writer: UPDATE t SET n = 0 WHERE id = 1
                    writer: INSERT INTO t VALUES (3, 30)
                    reader: BEGIN ISOLATION LEVEL SERIALIZABLE
                    reader: SELECT n FROM t WHERE id = 2 -> [20]
                    adviser: SELECT pg_advisory_lock(1)
                    patient: SELECT pg_advisory_lock(1) -> waits
                    waiter: UPDATE t SET n = n + 1 -> waits
                    """);
            Future<String> afterTheWait = clients.start("waiter", "SELECT n FROM t ORDER BY id");
            // A lease would have lapsed by now, had it not been renewed.
            Thread.sleep(7000);
            assertThat(afterTheWait).isNotDone();
            clients.run("""
                    waiter: -> [11, 21]
                    writer: COMMIT -> error 40001
                    reader: COMMIT -> error 40001
                    writer: SELECT n FROM t ORDER BY id -> [11, 21]
                    patient: -> waits
                    adviser: SELECT pg_advisory_unlock(1) -> [true]
                    patient: -> []
                    """);
        }
    }

    @Tag("long")
    @Test
    void aDeadlockIsFoundAcrossDatabases() throws Exception {
        try (TestDatabase other = new TestDatabase(server, "locking");
                Clients clients = Clients.of(database)) {
            other.execute("CREATE TABLE u (id INT PRIMARY KEY)");
            clients.run("""
                    a: BEGIN
                    a: INSERT INTO %1$s.u VALUES (1)
                    b: BEGIN
                    b: DELETE FROM t
                    a: DELETE FROM t -> waits
                    b: INSERT INTO %1$s.u VALUES (1) -> error 40001
                    a: -> 2
                    """.formatted(other.name()));
        }
    }

    /** A request is granted whole, so a waiter has a claim on rows that nobody holds yet. */
    @Test
    void skipLockedSkipsTheRowsOfAWaiterAndWaitsForATableLock() throws Exception {
        try (Clients clients = Clients.of(database)) {
            clients.run("""
                    a: BEGIN
                    a: UPDATE t SET n = 11 WHERE id = 1
                    b: SELECT id FROM t ORDER BY id FOR UPDATE -> waits
                    c: SET lock_timeout = 1
                    c: SELECT id FROM t FOR UPDATE SKIP LOCKED -> []
                    a: SELECT id FROM t ORDER BY id FOR UPDATE SKIP LOCKED -> [1, 2]
                    a: COMMIT
                    b: -> [1, 2]
                    a: BEGIN
                    a: LOCK t
                    b: SELECT id FROM t ORDER BY id FOR UPDATE SKIP LOCKED -> waits
                    a: DELETE FROM t WHERE id = 1
                    a: COMMIT
                    b: -> [2]
                    """);
        }
    }

    @Test
    void aWaiterThatIsInterruptedOrClosedLeavesTheQueue() throws Exception {
        try (Clients clients = Clients.of(database)) {
            clients.run("a: BEGIN\na: UPDATE t SET n = 11 WHERE id = 1");
            Future<String> interrupted = clients.start("b", "DELETE FROM t");
            clients.settle();
            clients.interrupt("b");
            assertThat(Clients.finish(interrupted)).isEqualTo("error 57014");
            Future<String> closed = clients.start("c", "DELETE FROM t");
            clients.settle();
            clients.statement("c").getConnection().close();
            assertThat(Clients.finish(closed)).startsWith("error");
            clients.run("a: COMMIT\na: SELECT n FROM t ORDER BY id FOR UPDATE NOWAIT -> [11, 20]");
        }
    }
}
