package org.rethinksql.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

class OutOfRethinkDbTest {
    @RegisterExtension
    static final TestDatabases SHOP = new TestDatabases("shop").withRethink(Seed::shop);

    @RegisterExtension
    static final TestDatabases ODD =
            new TestDatabases("odd").withRethink(database -> database.createDocuments("odd-ones", Seed.ODD));

    @TempDir
    Path folder;

    private Cli cli;
    private TestDatabase shop;

    @BeforeEach
    void start() {
        cli = new Cli(folder);
        shop = SHOP.on(Store.bestServer());
    }

    @ParameterizedTest
    @MethodSource(Store.ALL)
    void queriesCarryOverAndRelationsHold(Store store) throws SQLException {
        try (Store.Db target = store.create(folder)) {
            cli.copyAndVerify(shop.url(), target.url())
                    .says("orders.payer_customerId has no parent in customers for 1 row");
            assertThat(target.tables())
                    .containsExactlyInAnyOrder(
                            "customers", "customers_tags", "orders", "orders_items", "orders_items_notes");
            String query = """
                    SELECT c."name", c."address_city", SUM(i."qty") FROM "customers" c JOIN "orders" o ON o."customerId" = c."id"
                    JOIN "orders_items" i ON i."orders_id" = o."id" GROUP BY c."name", c."address_city" ORDER BY 1""";
            assertThat(target.lines(query)).containsExactly("Ada|Zürich|3", "Bo|東京|5");
            shop.query(query).returns("Ada|Zürich|3", "Bo|東京|5");
            assertThatThrownBy(() -> target.execute("DELETE FROM \"customers\" WHERE \"id\" = 'c2'"))
                    .isInstanceOf(SQLException.class);
            assertThat(cli.migrations(target.url()).resolve("V2__add_indexes.sql"))
                    .content()
                    .contains("customers_name_idx");
        }
    }

    @ParameterizedTest
    @MethodSource(Store.ALL)
    void oddNamesAndValuesArriveOrAreRejected(Store store) throws Exception {
        String source = ODD.on(Store.bestServer()).url();
        try (Store.Db target = store.create(folder)) {
            if (store == Store.POSTGRES) {
                cli.copy(source, target.url()).exitsWith(1).says("ctid becomes x_ctid", "too long");
                assertThat(cli.rejectLines())
                        .singleElement()
                        .asString()
                        .contains("NUL", "\"text\":\"a\\u0000b\"", "[[1,2],[],[3]]");
                cli.verify(source, target.url()).exitsWith(1).says("id = 5: missing from the target");
                cli.copyAndVerify(source, target.url(), "--replace", "--escape-nul");
                assertThat(target.lines("SELECT text FROM \"odd-ones\" WHERE id = '5'"))
                        .containsExactly("a␀0b");
                assertThat(target.lines("SELECT v->3->'at'->>'timezone' FROM \"odd-ones\" WHERE id = '[1,\"x\"]'"))
                        .containsExactly("+02:00");
            } else {
                cli.copyAndVerify(source, target.url());
            }
            assertThat(cli.rejectLines()).isEmpty();
            assertThat(target.lines("SELECT COUNT(*), MAX(\"${x}\"), MAX(\"case\"), MIN(\"whole\") FROM \"odd-ones\""))
                    .containsExactly("8|${y}|lower|-9007199254740992");
            assertThat(cli.migrations(target.url()).resolve("V1__create_tables.sql.conf"))
                    .hasContent("placeholderReplacement=false");
        }
    }

    @Test
    void planWritesNothing() throws IOException {
        Path file = folder.resolve("new.db");
        cli.run("plan", shop.url(), "jdbc:sqlite:" + file)
                .succeeds()
                .says(
                        "orders -> orders, about 3 rows",
                        "CREATE TABLE \"orders_items\"",
                        "address_zip has no single type");
        cli.run("plan", shop.url(), "jdbc:h2:" + file).succeeds().says("FOREIGN KEY (\"customerId\")");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void choicesComeFromAConfigFileAndVerifyFindsThem() throws Exception {
        try (Store.Db target = Store.POSTGRES.create(folder)) {
            Path config = Files.writeString(
                    folder.resolve("copy.conf"),
                    String.join(
                            "\r\n",
                            "\uFEFF# The shop",
                            "from = " + shop.url(),
                            "to = " + target.url(),
                            "rename = orders=sales",
                            "exclude = *_notes, customers_tags",
                            "where = orders: total > 1",
                            "type = customers.address_zip=VARCHAR(10)",
                            "type = orders.total=DECIMAL(6,2)",
                            "name-case = upper",
                            "migrations = " + folder.resolve("m"),
                            "replace = no"));
            Path report = folder.resolve("report.json");
            cli.run("copy", "--config", config.toString(), "--name-case", "lower", "--report", report.toString())
                    .succeeds();
            assertThat(target.tables()).containsExactlyInAnyOrder("customers", "sales", "orders_items");
            assertThat(
                            target.lines(
                                    "SELECT total::text, address_zip FROM sales s JOIN customers c ON c.id = customerId ORDER BY s.id"))
                    .containsExactly("10.50|8001", "7.00|100-0001");
            assertThat(report).content().contains("\"ok\" : true", "\"target\" : \"sales\"", "\"written\" : 2");
            cli.verify(shop.url(), target.url()).succeeds().says("compared only where total > 1");
            cli.run("verify", "--config", config.toString()).succeeds();
            Files.writeString(config, "\ntabel = x");
            cli.run("plan", "--config", config.toString()).exitsWith(2).says("line 2", "Did you mean \"table\"");
        }
    }

    @Test
    void mistakenChoicesChangeNothing() throws SQLException {
        try (Store.Db target = Store.H2.create(folder)) {
            cli.copy(shop.url(), target.url(), "--table", "order").exitsWith(2).says("Did you mean \"orders\"");
            cli.copy(shop.url(), target.url(), "--type", "orders.totl=INT")
                    .exitsWith(2)
                    .says("orders.total");
            cli.copy(shop.url(), target.url(), "--where", "orders: nope > 1")
                    .exitsWith(1)
                    .says("nope");
            cli.copy("jdbc:sqlite:" + folder.resolve("absent.db"), shop.url())
                    .exitsWith(1)
                    .says("Cannot open");
            assertThat(target.tables()).isEmpty();
            assertThat(folder.resolve("absent.db")).doesNotExist();
        }
    }

    @Test
    void objectsAndArraysCanStayJsonAndBrokenKeysCanBeKept() throws SQLException {
        try (Store.Db target = Store.POSTGRES.create(folder)) {
            cli.copyAndVerify(shop.url(), target.url(), "--objects", "json", "--arrays", "json");
            assertThat(target.tables()).containsExactlyInAnyOrder("customers", "orders");
            assertThat(target.answer("SELECT * FROM customers").labels())
                    .containsExactly("id", "address", "joined", "name", "tags");
            cli.copyAndVerify(shop.url(), target.url(), "--replace", "--not-valid");
            assertThat(target.lines("SELECT conname FROM pg_constraint WHERE NOT convalidated"))
                    .containsExactly("orders_payer_customerId_fkey");
        }
    }

    @ParameterizedTest
    @MethodSource(Store.ALL)
    void existingTablesNeedAFlagAndNeverRoundAValue(Store store) throws Exception {
        try (Store.Db target = store.create(folder)) {
            target.execute("""
                    CREATE TABLE "orders" ("id" BIGINT PRIMARY KEY, "customerId" VARCHAR(9), "payer" VARCHAR(99), "items" VARCHAR(99), "total" DECIMAL(5,0))""", "INSERT INTO \"orders\" (\"id\") VALUES (9)");
            List<String> plain = List.of("--table=orders", "--objects=json", "--arrays=json");
            Function<String, String[]> with =
                    flag -> Stream.concat(plain.stream(), Stream.of(flag)).toArray(String[]::new);
            cli.copy(shop.url(), target.url(), with.apply("--workers=1"))
                    .exitsWith(1)
                    .says("already has orders", "--replace or --append");
            cli.copy(shop.url(), target.url(), "--table=orders", "--arrays=json", "--append")
                    .exitsWith(1)
                    .says("no column \"payer_customerId\"");
            cli.copy(shop.url(), target.url(), with.apply("--append")).exitsWith(1);
            assertThat(cli.rejectLines())
                    .hasSize(2)
                    .allMatch(line -> line.contains("does not fit DECIMAL(5,0) unchanged"));
            cli.copy(shop.url(), target.url(), with.apply("--append")).exitsWith(1);
            assertThat(cli.rejectLines()).as("now also the row that is there").hasSize(3);
            assertThat(target.lines("SELECT \"id\" FROM \"orders\" ORDER BY 1")).containsExactly("2", "9");
            cli.copyAndVerify(shop.url(), target.url(), "--replace");
            cli.copy(shop.url(), target.url(), "--replace", "--table=customers")
                    .exitsWith(1)
                    .says("while orders refers to it");
            cli.copyAndVerify(shop.url(), target.url(), "--replace", "--arrays=json");
            assertThat(target.tables()).containsExactlyInAnyOrder("customers", "orders");
        }
    }

    @Test
    void migrationsCanBeEditedFirstAndReplayedLater() throws Exception {
        try (Store.Db target = Store.POSTGRES.create(folder);
                Store.Db elsewhere = Store.POSTGRES.create(folder)) {
            cli.copy(shop.url(), target.url(), "--no-apply").succeeds().says("V3__add_constraints.sql");
            assertThat(target.tables()).isEmpty();
            Path first = cli.migrations(target.url()).resolve("V1__create_tables.sql");
            Files.writeString(
                    first, Files.readString(first).replace("\"total\" double precision", "\"total\" numeric(8,3)"));
            cli.copy(shop.url(), target.url(), "--schema-only").succeeds().says("as it was edited");
            assertThat(target.lines("SELECT COUNT(*) FROM orders")).containsExactly("0");
            cli.copyAndVerify(shop.url(), target.url(), "--data-only");
            assertThat(target.lines("SELECT total::text FROM orders WHERE id = 3"))
                    .containsExactly("0.100");
            cli.run("migrate", elsewhere.url(), first.getParent().toString()).succeeds();
            String constraints = "SELECT conname FROM pg_constraint WHERE contype = 'f' ORDER BY 1";
            assertThat(elsewhere.lines(constraints)).hasSize(4).isEqualTo(target.lines(constraints));
        }
    }

    @Test
    void migrationsGoOnAfterOneThatIsNumberedByItsDate() throws Exception {
        try (Store.Db target = Store.SQLITE.create(folder)) {
            cli.copy(shop.url(), target.url()).succeeds();
            Path migrations = cli.migrations(target.url());
            Files.writeString(migrations.resolve("V20240101120000__mine.sql"), "CREATE TABLE mine (a INT);");
            cli.run("migrate", target.url(), migrations.toString()).succeeds();
            cli.copyAndVerify(shop.url(), target.url(), "--replace").says("V20240101120001__create_tables.sql");
        }
    }

    @Test
    void aDumpIsASource() throws Exception {
        Path dump = Files.createDirectories(folder.resolve("export/shop"));
        Files.writeString(dump.resolve("odd.info"), "{\"name\": \"odd\", \"primary_key\": \"id\", \"indexes\": []}");
        Files.writeString(dump.resolve("odd.json"), Seed.ODD);
        try (Store.Db target = Store.SQLITE.create(folder)) {
            cli.copyAndVerify("jdbc:rethinkdb:dump:" + dump.getParent(), target.url());
            assertThat(target.lines("SELECT SUM(value) FROM odd_grid_value")).containsExactly("6");
        }
    }

    @Test
    void aDeclaredTableKeepsFieldsThatSqlDoesNotKnow() throws SQLException {
        try (TestDatabase source = new TestDatabase(TestServer.available().get(0), "declared");
                Store.Db target = Store.POSTGRES.create(folder)) {
            source.execute(
                    "CREATE TABLE t (id INT PRIMARY KEY, code INT CHECK (code > 0))",
                    "CREATE VIEW v AS SELECT id FROM t");
            source.insertDocuments("t", """
                    [{"id": 1, "code": -1, "note": {"a": 1}}, {"id": 2, "code": 2},
                     {"id": 3, "_rethinksql_commit": {"commit": "c1", "op": "insert"}},
                     {"id": 4, "_rethinksql_commit": {"commit": "c1", "op": "delete"}}]""");
            source.insertDocuments("_rethinksql", """
                    [{"id": ["commit", "c1"], "format": 1, "state": "open"}]""");
            cli.copyAndVerify(source.url(), target.url()).says("v is a view", "is broken by 1 row", "rows in a commit");
            assertThat(target.lines("SELECT id, other_fields FROM t ORDER BY id"))
                    .containsExactly("1|{\"note\": {\"a\": 1}}", "2|NULL", "4|NULL");
        }
    }

    @Test
    void aMarkCountsAsItsCommitsRecordSays() throws SQLException {
        try (TestDatabase source = new TestDatabase(TestServer.available().get(0), "marked");
                Store.Db target = Store.POSTGRES.create(folder)) {
            source.execute("CREATE TABLE t (id INT PRIMARY KEY, n INT, m INT, seen TIMESTAMP)");
            source.insertDocuments("t", """
                    [{"id": 1, "n": 1, "_rethinksql_commit": {"commit": "done", "op": "insert"},
                      "seen": {"$reql_type$": "TIME", "epoch_time": 1.001, "timezone": "+00:00"}},
                     {"id": 2, "n": 2, "_rethinksql_commit": {"commit": "done", "op": "delete"}},
                     {"id": 3, "n": 3, "m": 3, "_rethinksql_commit":
                        {"commit": "done", "op": "update", "set": {"n": 30}, "unset": ["m"]}},
                     {"id": 4, "n": 4, "_rethinksql_commit": {"commit": "gone", "op": "insert"}},
                     {"id": 5, "n": 5, "_rethinksql_commit": {"commit": "gone", "op": "delete"}},
                     {"id": 6, "n": 6, "_rethinksql_commit": {"commit": "undone", "op": "insert"}}]""");
            source.insertDocuments("_rethinksql", """
                    [{"id": ["commit", "done"], "format": 1, "state": "committed"},
                     {"id": ["commit", "undone"], "format": 1, "state": "aborted"},
                     {"id": ["redo", "half"], "format": 2, "state": "committed", "parts": 1,
                      "batches": [{"database": "%s", "table": "t", "key_field": "id", "rows": []}]}]""".formatted(source.name()));
            cli.copyAndVerify(source.url(), target.url()).says("t may hold only part of a commit");
            assertThat(target.lines("SELECT id, n, m FROM t ORDER BY id"))
                    .containsExactly("1|1|NULL", "3|30|NULL", "4|4|NULL", "5|5|NULL");
        }
    }
}
