package org.rethinksql.benchmarks;

import com.rethinkdb.gen.ast.Table;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import org.rethinksql.benchmarks.Race.Time;

/** Other designs, measured against the one in use. */
final class Alternatives {
    /** A query, and the columns that H2 needs of each table for it. */
    private record Local(String name, String sql, Map<String, String> columnsByTable) {}

    private static final List<Local> LOCAL_WORK = List.of(
            new Local(
                    "join and GROUP BY",
                    Reads.JOIN,
                    Map.of(
                            "orders", "customer_id BIGINT, amount DOUBLE PRECISION",
                            "customers", "id BIGINT PRIMARY KEY, country VARCHAR")),
            new Local("GROUP BY", Reads.GROUPING, Map.of("orders", "region VARCHAR, amount DOUBLE PRECISION")),
            new Local(
                    "ORDER BY",
                    "SELECT email, amount FROM orders ORDER BY amount",
                    Map.of("orders", "email VARCHAR, amount DOUBLE PRECISION")));

    private Alternatives() {}

    /** Compares one scan with reading the same rows as parallel key ranges, on bare sockets and through our driver. */
    static void keyRanges(Race race, Shop shop) throws Exception {
        Table orders = shop.table("orders");
        List<BareSocket> sockets = new ArrayList<>();
        ExecutorService threads = Executors.newCachedThreadPool();
        try (Connection whole = shop.connect("pushdown=off");
                Connection split = shop.connect()) {
            for (int i = 0; i < 4; i++) {
                sockets.add(new BareSocket(Address.direct()));
            }
            Markdown.table("Parallel key ranges", "Reader", "One scan", "Ranges", "Ratio", "Runs");
            List<Time> times = race.run(
                    sockets.get(0).reading(List.of(orders)),
                    inRanges(orders, shop.rows(), sockets.subList(0, 2), threads),
                    inRanges(orders, shop.rows(), sockets, threads),
                    Race.timing(() -> Digest.of(whole, "SELECT * FROM orders")),
                    Race.timing(() -> Digest.of(split, "SELECT * FROM orders")));
            rangesRow("2 bare sockets", times.get(0), times.get(1));
            rangesRow("4 bare sockets", times.get(0), times.get(2));
            rangesRow("Ours, `pushdown=off` and `auto`", times.get(3), times.get(4));
        } finally {
            threads.shutdown();
            sockets.forEach(BareSocket::close);
        }
    }

    private static void rangesRow(String reader, Time one, Time ranges) {
        Markdown.row(reader, one, ranges, ranges.over(one), ranges.runs());
    }

    private static Race.Preparation inRanges(
            Table table, long rows, List<BareSocket> sockets, ExecutorService threads) {
        return () -> checked -> {
            List<Callable<List<byte[]>>> ranges = new ArrayList<>();
            for (int i = 0; i < sockets.size(); i++) {
                BareSocket socket = sockets.get(i);
                byte[] range =
                        BareSocket.encode(table.between(rows * i / sockets.size(), rows * (i + 1) / sockets.size()));
                ranges.add(() -> socket.send(List.of(range), checked));
            }
            List<byte[]> replies = new ArrayList<>();
            for (Future<List<byte[]>> range : threads.invokeAll(ranges)) {
                replies.addAll(range.get());
            }
            return () -> BareSocket.digest(replies);
        };
    }

    /** Compares lookups that reuse their plan with ones that are planned each time, or also parsed each time. */
    static void keptPlans(Race race, Shop shop) throws Exception {
        List<Long> keys = Reads.keys(shop, Reads.LOOKUPS);
        try (Connection jdbc = shop.connect()) {
            Markdown.table(keys.size() + " lookups", "Statement", "Seconds", "Against a kept plan", "Runs");
            List<Time> times = race.run(
                    Race.timing(() -> Reads.lookUp(jdbc, Reads.LOOKUP, keys)),
                    Race.timing(() -> Reads.lookUp(jdbc, "SELECT * FROM orders WHERE id IN (?)", keys)),
                    Race.timing(() -> lookUpByText(jdbc, keys)));
            List<String> names = List.of("prepared, plan kept", "prepared, planned each time", "not prepared");
            for (int i = 0; i < names.size(); i++) {
                Time time = times.get(i);
                Markdown.row(names.get(i), time, time.over(times.get(0)), time.runs());
            }
        }
    }

    private static Digest lookUpByText(Connection jdbc, List<Long> keys) throws SQLException {
        Digest digest = new Digest();
        try (Statement statement = jdbc.createStatement()) {
            for (long key : keys) {
                digest.add(statement.executeQuery("SELECT * FROM orders WHERE id = " + key));
            }
        }
        return digest;
    }

    /** Compares our local operators with loading the same scans into an in-memory H2 and querying that. */
    static void h2(Race race, Shop shop, Predicate<String> wanted) throws Exception {
        try (Connection jdbc = shop.connect("pushdown=off")) {
            Markdown.table(
                    "The local stage, with pushdown=off", "Work", "Ours", "Scan, load and ask H2", "Ours / H2", "Runs");
            for (Local work : LOCAL_WORK) {
                if (wanted.test(work.name())) {
                    List<Time> times = race.run(
                            Race.timing(() -> Digest.of(jdbc, work.sql())), Race.timing(() -> throughH2(jdbc, work)));
                    Time ours = times.get(0);
                    Markdown.row(work.name(), ours, times.get(1), ours.over(times.get(1)), ours.runs());
                }
            }
        }
    }

    private static Digest throughH2(Connection source, Local work) throws SQLException {
        try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:");
                Statement define = h2.createStatement();
                Statement scan = source.createStatement()) {
            h2.setAutoCommit(false);
            for (Map.Entry<String, String> table : work.columnsByTable().entrySet()) {
                define.execute("CREATE TABLE " + table.getKey() + " (" + table.getValue() + ")");
                String names = table.getValue().replaceAll(" [A-Z]+", "");
                load(scan.executeQuery("SELECT " + names + " FROM " + table.getKey()), h2, table.getKey());
            }
            h2.commit();
            return Digest.of(h2, work.sql());
        }
    }

    private static void load(ResultSet rows, Connection h2, String table) throws SQLException {
        int width = rows.getMetaData().getColumnCount();
        String marks = String.join(", ", Collections.nCopies(width, "?"));
        try (PreparedStatement insert = h2.prepareStatement("INSERT INTO " + table + " VALUES (" + marks + ")")) {
            for (int count = 1; rows.next(); count++) {
                for (int column = 1; column <= width; column++) {
                    insert.setObject(column, rows.getObject(column));
                }
                insert.addBatch();
                if (count % Shop.BATCH_ROWS == 0) {
                    insert.executeBatch();
                }
            }
            insert.executeBatch();
        }
    }
}
