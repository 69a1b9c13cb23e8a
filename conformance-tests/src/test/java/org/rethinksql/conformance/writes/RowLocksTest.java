package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who waits for a row, and what it then finds. */
class RowLocksTest extends LockScripts {
    @ParameterizedTest
    @ValueSource(strings = {"SELECT 1", "BEGIN"})
    void aChangeWaitsAndThenActsOnTheRowAsItWasLeft(String start) throws Exception {
        clients.run("""
                a: BEGIN
                a: UPDATE t SET n = n + 1 WHERE id = 1
                b: %1$s
                b: UPDATE t SET n = n * 2 WHERE id = 1 -> waits
                c: SELECT n FROM t WHERE id = 1 -> [10]
                c: UPDATE t SET n = 21 WHERE id = 2 -> 1
                a: COMMIT
                b: -> 1
                b: COMMIT
                a: BEGIN
                a: UPDATE t SET n = 0 WHERE id = 3
                b: %1$s
                b: DELETE FROM t WHERE n = 30 -> waits
                a: COMMIT
                b: -> 0
                b: COMMIT
                a: BEGIN
                a: DELETE FROM t WHERE id = 3
                b: %1$s
                b: UPDATE t SET n = n + 100 WHERE id > 1 -> waits
                a: COMMIT
                b: -> 1
                b: COMMIT
                a: BEGIN
                a: DELETE FROM t WHERE id = 2
                b: %1$s
                b: UPDATE t SET n = n + 1 WHERE id = 2 RETURNING n -> waits
                a: ROLLBACK
                b: -> [122]
                b: COMMIT
                c: SELECT id, n FROM t ORDER BY id -> [1|22, 2|122]
                """.formatted(start));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UPDATE", "NO KEY UPDATE", "SHARE", "UPDATE OF t"})
    void aLockingReadWaitsAndReturnsTheNewRow(String strength) throws Exception {
        clients.run("""
                a: BEGIN
                a: UPDATE t SET n = n + 1 WHERE id < 3
                b: BEGIN
                b: SELECT id, n FROM t WHERE n <= 20 ORDER BY id FOR %s -> waits
                a: COMMIT
                b: -> [1|11]
                a: DELETE FROM t WHERE id = 1 -> waits
                b: COMMIT
                a: -> 1
                """.formatted(strength));
    }

    @ParameterizedTest
    @ValueSource(strings = {"SELECT 1", "BEGIN"})
    void aSecondInsertOfOneKeyWaits(String start) throws Exception {
        clients.run("""
                a: BEGIN
                a: INSERT INTO t (id, n, code) VALUES (4, 1, NULL)
                b: %1$s
                b: INSERT INTO t (id, n, code) VALUES (4, 2, NULL) -> waits
                a: COMMIT
                b: -> error 23505
                b: ROLLBACK
                a: BEGIN
                a: INSERT INTO t (id, n, code) VALUES (5, 1, 7)
                b: %1$s
                b: INSERT INTO t (id, n, code) VALUES (6, 2, 7) -> waits
                a: ROLLBACK
                b: -> 1
                b: COMMIT
                a: BEGIN
                a: UPDATE t SET code = 8 WHERE id = 1
                b: %1$s
                b: INSERT INTO t (id, n, code) VALUES (9, 2, 8) -> waits
                a: COMMIT
                b: -> error 23505
                b: ROLLBACK
                a: BEGIN
                a: INSERT INTO t (id, n, code) VALUES (7, 1, NULL)
                b: %1$s
                b: INSERT INTO t (id, n, code) VALUES (7, 5, NULL) ON CONFLICT (id) DO UPDATE SET n = t.n + excluded.n -> waits
                a: COMMIT
                b: -> 1
                b: COMMIT
                a: BEGIN
                a: INSERT INTO t (id, n, code) VALUES (8, 1, 9)
                b: %1$s
                b: INSERT INTO t (id, n, code) VALUES (10, 5, 9) ON CONFLICT DO NOTHING -> waits
                a: COMMIT
                b: -> 0
                b: COMMIT
                a: SELECT id, n FROM t WHERE id > 3 ORDER BY id -> [4|1, 6|2, 7|6, 8|1]
                """.formatted(start));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(1, 5, NULL)",
                "(4, 5, 7)",
                "(1, 5, NULL) ON CONFLICT DO NOTHING",
                "(4, 5, 7) ON CONFLICT DO NOTHING"
            })
    void anInsertWaitsForTheDeleteOfItsKey(String row) throws Exception {
        clients.run("""
                a: UPDATE t SET code = 7 WHERE id = 1
                a: BEGIN
                a: DELETE FROM t WHERE id = 1
                b: INSERT INTO t (id, n, code) VALUES %s -> waits
                a: COMMIT
                b: -> 1
                """.formatted(row));
    }

    @Test
    void anUpdateThatChangesNothingIsAMutex() throws Exception {
        clients.run("""
                a: BEGIN
                a: UPDATE t SET n = n WHERE id = 1 -> 1
                b: BEGIN
                b: UPDATE t SET n = n WHERE id = 1 -> waits
                a: INSERT INTO t (id) VALUES (4)
                a: COMMIT
                b: -> 1
                b: SELECT count(*) FROM t -> [4]
                b: COMMIT
                """);
    }

    @Test
    void sharedLocksGoTogetherAndAnUpgradeGoesAheadOfTheQueue() throws Exception {
        clients.run("""
                a: BEGIN
                a: SELECT n FROM t WHERE id = 1 FOR SHARE -> [10]
                b: BEGIN
                b: SELECT n FROM t WHERE id = 1 FOR KEY SHARE NOWAIT -> [10]
                c: DELETE FROM t WHERE id = 1 RETURNING n -> waits
                b: COMMIT
                c: -> waits
                a: UPDATE t SET n = 11 WHERE id = 1 -> 1
                a: COMMIT
                c: -> [11]
                """);
    }

    @Test
    void waitersAreServedInOrder() throws Exception {
        clients.run("""
                a: BEGIN
                a: UPDATE t SET n = 1 WHERE id = 1
                b: BEGIN
                b: SELECT n FROM t WHERE id = 1 FOR UPDATE -> waits
                c: BEGIN
                c: SELECT n FROM t WHERE id = 1 FOR UPDATE -> waits
                d: UPDATE t SET n = n + 1 WHERE id = 1 RETURNING n -> waits
                a: ROLLBACK
                b: -> [10]
                c: -> waits
                b: COMMIT
                c: -> [10]
                d: -> waits
                c: COMMIT
                d: -> [11]
                """);
    }

    @Test
    void nowaitFailsAndSkipLockedSkips() throws Exception {
        clients.run("""
                a: BEGIN
                a: SELECT id FROM t ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED -> [1]
                b: SELECT id FROM t FOR UPDATE NOWAIT -> error 55P03
                b: SELECT id FROM t FOR SHARE NOWAIT -> error 55P03
                b: BEGIN
                b: SELECT id FROM t ORDER BY id FOR SHARE SKIP LOCKED LIMIT 1 -> [2]
                c: SELECT id FROM t ORDER BY id FOR SHARE SKIP LOCKED -> [2, 3]
                c: SELECT id FROM t ORDER BY id FETCH FIRST 2 ROWS ONLY FOR UPDATE OF t SKIP LOCKED -> [3]
                a: SELECT id FROM t ORDER BY id FOR UPDATE SKIP LOCKED -> [1, 3]
                c: SELECT id FROM t FOR UPDATE SKIP LOCKED -> []
                """);
    }

    @Test
    void aQueueIsDrainedThroughASubquery() throws Exception {
        clients.run("""
                a: BEGIN
                a: DELETE FROM t WHERE id = (SELECT id FROM t ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED) RETURNING id -> [1]
                b: BEGIN
                b: WITH j AS (SELECT id FROM t ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED) UPDATE t SET n = 0 FROM j WHERE t.id = j.id RETURNING t.id -> [2]
                c: UPDATE t SET n = 0 WHERE id IN (SELECT id FROM t ORDER BY id LIMIT 2 FOR UPDATE SKIP LOCKED) -> 1
                c: DELETE FROM t WHERE id IN (SELECT id FROM t FOR UPDATE NOWAIT) -> error 55P03
                c: INSERT INTO t (id) SELECT id + 10 FROM t FOR UPDATE SKIP LOCKED -> 1
                c: SELECT count(*) FROM (SELECT id FROM t FOR UPDATE SKIP LOCKED) free -> [2]
                """);
    }

    @Test
    void onlyTheReturnedRowsOfTheNamedTablesAreLocked() throws Exception {
        clients.run("""
                a: BEGIN
                a: SELECT x.id, y.id FROM t x JOIN t y ON y.id = x.id + 1 ORDER BY x.n LIMIT 1 FOR UPDATE OF y -> [1|2]
                b: SELECT id FROM t ORDER BY id FOR UPDATE SKIP LOCKED -> [1, 3]
                a: SELECT 1 WHERE EXISTS (SELECT 1 FROM t WHERE id = 3 FOR UPDATE) -> [1]
                b: SELECT id FROM t ORDER BY id FOR UPDATE SKIP LOCKED -> [1]
                a: (SELECT id FROM t WHERE id = 1 FOR UPDATE) -> [1]
                b: SELECT id FROM t ORDER BY id FOR UPDATE SKIP LOCKED -> []
                """);
    }

    @Test
    void aRollbackToASavepointFreesTheLaterLocks() throws Exception {
        clients.run("""
                a: BEGIN
                a: UPDATE t SET n = 0 WHERE id = 1
                a: SAVEPOINT s
                a: UPDATE t SET n = 0 WHERE id = 2
                b: UPDATE t SET n = n + 1 WHERE id = 2 RETURNING n -> waits
                a: ROLLBACK TO s
                b: -> [21]
                b: SELECT id FROM t WHERE id = 1 FOR UPDATE NOWAIT -> error 55P03
                a: COMMIT
                """);
    }

    @Test
    void aDeadlockHasOneVictim() throws Exception {
        clients.run("""
                a: BEGIN
                a: UPDATE t SET n = 1 WHERE id = 1
                b: BEGIN
                b: UPDATE t SET n = 2 WHERE id = 2
                a: UPDATE t SET n = n + 1 WHERE id = 2 -> waits
                b: UPDATE t SET n = 2 WHERE id = 1 -> error 40P01
                a: -> 1
                a: COMMIT
                b: ROLLBACK
                b: SELECT n FROM t ORDER BY id -> [1, 21, 30]
                """);
    }

    @Test
    void aWaitEndsWithACancelOrATimeoutAndLeavesTheQueue() throws Exception {
        clients.run("""
                a: BEGIN
                a: UPDATE t SET n = 11 WHERE id = 1
                b: UPDATE t SET n = 0 WHERE id = 1 -> waits
                """);
        clients.statement("b").cancel();
        clients.run("""
                b: -> error 57014
                b: SET lock_timeout = 50
                b: DELETE FROM t -> error 55P03
                c: SET statement_timeout = 200
                c: SELECT n FROM t FOR UPDATE -> error 57014
                a: COMMIT
                b: SELECT n FROM t ORDER BY id FOR UPDATE NOWAIT -> [11, 20, 30]
                """);
    }

    @Test
    void clientsOfOneRowAllCommitWithNoRetry() throws Exception {
        List<Future<String>> steps = new ArrayList<>();
        for (int round = 0; round < 5; round++) {
            for (String client : List.of("a", "b", "c", "d")) {
                for (String sql : List.of(
                        "BEGIN",
                        "UPDATE t SET n = n + 1 WHERE id = 1",
                        "UPDATE t SET n = (SELECT n FROM t WHERE id = 2) + 1 WHERE id = 2",
                        "COMMIT",
                        "UPDATE t SET n = n + 1 WHERE id = 1")) {
                    steps.add(clients.start(client, sql));
                }
            }
        }
        for (Future<String> step : steps) {
            assertThat(Clients.finish(step)).doesNotStartWith("error");
        }
        clients.run("a: SELECT n FROM t ORDER BY id -> [50, 40, 30]");
    }

    @Test
    void aReferenceAndTheDeleteOfItsParentWaitForEachOther() throws Exception {
        clients.run("""
                a: BEGIN
                a: INSERT INTO t (id, parent) VALUES (4, 1)
                c: UPDATE t SET n = 0 WHERE id = 1 -> 1
                b: DELETE FROM t WHERE id = 1 -> waits
                a: COMMIT
                b: -> error 23503
                a: BEGIN
                a: DELETE FROM t WHERE id = 2
                b: INSERT INTO t (id, parent) VALUES (5, 2) -> waits
                a: COMMIT
                b: -> error 23503
                """);
    }

    @Test
    void aDeadlockOfThreeHasOneVictim() throws Exception {
        clients.run("""
                a: BEGIN
                a: UPDATE t SET n = n + 1 WHERE id = 1
                b: BEGIN
                b: UPDATE t SET n = n + 1 WHERE id = 2
                c: BEGIN
                c: UPDATE t SET n = n + 1 WHERE id = 3
                c: UPDATE t SET n = n + 1 WHERE id = 1 -> waits
                a: UPDATE t SET n = n + 1 WHERE id = 2 -> waits
                b: UPDATE t SET n = n + 1 WHERE id = 3 -> error 40P01
                a: COMMIT
                c: COMMIT
                a: SELECT n FROM t ORDER BY id -> [12, 21, 31]
                """);
    }

    @Test
    void aChangeOfManyRowsAndAChangeOfOneWaitForEachOther() throws Exception {
        clients.run("""
                a: INSERT INTO t (id, n) SELECT g, 0 FROM generate_series(4, 1003) g
                a: BEGIN
                a: UPDATE t SET n = 1 WHERE id = 500
                b: BEGIN
                b: SELECT sum(n) FROM (SELECT n FROM t FOR UPDATE) locked -> waits
                a: COMMIT
                b: -> [61]
                a: SELECT n FROM t WHERE id = 700 FOR UPDATE NOWAIT -> error 55P03
                a: UPDATE t SET n = n + 1 WHERE id = 700 RETURNING n -> waits
                b: UPDATE t SET n = 5 WHERE id = 700
                b: COMMIT
                a: -> [6]
                """);
    }

    @Test
    void aChangeFollowsARowWhoseKeyHasChanged() throws Exception {
        clients.run("""
                a: BEGIN
                a: UPDATE t SET id = 9 WHERE id = 1
                b: UPDATE t SET n = n + 1 WHERE n = 10 -> waits
                a: COMMIT
                b: -> 1
                b: SELECT n FROM t WHERE id = 9 -> [11]
                """);
    }
}
