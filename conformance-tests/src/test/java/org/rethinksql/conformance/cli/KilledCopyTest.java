package org.rethinksql.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.rethinkdb.gen.proto.TermType;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.error.SqlError;

/** A copy is killed ten times, from its first migration to its last, and resumed each time. */
@Tag("long")
class KilledCopyTest {
    private static final int KILLS = 10;

    private final Random random = new Random(Long.getLong("seed", 6));

    @TempDir
    Path folder;

    @BeforeAll
    static void needsARealServer() {
        assumeTrue(Store.bestServer() == TestServer.REAL, "Needs a real server");
    }

    @ParameterizedTest
    @EnumSource(names = {"POSTGRES", "MARIADB"})
    void outOfRethinkDb(Store store) throws Exception {
        assumeTrue(Store.available().contains(store), "Needs MARIADB_URL");
        int rows = 200_000;
        try (TestDatabase source = new TestDatabase(TestServer.REAL, "killed");
                Store.Db target = store.create(folder)) {
            Seed.events(source, rows, true);
            Seed.shop(source);
            killAndResume(source.url(), target.url(), rows, () -> count(target.lines("SELECT COUNT(*) FROM events")));
            assertThat(target.lines("SELECT COUNT(*), SUM(id) FROM events"))
                    .containsExactly(rows + "|" + rows * (rows - 1L) / 2);
        }
    }

    @Test
    void intoRethinkDb() throws Exception {
        int rows = 100_000;
        try (Store.Db source = Store.POSTGRES.create(folder);
                TestDatabase target = new TestDatabase(TestServer.REAL, "killed")) {
            Seed.rows(source, rows);
            source.execute("CREATE INDEX ON events (name)", "ALTER TABLE events ADD CHECK (amount > 0)");
            killAndResume(
                    source.url(),
                    target.url(),
                    rows,
                    () -> ((Number) target.server().run(target.table("events").call(TermType.COUNT))).longValue());
            target.query("SELECT (SELECT COUNT(*) FROM events), COUNT(*) FROM clicks")
                    .returns(rows + "|" + rows / 2);
        }
    }

    private static long count(List<String> lines) {
        return Long.parseLong(lines.get(0));
    }

    /** The first and last kills fall in migrations, and the others at random counts of rows. */
    private void killAndResume(String from, String to, int rows, Callable<Long> copied) throws Exception {
        Cli cli = new Cli(folder);
        long[] points = random.longs(KILLS - 2, 1, rows * 3L / 4).sorted().toArray();
        for (int kill = 0; kill < KILLS; kill++) {
            Process process = cli.start(cli.writing("copy", from, to, "--resume"));
            try {
                String step = kill == 0 ? "create_tables" : "add_indexes";
                long point = kill == 0 || kill == KILLS - 1 ? -1 : points[kill - 1];
                Cli.await(
                        "the next point",
                        () -> !process.isAlive()
                                || (point < 0
                                        ? cli.log().contains(step)
                                        : cli.log().matches("(?s).*(Going on|Applying).*") && reached(copied, point)));
                assertThat(process.waitFor(random.nextInt(point < 0 ? 60 : 200), TimeUnit.MILLISECONDS))
                        .as(cli.log())
                        .isFalse();
            } finally {
                process.destroyForcibly().waitFor();
            }
            System.out.println("Kill " + (kill + 1)
                    + (reached(copied, 0) ? " at " + copied.call() + " rows" : " before the table existed"));
        }
        cli.copyAndVerify(from, to, "--resume");
    }

    private static boolean reached(Callable<Long> copied, long point) throws Exception {
        try {
            return copied.call() >= point;
        } catch (SQLException | SqlError tableIsMissing) {
            return false;
        }
    }
}
