package org.rethinksql.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.rethinkdb.gen.proto.TermType;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.driver.FaultyProxy;
import org.rethinksql.internal.migration.copy.CopyOptions;
import org.rethinksql.internal.migration.copy.Stores;
import org.rethinksql.internal.migration.input.Endpoint;
import org.rethinksql.internal.migration.plan.Choices;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.migration.store.WorkerPool;
import org.rethinksql.internal.migration.sync.Syncer;

class SyncTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource(Store.ALL)
    void catchesUpWithAllThatHappenedSinceACopy(Store store) throws SQLException {
        Cli cli = new Cli(folder);
        try (TestDatabase source = new TestDatabase(TestServer.available().get(0), "sync");
                Store.Db target = store.create(folder)) {
            Seed.shop(source);
            source.createDocuments("odd", Seed.ODD);
            source.execute(
                    "CREATE TABLE pairs (a DATE, b DECIMAL(5,2), PRIMARY KEY (a, b))",
                    "INSERT INTO pairs VALUES ('2024-01-01', 1.5), ('2024-01-02', 2)");
            cli.copyAndVerify(source.url(), target.url(), "--escape-nul");
            source.execute("DELETE FROM orders WHERE id = 1", "DELETE FROM pairs WHERE b = 2");
            source.server()
                    .run(source.table("odd")
                            .call(TermType.GET_ALL, "1", "a ", 5, List.of(1, "x"))
                            .call(TermType.DELETE));
            source.insertDocuments("orders", """
                    [{"id": 4, "customerId": "c3", "total": "free", "items": [{"sku": "c", "qty": 0.5}], "gifts": [{"to": "Di"}]}]""");
            source.insertDocuments("customers", "[{\"id\": 7, \"name\": \"a key of another type\"}]");
            source.createDocuments("later", "[{\"id\": 1}]");

            cli.run(cli.writing("sync", source.url(), target.url(), "--until-idle", "0"))
                    .succeeds();

            cli.verify(source.url(), target.url()).succeeds();
            assertThat(target.lines("SELECT \"orders_id\", \"qty\" FROM \"orders_items\" ORDER BY 1"))
                    .containsExactly("3|5", "4|0.5");
            assertThat(target.lines("SELECT \"to\", (SELECT COUNT(*) FROM \"later\") FROM \"orders_gifts\""))
                    .containsExactly("Di|1");
            assertThatThrownBy(() -> target.execute("DELETE FROM \"orders\""))
                    .as("the foreign keys are back")
                    .isInstanceOf(SQLException.class);
        }
    }

    @Test
    void saysWhichChoicesAnEarlierCopyOverrules() throws SQLException {
        Cli cli = new Cli(folder);
        try (TestDatabase source = new TestDatabase(Store.bestServer(), "sync");
                Store.Db target = Store.SQLITE.create(folder)) {
            source.createDocuments("a", "[{\"id\": 1}]");
            source.createDocuments("b", "[{\"id\": 1}]");
            cli.copy(source.url(), target.url(), "--table", "a").succeeds();

            cli.run(cli.writing(
                            "sync", source.url(), target.url(), "--until-idle=0", "--table=a,b", "--where=a: id > 1"))
                    .succeeds()
                    .says("b was left out of the earlier copy, and is not followed", "--where a is ignored");
            assertThat(target.tables()).containsExactly("a");
        }
    }

    @Test
    void followsChangesAndReconcilesAfterAGap() throws Exception {
        Cli cli = new Cli(folder);
        TestServer server = Store.bestServer();
        ExecutorService background = Executors.newSingleThreadExecutor();
        try (TestDatabase source = new TestDatabase(server, "sync");
                Store.Db target = Store.POSTGRES.create(folder);
                FaultyProxy proxy = new FaultyProxy(server == TestServer.REAL ? source.url() : target.url())) {
            source.createDocuments("t", "[{\"id\": 1, \"n\": 1, \"later\": null}, {\"id\": 2, \"n\": 2}]");
            source.execute("CREATE TABLE log (line TEXT)", "INSERT INTO log VALUES ('a')");
            Stores stores = new Stores(
                    new Endpoint(server == TestServer.REAL ? proxy.url() : source.url(), null, List.of()),
                    new Endpoint(server == TestServer.REAL ? target.url() : proxy.url(), null, List.of()),
                    new WorkerPool(2));
            CopyOptions options =
                    new CopyOptions(CopyOptions.Existing.REFUSE, CopyOptions.Parts.ALL, true, folder, cli.rejects());

            AtomicBoolean following = new AtomicBoolean();
            AtomicBoolean stop = new AtomicBoolean();
            Future<List<Syncer.Result>> sync = background.submit(
                    () -> new Syncer(stores, Choices.DEFAULT, options, new SilentListener()).run(status -> {
                        following.set(true);
                        return stop.get();
                    }));
            Cli.await("the copy is done", () -> following.get() || sync.isDone());

            source.insertDocuments(
                    "t",
                    "[{\"id\": 3, \"n\": 2.5, \"later\": \"text\", \"o\": {\"p\": true}}, {\"id\": 4, \"later\": \"\\u0000\"}]");
            source.execute("DELETE FROM t WHERE id = 1", "UPDATE log SET line = 'b'");
            Cli.await(
                    "the changes arrive",
                    () -> sync.isDone()
                            || target.lines("SELECT SUM(n), (SELECT line FROM log) FROM t")
                                    .equals(List.of("4.5|b")));
            assertThat(target.lines("SELECT later, pg_typeof(later), o_p FROM t WHERE id = 3"))
                    .containsExactly("text|text|true");

            proxy.cut();
            source.execute("DELETE FROM t WHERE id = 2", "ALTER TABLE log ADD level INT DEFAULT 3");
            stop.set(true);

            assertThat(sync.get()).extracting(Syncer.Result::rejected).containsExactly(0L, 1L);
            assertThat(cli.rejectLines()).singleElement().asString().contains("\"id\":4");
            assertThat(target.lines("SELECT id, line, level FROM t, log")).containsExactly("3|b|3");
        } finally {
            background.shutdownNow();
        }
    }

    private static final class SilentListener implements ProgressListener, ProgressListener.Meter {
        @Override
        public void warn(String message) {}

        @Override
        public void note(String message) {}

        @Override
        public Meter meter(String label, long done, long total) {
            return this;
        }

        @Override
        public void add(long rows) {}

        @Override
        public void close() {}
    }
}
