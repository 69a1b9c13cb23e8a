package org.rethinksql.conformance.docs;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rethinksql.conformance.PostgresDatabase;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;

/** The databases and the folder that stand in for a reader's own while one page's examples run. */
final class Sandbox implements AutoCloseable {
    private static final Pattern URL = Pattern.compile("jdbc:[^\\s\"']+");
    private static final Pattern SERVER_URL = Pattern.compile("jdbc:rethinkdb://[^/]+/(\\w+)(?:\\?(.+))?");
    private static final String DUMP_URL = "jdbc:rethinkdb:dump:";
    private static final String SQLITE_URL = "jdbc:sqlite:";

    private final TestServer server;
    private final Path folder;
    private String testName = "test";
    private TestDatabase test;
    private TestDatabase shop;
    private PostgresDatabase postgres;

    Sandbox(TestServer server, Path folder) {
        this.server = server;
        this.folder = folder;
    }

    /** The database {@code test}, which starts empty. */
    TestDatabase test() {
        if (test == null) {
            test = new TestDatabase(server, "manual");
        }
        return test;
    }

    /** The name by which the page knows {@link #test}. */
    String testName() {
        return testName;
    }

    /** Stands in for {@code serve --load}: the folder's database, under the folder's name, replaces {@code test}. */
    void serve(Path exportFolder) throws IOException {
        testName = exportFolder.getFileName().toString();
        try (DirectoryStream<Path> tables = Files.newDirectoryStream(exportFolder, "*.json")) {
            for (Path table : tables) {
                test().createDocuments(table.getFileName().toString().replace(".json", ""), Files.readString(table));
            }
        }
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    void save(String name, String text) throws IOException, SQLException {
        Files.createDirectories(file(name).getParent());
        Files.writeString(file(name), withOwnUrls(text));
    }

    /** Replaces every JDBC URL, so that no example reaches a server that the test did not set up. */
    String withOwnUrls(String text) throws IOException, SQLException {
        StringBuilder result = new StringBuilder();
        Matcher url = URL.matcher(text);
        while (url.find()) {
            url.appendReplacement(result, Matcher.quoteReplacement(standIn(url.group())));
        }
        return url.appendTail(result).toString();
    }

    private String standIn(String url) throws IOException, SQLException {
        Matcher onServer = SERVER_URL.matcher(url);
        if (onServer.matches() && List.of("shop", testName).contains(onServer.group(1))) {
            TestDatabase database = onServer.group(1).equals("shop") ? shop() : test();
            return onServer.group(2) == null ? database.url() : database.url(onServer.group(2));
        } else if (url.matches("jdbc:rethinkdb:mem:\\w+")) {
            return server == TestServer.EMBEDDED ? url : test().url();
        } else if (url.startsWith(SQLITE_URL)) {
            return SQLITE_URL + file(url.substring(SQLITE_URL.length()));
        } else if (url.startsWith(DUMP_URL + "docs/")) {
            return DUMP_URL + Page.ROOT.resolve(url.substring(DUMP_URL.length()));
        } else if (url.startsWith(DUMP_URL)) {
            Shop.dump(file("shop.tar.gz"));
            return DUMP_URL + file(url.substring(DUMP_URL.length()));
        } else if (url.startsWith("jdbc:postgresql://")) {
            return postgres().url();
        }
        throw new AssertionError("No database stands in for " + url);
    }

    private TestDatabase shop() {
        if (shop == null) {
            shop = new TestDatabase(server, "shop");
            Shop.fill(shop);
        }
        return shop;
    }

    private PostgresDatabase postgres() throws SQLException {
        if (postgres == null) {
            postgres = new PostgresDatabase();
        }
        return postgres;
    }

    @Override
    public void close() throws Exception {
        for (AutoCloseable database : new AutoCloseable[] {test, shop, postgres}) {
            if (database != null) {
                database.close();
            }
        }
    }
}
