package org.rethinksql.conformance.logic;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.rethinksql.conformance.TestDatabases;

/** The judge itself must tell right from refused from wrong. */
class LogicRunnerTest {
    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("runner");

    @Test
    void passesRightAnswersInEveryForm() throws SQLException {
        Tally tally = run("""
                query IRT rowsort
                VALUES (10.9, 0.5, ''), (-2.9, NULL, 'b')
                ----
                -2\tNULL\tb
                10
                0.500
                (empty)

                query I valuesort one
                VALUES (3), (1), (2)
                ----
                3 values hashing to c0710d6b4f15dfa88f600b0e6b624077

                onlyif mysql # not for us
                query I nosort
                SELECT 1 DIV 1

                skipif postgresql
                halt

                statement error 22
                SELECT 1 / 0

                halt

                statement ok
                never run
                """);

        assertThat(tally).isEqualTo(new Tally(3, List.of()));
    }

    @Test
    void tellsWrongFromRefused() throws SQLException {
        Tally tally = run("""
                query I nosort
                VALUES (2), (1)
                ----
                1
                2

                query I nosort
                VALUES (1), (2), (4)
                ----
                3 values hashing to c0710d6b4f15dfa88f600b0e6b624077

                query I nosort same
                SELECT 1
                ----
                1

                query I nosort same
                SELECT 2
                ----
                2

                query I nosort
                SELECT 1, 2
                ----
                1
                2

                statement error
                SELECT 1

                statement count 1
                CREATE TABLE two AS VALUES (1), (2)

                statement error 42
                SELECT 1 / 0

                query I nosort
                SELECT nothing
                """);

        assertThat(tally.passed()).isOne();
        assertThat(tally.wrong()).extracting(failure -> failure.record().line()).containsExactly(1, 7, 17, 22, 28, 31);
        assertThat(tally.failures()).hasSize(8);
    }

    private static Tally run(String script) throws SQLException {
        return new LogicRunner(DATABASES.postgres().connection())
                .run("script", LogicScript.parse(script.lines().toList()));
    }
}
