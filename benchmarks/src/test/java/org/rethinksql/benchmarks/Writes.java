package org.rethinksql.benchmarks;

import static com.rethinkdb.RethinkDB.r;

import com.rethinkdb.ast.ReqlAst;
import com.rethinkdb.gen.ast.Insert;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rethinksql.benchmarks.Race.Time;
import org.rethinksql.conformance.PostgresDatabase;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.cli.Main;
import org.rethinksql.internal.shell.Streams;

/** Batch inserts and {@code copy}, with hard durability. Each run writes to a new database, which is read back. */
final class Writes {

    private static final String ALL_ORDERS = "SELECT * FROM orders";
    private static final String COPY_IN = "from PostgreSQL, `insert`";
    private static final Time NOT_RUN = Time.none("-");

    /** Runs a command of rethinksql, and throws if it fails. */
    private interface Launcher {
        void run(String... command) throws Exception;
    }

    private final Race race;
    private final Shop shop;
    private TestDatabase target;
    private PostgresDatabase postgres;

    Writes(Race race, Shop shop) {
        this.race = race;
        this.shop = shop;
    }

    void batchInsert() throws Exception {
        try (OfficialDriver official = new OfficialDriver(Address.direct());
                BareSocket bare = new BareSocket(Address.direct())) {
            Reads.heading("Inserts, " + Shop.BATCH_ROWS + " rows to a batch");
            List<Time> times = race.run(bareInsert(bare), officialInsert(official), this::jdbcInsert);
            Reads.row("JDBC batch, `insert`", times.get(0), times.get(1), times.get(2));
        } finally {
            dropTarget();
        }
    }

    void copies(Predicate<String> wanted) throws Exception {
        try (BareSocket bare = new BareSocket(Address.direct())) {
            Race.Preparation scan = bare.reading(List.of(shop.table("orders")));
            Reads.heading("The copy command");
            // These always run, because the copy from PostgreSQL reads the table that they leave there.
            List<Time> out = race.run(
                    scan, () -> copyToPostgres(Writes::inThisJvm), () -> copyToPostgres(Processes::rethinksql));
            Reads.row("to PostgreSQL, table scan", out.get(0), NOT_RUN, out.get(1));
            Reads.row("the same in a new JVM", out.get(0), NOT_RUN, out.get(2));
            if (wanted.test(COPY_IN)) {
                List<Time> in = race.run(bareInsert(bare), this::copyFromPostgres);
                Reads.row(COPY_IN, in.get(0), NOT_RUN, in.get(1));
            }
        } finally {
            dropTarget();
            dropPostgres();
        }
    }

    private Race.Preparation bareInsert(BareSocket bare) {
        return () -> {
            newTable();
            List<byte[]> queries = inserts().map(BareSocket::encode).toList();
            return checked -> {
                bare.send(queries, false);
                return written();
            };
        };
    }

    private Race.Preparation officialInsert(OfficialDriver official) {
        return () -> {
            newTable();
            return checked -> {
                official.send(inserts().map(ReqlAst.class::cast).iterator(), reply -> {});
                return written();
            };
        };
    }

    private Race.Work jdbcInsert() throws Exception {
        newTable();
        Connection connection = target.connection();
        return checked -> {
            try (PreparedStatement insert =
                    connection.prepareStatement("INSERT INTO orders VALUES (?, ?, ?, ?, ?, ?, ?, ?)")) {
                for (List<Map<String, Object>> batch : (Iterable<List<Map<String, Object>>>) batches()::iterator) {
                    for (Map<String, Object> order : batch) {
                        int index = 1;
                        for (Object value : order.values()) {
                            insert.setObject(index++, value);
                        }
                        insert.addBatch();
                    }
                    insert.executeBatch();
                }
            }
            return written();
        };
    }

    private Race.Work copyToPostgres(Launcher launcher) throws Exception {
        dropPostgres();
        postgres = new PostgresDatabase();
        return copy(launcher, TestServer.REAL.url(shop.database()), postgres.url(), () -> {
            try (Connection connection = postgres.connect()) {
                // PostgreSQL's driver honours the fetch size only inside a transaction.
                connection.setAutoCommit(false);
                PreparedStatement statement = connection.prepareStatement(ALL_ORDERS);
                statement.setFetchSize(10_000);
                return new Digest().add(statement.executeQuery());
            }
        });
    }

    private Race.Work copyFromPostgres() throws Exception {
        newDatabase();
        return copy(Writes::inThisJvm, postgres.url(), target.url(), written());
    }

    private static Race.Work copy(Launcher launcher, String from, String to, Callable<?> result) throws IOException {
        Path folder = Files.createTempDirectory(Path.of("benchmarks", "target"), "copy");
        String[] command = {
            "copy", from, to, "--table=orders", "--migrations=" + folder, "--rejects=" + folder.resolve("rejects.jsonl")
        };
        return checked -> {
            launcher.run(command);
            return result;
        };
    }

    private static void inThisJvm(String... command) {
        StringWriter output = new StringWriter();
        Streams streams = new Streams(InputStream.nullInputStream(), output, new PrintWriter(output), Map.of(), false);
        if (Main.run(streams, command) != 0) {
            throw new IllegalStateException("copy failed: " + output);
        }
    }

    private Stream<List<Map<String, Object>>> batches() {
        return Shop.batches(shop.rows(), id -> Shop.order(id, shop.rows()));
    }

    private Stream<Insert> inserts() {
        return batches().map(batch -> r.db(target.name()).table("orders").insert(batch));
    }

    private Callable<Digest> written() {
        return () -> Digest.of(target.connection(), ALL_ORDERS);
    }

    private void newTable() throws Exception {
        newDatabase();
        target.execute("CREATE TABLE orders (" + Shop.ORDER_COLUMNS + ")");
    }

    private void newDatabase() throws Exception {
        dropTarget();
        target = new TestDatabase(TestServer.REAL, "benchmark_target");
    }

    private void dropTarget() throws Exception {
        if (target != null) {
            target.close();
            target = null;
        }
    }

    private void dropPostgres() throws Exception {
        if (postgres != null) {
            postgres.close();
            postgres = null;
        }
    }
}
