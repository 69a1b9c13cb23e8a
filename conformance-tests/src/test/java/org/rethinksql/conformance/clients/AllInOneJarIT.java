package org.rethinksql.conformance.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Properties;
import java.util.function.BiFunction;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.SharedFolder;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;

/** Real clients, given nothing of ours but the all-in-one jar. */
class AllInOneJarIT {
    private static final String DRIVER = "org.rethinksql.jdbc.RethinkDriver";

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("clients").withRethink(db -> {
        db.createDocuments("customers", """
                [{"id": 1, "name": "Ada", "address": {"city": "Zürich"}, "tags": ["vip"]}, {"id": 2, "name": "Bob"}]""", "name");
        db.execute(
                "CREATE TABLE plans (code VARCHAR(8) PRIMARY KEY, price DECIMAL(8, 2) NOT NULL)",
                "CREATE TABLE orders (id INT PRIMARY KEY, plan_code VARCHAR(8) REFERENCES plans (code), buyer INT)",
                "CREATE VIEW cheap AS SELECT code FROM plans WHERE price < 10",
                "INSERT INTO plans VALUES ('basic', 9.50)");
    });

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void sqlLine(TestServer server, @TempDir Path folder) throws Exception {
        Path script = Files.writeString(folder.resolve("script.sql"), """
                !tables
                !columns customers
                !primarykeys plans
                !indexes customers
                !dbinfo
                INSERT INTO orders VALUES (1, 'basic', 1), (2, 'basic', 1);
                SELECT c.name, c.address_city, SUM(p.price) AS total
                FROM orders o JOIN plans p ON p.code = o.plan_code JOIN customers c ON c.id = o.buyer
                GROUP BY 1, 2;
                """);
        String[] arguments = {
            "-u",
            IsolatedClient.url(DB.on(server)),
            "-n",
            "",
            "-p",
            "",
            "--outputformat=csv",
            "--historyfile=" + folder.resolve("history"),
            "--run=" + script
        };
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        Object status;
        try (IsolatedClient loader = new IsolatedClient(List.of(Path.of(System.getProperty("sqllineJar"))))) {
            Class<?> type = loader.loadClass("sqlline.SqlLine");
            Object sqlLine = type.getConstructor().newInstance();
            type.getMethod("setOutputStream", OutputStream.class).invoke(sqlLine, output);
            type.getMethod("setErrorStream", OutputStream.class).invoke(sqlLine, output);
            status = type.getMethod("begin", String[].class, InputStream.class, boolean.class)
                    .invoke(sqlLine, arguments, new ByteArrayInputStream(new byte[0]), false);
        }
        assertThat(status + "\n" + output.toString(StandardCharsets.UTF_8))
                .startsWith("OK")
                .contains(
                        "'customers_tags'",
                        "'cheap','VIEW'",
                        "'customers','address_city'",
                        "'plans','code'",
                        "2 rows affected",
                        "'Ada','Zürich','19.00'")
                .doesNotContain("Error", "Exception");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void schemaCrawler(TestServer server) throws Exception {
        assertThat(crawl(IsolatedClient.url(DB.on(server)), DB.on(server).name()))
                .contains(
                        "product RethinkDB",
                        "table customers",
                        "view cheap",
                        "column customers.address_city VARCHAR",
                        "column plans.code VARCHAR not null key",
                        "column plans.price DECIMAL not null",
                        "index customers.name [name]",
                        "reference orders.plan_code plans.code",
                        "reference customers_tags.customers_id customers.id");
    }

    @Test
    void schemaCrawlerOnADump() throws Exception {
        assertThat(crawl("jdbc:rethinkdb:dump:" + SharedFolder.resolve("dumps/shop.tar.gz"), "shop"))
                .contains(
                        "table oddities",
                        "table stock-levels",
                        "column products.sku VARCHAR not null key",
                        "index orders.by_status_date [status, placedAt]",
                        "reference orders.customer_id customers.id")
                .doesNotContain("index customers.email [email]");
    }

    @SuppressWarnings("unchecked")
    private static List<String> crawl(String url, String schema) throws Exception {
        try (IsolatedClient loader = new IsolatedClient(IsolatedClient.onClassPath("/us/fatehi/|/test-classes$"))) {
            Object crawl =
                    loader.loadClass(Crawl.class.getName()).getConstructor().newInstance();
            List<String> found = ((BiFunction<String, String, List<String>>) crawl).apply(url, schema);
            assertThat(found).filteredOn(line -> line.startsWith("warning")).isEmpty();
            return found;
        }
    }

    /** The plug-in is not in the jar, so it must not name any of the classes that the jar relocates. */
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    @SuppressWarnings("unchecked")
    void flywayWithItsPlugIn(TestServer server, @TempDir Path scripts) throws Exception {
        Files.writeString(scripts.resolve("V1__create.sql"), "CREATE TABLE notes (id INT PRIMARY KEY, body TEXT);");
        Files.writeString(scripts.resolve("V2__fill.sql"), "INSERT INTO notes VALUES (1, 'a;b');");
        List<Path> flyway = IsolatedClient.onClassPath(
                "/flyway-plugin/|/rethinksql-flyway/|/flyway-core/|/jackson/|/test-classes$");
        try (TestDatabase database = new TestDatabase(server, "plugin")) {
            try (IsolatedClient loader = new IsolatedClient(flyway)) {
                assertThatThrownBy(() -> loader.loadClass("com.rethinkdb.gen.proto.TermType"))
                        .isInstanceOf(ClassNotFoundException.class);
                var migrate = (BiFunction<String, Path, List<String>>) loader.loadClass(FlywayRun.class.getName())
                        .getConstructor()
                        .newInstance();
                assertThat(migrate.apply(IsolatedClient.url(database), scripts))
                        .containsExactly("1 SUCCESS", "2 SUCCESS");
            }
            database.query("SELECT * FROM notes").returns("1|a;b");
        }
    }

    @Test
    void worksWhereServiceLoaderFindsNothingAsInTableau() throws Exception {
        try (IsolatedClient loader = new IsolatedClient(List.of()) {
            @Override
            public Enumeration<URL> findResources(String name) {
                return Collections.emptyEnumeration();
            }
        }) {
            assertThatThrownBy(() -> loader.loadClass("com.rethinkdb.RethinkDB"))
                    .isInstanceOf(ClassNotFoundException.class);
            Driver driver = (Driver) loader.loadClass(DRIVER).getConstructor().newInstance();
            try (Connection connection = driver.connect("jdbc:rethinkdb:mem:tableau", new Properties());
                    Statement statement = connection.createStatement()) {
                statement.execute("CREATE TABLE t (name VARCHAR(9))");
                statement.execute("INSERT INTO t VALUES ('Ada'), ('Bob')");
                ResultSet result = statement.executeQuery("SELECT UPPER(name) FROM t WHERE name LIKE 'A%'");
                assertThat(result.next()).isTrue();
                assertThat(result.getString(1)).isEqualTo("ADA");
            }
        }
    }

    @Test
    void holdsNoClassThatCouldClashWithTheToolsOwn() throws IOException {
        try (JarFile jar = new JarFile(IsolatedClient.driverJar().toFile())) {
            assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
                    .isNotEmpty()
                    .allMatch(name -> name.startsWith("org/rethinksql/"));
        }
    }
}
