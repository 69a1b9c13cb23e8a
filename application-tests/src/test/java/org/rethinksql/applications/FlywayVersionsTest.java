package org.rethinksql.applications;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.ChildJvm;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.clients.FlywayRun;

/** Runs each major version of Flyway in each mode. The newest has its own plug-ins for PostgreSQL and MySQL beside it. */
class FlywayVersionsTest {
    private static final Map<String, String> SCRIPTS = Map.of("native", """
            CREATE TABLE note (id SERIAL PRIMARY KEY, `the;text` VARCHAR(20));
            INSERT INTO note (`the;text`) VALUES ('a;b'), ($$it's;$$);
            """, "postgresql", """
            CREATE TYPE mood AS ENUM ('low', 'high');
            CREATE TABLE public.note (id SERIAL PRIMARY KEY, "the;text" VARCHAR(20));
            INSERT INTO note ("the;text") VALUES ($x$a;b$x$), (E'it\\'s;');
            """, "mysql", """
            # It's a comment; of MySQL
            /*!40101 CREATE TABLE note (id INT AUTO_INCREMENT PRIMARY KEY, `the;text` VARCHAR(20)) */;
            INSERT INTO note (`the;text`) VALUES ("a;b"), ('it\\'s;');
            """);

    static List<Arguments> runs() throws IOException {
        List<Arguments> runs = new ArrayList<>();
        for (Path core : jars("flyway-core")) {
            new TreeSet<>(SCRIPTS.keySet()).forEach(mode -> runs.add(Arguments.of(core, mode)));
        }
        return runs;
    }

    private static List<Path> jars(String start) throws IOException {
        try (Stream<Path> files = Files.list(Path.of("target", "flyway"))) {
            return files.filter(file -> file.getFileName().toString().startsWith(start))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("runs")
    void migratesCleansAndMigratesAgain(Path core, String mode, @TempDir Path scripts) throws Exception {
        Files.writeString(scripts.resolve("V1__notes.sql"), SCRIPTS.get(mode));
        Files.writeString(
                scripts.resolve("V2__view.sql"),
                "CREATE VIEW ids AS SELECT id FROM note; UPDATE note SET id = id + 10;");
        String version = core.getFileName().toString().substring("flyway-core".length());
        List<String> classPath = new ArrayList<>(List.of(core.toString()));
        for (Path jar : jars("flyway-")) {
            if (jar.toString().endsWith(version)) {
                classPath.add(jar.toString());
            }
        }
        classPath.add(ChildJvm.classPath("^(?!.*/org/flywaydb/)"));
        try (TestDatabase database = new TestDatabase(TestServer.REAL, "flyway")) {
            List<String> output = ChildJvm.run(
                    "-cp",
                    String.join(File.pathSeparator, classPath),
                    FlywayRun.class.getName(),
                    database.url("mode=" + mode),
                    scripts.toString());
            assertThat(output).last().isEqualTo("[1 SUCCESS, 2 SUCCESS]");
            database.query("SELECT * FROM note WHERE id IN (SELECT id FROM ids)")
                    .returnsUnordered("11|a;b", "12|it's;");
        }
    }
}
