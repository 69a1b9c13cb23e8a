package org.rethinksql.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;

/** Two million rows each way, in processes with a heap of 256 MB. Times are printed, and never asserted. */
@Tag("long")
class LargeCopyTest {
    private static final int ROWS = Integer.getInteger("rows", 2_000_000);

    @TempDir
    Path folder;

    @Test
    void copiesAndVerifiesInASmallHeap() throws Exception {
        assumeTrue(Store.bestServer() == TestServer.REAL, "Needs a real server");
        Cli cli = new Cli(folder);
        try (Store.Db first = Store.POSTGRES.create(folder);
                TestDatabase rethink = new TestDatabase(TestServer.REAL, "large");
                Store.Db last = Store.POSTGRES.create(folder)) {
            first.execute(
                    "CREATE TABLE events (id int PRIMARY KEY, name text, email text, amount float8, quantity int, open boolean, at timestamptz, note text)",
                    "INSERT INTO events SELECT n, 'Event ' || n, 'someone' || n || '@example.com', n * 0.25, n % 97, n % 3 = 0,"
                            + " to_timestamp(1700000000 + n), 'Some words about event number ' || n FROM generate_series(1, "
                            + ROWS + ") n");
            run(cli, cli.writing("copy", first.url(), rethink.url()));
            run(cli, cli.writing("copy", rethink.url(), last.url()));
            run(cli, "verify", rethink.url(), last.url());
            String digest = "SELECT COUNT(*), SUM(hashtext(events::text)) FROM events";
            assertThat(last.lines(digest)).isEqualTo(first.lines(digest));
        }
    }

    private static void run(Cli cli, String... args) throws Exception {
        long began = System.nanoTime();
        cli.finish(cli.start(args)).succeeds();
        System.out.printf(
                "%s of %d rows to %s: %.1f s%n",
                args[0], ROWS, args[2].split(":")[1], (System.nanoTime() - began) / 1e9);
    }
}
