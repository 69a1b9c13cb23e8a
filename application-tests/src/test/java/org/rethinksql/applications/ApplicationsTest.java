package org.rethinksql.applications;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.ChildJvm;
import org.rethinksql.conformance.MariaDatabase;
import org.rethinksql.conformance.PostgresDatabase;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;

/**
 * Starts each application twice, each time in a new JVM, on RethinkDB and on the database that it was written for. Only the URL
 * differs, and the application must see the same.
 */
class ApplicationsTest {
    /** Those that need no more than a dialect, and so also run with no mode. */
    private static final Set<String> WITH_A_DIALECT = Set.of("jpa", "jdbc", "liquibase");

    private static final Path RESULTS = Path.of("target", "applications");
    private static final List<String> CHOSEN = Application.ALL.keySet().stream()
            .filter(name -> name.matches(System.getProperty("applications", ".*")))
            .sorted()
            .toList();
    private static final Set<String> STARTED = new HashSet<>();

    static Stream<Arguments> runs() {
        return Stream.of("postgresql", "mysql", "native")
                .flatMap(mode -> applications(mode).stream().map(name -> Arguments.of(mode, name)));
    }

    private static List<String> applications(String mode) {
        return CHOSEN.stream()
                .filter(name -> !mode.equals("native") || WITH_A_DIALECT.contains(name))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("runs")
    void seesTheSameAsOnItsOwnDatabase(String mode, String application) throws Exception {
        boolean mysql = mode.equals("mysql");
        String reference = mysql ? "on-mariadb" : "on-postgresql";
        assertThat(!mysql || MariaDatabase.isAvailable())
                .as("MARIADB_URL names a server")
                .isTrue();
        if (STARTED.add(reference)) {
            startOnReference(reference, mysql);
        }
        if (STARTED.add(mode)) {
            startOnRethinkDb(mode);
        }
        for (int start = 1; start <= 2; start++) {
            String expected = Files.readString(RESULTS.resolve(reference).resolve(application + "." + start));
            assertThat(expected).as("start %d %s", start, reference).endsWith("stopped: true" + System.lineSeparator());
            assertThat(RESULTS.resolve(mode).resolve(application + "." + start))
                    .content()
                    .as("start %d", start)
                    .isEqualTo(expected);
        }
    }

    private static void startOnReference(String folder, boolean mysql) throws Exception {
        List<AutoCloseable> databases = new ArrayList<>();
        List<String> urls = new ArrayList<>();
        for (String application : CHOSEN) {
            if (mysql) {
                MariaDatabase database = new MariaDatabase();
                databases.add(database);
                // InnoDB's gap locks make these applications deadlock, and the bulk protocol refuses INSERT ... SELECT.
                urls.add(
                        application + "=" + database.url()
                                + "&transactionIsolation=READ-COMMITTED&useBulkStmtsForInserts=false&nullCatalogMeansCurrent=true");
            } else {
                PostgresDatabase database = new PostgresDatabase();
                databases.add(database);
                // Spring Session expects a join to keep each session's rows together, which PostgreSQL's hash joins do
                // not.
                urls.add(application + "=" + database.url() + "&options=-c%20enable_hashjoin%3Doff");
            }
        }
        startTwice(folder, mysql, urls, databases);
    }

    private static void startOnRethinkDb(String mode) throws Exception {
        List<AutoCloseable> databases = new ArrayList<>();
        List<String> urls = new ArrayList<>();
        for (String application : applications(mode)) {
            TestDatabase database = new TestDatabase(TestServer.REAL, application);
            databases.add(database);
            urls.add(application + "=" + (mode.equals("native") ? database.url() : database.url("mode=" + mode)));
        }
        startTwice(mode, mode.equals("mysql"), urls, databases);
    }

    private static void startTwice(String name, boolean mysql, List<String> urls, List<AutoCloseable> databases)
            throws Exception {
        Path folder = Files.createDirectories(RESULTS.resolve(name));
        try (Stream<Path> earlier = Files.list(folder)) {
            for (Path file : earlier.toList()) {
                Files.delete(file);
            }
        }
        try {
            for (String start : List.of("1", "2")) {
                List<String> command = new ArrayList<>(List.of(
                        "-cp",
                        ChildJvm.classPath("^(?!.*flyway)"),
                        Starts.class.getName(),
                        folder.toString(),
                        mysql ? "mysql" : "postgresql",
                        start));
                command.addAll(urls);
                Files.write(folder.resolve("log." + start), ChildJvm.run(command.toArray(String[]::new)));
            }
        } finally {
            for (AutoCloseable database : databases) {
                database.close();
            }
        }
    }
}
