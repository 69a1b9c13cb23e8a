package org.rethinksql.conformance.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.conformance.Sql.assertFails;
import static org.rethinksql.conformance.Sql.execute;
import static org.rethinksql.conformance.Sql.lines;
import static org.rethinksql.conformance.catalog.JsonTexts.json;
import static org.rethinksql.conformance.catalog.JsonTexts.quoted;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.catalog.Metadata;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.plan.Pushdown;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.wire.ReqlClient;

/** Tables that a ReQL application made, as a user meets them in SQL. */
class DocumentsTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("documents").withRethink(DocumentsTest::fill);

    private static void fill(TestDatabase db) {
        db.createDocuments("customers", quoted("""
                [{'id': 'a', 'address': {'city': 'Oslo', 'zip': '0150'}, 'tags': ['vip', 'new', 'vip'], 'roles': ['x', 'y', 'x']},
                 {'id': 'b', 'address': {'city': 'Bern', 'zip': 3000}, 'tags': [], 'roles': ['y', null]},
                 {'id': 'c', 'address': null, 'tags': 'vip'},
                 {'id': 'd', 'address': [{'city': 'Oslo'}], 'tags': ['new', null]}]"""));
        db.createDocuments("orders", quoted("""
                [{'id': 1, 'customer_id': 'a', 'status': 'paid', 'day': 3,
                  'items': [{'sku': 'x', 'qty': 2, 'options': ['gift', 'fast']}, {'sku': 'y', 'qty': 1}]},
                 {'id': 2, 'customer_id': 'b', 'status': 'paid', 'items': [{'sku': 'x', 'qty': 5}]},
                 {'id': 3, 'customer_id': 'gone', 'status': 'open', 'day': 4, 'parent_id': 77}]"""));
        db.createDocuments(
                "events",
                IntStream.rangeClosed(1, 30)
                        .mapToObj(id -> id == 15
                                ? "{'id': 15, 'n': 1.5, 'word': 7, 'Rare': {'deep_key': 'here'}, 'notes': ['x'], 'l': [{'odd': 1}]}"
                                : "{'id': " + id + ", 'n': 1, 'word': 'w', 'l': [{'a': 1}]}")
                        .map(JsonTexts::quoted)
                        .collect(Collectors.joining(",", "[", "]")));
        TestServer server = db.server();
        Term customers = db.table("customers");
        server.run(customers.call(
                TermType.INDEX_CREATE,
                "town",
                Reql.func("row", row -> row.field("address").field("city"))));
        server.run(customers.call(TermType.INDEX_CREATE, "roles").with("multi", true));
        Term orders = db.table("orders");
        Term statusAndDay =
                Reql.func("row", row -> Reql.array(List.of(row.field("status"), row.call(TermType.GET_FIELD, "day"))));
        server.run(orders.call(TermType.INDEX_CREATE, "status_day", statusAndDay));
        Term shouted = Reql.func("row", row -> row.field("customer_id").call(TermType.UPCASE));
        server.run(orders.call(TermType.INDEX_CREATE, "customer_id", shouted));
        server.run(customers.call(TermType.INDEX_WAIT));
        server.run(orders.call(TermType.INDEX_WAIT));
    }

    @Test
    void readsNestedFieldsInEachSpelling() {
        for (String city : List.of("address_city", "address.city", "c.address.city", "address->>'city'")) {
            DB.query("SELECT id, " + city + " FROM customers c ORDER BY id")
                    .returns("a|Oslo", "b|Bern", "c|NULL", "d|NULL");
            DB.query("SELECT id FROM customers c WHERE " + city + " = 'Oslo'").returns("a");
        }
        DB.query("SELECT address->'city' FROM customers WHERE id = 'a'").returns("\"Oslo\"");
    }

    @Test
    void readsArrays() {
        DB.query("SELECT items->0->>'sku', items->-1->>'sku', items[1].qty FROM orders ORDER BY id")
                .returns("x|y|2", "x|x|5", "NULL|NULL|NULL");
        DB.query("SELECT json_array_length(items) FROM orders ORDER BY id").returns("2", "1", "NULL");
        DB.query("SELECT o.id, i->>'sku' FROM orders o, UNNEST(o.items) AS i").returnsUnordered("1|x", "1|y", "2|x");
    }

    @Test
    void showsArraysAsChildTables() {
        DB.query("SELECT * FROM orders_items_options")
                .hasColumns("orders_id", "items_index", "options_index", "value")
                .returnsUnordered("1|0|0|gift", "1|0|1|fast");
        DB.query("SELECT * FROM customers_tags")
                .returnsUnordered("a|0|vip", "a|1|new", "a|2|vip", "d|0|new", "d|1|NULL");
        DB.query("SELECT o.customer_id, SUM(i.qty) FROM orders o JOIN orders_items i ON i.orders_id = o.id GROUP BY 1")
                .returnsUnordered("a|3", "b|5");
        DB.query("SELECT sku FROM orders_items WHERE orders_id = 1 AND items_index = 1")
                .returns("y");
    }

    @Test
    void comparesOnlyTheNumbersOfAMixedFieldWithANumber() {
        DB.query("SELECT address_zip FROM customers ORDER BY id").returns("0150", "3000", "NULL", "NULL");
        DB.query("SELECT id FROM customers WHERE address_zip > 100").returns("b");
        DB.query("SELECT id FROM customers WHERE address_zip = '0150'").returns("a");
    }

    @Test
    void usesAnIndexOnlyWhereItsDefinitionGivesTheSameAnswer() {
        DB.query("SELECT id FROM customers WHERE address.city = 'Oslo'")
                .sends("town")
                .returns("a");
        DB.query("SELECT id FROM orders WHERE status = 'paid' AND day = 3")
                .sends("status_day")
                .returns("1");
        DB.query("SELECT id FROM orders WHERE status = 'paid' AND day > 1")
                .sends("status_day")
                .returns("1");
        DB.query("SELECT id FROM customers WHERE roles && ARRAY['x', 'y']")
                .sends("getAll")
                .returnsUnordered("a", "b");
        DB.query("SELECT id FROM orders WHERE status = 'paid'").returnsUnordered("1", "2");
        DB.query("SELECT id FROM orders WHERE customer_id = 'a'")
                .doesNotSend("getAll")
                .returns("1");
        DB.query("SELECT id FROM customers WHERE roles @> ARRAY['y', 'x']")
                .sends("getAll")
                .returns("a");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void reportsTheRelationsThatDataConfirms(TestServer server) throws SQLException {
        TestDatabase db = DB.on(server);
        db.query(
                        "SELECT table_name, column_name, referenced_table_name FROM information_schema.key_column_usage"
                                + " WHERE table_schema = ? AND table_name IN ('orders', 'orders_items')"
                                + " AND referenced_table_name IS NOT NULL",
                        db.name())
                .under(Pushdown.AUTO)
                .returnsUnordered("orders|customer_id|customers", "orders_items|orders_id|orders");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void findsWhatSamplingMissed(TestServer server) throws SQLException {
        TestDatabase db = DB.on(server);
        // Each sample size has a description of its own.
        try (Connection connection = db.connect("sampleSize=4")) {
            assertThat(Answer.of(connection, "SELECT * FROM events WHERE id = 1")
                            .labels())
                    .containsExactly("id", "l", "n", "word");
            assertFails(connection, "SELECT wrd FROM events", "42703", "Did you mean \"word\"");
            assertFails(connection, "SELECT deep_key FROM events", "42703", "deep_key");
            assertThat(lines(connection, "SELECT id FROM events WHERE rare_deep_key = 'here'"))
                    .containsExactly("15");
        }
        try (Connection connection = db.connect("sampleSize=5")) {
            assertThat(lines(connection, "SELECT events_id FROM events_l WHERE odd = 1"))
                    .containsExactly("15");
        }
        try (Connection connection = db.connect("sampleSize=6")) {
            assertThat(lines(connection, "SELECT * FROM events_notes")).containsExactly("15|0|x");
        }
        try (Connection connection = db.connect("sampleSize=7")) {
            execute(connection, "ANALYZE events");
            assertThat(lines(connection, "SHOW COLUMNS FROM events LIKE 'n'")).containsExactly("n|DOUBLE|YES||NULL");
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void neverHidesAValueThatDoesNotFitTheSample(TestServer server) throws SQLException {
        for (String mode : List.of("auto", "off")) {
            try (Connection connection =
                            DB.on(server).connect("sampleSize=" + (8 + mode.length()), "pushdown=" + mode);
                    Statement statement = connection.createStatement()) {
                try (ResultSet row = statement.executeQuery("SELECT n, word FROM events WHERE id = 15")) {
                    assertThat(row.next()).isTrue();
                    assertThat(row.getString("n")).isEqualTo("1.5");
                    assertThat(row.getString("word")).isEqualTo("7");
                }
                assertThat(lines(connection, "SELECT SUM(n) FROM events")).containsExactly("30.5");
            }
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void writesDocumentsThatReqlCanUse(TestServer server) throws SQLException {
        TestDatabase db = DB.on(server);
        assertFails(db, "SELECT * FROM people", "42P01", "people");
        db.createDocuments("people", quoted("[{'id': 1, 'address': {'city': 'Oslo', 'zip': 1}}]"));
        db.execute("UPDATE people SET address.city = 'Rome'", "INSERT INTO people (id, nick) VALUES (2, 'Bo')");
        db.query("SELECT * FROM people WHERE id = 2")
                .hasColumns("id", "address", "address_city", "address_zip", "nick");
        try (PreparedStatement update =
                db.connection().prepareStatement("UPDATE people SET address = ? WHERE id = 2")) {
            update.setObject(1, Map.of("lines", List.of(1, 2)));
            assertThat(update.executeUpdate()).isEqualTo(1);
            db.query("SELECT address->'lines'->>1 FROM people WHERE id = 2").returns("2");
            update.setString(1, quoted("{'lines': [3]}"));
            assertThat(update.executeUpdate()).isEqualTo(1);
        }
        assertThat(json(db, db.table("people").call(TermType.ORDER_BY, "id")))
                .isEqualTo("[{'address':{'city':'Rome','zip':1},'id':1},{'address':{'lines':[3]},'id':2,'nick':'Bo'}]");
        assertFails(db, "DELETE FROM people_address_lines", "42809", "people_address_lines");

        db.execute("CREATE TABLE flat AS SELECT id, address_city, address FROM people");
        db.query("SELECT id, address_city, address->>'zip' FROM flat").returnsUnordered("1|Rome|1", "2|NULL|NULL");

        db.execute("UPDATE people SET \"age\" = 5");
        db.query("SELECT age FROM people").returns("5", "5");

        db.execute("ANALYZE people PIN");
        db.insertDocuments("people", quoted("[{'id': 3, 'later': true}]"));
        try (Connection fresh = db.connect("schemaCacheSeconds=0")) {
            assertFails(fresh, "SELECT later FROM people", "42703", "later");
            execute(fresh, "ANALYZE people UNPIN");
            assertThat(Answer.of(fresh, "SELECT * FROM people").labels()).contains("later");
        }

        db.query("SELECT COUNT(*) FROM people").returns("3");
        server.run(Reql.db(db.name()).call(TermType.TABLE_DROP, "people"));
        assertFails(db, "SELECT COUNT(*) FROM people", "42P01", "people");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void followsChangesLive(TestServer server) throws SQLException {
        TestDatabase db = DB.on(server);
        db.createDocuments(
                "live", quoted("[{'id': 1, 'place': {'city': 'Oslo'}}, {'id': 2, 'place': {'city': 'Bern'}}]"));
        try (Connection connection = db.connect();
                Statement statement = connection.createStatement();
                ResultSet changes = statement.executeQuery(
                        "SELECT change_type, place_city, old_place_city FROM CHANGES(live, TRUE) WHERE id = 1")) {
            assertThat(nextLine(changes)).isEqualTo("initial Oslo null");
            db.execute("UPDATE live SET place.city = 'Rome'");
            assertThat(nextLine(changes)).isEqualTo("update Rome Oslo");
            db.execute("DELETE FROM live");
            assertThat(nextLine(changes)).isEqualTo("delete Rome Rome");
        }
    }

    private static String nextLine(ResultSet rows) throws SQLException {
        assertThat(rows.next()).isTrue();
        return rows.getString(1) + " " + rows.getString(2) + " " + rows.getString(3);
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void samplesOnlyTheTablesThatAPatternCanMatch(TestServer server) throws SQLException {
        TestDatabase db = DB.on(server);
        try (Connection connection = db.connect("schemaCacheSeconds=0")) {
            ReqlClient wire = connection.unwrap(ReqlClient.class);
            Map<String, Long> bytes = new HashMap<>();
            for (String pattern : List.of("orders_items", "%orders_items")) {
                long before = wire.bytesRead();
                assertThat(lines(connection.getMetaData().getTables(null, db.name(), pattern, null), "TABLE_NAME"))
                        .containsExactly("orders_items");
                bytes.put(pattern, wire.bytesRead() - before);
            }
            assertThat(bytes.get("orders_items")).isLessThan(bytes.get("%orders_items") * 3 / 4);
        }
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void answersFromTheCacheWithoutARoundTrip(TestServer server) throws SQLException {
        TestDatabase db = DB.on(server);
        try (Connection connection = db.connect()) {
            Metadata catalog = connection.unwrap(Metadata.class);
            QualifiedName name = QualifiedName.exact(new TableName(db.name(), "orders"));
            ReqlClient wire = connection.unwrap(ReqlClient.class);
            int reads = 0;
            for (int i = 0; i < 1000; i++) {
                long before = wire.bytesRead();
                catalog.table(db.name(), name);
                reads += wire.bytesRead() == before ? 0 : 1;
            }
            assertThat(reads).isLessThan(10);
        }
    }
}
