package org.rethinksql.conformance.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.config.Settings;

/** Follows each page from top to bottom, as a reader would. docs/testing.md says how to write an example. */
@Timeout(120)
class ExamplesTest {
    /** These build the project, run its tests, or start another program. */
    private static final Set<String> PROGRAMS_NOT_RUN =
            Set.of("mvn", "benchmarks/run", "distribution/check", "java", "jshell");

    /** The start of the block that cannot run, by page. Spark is not on the class path, and a grammar is not SQL. */
    private static final Map<String, String> BLOCKS_NOT_RUN =
            Map.of("bi-tools.md", "Dataset<Row> orders = spark", "tables.md", "CREATE {DATABASE | SCHEMA}");

    private static final Pattern FILE_NAME = Pattern.compile("(?:#|--) ((?:\\w+/)*\\w+\\.(?:sql|conf))\\n");

    /** The page runs on all servers in parallel, since the real one spends most of its time creating tables. */
    @ParameterizedTest
    @MethodSource(Page.ALL)
    void everyBlockRunsAndGivesWhatIsShown(Page page, @TempDir Path folder) throws InterruptedException {
        assertThat(page.prose()).as("a fence that is not understood").doesNotContain("```", "~~~");
        List<TestServer> servers = TestServer.available();
        List<Callable<Void>> readers = new ArrayList<>();
        for (TestServer server : servers) {
            readers.add(() -> {
                follow(page, server, Files.createDirectory(folder.resolve(server.name())));
                return null;
            });
        }
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            List<Future<Void>> outcomes = threads.invokeAll(readers);
            for (int i = 0; i < servers.size(); i++) {
                assertThatCode(outcomes.get(i)::get)
                        .as("%s on %s", page, servers.get(i))
                        .doesNotThrowAnyException();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    private static void follow(Page page, TestServer server, Path folder) throws Exception {
        String notRun = BLOCKS_NOT_RUN.get(page.toString());
        try (Sandbox sandbox = new Sandbox(server, folder)) {
            ShellExamples shell = new ShellExamples(sandbox, PROGRAMS_NOT_RUN);
            for (Block block : page.blocks()) {
                Matcher file = FILE_NAME.matcher(block.text());
                if (file.lookingAt()) {
                    assertIsUsed(file.group(1), page);
                    sandbox.save(file.group(1), block.text());
                } else if (block.tag().contains(".")) {
                    assertIsQuoted(block);
                } else if (!block.tag().equals("diagram")
                        && (notRun == null || !block.text().startsWith(notRun))) {
                    run(block, sandbox, shell);
                }
            }
        }
    }

    private static void run(Block block, Sandbox sandbox, ShellExamples shell) throws Exception {
        switch ((block.language() + " " + block.tag()).strip()) {
            case "sql" -> SqlExamples.run(block, sandbox);
            case "java" -> JavaExamples.run(block, sandbox);
            case "sh" -> shell.run(block);
            case "url" -> block.text().lines().forEach(url -> Settings.parse(url, new Properties()));
            case "json orders", "json items" -> sandbox.test().createDocuments(block.tag(), block.text());
            case "json stored" -> assertThat(StoredFormatsTest.samples()).contains(block);
            case "xml" -> assertNamesTheDriver(block);
            default -> fail("%s: nothing runs a block marked \"%s %s\"", block, block.language(), block.tag());
        }
    }

    private static void assertIsUsed(String file, Page page) {
        String topName = file.replaceFirst("/.*", "");
        assertThat(page.blocks())
                .as("an example that reads %s", file)
                .anyMatch(block -> Set.of("sh", "java").contains(block.language())
                        && block.text().contains(topName));
    }

    /** The block names a file of this module's sources or, if the name starts with {@code docs/}, of the manual. */
    private static void assertIsQuoted(Block block) throws IOException {
        Path folder = block.tag().startsWith("docs/") ? Page.ROOT.resolve("docs") : Path.of("src");
        try (Stream<Path> files = Files.walk(folder)) {
            Path source =
                    files.filter(file -> file.endsWith(block.tag())).findAny().orElseThrow();
            assertThat(Files.readString(source)).as("%s", block).containsIgnoringWhitespaces(block.text());
        }
    }

    private static void assertNamesTheDriver(Block dependency) throws IOException {
        List<String> coordinates = dependency
                .text()
                .lines()
                .map(String::strip)
                .filter(line -> !line.endsWith("dependency>"))
                .toList();
        String pom = Files.readString(Page.ROOT.resolve("jdbc-driver/pom.xml"));
        assertThat(pom.substring(0, pom.indexOf("<dependencies>")))
                .as("%s", dependency)
                .contains(coordinates);
    }
}
