package org.rethinksql.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.rethinkdb.gen.proto.TermType;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.driver.FaultyProxy;
import org.rethinksql.internal.emit.Term;

/** A writer never pauses while sync loses its connections and its process. */
@Tag("long")
class SyncFaultsTest {
    private static final int ROWS = 20_000;

    private final AtomicBoolean stop = new AtomicBoolean();
    private final AtomicInteger writes = new AtomicInteger();

    @TempDir
    Path folder;

    @Test
    void convergesAndFinishesOnASignal() throws Exception {
        assumeTrue(Store.bestServer() == TestServer.REAL, "Needs a real server");
        Cli cli = new Cli(folder);
        ExecutorService background = Executors.newSingleThreadExecutor();
        Process process = null;
        try (TestDatabase source = new TestDatabase(TestServer.REAL, "faults");
                Store.Db target = Store.POSTGRES.create(folder);
                FaultyProxy from = new FaultyProxy(source.url());
                FaultyProxy to = new FaultyProxy(target.url())) {
            Seed.events(source, ROWS, true);
            Future<?> writer = background.submit(() -> write(source));
            Random random = new Random(Long.getLong("seed", 6));
            for (int round = 0; round < 4; round++) {
                if (process != null) {
                    process.destroyForcibly().waitFor();
                }
                Process current = process = cli.start(cli.writing("sync", from.url(), to.url()));
                Cli.await("sync follows", () -> cli.log().contains("Following") || !current.isAlive());
                for (FaultyProxy proxy : List.of(from, to)) {
                    proxy.cut();
                    int until = writes.get() + 200 + random.nextInt(1500);
                    Cli.await("more is written", () -> writes.get() > until || writer.isDone());
                }
                assertThat(current.isAlive()).as(cli.log()).isTrue();
                assertThat(cli.log()).contains("Connecting again");
            }
            stop.set(true);
            writer.get();
            process.destroy();
            cli.finish(process).succeeds();
            System.out.println(writes + " writes\n"
                    + cli.verify(source.url(), target.url()).succeeds().out());
            String totals = "SELECT COUNT(*), SUM(id), SUM(quantity), (SELECT COUNT(*) FROM events_note) FROM events";
            assertThat(target.lines(totals))
                    .isEqualTo(Answer.of(source.connect("sampleSize=0"), totals).lines());
        } finally {
            stop.set(true);
            background.shutdown();
            if (process != null) {
                process.destroyForcibly();
            }
        }
    }

    /** Inserts, updates and deletes, and now and then brings a new field or a wider type. */
    private void write(TestDatabase source) {
        Random random = new Random(1);
        while (!stop.get()) {
            int count = writes.incrementAndGet();
            int id = random.nextInt(ROWS * 2);
            Term row = source.table("events").call(TermType.GET, id);
            source.server()
                    .run(
                            switch (random.nextInt(4)) {
                                case 0 -> row.call(TermType.DELETE);
                                case 1 -> row.call(TermType.REPLACE, Seed.event(id, true));
                                case 2 ->
                                    row.call(TermType.UPDATE, Map.of("quantity", count, "note", List.of("n" + count)));
                                default ->
                                    row.call(
                                            TermType.UPDATE,
                                            Map.of(
                                                    "extra" + count / 3000,
                                                    List.of(count, count + 0.5, "text")
                                                            .get(count / 1000 % 3)));
                            });
        }
    }
}
