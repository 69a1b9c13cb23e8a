package org.rethinksql.conformance.generated;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Reports;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.generated.NestedStatements.Feature;
import org.rethinksql.conformance.generated.Statements.Generated;
import org.rethinksql.conformance.generated.World.Verdict;
import org.rethinksql.internal.plan.Pushdown;

/** Generated statements over generated tables get PostgreSQL's answer under every pushdown mode, with the plans for small tables and with those for large ones. */
class OneAnswerTest {
    private static final long SEED = Long.getLong("generated.seed", 1);
    /** Each world has the next seed, so that one world can be run again alone. */
    private static final int STATEMENTS_PER_WORLD = 500;

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void quickRun(TestServer server) throws SQLException, IOException {
        run(server, Integer.getInteger("generated.statements", 300));
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void longRun(TestServer server) throws SQLException, IOException {
        run(server, Integer.getInteger("generated.statements", 20_000));
    }

    private static void run(TestServer server, int count) throws SQLException, IOException {
        List<String> failures = new ArrayList<>();
        Map<LargeTablePlans.Shape, Integer> reached = new EnumMap<>(LargeTablePlans.Shape.class);
        Map<String, Integer> features = new TreeMap<>();
        int pushedDown = 0;
        for (int done = 0; done < count; done += STATEMENTS_PER_WORLD) {
            long seed = SEED + done / STATEMENTS_PER_WORLD;
            Dice dice = new Dice(seed);
            try (World world = new World(server, dice, reached)) {
                world.fill();
                for (int i = 0; i < Math.min(STATEMENTS_PER_WORLD, count - done); i++) {
                    Generated statement = i % 4 == 3
                            ? NestedStatements.generate(dice, world.nestedTables())
                            : Statements.generate(dice, world.tables());
                    Verdict verdict = world.judge(statement);
                    pushedDown += verdict.answered().contains(Pushdown.REQUIRE) ? 1 : 0;
                    for (Feature feature : Feature.values()) {
                        if (feature.isIn(statement.sql())) {
                            verdict.answered().forEach(mode -> features.merge(feature + " " + mode, 1, Integer::sum));
                        }
                    }
                    if (!verdict.differences().isEmpty()) {
                        failures.add(describe(seed, world, statement, verdict));
                    }
                }
            }
        }
        failures.sort(Comparator.comparing(String::length));
        Path report = Files.write(Reports.file("generated-" + server + ".txt"), failures);
        System.out.printf(
                "%s: %d generated statements from seed %d, %d accepted by require, %d with a difference; plans %s; answers %s%n",
                server, count, SEED, pushedDown, failures.size(), reached, features);

        assertThat(failures.stream().limit(5)).as("the shortest in %s", report).isEmpty();
        assertThat(pushedDown).as("statements that test the ReQL").isGreaterThan(count / 4);
        LargeTablePlans.assertAllReached(reached);
        for (Feature feature : Feature.values()) {
            assertThat(features).containsKeys(feature + " AUTO", feature + " OFF");
        }
        // ReQL has no form for set-returning functions and rows, so require refuses those.
        assertThat(features).containsKeys("ARRAYS REQUIRE", "JSON REQUIRE");
    }

    private static String describe(long seed, World world, Generated statement, Verdict verdict) {
        List<Table> used = Stream.concat(world.tables().stream(), world.nestedTables().stream())
                .filter(table -> statement.sql().contains(table.name()))
                .toList();
        return "%s%n  seed %d: %s%n  %s%n"
                .formatted(statement.sql(), seed, used, String.join("\n  ", verdict.differences()));
    }
}
