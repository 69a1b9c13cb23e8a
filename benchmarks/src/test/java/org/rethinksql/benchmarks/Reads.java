package org.rethinksql.benchmarks;

import static com.rethinkdb.RethinkDB.r;

import com.rethinkdb.ast.ReqlAst;
import com.rethinkdb.gen.ast.Table;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.rethinksql.benchmarks.Race.Time;

/** Queries in SQL against the same in hand-written ReQL. */
final class Reads {
    static final String GROUPING = "SELECT region, SUM(amount) FROM orders GROUP BY region";
    static final String JOIN = "SELECT c.country, SUM(o.amount) FROM orders o JOIN customers c ON c.id = o.customer_id"
            + " GROUP BY c.country";

    static final String LOOKUP = "SELECT * FROM orders WHERE id = ?";
    static final int LOOKUPS = 10_000;

    private record Read(String name, Race.Preparation sql, List<? extends ReqlAst> reql) {}

    private Reads() {}

    static void onLoopback(Race race, Shop shop, Predicate<String> wanted) throws Exception {
        run(race, "Reads on loopback", shop, Address.direct(), LOOKUPS, wanted);
    }

    static void overASlowLink(Race race, Shop shop, Predicate<String> wanted) throws Exception {
        try (SlowLink link = new SlowLink(Address.direct())) {
            run(race, "Reads at 100 Mbit/s with a round trip of 20 ms", shop, link.address(), 25, wanted);
        }
    }

    /** Our time at a tenth of the rows and at all of them, beside that of a bare scan. */
    static void growth(Race race, Shop small, Shop large, Predicate<String> wanted) throws Exception {
        try (Connection toSmall = small.connect();
                Connection toLarge = large.connect();
                BareSocket bare = new BareSocket(Address.direct())) {
            Markdown.table(
                    "Ten times the rows",
                    "Work",
                    "%,d rows".formatted(small.rows()),
                    "%,d rows".formatted(large.rows()),
                    "Ratio",
                    "Runs");
            growthRow(
                    race,
                    "table scan on the bare socket",
                    bare.reading(List.of(small.table("orders"))),
                    bare.reading(List.of(large.table("orders"))));
            int lookups = Math.min(LOOKUPS, small.rows());
            List<Read> few = reads(small, toSmall, lookups);
            List<Read> many = reads(large, toLarge, lookups);
            for (int i = 0; i < few.size(); i++) {
                if (wanted.test(few.get(i).name())) {
                    growthRow(
                            race,
                            few.get(i).name(),
                            few.get(i).sql(),
                            many.get(i).sql());
                }
            }
        }
    }

    private static void growthRow(Race race, String name, Race.Preparation small, Race.Preparation large)
            throws Exception {
        List<Time> times = race.runUnchecked(small, large);
        Time few = times.get(0);
        Time many = times.get(1);
        Markdown.row(name, few, many, many.over(few), many.runs());
    }

    static void heading(String title) {
        Markdown.table(
                title, "Work", "Bare socket", "Official driver", "Ours", "Ours / official", "Ours / bare", "Runs");
    }

    static void row(String name, Time bare, Time official, Time ours) {
        Markdown.row(name, bare, official, ours, ours.over(official), ours.over(bare), ours.runs());
    }

    private static void run(Race race, String title, Shop shop, Address address, int lookups, Predicate<String> wanted)
            throws Exception {
        try (Connection jdbc = DriverManager.getConnection(address.url(shop.database()));
                OfficialDriver official = new OfficialDriver(address);
                BareSocket bare = new BareSocket(address)) {
            heading(title);
            for (Read read : reads(shop, jdbc, lookups)) {
                if (wanted.test(read.name())) {
                    List<Time> times = race.run(bare.reading(read.reql()), official.reading(read.reql()), read.sql());
                    row(read.name(), times.get(0), times.get(1), times.get(2));
                }
            }
        }
    }

    private static List<Read> reads(Shop shop, Connection jdbc, int lookups) throws Exception {
        Table orders = shop.table("orders");
        List<Long> keys = keys(shop, lookups);
        return List.of(
                new Read(
                        keys.size() + " prepared lookups, `get`",
                        Race.timing(() -> lookUp(jdbc, LOOKUP, keys)),
                        keys.stream().map(key -> orders.get(key)).toList()),
                read("`SELECT *`, table scan", jdbc, "SELECT * FROM orders", orders),
                read("two columns, `pluck`", jdbc, "SELECT id, email FROM orders", orders.pluck("id", "email")),
                read(
                        "2% of rows, `filter`",
                        jdbc,
                        "SELECT * FROM orders WHERE quantity = 7",
                        orders.filter(order -> order.g("quantity").eq(7))),
                read(
                        "2% of rows by a range, `filter`",
                        jdbc,
                        "SELECT * FROM orders WHERE quantity > 48",
                        orders.filter(order -> order.g("quantity").gt(48))),
                read(
                        "a few rows by LIKE, `filter`",
                        jdbc,
                        "SELECT * FROM orders WHERE email LIKE 'buyer77%'",
                        orders.filter(order -> order.g("email").match("^buyer77"))),
                read(
                        "GROUP BY, `group.sum`",
                        jdbc,
                        GROUPING,
                        orders.group("region").sum("amount").ungroup()),
                read(
                        "top 10, `orderBy.limit`",
                        jdbc,
                        "SELECT * FROM orders ORDER BY amount DESC LIMIT 10",
                        orders.orderBy(r.desc("amount")).limit(10)),
                read(
                        "join and GROUP BY, `eqJoin.group.sum`",
                        jdbc,
                        JOIN,
                        orders.eqJoin("customer_id", shop.table("customers"))
                                .group(pair -> pair.g("right").g("country"))
                                .sum(pair -> pair.g("left").g("amount"))
                                .ungroup()));
    }

    private static Read read(String name, Connection jdbc, String sql, ReqlAst reql) {
        return new Read(name, Race.timing(() -> Digest.of(jdbc, sql)), List.of(reql));
    }

    /** Up to this many keys of orders, scattered over the table. */
    static List<Long> keys(Shop shop, int most) {
        return IntStream.range(0, Math.min(most, shop.rows()))
                .mapToObj(i -> i * 7919L % shop.rows())
                .toList();
    }

    static Digest lookUp(Connection jdbc, String sql, List<Long> keys) throws Exception {
        Digest digest = new Digest();
        try (PreparedStatement statement = jdbc.prepareStatement(sql)) {
            for (long key : keys) {
                statement.setLong(1, key);
                digest.add(statement.executeQuery());
            }
        }
        return digest;
    }
}
