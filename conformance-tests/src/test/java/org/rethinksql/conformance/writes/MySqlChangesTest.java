package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.assertFails;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.Sql.update;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** What the scripts cannot ask MariaDB: several connections, parameters, generated keys, and the spellings of MySQL 8 alone. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class MySqlChangesTest {
    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("mysql_changes").withRethink(database -> {
        try (Connection connection = database.connect("mode=mysql")) {
            execute(
                    connection,
                    "CREATE TABLE item (id INT AUTO_INCREMENT PRIMARY KEY, code INT UNIQUE, n INT)",
                    "CREATE TABLE counter (id INT, n BIGINT)");
        }
    });

    @Parameter
    TestServer server;

    private Connection db;
    private Connection other;

    @BeforeEach
    void fill() throws SQLException {
        db = connect();
        other = connect();
        execute(other, "DO set_config('lock_timeout', '30ms', FALSE)");
        execute(
                db,
                "DELETE FROM item",
                "DELETE FROM counter",
                "INSERT INTO item VALUES (1, 10, 0), (2, 20, 0)",
                "INSERT INTO counter VALUES (1, 0)");
    }

    @AfterEach
    void close() throws SQLException {
        db.close();
        other.close();
    }

    private Connection connect() throws SQLException {
        return DATABASES.on(server).connect("mode=mysql");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "REPLACE INTO item VALUES (1, 11, 1)",
                "REPLACE INTO item VALUES (3, 10, 1)",
                "UPDATE IGNORE item SET code = 30 WHERE id = 1",
                "UPDATE counter c JOIN item i USING (id) SET c.n = 1, i.n = 1",
                "DELETE c, i FROM counter c JOIN item i USING (id)",
                "DELETE FROM item ORDER BY code LIMIT 1",
                "LOCK TABLES item READ"
            })
    void keepsOtherWritersOut(String sql) throws SQLException {
        db.setAutoCommit(false);
        update(db, sql);
        assertFails(other, "UPDATE item SET n = 9 WHERE id = 1", "40001", "Lock wait timeout");
        execute(db, "ROLLBACK", "UNLOCK TABLES");
        assertThat(update(other, "UPDATE item SET n = 9 WHERE id = 1")).isEqualTo(1);
    }

    @Test
    void tableLocksOutlastCommitsUntilATransactionStarts() throws SQLException {
        execute(db, "LOCK TABLES item WRITE", "INSERT INTO item (id) VALUES (3)", "COMMIT");
        assertFails(other, "LOCK TABLES item READ", "40001", "Lock wait timeout");
        execute(db, "START TRANSACTION");
        assertThat(update(other, "DELETE FROM item")).isEqualTo(3);
    }

    @Test
    void aNamedLockHasOneHolder() throws SQLException {
        String holder = lines(db, "SELECT CONNECTION_ID() FROM DUAL WHERE GET_LOCK('Job', 0)")
                .get(0);
        assertThat(
                        lines(
                                other,
                                "SELECT GET_LOCK('job', 0), GET_LOCK('job', 0.1), RELEASE_LOCK('job'), IS_FREE_LOCK('job'), IS_USED_LOCK('job')"))
                .containsExactly("0|0|0|0|" + holder);
        db.close();
        assertThat(lines(other, "SELECT GET_LOCK('job', -1), CONNECTION_ID() = " + holder))
                .containsExactly("1|0");
    }

    @Test
    void contendingClientsLoseNothingAndDrawEachNumberOnce() throws Exception {
        Callable<List<String>> client = () -> {
            List<String> drawn = new ArrayList<>();
            try (Connection own = connect()) {
                execute(own, "SET @turns = 0");
                for (int i = 0; i < 4; i++) {
                    execute(own, "UPDATE counter SET n = LAST_INSERT_ID(n + 1), id = (@turns := @turns + 1) * 0 + 1");
                    drawn.addAll(lines(own, "SELECT LAST_INSERT_ID()"));
                    execute(
                            own,
                            "UPDATE item a, item b SET a.n = a.n + 1, b.n = b.n - 1 WHERE a.id = 1 AND b.id = 2",
                            "REPLACE INTO item (code) VALUES (30)",
                            "INSERT IGNORE INTO item (code) VALUES (40)");
                }
                assertThat(lines(own, "SELECT @turns")).containsExactly("4");
            }
            return drawn;
        };
        ExecutorService threads = Executors.newFixedThreadPool(3);
        List<String> all = new ArrayList<>();
        try {
            for (Future<List<String>> done : threads.invokeAll(Collections.nCopies(3, client))) {
                all.addAll(done.get());
            }
        } finally {
            threads.shutdown();
        }
        assertThat(all).hasSize(12).doesNotHaveDuplicates();
        assertThat(lines(db, "SELECT code, n FROM item ORDER BY code"))
                .containsExactly("10|12", "20|-12", "30|NULL", "40|NULL");
    }

    @Test
    void parametersKeepTheirOrderWhereClausesAreMoved() throws SQLException {
        assertThat(update(
                        db,
                        "UPDATE item i JOIN (SELECT ? AS id) x ON x.id = i.id + ? SET n = ? WHERE code > ?",
                        5,
                        3,
                        77,
                        15))
                .isEqualTo(1);
        assertThat(update(db, "UPDATE item SET code = ? WHERE n >= ? ORDER BY n * ? LIMIT ?", 21, 0, -1, 1))
                .isEqualTo(1);
        update(db, "SET @a = ?, foreign_key_checks = ?, @b = ?", "x", 0, 2.5);
        assertThat(lines(db, "SELECT item.*, @a, @@foreign_key_checks, @b FROM item WHERE id = 2"))
                .containsExactly("2|21|77|x|0|2.5");
    }

    @Test
    void aPreparedQueryReadsAVariableAnewEachTime() throws SQLException {
        try (PreparedStatement query = db.prepareStatement("SELECT code + LAST_INSERT_ID() FROM item WHERE id = @id")) {
            for (int i = 0; i < 6; i++) {
                update(db, "SET @id = ?, last_insert_id = ?", i % 2 + 1, i);
                assertThat(Answer.of(query.executeQuery()).lines())
                        .containsExactly(String.valueOf((i % 2 + 1) * 10 + i));
            }
        }
    }

    /** The answers are those of MySQL 8.4. */
    @Test
    void theNewRowTakesAnAlias() throws SQLException {
        assertThat(
                        update(
                                db,
                                "INSERT INTO item VALUES (1, 0, 5), (3, 30, 6) AS new ON DUPLICATE KEY UPDATE n = item.n + new.n"))
                .isEqualTo(3);
        assertThat(update(db, "INSERT INTO item (n, id) VALUES (7, 2) AS new (a, b) ON DUPLICATE KEY UPDATE n = a * b"))
                .isEqualTo(2);
        assertThat(update(db, "INSERT INTO item SET id = 3, n = 6 AS new ON DUPLICATE KEY UPDATE n = new.n"))
                .isEqualTo(1);
        assertThat(update(db, "INSERT INTO item VALUES ROW(4, 40, 1), ROW(5, 50, 2)"))
                .isEqualTo(2);
        assertThat(lines(db, "SELECT n FROM item ORDER BY id")).containsExactly("5", "14", "6", "1", "2");
    }

    /** The answers are those of Connector/J. */
    @Test
    void generatedKeysAreThoseOfTheRowsThatWereWritten() throws SQLException {
        assertThat(keys("INSERT IGNORE INTO item (code) VALUES (10)")).isEmpty();
        assertThat(keys("INSERT IGNORE INTO item (code) VALUES (10), (30)"))
                .isEqualTo(lines(db, "SELECT id FROM item WHERE code = 30"));
        assertThat(keys("INSERT INTO item (code) VALUES (20) ON DUPLICATE KEY UPDATE n = 1"))
                .containsExactly("2");
        assertThat(keys("INSERT INTO item (code) VALUES (20) ON DUPLICATE KEY UPDATE n = 1"))
                .isEmpty();
        assertThat(keys("INSERT INTO item (code) VALUES (20) ON DUPLICATE KEY UPDATE id = LAST_INSERT_ID(id)"))
                .containsExactly("2");
        assertThat(keys("UPDATE counter SET n = LAST_INSERT_ID(n + 8)")).containsExactly("8");
        assertThat(keys("UPDATE item SET n = 3")).isEmpty();
    }

    private List<String> keys(String sql) throws SQLException {
        try (Statement statement = db.createStatement()) {
            statement.executeUpdate(sql, Statement.RETURN_GENERATED_KEYS);
            return Answer.of(statement.getGeneratedKeys()).lines();
        }
    }

    @Test
    void eachEntryOfABatchHasItsOwnCountAndId() throws SQLException {
        assertThat(batch("INSERT IGNORE INTO item (code) VALUES (?)", 30, 10, 30))
                .containsExactly(1, 0, 0);
        assertThat(batch("REPLACE INTO item (code) VALUES (?)", 40, 10)).containsExactly(1, 2);
        assertThat(batch("INSERT INTO item (code) VALUES (?), (NULL)", 50, 60)).containsExactly(2, 2);
        assertThat(lines(db, "SELECT code FROM item WHERE id = LAST_INSERT_ID()"))
                .containsExactly("60");
        batch("INSERT INTO item (code, n) VALUES (?, LAST_INSERT_ID())", 70, 80);
        assertThat(lines(db, "SELECT a.code FROM item a JOIN item b ON b.n = a.id WHERE b.code = 80"))
                .containsExactly("70");
    }

    @Test
    void aQueryAssignsForRowsThatNobodyReads() throws SQLException {
        execute(db, "SELECT @last := seq FROM generate_series(1, 5) s (seq)");
        assertThat(lines(db, "SELECT @last")).containsExactly("5");
    }

    private int[] batch(String sql, int... values) throws SQLException {
        try (PreparedStatement statement = db.prepareStatement(sql)) {
            for (int value : values) {
                statement.setInt(1, value);
                statement.addBatch();
            }
            return statement.executeBatch();
        }
    }

    @Test
    void ignoreWarnsOfWhatItSkipsAndAdjustsNoValue() throws SQLException {
        try (Statement statement = db.createStatement()) {
            statement.executeUpdate("INSERT IGNORE INTO item VALUES (1, 0, 0)");
            assertThat(statement.getWarnings().getMessage()).contains("Duplicate");
        }
        assertThat(lines(db, "SHOW WARNINGS")).singleElement().asString().startsWith("Warning|1062|Duplicate");
        assertFails(
                db,
                "INSERT IGNORE INTO item VALUES (7, 7, 7), (8, 8, 99999999999)",
                "22003",
                "IGNORE is not supported");
        assertThat(lines(db, "SHOW ERRORS")).singleElement().asString().startsWith("Error|1264|");
        assertThat(lines(db, "SELECT COUNT(*) FROM item")).containsExactly("2");
        assertThat(lines(db, "SHOW WARNINGS")).isEmpty();
    }

    @Test
    void documentsWithStrayValuesCanBeReplacedAndHeldInVariables() throws SQLException {
        DATABASES
                .on(server)
                .createDocuments(
                        "docs",
                        "[{\"id\": 1, \"n\": 5, \"extra\": 1}, {\"id\": 2, \"n\": 6, \"extra\": true}, {\"id\": 3, \"n\": \"text\"}]");
        execute(
                db,
                "SELECT n INTO @a FROM docs WHERE id = 1",
                "SET @b = (SELECT n FROM docs WHERE id = 3)",
                "DO (SELECT @c := n FROM docs WHERE id = 2)");
        assertThat(lines(db, "SELECT @a + @c, CONCAT(@b, '!')")).containsExactly("11|text!");
        assertThat(update(db, "REPLACE docs (id, n) VALUES (2, @b)")).isEqualTo(2);
        assertThat(update(db, "UPDATE docs d JOIN item i ON i.id = d.id SET d.n = i.code, i.n = 1 WHERE d.id = 1"))
                .isEqualTo(2);
        assertThat(lines(db, "SELECT n FROM docs ORDER BY id")).containsExactly("10", "text", "text");
        assertThat(lines(db, "SELECT id FROM docs WHERE extra IS NOT NULL")).containsExactly("1");
    }

    @Test
    void anUpdateThatReachesARowUnderTwoNamesIsRefused() throws SQLException {
        assertFails(
                db,
                "UPDATE item a JOIN item b ON a.id = b.id SET a.n = 1, b.code = b.code + 1",
                "42000",
                "under two names");
    }

    /** MariaDB's JSON is text. These are the answers of MySQL 8.4. */
    @Test
    void jsonOfDifferentTypesIsOrderedByType() throws SQLException {
        execute(
                db,
                "CREATE TEMPORARY TABLE doc (id INT, j JSON)",
                "INSERT INTO doc VALUES (1, 'false'), (2, '[1]'), (3, '{}'), (4, '\"1\"'), (5, '10'), (6, '9'), (7, 'null')");
        assertThat(lines(db, "SELECT id FROM doc ORDER BY j")).containsExactly("7", "6", "5", "4", "3", "2", "1");
        assertThat(lines(db, "SELECT id FROM doc WHERE j > 9 AND j < '5' ORDER BY id"))
                .containsExactly("4", "5");
        assertThat(lines(db, "SELECT MIN(j), MAX(j) FROM doc WHERE id BETWEEN 4 AND 6"))
                .containsExactly("9|\"1\"");
        assertThat(lines(db, "SELECT id FROM doc WHERE j < ANY (SELECT j FROM doc WHERE id = 5) ORDER BY id"))
                .containsExactly("6", "7");
    }

    /** As in MySQL 8.4. */
    @Test
    void bytesBesideAColumnOfTextTakeItsCollation() throws SQLException {
        execute(db, "CREATE TEMPORARY TABLE word (v VARCHAR(9))", "INSERT INTO word VALUES ('hi')");
        assertThat(lines(
                        db,
                        "SELECT v = X'4849', v = ?, v = BINARY X'4849', v = BINARY ? FROM word",
                        new byte[] {'H', 'I'},
                        new byte[] {'H', 'I'}))
                .containsExactly("1|1|0|0");
    }
}
