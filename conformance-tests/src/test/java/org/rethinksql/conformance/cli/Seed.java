package org.rethinksql.conformance.cli;

import com.rethinkdb.gen.proto.TermType;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rethinksql.conformance.TestDatabase;

/** Documents and rows for the suites to copy. */
final class Seed {
    /** Names and values that break naive copiers. Document 5 holds a NUL. */
    static final String ODD = """
            [{"id": 1, "v": 1, "ctid": 1, "Case": "upper", "case": "lower", "": "empty", "${x}": "${y}"},
             {"id": "1", "v": "1", "a": {"b": 1}, "a_b": 2, "a.b": 3, "q\\"`'); --\\n": "text"},
             {"id": [1, "x"], "v": [1, [2], null, {"at": {"$reql_type$": "TIME", "epoch_time": 1.5, "timezone": "+02:00"}}]},
             {"id": "a", "text": "tab\\t line\\n\\r \\\\N \\\\ 😀 ␀0", "n": 1e-300, "whole": -9007199254740992},
             {"id": "A", "text": "", "n": 1.7976931348623157e308, "bin": {"$reql_type$": "BINARY", "data": "AP8KXA=="}},
             {"id": "a ", "text": null, "n": 0.1, "none": null, "o": {}, "v": {"$reql_type$": "BINARY", "data": "AP8="},
              "at": {"$reql_type$": "TIME", "epoch_time": -2208988800.001, "timezone": "-03:30"}},
             {"id": 5, "text": "a\\u0000b", "v": {"k\\u0000": "\\u0000"}, "grid": [[1, 2], [], [3]]},
             {"id": true, "%1$s_one": 1, "%1$s_two": 2}]""".formatted("long".repeat(20));

    private Seed() {}

    /** Customers with nested fields and arrays, and orders of which one has no customer. */
    static void shop(TestDatabase database) {
        database.createDocuments("customers", """
                [{"id": "c1", "name": "Ada", "address": {"city": "Zürich", "zip": 8001}, "tags": ["new", "vip"]},
                 {"id": "c2", "name": "Bo", "address": {"city": "東京", "zip": "100-0001"}, "tags": []},
                 {"id": "c3", "name": "Cy", "joined": {"$reql_type$": "TIME", "epoch_time": 1700000000.123, "timezone": "+05:45"}}]""", "name");
        database.createDocuments("orders", """
                [{"id": 1, "customerId": "c1", "payer": {"customerId": "c1"}, "total": 10.5, "items": [{"sku": "a", "qty": 2, "notes": ["x"]}, {"sku": "b", "qty": 1}]},
                 {"id": 2, "customerId": "c2", "payer": {"customerId": "c1"}, "total": 7, "items": []},
                 {"id": 3, "customerId": "c2", "payer": {"customerId": "gone"}, "total": 0.1, "items": [{"sku": "a", "qty": 5}]}]""");
    }

    /** A table of this many documents of eight fields, keyed from 0. */
    static void events(TestDatabase database, int count, boolean withArrays) {
        database.createDocuments("events", "[]");
        for (int from = 0; from < count; from += 2000) {
            List<Map<String, Object>> documents = IntStream.range(from, Math.min(count, from + 2000))
                    .mapToObj(id -> event(id, withArrays))
                    .toList();
            database.server()
                    .run(database.table("events")
                            .call(TermType.INSERT, documents)
                            .with("durability", "soft"));
        }
    }

    static Map<String, Object> event(int id, boolean withArrays) {
        return Map.of(
                "id",
                id,
                "name",
                "Event " + id,
                "email",
                "someone" + id + "@example.com",
                "amount",
                id * 0.25,
                "quantity",
                id % 97,
                "open",
                id % 3 == 0,
                "at",
                OffsetDateTime.ofInstant(Instant.ofEpochMilli(1_700_000_000_000L + id * 1001L), ZoneOffset.UTC),
                "note",
                withArrays ? List.of("a" + id, "b").subList(0, id % 3) : "Some words about event number " + id);
    }

    /** The same in PostgreSQL, with a second table that has no key and whose rows repeat. */
    static void rows(Store.Db postgres, int count) throws SQLException {
        postgres.execute(
                "CREATE TABLE events (id int PRIMARY KEY, name text, amount numeric(12,2), at timestamptz)",
                "INSERT INTO events SELECT n, 'Event ' || n, n * 0.25, to_timestamp(n) FROM generate_series(1, " + count
                        + ") n",
                "CREATE TABLE clicks AS SELECT n % 100 AS page FROM generate_series(1, " + count / 2 + ") n");
    }
}
