package org.rethinksql.conformance.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.conformance.ChildJvm;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;

/** The driver's Maven artifacts on the module path, and beside an application's own Jackson. */
@Timeout(120)
class ClassPathsIT {
    private static final String WITHOUT_JACKSON = "rethinksql-(translator|embedded-server|engine|jdbc)-[^/]*\\.jar"
            + "|jsqlparser|rethinkdb-driver|re2j|commons-(compress|io|lang3|codec)";

    private static final String PROGRAM = """
            package app;

            import java.sql.*;

            public class Main {
                public static void main(String[] arguments) {
                    try (Connection db = DriverManager.getConnection(arguments[0]);
                            Statement sql = db.createStatement()) {
                        sql.execute("CREATE DATABASE IF NOT EXISTS " + db.getSchema());
                        sql.execute("CREATE TABLE t (id INT PRIMARY KEY, doc JSON)");
                        sql.execute("INSERT INTO t VALUES (1, '{\\"a\\": 1.5}'), (2, '{}')");
                        ResultSet rows = sql.executeQuery("SELECT id FROM t WHERE doc ->> 'a' ~ '^1'");
                        while (rows.next()) {
                            System.out.println(rows.getInt(1) + " from " + db.getClass().getModule().getName());
                        }
                    } catch (SQLException e) {
                        System.out.println(e.getSQLState() + " " + e.getMessage());
                    }
                }
            }
            """;

    @TempDir
    static Path classes;

    @BeforeAll
    static void compileAModularApplication(@TempDir Path sources) throws IOException {
        Path main = Files.writeString(sources.resolve("Main.java"), PROGRAM);
        Path module = Files.writeString(sources.resolve("module-info.java"), "module app { requires java.sql; }");
        assertThat(javax.tools.ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-d", classes.toString(), main.toString(), module.toString()))
                .isZero();
    }

    private static String path(Object... entries) {
        return Stream.of(entries).map(String::valueOf).collect(Collectors.joining(File.pathSeparator));
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void theDriverRunsFromTheModulePath(TestServer server) throws Exception {
        String modules =
                path(classes, ChildJvm.classPath(WITHOUT_JACKSON + "|com/fasterxml/jackson/core/jackson-core/"));
        try (TestDatabase database = new TestDatabase(server, "modules")) {
            assertThat(ChildJvm.run("-p", modules, "-m", "app/app.Main", database.url()))
                    .containsExactly("1 from rethinksql.jdbc");
        }
    }

    @Test
    void theSingleJarRunsFromTheModulePath() throws Exception {
        String modules = path(classes, System.getProperty("driverJar"));
        assertThat(ChildJvm.run("-p", modules, "-m", "app/app.Main", "jdbc:rethinkdb:mem:modules"))
                .containsExactly("1 from rethinksql.jdbc.all");
    }

    @Test
    void theFlywayPlugInReachesADriverOnTheModulePath(@TempDir Path scripts) throws Exception {
        Files.writeString(scripts.resolve("V1__create.sql"), "CREATE TABLE notes (id INT PRIMARY KEY);");
        assertThat(ChildJvm.run(
                        "-p",
                        ChildJvm.classPath(WITHOUT_JACKSON + "|com/fasterxml/jackson/core/jackson-core/"),
                        "--add-modules",
                        "rethinksql.jdbc",
                        "-cp",
                        ChildJvm.classPath("/flyway-plugin/|/flyway-core/|/jackson/|/test-classes$"),
                        FlywayRun.class.getName(),
                        "jdbc:rethinkdb:mem:modules",
                        scripts.toString()))
                .endsWith("[1 SUCCESS]");
    }

    /** 2.10.2 is the version that RethinkDB's own driver brings. */
    @ParameterizedTest
    @ValueSource(strings = {"2.10.2", "2.15.4"})
    void tooOldAJacksonIsNamed(String version) throws Exception {
        assertThat(runWithJackson(version))
                .singleElement()
                .asString()
                .startsWith("08001 rethinksql needs jackson-core 2.16 or later, but the class path has " + version);
    }

    @Test
    void theOldestJacksonThatIsAcceptedWorks() throws Exception {
        assertThat(runWithJackson("2.16.0")).containsExactly("1 from null");
    }

    private static List<String> runWithJackson(String version) throws Exception {
        Path jackson = Path.of("target", "clients", "jackson-core-" + version + ".jar");
        return ChildJvm.run(
                "-cp",
                path(classes, jackson, ChildJvm.classPath(WITHOUT_JACKSON)),
                "app.Main",
                "jdbc:rethinkdb:mem:old");
    }
}
