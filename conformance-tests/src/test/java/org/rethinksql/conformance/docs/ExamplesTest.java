package org.rethinksql.conformance.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;

/** Runs the manual's examples. */
class ExamplesTest {
    private static final Path ROOT = Path.of("..");
    private static final Pattern STATEMENT = Pattern.compile("(.*?);[^\\n]*\\n((?:-->[^\\n]*\\n)*)", Pattern.DOTALL);

    static List<Path> pages() throws IOException {
        try (Stream<Path> pages = Files.list(ROOT.resolve("docs"))) {
            return Stream.concat(Stream.of(ROOT.resolve("README.md")), pages.sorted())
                    .toList();
        }
    }

    private static List<String> blocks(Path page, String language) throws IOException {
        return Pattern.compile("```" + language + "\\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(page))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    /** A page's SQL runs in order in one database, and each statement gives the rows shown after it. */
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void sqlGivesTheRowsShown(TestServer server) throws IOException, SQLException {
        int checked = 0;
        for (Path page : pages()) {
            String script = String.join("", blocks(page, "sql"));
            if (!script.contains("-->")) {
                continue;
            }
            try (TestDatabase database = new TestDatabase(server, "manual");
                    Statement statement = database.connection().createStatement()) {
                for (Matcher each = STATEMENT.matcher(script); each.find(); checked++) {
                    List<String> rows = statement.execute(each.group(1))
                            ? Answer.of(statement.getResultSet()).lines()
                            : List.of();
                    assertThat(rows.stream().map(row -> "--> " + row.replace(database.name(), "test")))
                            .as("%s: %s", page, each.group(1))
                            .containsExactlyElementsOf(each.group(2).lines().toList());
                }
            }
        }
        assertThat(checked).isPositive();
    }

    @Test
    void theReadmesJavaPrintsTheAdult(@TempDir Path folder) throws Exception {
        Path source = Files.writeString(
                folder.resolve("Example.java"),
                "import java.sql.*; public class Example { public static void run(java.io.PrintStream out) throws Exception {"
                        + blocks(ROOT.resolve("README.md"), "java").get(0).replace("System.out", "out") + "}}");
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", folder.toString(), source.toString()))
                .isZero();

        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            loader.loadClass("Example")
                    .getMethod("run", PrintStream.class)
                    .invoke(null, new PrintStream(printed, true, StandardCharsets.UTF_8));
        }
        assertThat(printed.toString(StandardCharsets.UTF_8).lines()).containsExactly("Ada");
    }

    @Test
    void linksLeadToPagesThatExist() throws IOException {
        for (Path page : pages()) {
            Pattern.compile("]\\((?!https?:|#)([^)#]+)")
                    .matcher(Files.readString(page))
                    .results()
                    .forEach(link -> assertThat(page.resolveSibling(link.group(1)))
                            .as("a link in %s", page)
                            .exists());
        }
    }
}
