package org.rethinksql.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.rethinksql.benchmarks.Race.Time;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;

/** Measurements that need a JVM of their own. */
public final class Processes {
    /** The URL goes through the environment, where other users cannot read its password. */
    private static final String URL_VARIABLE = "BENCHMARK_URL";

    private static final String LAUNCHER = "bin/rethinksql";

    /** Each query gives one row for each order. */
    private record SmallHeapQuery(String name, String heap, String sql) {}

    private static final List<SmallHeapQuery> SMALL_HEAP_QUERIES = List.of(
            new SmallHeapQuery("stream", "-Xmx64m", "SELECT * FROM orders"),
            new SmallHeapQuery("sort", "-Xmx256m", "SELECT * FROM orders ORDER BY amount"),
            new SmallHeapQuery(
                    "self-join",
                    "-Xmx256m",
                    "SELECT p.id, p.note, q.email FROM orders p JOIN orders q ON p.amount = q.amount"));

    private Processes() {}

    /** The child of {@link #smallHeaps}: runs a query and prints how many rows it read. */
    public static void main(String[] arguments) throws SQLException {
        try (Connection connection = DriverManager.getConnection(System.getenv(URL_VARIABLE))) {
            System.out.println(Digest.of(connection, arguments[0]).rows());
        }
    }

    static void smallHeaps(Shop shop, Predicate<String> wanted) throws Exception {
        String url = TestServer.REAL.url(shop.database());
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Markdown.table("Small heaps, one run each, start-up included", "Work", "Heap", "Seconds", "Outcome");
        for (SmallHeapQuery work : SMALL_HEAP_QUERIES) {
            if (wanted.test(work.name())) {
                ProcessBuilder child = new ProcessBuilder(
                        java,
                        work.heap(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Processes.class.getName(),
                        work.sql());
                child.environment().put(URL_VARIABLE, url);
                long start = System.nanoTime();
                String output = outputOf(child);
                Time time = new Time(Race.secondsSince(start), 1, "");
                boolean whole = output.equals(String.valueOf(shop.rows()));
                Markdown.row(
                        work.name(), "`" + work.heap() + "`", time, whole ? "every row read" : "FAILED: " + output);
            }
        }
    }

    static void startUp(Race race) throws Exception {
        try (TestDatabase database = new TestDatabase(TestServer.REAL, "benchmark")) {
            ProcessBuilder command =
                    new ProcessBuilder(LAUNCHER, "sql", database.url(), "-e", "SELECT 1 AS n", "--format=csv");

            Markdown.table("Start-up", "Command", "Seconds", "Runs");
            // The first contender only supplies the expected output. The untimed run writes the class-data archive.
            Time time = race.run(Race.timing(() -> "n 1"), Race.timing(() -> outputOf(command)))
                    .get(1);
            Markdown.row("`rethinksql sql URL -e 'SELECT 1'`", time, time.runs());
        }
    }

    static void rethinksql(String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(LAUNCHER));
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IllegalStateException(arguments[0] + " failed: " + output);
        }
    }

    static void microbenchmarks() throws RunnerException {
        OptionsBuilder options = new OptionsBuilder();
        options.forks(1)
                .warmupIterations(15)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(5)
                .measurementTime(TimeValue.seconds(1))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        Markdown.table("Translation and decoding alone, by JMH", "Benchmark", "Time", "Error");
        for (RunResult run : new Runner(options.build()).run()) {
            var result = run.getPrimaryResult();
            Markdown.row(
                    run.getParams().getBenchmark().replaceAll("^([a-z]+\\.)+", ""),
                    "%.1f %s".formatted(result.getScore(), result.getScoreUnit()),
                    "%.1f".formatted(result.getScoreError()));
        }
    }

    /** What a process printed, on one line, with its exit status unless that is 0. */
    private static String outputOf(ProcessBuilder command) throws IOException, InterruptedException {
        Process process = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        int status = process.waitFor();
        return (output.replaceAll("\\s+", " ") + (status == 0 ? "" : " exit status " + status)).strip();
    }
}
