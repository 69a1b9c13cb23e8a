package org.rethinksql.conformance.logic;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rethinksql.conformance.PostgresDatabase;
import org.rethinksql.conformance.Reports;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;

/**
 * Runs a folder of sqllogictest files, each in a database of its own. It prints a line for each file and writes each
 * failure with its SQL to a report. docs/testing.md lists the properties.
 */
public final class LogicSuite {
    /** Runs one file's records in a new database. */
    interface Engine {
        Tally run(String file, List<LogicRecord> records) throws SQLException;
    }

    /** The part of a file to run: of its first {@code records}, every statement and every {@code nth} query. */
    record Sample(int records, int nth) {
        List<LogicRecord> of(List<LogicRecord> all) {
            return IntStream.range(0, Math.min(records, all.size()))
                    .filter(i -> i % nth == 0 || all.get(i) instanceof LogicRecord.Command)
                    .mapToObj(all::get)
                    .toList();
        }
    }

    static final Engine POSTGRES = (file, records) -> {
        try (PostgresDatabase database = new PostgresDatabase()) {
            return new LogicRunner(database.connection()).run(file, records);
        }
    };

    private LogicSuite() {}

    /** Takes the folder as its argument. Exits with 1 if any answer was wrong. */
    public static void main(String[] arguments) throws IOException, SQLException {
        Map<Path, Sample> files = chosenIn(Path.of(arguments[0]));
        Tally tally = Tally.NONE;
        for (TestServer server : TestServer.available()) {
            tally = tally.plus(run(server, files));
        }
        if (System.getProperty("servers", "").contains("postgres")) {
            tally = tally.plus(run("postgres", POSTGRES, files));
        }
        System.exit(tally.total() > 0 && tally.wrong().isEmpty() ? 0 : 1);
    }

    /** The files, and the part of each, that the system properties ask for: by default everything. */
    static Map<Path, Sample> chosenIn(Path folder) throws IOException {
        Pattern filter = Pattern.compile(System.getProperty("sqllogictest.files", ""));
        Sample sample = new Sample(
                Integer.getInteger("sqllogictest.records", Integer.MAX_VALUE),
                Integer.getInteger("sqllogictest.every", 1));
        Map<Path, Sample> files = new LinkedHashMap<>();
        for (Path file : LogicScript.filesIn(folder)) {
            if (filter.matcher(file.getFileName().toString()).find()) {
                files.put(file, sample);
            }
        }
        return files;
    }

    static Tally run(TestServer server, Map<Path, Sample> files) throws IOException, SQLException {
        Engine engine = (file, records) -> {
            try (TestDatabase database = new TestDatabase(server, "logic")) {
                return LogicRunner.on(database, TestServer.pushdown()).run(file, records);
            }
        };
        return run((server + "-" + TestServer.pushdown()).toLowerCase(Locale.ROOT), engine, files);
    }

    private static Tally run(String name, Engine engine, Map<Path, Sample> files) throws IOException, SQLException {
        Path report = Reports.file("sqllogictest-" + name + ".txt");
        Tally total = Tally.NONE;
        for (Map.Entry<Path, Sample> entry : files.entrySet()) {
            String file = entry.getKey().getFileName().toString();
            long start = System.nanoTime();
            Tally tally = engine.run(file, entry.getValue().of(LogicScript.parse(Files.readAllLines(entry.getKey()))));
            System.out.printf("%-14s %-34s %s  %6.1f s%n", name, file, tally, (System.nanoTime() - start) / 1e9);
            total = total.plus(tally);
            Files.write(report, total.failures().stream().map(Object::toString).toList());
        }
        System.out.printf(
                "%-14s %-34s %s  %.3f%% passed; failures are in %s%n",
                name, "all", total, 100.0 * total.passed() / total.total(), report);
        return total;
    }
}
