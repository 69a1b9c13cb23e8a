package org.rethinksql.conformance.generated;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.rethinksql.conformance.planner.GivenStatistics;
import org.rethinksql.internal.plan.Pushdown;

/**
 * One way to run a statement. No part of it may change the result.
 *
 * @param statistics null to plan with the table's real size
 */
record Route(
        String sampleSize,
        Pushdown pushdown,
        GivenStatistics statistics,
        boolean coldCache,
        boolean prepared,
        boolean inTransaction) {
    private static final String DEFAULT = "default";
    private static final List<String> SAMPLE_SIZES = List.of("1", "2", "10", DEFAULT, "0");

    static Route random(Dice dice) {
        return new Route(
                dice.of(SAMPLE_SIZES),
                dice.of(List.of(Pushdown.AUTO, Pushdown.AUTO, Pushdown.OFF, Pushdown.REQUIRE)),
                dice.oneIn(4) ? null : dice.of(List.of(GivenStatistics.values())),
                dice.oneIn(5),
                dice.oneIn(5),
                dice.oneIn(6));
    }

    /** A route for each kind of large table, with nothing that would rule out a plan. */
    static List<Route> forLargeTables(Dice dice) {
        return Stream.of(GivenStatistics.values())
                .map(statistics -> new Route(dice.of(SAMPLE_SIZES), Pushdown.AUTO, statistics, false, false, false))
                .toList();
    }

    /** The options of the connection's URL. */
    List<String> options() {
        return Stream.of(
                        "timeZone=" + ValueRule.ZONE,
                        "durability=soft",
                        "pushdown=" + lower(pushdown),
                        "sampleSize=" + sampleSize,
                        "schemaCacheSeconds=" + (coldCache ? "0" : DEFAULT))
                .filter(option -> !option.endsWith(DEFAULT))
                .toList();
    }

    /** The name of each choice, for counting. */
    List<String> labels() {
        return List.of(
                "sampleSize=" + sampleSize,
                "pushdown=" + lower(pushdown),
                "statistics " + (statistics == null ? "measured" : lower(statistics)),
                coldCache ? "cache cold" : "cache warm",
                prepared ? "statement prepared" : "statement plain",
                inTransaction ? "transaction open" : "transaction none");
    }

    private static String lower(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
