package org.rethinksql.benchmarks;

import static com.rethinkdb.RethinkDB.r;

import com.rethinkdb.gen.ast.Table;
import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;

/** Two inferred tables: orders, of 8 fields and about 200 bytes, and a tenth as many customers. */
public final class Shop {
    static final int BATCH_ROWS = 1000;
    /** The fields of {@link #order}, in its order. */
    static final String ORDER_COLUMNS = "id BIGINT PRIMARY KEY, customer_id BIGINT, amount DOUBLE PRECISION,"
            + " quantity BIGINT, status VARCHAR(20), region VARCHAR(20), email VARCHAR(60), note VARCHAR(100)";

    private static final List<String> STATUSES = List.of("placed", "paid", "packed", "shipped", "returned");

    private final Databases databases;
    private final int rows;
    private String database;

    Shop(Databases databases, int rows) {
        this.databases = databases;
        this.rows = rows;
    }

    int rows() {
        return rows;
    }

    /** Loads the tables at first use. */
    String database() throws Exception {
        if (database == null) {
            database = databases.loaded("shop_" + rows, name -> {
                fill(name, "orders", rows, id -> order(id, rows));
                fill(name, "customers", rows / 10, Shop::customer);
            });
        }
        return database;
    }

    Table table(String name) throws Exception {
        return r.db(database()).table(name);
    }

    Connection connect(String... options) throws Exception {
        return DriverManager.getConnection(TestServer.REAL.url(database(), options));
    }

    /** Amounts are all different, and in quarters, so that every order of them and every sum is exact. */
    public static Map<String, Object> order(int id, int rows) {
        Map<String, Object> order = new LinkedHashMap<>();
        order.put("id", (long) id);
        order.put("customer_id", id * 7919L % (rows / 10));
        order.put("amount", id * 48_271L % 100_000_007 / 4.0);
        order.put("quantity", id % 50L);
        order.put("status", STATUSES.get(id % STATUSES.size()));
        order.put("region", "region " + id % 12);
        order.put("email", "buyer" + id + "@example.com");
        order.put("note", "Leave parcel " + id + " with a neighbour if out");
        return order;
    }

    private static Map<String, Object> customer(int id) {
        return Map.of("id", (long) id, "name", "Customer " + id, "country", "country " + id % 25);
    }

    static Stream<List<Map<String, Object>>> batches(int count, IntFunction<Map<String, Object>> document) {
        return IntStream.iterate(0, start -> start < count, start -> start + BATCH_ROWS)
                .mapToObj(start -> IntStream.range(start, Math.min(count, start + BATCH_ROWS))
                        .mapToObj(document)
                        .toList());
    }

    private static void fill(String database, String name, int count, IntFunction<Map<String, Object>> document) {
        TestServer.REAL.run(Reql.db(database).call(TermType.TABLE_CREATE, name));
        Term table = Reql.table(database, name);
        batches(count, document)
                .forEach(batch ->
                        TestServer.REAL.run(table.call(TermType.INSERT, batch).with("durability", "soft")));
        TestServer.REAL.run(table.call(TermType.SYNC));
    }
}
