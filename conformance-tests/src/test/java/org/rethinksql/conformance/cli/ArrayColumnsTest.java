package org.rethinksql.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;

/** The command line on tables whose columns are typed arrays. */
class ArrayColumnsTest {
    private static final String TABLE = """
            CREATE TABLE t (id INT PRIMARY KEY, n INT[] DEFAULT '{}', big BIGINT[], d NUMERIC(25,2)[], f FLOAT8[], s TEXT[],
                days DATE[], ts TIMESTAMP[], tz TIMESTAMPTZ[], spans INTERVAL[], b BYTEA[], j JSONB[])""";
    private static final String ROWS = """
            INSERT INTO t VALUES (1, '{{1,2},{3,NULL}}', '{9007199254740993,1}', '{12345678901234567890.10,1.5}', '{NaN,0.1}',
                '{a,"1",NULL}', '{2020-02-29}', '{"2020-02-29 10:00:00.123456"}', '{"2020-02-29 10:00:00.123456+00","2020-02-29 10:00+00"}',
                '{"1 day"}', ARRAY['\\x00ff'::bytea], '{"[12345678901234567890]",1}'),
                (2, '{}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)""";
    private static final String ELEMENTS = "SELECT n[2][1], big[1], d[1], tz[1], b[1], j[1] FROM t WHERE id = 1";
    private static final String EXPECTED =
            "3|9007199254740993|12345678901234567890.1|2020-02-29T10:00:00.123456Z|\\x00ff|[12345678901234567890]";

    @TempDir
    Path folder;

    private Cli cli;
    private TestDatabase rethink;

    @BeforeEach
    void start() throws SQLException {
        cli = new Cli(folder);
        rethink = new TestDatabase(Store.bestServer(), "arrays");
        rethink.execute(TABLE);
    }

    @AfterEach
    void stop() throws SQLException {
        rethink.close();
    }

    @ParameterizedTest
    @MethodSource(Store.ALL)
    void theyBecomeJsonInOtherDatabases(Store store) throws SQLException {
        rethink.execute(ROWS);
        try (Store.Db target = store.create(folder)) {
            cli.copyAndVerify(rethink.url(), target.url());
            if (store == Store.POSTGRES) {
                target.execute("INSERT INTO t (id) VALUES (3)");
                assertThat(target.lines("SELECT n::text, big::text FROM t WHERE id <> 2 ORDER BY id"))
                        .containsExactly("[[1, 2], [3, null]]|[9007199254740993, 1]", "[]|NULL");
                target.execute("DELETE FROM t WHERE id = 3", "UPDATE t SET big = '[9007199254740992, 1]' WHERE id = 1");
                cli.verify(rethink.url(), target.url()).exitsWith(1);
            }
        }
    }

    @Test
    void theyStayArraysInRethinkDb() throws SQLException {
        rethink.execute(ROWS);
        try (TestDatabase target = new TestDatabase(Store.bestServer(), "arrays_copy")) {
            cli.copyAndVerify(rethink.url(), target.url());
            target.query(ELEMENTS).returns(EXPECTED);
        }
    }

    @Test
    void theyTakePostgresArrays() throws SQLException {
        try (Store.Db source = Store.POSTGRES.create(folder)) {
            source.execute(TABLE, ROWS);
            cli.copyAndVerify(source.url(), rethink.url(), "--data-only", "--append");
            rethink.query(ELEMENTS).returns(EXPECTED);
        }
    }

    @Test
    void jsonOutputNestsThem() {
        assertThat(cli.run("sql", rethink.url(), "--format", "jsonl", "-e", "SELECT ARRAY[1, 2] AS a")
                        .succeeds()
                        .out())
                .isEqualToIgnoringWhitespace("{\"a\":[1,2]}");
    }
}
