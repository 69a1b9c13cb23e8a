package org.rethinksql.benchmarks;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.rethinksql.conformance.RealServer;
import org.rethinksql.conformance.TestServer;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "benchmarks/run",
        description =
                "Measures on the server that RETHINKDB_URL names, else on one started from the PATH. Prints Markdown.",
        showDefaultValues = true)
public final class Benchmarks implements Callable<Integer> {
    enum Section {
        READS,
        GROWTH,
        WRITES,
        COMMITS,
        COPY,
        LINK,
        TPCH,
        HEAP,
        START,
        RANGES,
        PLANS,
        H2,
        JMH
    }

    @Option(names = "--rows", description = "The documents in the main table.")
    private int rows = 200_000;

    @Option(names = "--only", split = ",", paramLabel = "SECTION", description = "Of ${COMPLETION-CANDIDATES}.")
    private Set<Section> sections = EnumSet.allOf(Section.class);

    @Option(names = "--match", paramLabel = "REGEX", description = "Only the lines of a table whose name holds this.")
    private Pattern match = Pattern.compile("");

    @Option(names = "--runs", description = "The most timed runs of each contender. One untimed run comes first.")
    private int runs = 9;

    @Option(names = "--seconds", description = "A line starts no further round of runs after this long.")
    private double seconds = 90;

    @Option(names = "--scale", description = "TPC-H's scale.")
    private double scale = 0.1;

    @Option(names = "--keep", description = "Keep the loaded databases for the next run on the same RETHINKDB_URL.")
    private boolean keep;

    @Option(names = "--help", usageHelp = true, description = "Show this help.")
    private boolean help;

    public static void main(String[] arguments) {
        Locale.setDefault(Locale.ROOT);
        System.exit(new CommandLine(new Benchmarks())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() throws Exception {
        // At smaller scales TPC-H's generator repeats keys.
        if (rows < 100 || scale < 0.01 || runs < 1 || seconds < 0) {
            System.err.println("--rows must be at least 100, --scale 0.01, --runs 1 and --seconds 0.");
            return CommandLine.ExitCode.USAGE;
        }
        if (!TestServer.available().contains(TestServer.REAL)) {
            System.err.println("Put rethinkdb on the PATH, or set RETHINKDB_URL.");
            return CommandLine.ExitCode.SOFTWARE;
        }
        // "auto" is RethinkDB's default, half of the free memory. The tests' smaller cache would not hold the tables.
        System.setProperty(RealServer.CACHE_PROPERTY, "auto");
        System.out.printf(
                "%s, Java %s, %d cores, %,d rows. Times are median seconds, of %d runs or as many as start in %.0f s. Ratios are of those medians.%n",
                TestServer.REAL.version(),
                Runtime.version(),
                Runtime.getRuntime().availableProcessors(),
                rows,
                runs,
                seconds);
        try (Databases databases = new Databases(keep)) {
            Shop shop = new Shop(databases, rows);
            for (Section section : sections) {
                DiskReads reads = new DiskReads();
                run(section, shop, databases, match.asPredicate());
                System.out.printf("%nMeanwhile the server read %,.0f MB from disk.%n", reads.megabytes());
            }
        }
        return CommandLine.ExitCode.OK;
    }

    private void run(Section section, Shop shop, Databases databases, Predicate<String> wanted) throws Exception {
        Race race = new Race(runs, seconds);
        switch (section) {
            case READS -> Reads.onLoopback(race, shop, wanted);
            case GROWTH -> Reads.growth(race, new Shop(databases, rows / 10), shop, wanted);
            case WRITES -> new Writes(race, shop).batchInsert();
            case COMMITS -> Commits.run(race, wanted);
            case COPY -> new Writes(race, shop).copies(wanted);
            case LINK -> Reads.overASlowLink(race, shop, wanted);
            case TPCH -> TpchTimes.run(race, databases, scale, wanted);
            case HEAP -> Processes.smallHeaps(shop, wanted);
            case START -> Processes.startUp(race);
            case RANGES -> Alternatives.keyRanges(race, shop);
            case PLANS -> Alternatives.keptPlans(race, shop);
            case H2 -> Alternatives.h2(race, shop, wanted);
            case JMH -> Processes.microbenchmarks();
        }
    }
}
