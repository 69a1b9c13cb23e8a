package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** LOCK TABLE, advisory locks, and the statements that set an isolation level. */
class ExplicitLocksTest extends LockScripts {
    private static final List<String> MODES = List.of(
            "ACCESS SHARE",
            "ROW SHARE",
            "ROW EXCLUSIVE",
            "SHARE UPDATE EXCLUSIVE",
            "SHARE",
            "SHARE ROW EXCLUSIVE",
            "EXCLUSIVE",
            "ACCESS EXCLUSIVE");

    @Test
    void tableLocksConflictByMode() throws Exception {
        List<String> conflicts = new ArrayList<>();
        for (String held : MODES) {
            clients.run("a: BEGIN\na: LOCK TABLE t IN " + held + " MODE");
            StringBuilder row = new StringBuilder();
            for (String asked : MODES) {
                clients.run("b: BEGIN");
                String outcome = Clients.finish(clients.start("b", "LOCK t IN " + asked + " MODE NOWAIT"));
                row.append(outcome.replace("error 55P03", "X").replace("0", "."));
                clients.run("b: ROLLBACK");
            }
            conflicts.add(row.toString());
            clients.run("a: ROLLBACK");
        }
        // Here EXCLUSIVE is the same as ACCESS EXCLUSIVE.
        assertThat(conflicts)
                .containsExactly(
                        isPostgres() ? ".......X" : "......XX",
                        "......XX",
                        "....XXXX",
                        "...XXXXX",
                        "..XX.XXX",
                        "..XXXXXX",
                        isPostgres() ? ".XXXXXXX" : "XXXXXXXX",
                        "XXXXXXXX");
    }

    @Test
    void aTableLockAndAChangeWaitForEachOther() throws Exception {
        clients.run("""
                a: LOCK TABLE t -> error 25P01
                a: BEGIN
                a: UPDATE t SET n = 11 WHERE id = 1
                b: BEGIN
                b: LOCK TABLE ONLY t IN SHARE MODE -> waits
                c: INSERT INTO t (id, n) VALUES (4, 40) -> waits
                a: UPDATE t SET n = 21 WHERE id = 2 -> 1
                a: COMMIT
                b: -> 0
                b: SELECT sum(n) FROM t -> [62]
                c: -> waits
                b: COMMIT
                c: -> 1
                """);
    }

    @Test
    void aSessionLockIsCountedAndOutlastsTransactions() throws Exception {
        clients.run("""
                a: BEGIN
                a: SELECT pg_advisory_lock(1)
                a: ROLLBACK
                a: SELECT pg_try_advisory_lock(1) -> [true]
                b: SELECT pg_try_advisory_lock(1), pg_try_advisory_lock_shared(1), pg_try_advisory_lock(0, 1) -> [false|false|true]
                b: SELECT pg_advisory_unlock(1), pg_try_advisory_lock(NULL) -> [false|null]
                b: SELECT pg_advisory_lock(1) -> waits
                a: SELECT pg_advisory_unlock(1) -> [true]
                b: -> waits
                a: SELECT pg_advisory_unlock(1), pg_advisory_unlock(1) -> [true|false]
                b: -> []
                a: SELECT pg_advisory_lock_shared(0, 1) -> waits
                b: SELECT pg_advisory_unlock_all()
                a: -> []
                b: SELECT pg_try_advisory_lock_shared(0, 1), pg_try_advisory_lock(0, 1) -> [true|false]
                a: SELECT pg_advisory_unlock(0, 1), pg_advisory_unlock_shared(0, 1) -> [false|true]
                """);
    }

    @Test
    void aTransactionLockEndsWithItsTransaction() throws Exception {
        clients.run("""
                a: SELECT pg_advisory_xact_lock(2)
                b: BEGIN
                b: SELECT pg_try_advisory_xact_lock(2), pg_advisory_unlock(2) -> [true|false]
                a: SELECT pg_try_advisory_xact_lock_shared(2) -> [false]
                a: SELECT pg_advisory_xact_lock_shared(2) -> waits
                b: COMMIT
                a: -> []
                a: BEGIN
                a: SELECT id FROM t WHERE pg_try_advisory_xact_lock(id) AND id = 3 -> [3]
                b: SELECT pg_try_advisory_xact_lock(3) -> [false]
                """);
    }

    @Test
    void aTransactionLockLastsThroughAStatementUnderAutoCommit() throws Exception {
        clients.run("""
                a: BEGIN
                a: UPDATE t SET n = 11 WHERE id = 1
                b: UPDATE t SET n = n + 1 WHERE id = 1 AND pg_try_advisory_xact_lock(7) -> waits
                c: SELECT pg_try_advisory_xact_lock(7) -> [false]
                a: COMMIT
                b: -> 1
                c: SELECT pg_try_advisory_xact_lock(7) -> [true]
                """);
    }

    @Test
    void closingAConnectionFreesItsLocks() throws Exception {
        clients.run("""
                a: SELECT pg_advisory_lock(4)
                a: BEGIN
                a: DELETE FROM t
                b: SELECT pg_advisory_lock(4) -> waits
                c: UPDATE t SET n = 0 -> waits
                """);
        clients.disconnect("a");
        clients.run("b: -> []\nc: -> 3");
    }

    @Test
    void aDeadlockCanPassThroughAnAdvisoryLock() throws Exception {
        clients.run("""
                a: SELECT pg_advisory_lock(5)
                b: BEGIN
                b: UPDATE t SET n = 0 WHERE id = 1
                a: UPDATE t SET n = n + 1 WHERE id = 1 RETURNING n -> waits
                b: SELECT pg_advisory_xact_lock(5) -> error 40P01
                b: ROLLBACK
                a: -> [11]
                """);
    }

    @Test
    void theIsolationLevelIsSetBeforeTheFirstQuery() throws Exception {
        clients.run("""
                a: START TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ WRITE
                a: SHOW transaction_isolation -> [repeatable read]
                a: SET TRANSACTION ISOLATION LEVEL SERIALIZABLE
                a: SELECT count(*) FROM t -> [3]
                a: SHOW TRANSACTION ISOLATION LEVEL -> [serializable]
                a: SET TRANSACTION ISOLATION LEVEL READ COMMITTED -> error 25001
                a: ROLLBACK
                a: SHOW transaction_isolation -> [read committed]
                a: SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL SERIALIZABLE
                a: BEGIN
                a: SELECT current_setting('transaction_isolation') -> [serializable]
                a: COMMIT
                a: RESET default_transaction_isolation
                a: SHOW transaction_isolation -> [read committed]
                """);
    }

    @Test
    void aStatementThatWaitedTakesItsSessionLockOnce() throws Exception {
        clients.run("""
                a: BEGIN
                a: UPDATE t SET n = 0 WHERE id = 2
                b: SELECT id FROM t WHERE n > 15 AND pg_try_advisory_lock(id) ORDER BY id FOR UPDATE -> waits
                a: COMMIT
                b: -> [3]
                b: SELECT pg_advisory_unlock(3), pg_advisory_unlock(3) -> [true|false]
                """);
    }
}
