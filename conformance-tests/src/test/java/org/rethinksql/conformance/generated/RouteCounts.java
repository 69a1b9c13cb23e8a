package org.rethinksql.conformance.generated;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.rethinksql.internal.plan.Pushdown;

/** Counts the answers on each route and the plans that gave them, so that a run which tested little fails. */
final class RouteCounts {
    static final String KEPT_PLAN = "plan kept";
    private static final String INDEX_ORDER = "plan in index order";
    private static final String INDEX_JOIN = "plan joining by index";

    private final Map<String, Integer> answers = new TreeMap<>();
    private final Set<String> tried = new TreeSet<>(Set.of(KEPT_PLAN, INDEX_ORDER, INDEX_JOIN));
    private final Map<LargeTablePlans.Shape, Integer> largeTablePlans = new EnumMap<>(LargeTablePlans.Shape.class);
    private String collectionLabel = "";
    private int runs;
    private int required;
    private int refused;
    private int failed;

    RouteCounts() {
        DocumentStore.INDEXES.keySet().forEach(index -> tried.add(indexLabel(index)));
    }

    void starting(Route route, String collection) {
        collectionLabel = "documents " + collection;
        tried.add(collectionLabel);
        tried.addAll(route.labels());
        runs++;
        required += route.pushdown() == Pushdown.REQUIRE ? 1 : 0;
    }

    void answered(Route route) {
        add(collectionLabel);
        route.labels().forEach(this::add);
    }

    void refused() {
        refused++;
    }

    void failed() {
        failed++;
    }

    void planned(Route route, String explained) {
        LargeTablePlans.count(explained, route.statistics(), largeTablePlans);
        for (String index : DocumentStore.INDEXES.keySet()) {
            if (explained.contains("'" + index + "'")) {
                add(indexLabel(index));
            }
        }
        if (explained.matches("(?s).*\\.orderBy\\(\\s*\\{index: .*")) {
            add(INDEX_ORDER);
        }
        if (explained.matches("(?s).*\\.eqJoin\\(.*'by_.*")) {
            add(INDEX_JOIN);
        }
    }

    private static String indexLabel(String index) {
        return "plan with index " + index;
    }

    void add(String label) {
        answers.merge(label, 1, Integer::sum);
    }

    void assertEnoughWasTested() {
        assertThat(answers).as("the routes and plans that gave an answer").containsOnlyKeys(tried);
        LargeTablePlans.assertAllReached(largeTablePlans);
        assertThat(refused).as("refusals in %d runs under require", required).isLessThan(required * 3 / 4);
        assertThat(failed).as("errors in %d runs", runs).isLessThan(runs / 5);
    }

    @Override
    public String toString() {
        return "%d runs, %d errors, %d of %d refused by require%n  answers %s%n  large-table plans %s"
                .formatted(runs, failed, refused, required, answers, largeTablePlans);
    }
}
