package org.rethinksql.conformance.generated;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Reports;
import org.rethinksql.conformance.TestServer;

/**
 * A statement on inferred tables gives the rows, and leaves the documents, that a model of the rule gives. That holds on
 * every {@link Route}, whatever the sample saw and whichever statements ran before.
 */
class InferredValuesTest {
    private static final long SEED = Long.getLong("generated.seed", 1);
    private static final int RANDOM_ROUTES = Integer.getInteger("generated.routes", 1);

    /** The documents that one seed makes, and the number of statements that run on them. */
    private enum Scenario {
        SMALL(24, 40),
        /** The schema is pinned before the strays arrive. */
        PINNED(24, 40),
        /** The schema is pinned from other documents, whose fields had other types. */
        OUTDATED(24, 40),
        /** No strays. */
        CLEAN(24, 40),
        /** A stray can lie just outside the documents that decide a field's usual type. */
        MEDIUM(130, 40),
        /** The strays lie beyond the default sample and the first batch. */
        LARGE(3000, 10);

        private final int size;
        private final int statements;

        Scenario(int size, int statements) {
            this.size = size;
            this.statements = statements;
        }
    }

    /** Successive seeds take these in turn. Large tables are few, since they are slow to load. */
    private static final List<Scenario> SCENARIOS = List.of(
            Scenario.SMALL,
            Scenario.SMALL,
            Scenario.PINNED,
            Scenario.CLEAN,
            Scenario.LARGE,
            Scenario.MEDIUM,
            Scenario.OUTDATED,
            Scenario.SMALL,
            Scenario.PINNED,
            Scenario.SMALL,
            Scenario.SMALL,
            Scenario.MEDIUM,
            Scenario.SMALL,
            Scenario.CLEAN,
            Scenario.SMALL,
            Scenario.SMALL);

    private final RouteCounts counts = new RouteCounts();
    private final List<String> failures = new ArrayList<>();
    private final List<String> failedDocuments = new ArrayList<>();

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void quickRun(TestServer server) throws SQLException, IOException {
        run(server, Integer.getInteger("generated.statements", 170), true);
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void longRun(TestServer server) throws SQLException, IOException {
        run(server, Integer.getInteger("generated.statements", 50_000), false);
    }

    /** A short run would miss some plans by chance, so {@code everyPlan} adds their routes to each query. */
    private void run(TestServer server, int count, boolean everyPlan) throws SQLException, IOException {
        try (DocumentStore store = new DocumentStore(server)) {
            int left = count;
            for (long seed = SEED; left > 0; seed++) {
                Scenario scenario = SCENARIOS.get(Math.floorMod(seed, SCENARIOS.size()));
                int statements = Math.min(left, scenario.statements);
                runSeed(store, seed, scenario, statements, everyPlan);
                left -= statements;
            }
        }
        failures.sort(Comparator.comparing(String::length));
        Path report = Files.write(Reports.file("inferred-" + server + ".txt"), failures);
        Files.write(Reports.file("inferred-" + server + "-documents.txt"), failedDocuments);
        System.out.printf(
                "%s: %d statements on inferred tables from seed %d, %d with a difference; %s%n",
                server, count, SEED, failures.size(), counts);

        assertThat(failures.stream().limit(5)).as("the shortest in %s", report).isEmpty();
        counts.assertEnoughWasTested();
    }

    private void runSeed(DocumentStore store, long seed, Scenario scenario, int statements, boolean everyPlan)
            throws SQLException {
        Dice dice = new Dice(seed);
        // Routes have their own dice, so that a seed gives the same statements for any number of routes.
        Dice routeDice = new Dice(-seed - 1);
        List<Documents> collections = List.of(
                Documents.generate(dice, "t", scenario.size, scenario != Scenario.CLEAN),
                Documents.generate(dice, "u", 9, scenario != Scenario.CLEAN));
        store.load(
                collections,
                switch (scenario) {
                    case PINNED -> Documents::withoutStrays;
                    case OUTDATED ->
                        documents -> Documents.generate(dice, documents.table(), 9, false)
                                .all();
                    case SMALL, CLEAN, MEDIUM, LARGE -> documents -> List.of();
                });
        String label = scenario.name().toLowerCase(Locale.ROOT);
        int failedBefore = failures.size();
        for (int i = 0; i < statements; i++) {
            ModelStatement statement = dice.oneIn(6)
                    ? new ModelWrites(dice, collections).generate()
                    : new ModelQueries(dice, collections).generate(seed * scenario.statements + i);
            RouteRunner runner = new RouteRunner(store, counts, statement);
            List<String> differences = new ArrayList<>();
            List<Route> routes = routes(routeDice, statement, everyPlan && scenario != Scenario.LARGE);
            for (Route route : routes) {
                counts.starting(route, label);
                runner.run(route, routeDice).ifPresent(text -> differences.add(route.labels() + "\n    " + text));
            }
            if (!differences.isEmpty()) {
                failures.add("%s%n  seed %d (%s), statement %d, wrong on %d of %d routes%n  %s%n"
                        .formatted(
                                statement.withLiterals(),
                                seed,
                                label,
                                i + 1,
                                differences.size(),
                                routes.size(),
                                differences.get(0)));
            }
        }
        if (failures.size() > failedBefore) {
            collections.forEach(documents -> documents
                    .all()
                    .forEach(document -> failedDocuments.add(
                            "seed " + seed + " " + documents.table() + " " + ValueText.stored(document))));
        }
    }

    private static List<Route> routes(Dice dice, ModelStatement statement, boolean everyPlan) {
        List<Route> routes = new ArrayList<>();
        // An open result needs a second route to be compared with.
        while (routes.size() < Math.max(RANDOM_ROUTES, statement.specified() ? 1 : 2)) {
            routes.add(Route.random(dice));
        }
        if (everyPlan && statement.effect() instanceof ModelStatement.Rows) {
            routes.addAll(Route.forLargeTables(dice));
        }
        return routes;
    }
}
