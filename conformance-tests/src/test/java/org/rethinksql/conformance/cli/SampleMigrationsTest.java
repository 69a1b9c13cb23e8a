package org.rethinksql.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.rethinkdb.gen.proto.TermType;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.RealServer;
import org.rethinksql.conformance.SharedFolder;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;

/** Public sample data through every store, checked by verify and by queries. */
@Tag("long")
class SampleMigrationsTest {
    private static final List<String> TABLES = List.of(
            "Album",
            "Artist",
            "Customer",
            "Employee",
            "Genre",
            "Invoice",
            "InvoiceLine",
            "MediaType",
            "Playlist",
            "PlaylistTrack",
            "Track");
    private static final List<String> CHINOOK_QUERIES = List.of(
            "SELECT \"BillingCountry\", ROUND(SUM(\"Total\"), 2) FROM \"Invoice\" GROUP BY \"BillingCountry\"",
            """
            SELECT r."Name", SUM(l."Quantity") FROM "InvoiceLine" l JOIN "Track" t ON t."TrackId" = l."TrackId"
            JOIN "Album" a ON a."AlbumId" = t."AlbumId" JOIN "Artist" r ON r."ArtistId" = a."ArtistId" GROUP BY r."Name\"""",
            "SELECT e.\"LastName\", b.\"LastName\" FROM \"Employee\" e LEFT JOIN \"Employee\" b ON b.\"EmployeeId\" = e.\"ReportsTo\"",
            "SELECT \"PlaylistId\", COUNT(*), SUM(\"TrackId\") FROM \"PlaylistTrack\" GROUP BY \"PlaylistId\"",
            "SELECT * FROM \"Track\"",
            "SELECT * FROM \"Customer\"");
    private static final List<String> SHOP_QUERIES = List.of(
            "SELECT address_country, COUNT(*), MIN(\"createdAt\") FROM customers GROUP BY address_country",
            "SELECT status, SUM(qty * price) FROM orders o JOIN orders_items i ON i.orders_id = o.id JOIN products p ON p.sku = i.\"productSku\" GROUP BY status",
            "SELECT o.id, \"placedAt\" FROM orders o LEFT JOIN customers c ON c.id = o.customer_id WHERE c.id IS NULL",
            "SELECT value, COUNT(*) FROM customers_tags GROUP BY value",
            "SELECT t.name, COUNT(*) FROM \"Product_Tag\" l JOIN \"Tag\" t ON t.id = l.\"Tag_id\" GROUP BY t.name",
            "SELECT id, \"refundReason\" FROM orders WHERE \"refundReason\" IS NOT NULL",
            "SELECT * FROM orders_items_options",
            "SELECT * FROM products",
            "SELECT SUM(\"onHand\") FROM \"stock-levels\"");

    @TempDir
    Path folder;

    private static Store.Db chinook() {
        return new Store.Db(
                Store.SQLITE, "jdbc:sqlite:" + SharedFolder.resolve("chinook/Chinook_Sqlite.sqlite"), () -> {});
    }

    @Test
    void chinookGoesRoundThroughEveryStore() throws SQLException {
        Cli cli = new Cli(folder);
        try (TestDatabase first = new TestDatabase(Store.bestServer(), "chinook")) {
            cli.copyAndVerify(chinook().url(), first.url());
            isChinook(first.connection());
            for (Store store : Store.available()) {
                try (Store.Db middle = store.create(folder);
                        TestDatabase last = new TestDatabase(Store.bestServer(), "chinook")) {
                    assertThat(cli.copyAndVerify(first.url(), middle.url()).err())
                            .doesNotContain("Warning");
                    try (Connection connection = middle.connect()) {
                        isChinook(connection);
                    }
                    cli.copyAndVerify(middle.url(), last.url());
                    isChinook(last.connection());
                    cli.verify(chinook().url(), last.url()).succeeds();
                }
            }
        }
    }

    private static void isChinook(Connection connection) throws SQLException {
        for (String query : CHINOOK_QUERIES) {
            assertThat(Answer.of(connection, query).lines().stream().sorted().toList())
                    .as(query)
                    .isEqualTo(chinook().lines(query).stream().sorted().toList());
        }
        int keyColumns = 0;
        int foreignKeys = 0;
        DatabaseMetaData metadata = connection.getMetaData();
        for (String table : TABLES) {
            keyColumns += Answer.of(metadata.getPrimaryKeys(connection.getCatalog(), connection.getSchema(), table))
                    .rows()
                    .size();
            foreignKeys += Answer.of(metadata.getImportedKeys(connection.getCatalog(), connection.getSchema(), table))
                    .rows()
                    .size();
        }
        assertThat(List.of(keyColumns, foreignKeys)).containsExactly(12, 11);
        try (Statement statement = connection.createStatement()) {
            assertThatThrownBy(() -> statement.execute("DELETE FROM \"Artist\" WHERE \"ArtistId\" = 1"))
                    .isInstanceOf(SQLException.class);
        }
    }

    /** The scripts drop and create a database of their own name, so each gets a server of its own. */
    @ParameterizedTest
    @CsvSource({"Chinook_PostgreSql.sql, chinook", "Chinook_MySql.sql, Chinook"})
    void chinookScriptsLoadUnchanged(String script, String database) throws SQLException {
        Path file = SharedFolder.resolve("chinook/" + script);
        try (RealServer server = RealServer.isInstalled() ? new RealServer() : null) {
            String url = server == null
                    ? "jdbc:rethinkdb:mem:" + database
                    : "jdbc:rethinkdb://127.0.0.1:" + server.port() + "/test";
            new Cli(folder).run("sql", url, "-f", file.toString()).succeeds();
            try (Connection connection = DriverManager.getConnection(url)) {
                for (String table : TABLES) {
                    String name = database.equals("chinook") ? table.replaceAll("(?<=.)(?=[A-Z])", "_") : table;
                    assertThat(Answer.of(connection, "SELECT COUNT(*) FROM " + database + "." + name)
                                    .lines())
                            .as(table)
                            .isEqualTo(chinook().lines("SELECT COUNT(*) FROM " + table));
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource(Store.ALL)
    void theShopDumpReachesEveryStore(Store store) throws Exception {
        Cli cli = new Cli(folder);
        String dump = "jdbc:rethinkdb:dump:" + SharedFolder.resolve("dumps/shop.tar.gz");
        try (Store.Db target = store.create(folder)) {
            if (store != Store.POSTGRES) {
                cli.copyAndVerify(dump, target.url());
                return;
            }
            cli.copy(dump, target.url()).exitsWith(1);
            assertThat(cli.rejectLines()).singleElement().asString().endsWith("{\"id\":5,\"text\":\"a\\u0000b\"}}");
            assertThat(cli.verify(dump, target.url()).exitsWith(1).out().lines().filter(line -> line.contains(" = ")))
                    .containsExactly("oddities, id = 5: missing from the target");
            try (Connection before = DriverManager.getConnection(dump + "?sampleSize=0")) {
                for (String query : SHOP_QUERIES) {
                    assertThat(target.answer(query).rows()).isNotEmpty();
                    assertThat(target.answer(query).differenceFrom(Answer.of(before, query), false))
                            .as(query)
                            .isEmpty();
                }
            }
        }
    }

    @Test
    void theShopDumpReachesRethinkDb() throws SQLException {
        try (TestDatabase target = new TestDatabase(Store.bestServer(), "shop")) {
            new Cli(folder)
                    .copyAndVerify("jdbc:rethinkdb:dump:" + SharedFolder.resolve("dumps/shop.tar.gz"), target.url());
            if (target.server() == TestServer.REAL) {
                assertThat((List<?>)
                                target.server().run(target.table("customers").call(TermType.INDEX_LIST)))
                        .map(String::valueOf)
                        .contains("age", "country", "email", "location");
            }
        }
    }
}
