package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.fails;
import static org.rethinksql.conformance.Sql.lines;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** Every statement must have the outcome that it has on PostgreSQL, and leave the same rows. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
class ConstraintsTest {
    private static final List<String> TABLES = List.of("tag", "member", "team", "node");

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("constraints")
            .with(
                    "CREATE TABLE team (id INT PRIMARY KEY, code VARCHAR(3) UNIQUE, size INT NOT NULL DEFAULT 1 CHECK (size > 0))",
                    """
                    CREATE TABLE member (team INT REFERENCES team ON DELETE CASCADE ON UPDATE CASCADE, seat INT,
                        code VARCHAR(3) REFERENCES team (code) ON DELETE SET NULL, PRIMARY KEY (team, seat))""",
                    """
                    CREATE TABLE tag (team INT DEFAULT 1, seat INT DEFAULT 1,
                        FOREIGN KEY (seat, team) REFERENCES member (seat, team) ON DELETE SET DEFAULT ON UPDATE CASCADE)""",
                    "CREATE TABLE node (id INT PRIMARY KEY, parent INT REFERENCES node ON DELETE CASCADE ON UPDATE RESTRICT)");

    @Parameter
    TestServer server;

    private Connection ours;
    private Connection postgres;

    @BeforeEach
    void startEmpty() throws SQLException {
        ours = DB.on(server).connection();
        postgres = DriverManager.getConnection(DB.postgres().url() + "&autosave=always");
        for (String table : TABLES) {
            Sql.update(ours, "DELETE FROM " + table);
            Sql.update(postgres, "DELETE FROM " + table);
        }
    }

    @AfterEach
    void disconnect() throws SQLException {
        ours.setAutoCommit(true);
        postgres.close();
    }

    @Test
    void rowsAreCheckedAndAFailedStatementLeavesNothing() throws SQLException {
        inAndOutOfATransaction(
                "INSERT INTO team (id, code) VALUES (1, 'a'), (2, NULL), (3, NULL)",
                "INSERT INTO team VALUES (4, 'b', 1), (1, 'c', 1)",
                "INSERT INTO team VALUES (4, 'b', 1), (4, 'c', 1)",
                "INSERT INTO team VALUES (4, 'b', 1), (5, 'a', 1)",
                "INSERT INTO team VALUES (4, 'b', 1), (5, 'b', 1)",
                "INSERT INTO team VALUES (4, 'b', 1), (5, 'long', 1)",
                "INSERT INTO team VALUES (4, 'b', 1), (5, 'c', 0)",
                "INSERT INTO team VALUES (4, 'b', NULL)",
                "INSERT INTO team VALUES (NULL, 'b', 1)",
                "INSERT INTO team VALUES (3000000000, 'b', 1)",
                "UPDATE team SET size = 3 - id",
                "UPDATE team SET size = 6 / (3 - id)",
                "UPDATE team SET code = 'z'",
                "UPDATE team SET id = 1 WHERE id = 2",
                "UPDATE team SET id = 9, code = 'n' WHERE id = 2",
                "UPDATE team SET size = size",
                "INSERT INTO team (id) SELECT id + 10 FROM team",
                "INSERT INTO member VALUES (1, 1, 'a'), (1, 2, NULL)",
                "INSERT INTO member VALUES (3, 1, NULL), (1, 2, NULL), (3, 2, NULL)",
                "INSERT INTO member VALUES (3, 1, NULL), (3, 1, NULL)");
    }

    @Test
    void foreignKeysActAsDeclared() throws SQLException {
        inAndOutOfATransaction(
                "INSERT INTO team (id, code) VALUES (1, 'a'), (2, 'b'), (3, 'c')",
                "INSERT INTO member VALUES (1, 1, 'b'), (2, 1, 'c'), (2, 2, NULL), (3, 1, 'a')",
                "INSERT INTO member VALUES (1, 5, NULL), (7, 1, NULL)",
                "INSERT INTO tag VALUES (2, 1), (2, 1), (3, 1), (9, NULL)",
                "INSERT INTO tag VALUES (1, 2)",
                "UPDATE member SET code = 'x' WHERE team = 1",
                "UPDATE team SET code = 'x' WHERE id = 1",
                "UPDATE team SET id = 20 WHERE id = 2",
                "DELETE FROM team WHERE id = 20",
                "DELETE FROM team WHERE id = 1",
                "DELETE FROM tag WHERE team = 1",
                "DELETE FROM team WHERE id = 1",
                "INSERT INTO node VALUES (3, 2), (2, 1), (1, 1), (4, NULL)",
                "INSERT INTO node VALUES (5, 5)",
                "INSERT INTO node VALUES (6, 7), (7, 8)",
                "UPDATE node SET id = 12 WHERE id = 2",
                "UPDATE node SET id = 13 WHERE id = 3",
                "DELETE FROM node WHERE id = 1");
    }

    @Test
    void upsertsAndReturning() throws SQLException {
        inAndOutOfATransaction(
                "INSERT INTO team (id, code) VALUES (1, 'a'), (2, 'b') RETURNING *",
                "INSERT INTO team VALUES (1, 'x', 5), (3, 'c', 5) ON CONFLICT (id) DO UPDATE SET size = team.size + excluded.size RETURNING *",
                "INSERT INTO team VALUES (7, 'b', 9) ON CONFLICT (code) DO UPDATE SET size = excluded.size",
                "INSERT INTO team VALUES (7, 'b', 2) ON CONFLICT (code) DO UPDATE SET size = 2 WHERE team.size < 5",
                "INSERT INTO team VALUES (7, 'b', 1) ON CONFLICT (id) DO NOTHING",
                "INSERT INTO team VALUES (7, 'b', 1), (1, 'q', 1), (8, 'h', 1), (9, 'h', 1) ON CONFLICT DO NOTHING",
                "INSERT INTO team VALUES (1, 'x', 1) ON CONFLICT (id) DO UPDATE SET code = 'b'",
                "INSERT INTO team VALUES (1, 'x', 1) ON CONFLICT (id) DO UPDATE SET size = 0",
                "UPDATE team SET size = size + 1 WHERE id < 5 RETURNING id, size * 2",
                "DELETE FROM team WHERE id > 5 RETURNING code");
    }

    /** The PostgreSQL of the tests is too old for MERGE. */
    @Test
    void mergeUpdatesDeletesAndInserts() throws SQLException {
        Sql.update(ours, "INSERT INTO team (id) VALUES (1), (2), (3)");
        String merge = """
                MERGE INTO team t USING (VALUES (1, 4), (2, 0), (30, %d)) AS s (id, size) ON t.id = s.id
                WHEN MATCHED AND s.size = 0 THEN DELETE WHEN MATCHED THEN UPDATE SET size = s.size
                WHEN NOT MATCHED THEN INSERT (id, size) VALUES (s.id, s.size)""";
        fails("23514", () -> Sql.update(ours, merge.formatted(-6)));
        assertThat(Sql.update(ours, merge.formatted(6))).isEqualTo(3);
        assertThat(lines(ours, "SELECT id, size FROM team ORDER BY id")).containsExactly("1|4", "3|1", "30|6");
    }

    @Test
    void onDuplicateKeyUpdateAppliesRowsInOrder() throws SQLException {
        Sql.update(
                ours,
                "INSERT INTO team VALUES (1, 'a', 2), (1, 'b', 3), (2, 'a', 4) ON DUPLICATE KEY UPDATE size = size * 10 + VALUES(size)");
        assertThat(lines(ours, "SELECT * FROM team")).containsExactly("1|a|234");
    }

    @Test
    void keysAreCheckedAtTheEndOfTheStatement() throws SQLException {
        Sql.update(ours, "INSERT INTO team (id, code) VALUES (1, 'a'), (2, 'b')");
        Sql.update(ours, "INSERT INTO member (team, seat) VALUES (1, 1), (2, 2)");
        Sql.update(ours, "UPDATE team SET id = 3 - id");
        Sql.update(ours, "UPDATE team SET code = CASE code WHEN 'a' THEN 'b' ELSE 'a' END");
        assertThat(lines(ours, "SELECT id, t.code, seat FROM team t JOIN member ON team = id ORDER BY id"))
                .containsExactly("1|a|2", "2|b|1");
    }

    @Test
    void violationsNameTableColumnAndValue() throws SQLException {
        Sql.update(ours, "INSERT INTO team (id, code) VALUES (1, 'a')");
        Sql.update(ours, "INSERT INTO member VALUES (1, 2, 'a')");
        fails("23505", () -> Sql.update(ours, "INSERT INTO team (id) VALUES (1)"), ".team", "(id)=(1)");
        fails("23505", () -> Sql.update(ours, "INSERT INTO team VALUES (2, 'a', 1)"), ".team", "(code)=(a)");
        fails("23505", () -> Sql.update(ours, "INSERT INTO member VALUES (1, 2, NULL)"), "(team, seat)=(1, 2)");
        fails("23514", () -> Sql.update(ours, "UPDATE team SET size = -4"), ".team", "(size)=(-4)");
        fails("23502", () -> Sql.update(ours, "UPDATE team SET size = NULL"), ".team", "\"size\"");
        fails("22001", () -> Sql.update(ours, "UPDATE team SET code = 'long'"), ".team", "\"code\"", "long");
        fails("23503", () -> Sql.update(ours, "INSERT INTO member VALUES (8, 1, NULL)"), ".member", "(team)=(8)");
        fails("23503", () -> Sql.update(ours, "UPDATE team SET code = 'b'"), ".member", "(code)=(a)");
    }

    @Test
    void randomStatementsAndSavepointsAgreeWithPostgres() throws SQLException {
        Random random = new Random(5);
        for (int round = 0; round < 6; round++) {
            boolean autoCommit = round % 2 == 0;
            ours.setAutoCommit(autoCommit);
            postgres.setAutoCommit(autoCommit);
            for (int step = 0; step < 30; step++) {
                if (!autoCommit && step % 5 == 0) {
                    compare(step == 0 || random.nextInt(3) > 0 ? "SAVEPOINT s" : "ROLLBACK TO SAVEPOINT s", 0);
                }
                // A statement can break two rules, and then either may be reported.
                compare(randomStatement(random), 2);
            }
        }
        ours.commit();
        compareTables("the last commit");
    }

    private static String randomStatement(Random random) {
        List<String> shapes = List.of(
                "INSERT INTO team (id, code) VALUES (#, '#')",
                "INSERT INTO team VALUES (#, NULL, #) ON CONFLICT (id) DO UPDATE SET size = excluded.size",
                "INSERT INTO member VALUES (#, #, NULL), (#, #, NULL)",
                "INSERT INTO member VALUES (#, #, '#')",
                "INSERT INTO tag SELECT team, seat FROM member WHERE seat = #",
                "INSERT INTO node VALUES (#, NULL)",
                "UPDATE node SET parent = # WHERE id <= #",
                "UPDATE team SET id = # WHERE id = #",
                "UPDATE team SET code = '#' WHERE id = #",
                "UPDATE member SET seat = # WHERE team = # AND seat = #",
                "DELETE FROM tag WHERE team = #",
                "DELETE FROM node WHERE id = #",
                "DELETE FROM team WHERE id = #");
        return Pattern.compile("#")
                .matcher(shapes.get(random.nextInt(shapes.size())))
                .replaceAll(hole -> String.valueOf(1 + random.nextInt(4)));
    }

    private void inAndOutOfATransaction(String... statements) throws SQLException {
        ours.setAutoCommit(false);
        postgres.setAutoCommit(false);
        for (String sql : statements) {
            compare(sql, 5);
        }
        ours.setAutoCommit(true);
        postgres.setAutoCommit(true);
        compareTables("the commit");
        postgres.close();
        startEmpty();
        for (String sql : statements) {
            compare(sql, 5);
        }
    }

    private void compare(String sql, int stateDigits) throws SQLException {
        List<String> expected = outcome(postgres, sql, stateDigits);
        List<String> actual = outcome(ours, sql, stateDigits);
        assertThat(actual.get(0)).as(sql + " gave " + actual).isEqualTo(expected.get(0));
        compareTables(sql);
    }

    private void compareTables(String after) throws SQLException {
        for (String table : TABLES) {
            assertThat(lines(ours, "SELECT * FROM " + table))
                    .as(table + " after " + after)
                    .containsExactlyInAnyOrderElementsOf(lines(postgres, "SELECT * FROM " + table));
        }
    }

    /** What to compare, then any message. */
    private static List<String> outcome(Connection connection, String sql, int stateDigits) {
        try (Statement statement = connection.createStatement()) {
            return List.of(
                    statement.execute(sql)
                            ? new TreeSet<>(Answer.of(statement.getResultSet()).lines()).toString()
                            : statement.getUpdateCount() + " rows");
        } catch (SQLException e) {
            return List.of("state " + e.getSQLState().substring(0, stateDigits), e.getMessage());
        }
    }
}
