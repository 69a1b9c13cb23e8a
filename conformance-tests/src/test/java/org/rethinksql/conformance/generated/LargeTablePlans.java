package org.rethinksql.conformance.generated;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.planner.GivenStatistics;
import org.rethinksql.internal.plan.Pushdown;

/** Connections that plan a database's small tables as large ones, and a count of the plans that they reached. */
final class LargeTablePlans implements AutoCloseable {
    /** A plan that only a large table gets, recognised by its EXPLAIN under the given statistics. */
    enum Shape {
        SPLIT_SCAN(GivenStatistics.FAST_LINK, "in two key ranges"),
        SHARED_SCAN(GivenStatistics.FAST_LINK, "shared rows of one scan"),
        RESIDUAL_FILTER(GivenStatistics.FAST_LINK, RESIDUAL),
        RESIDUAL_COMPARISON_OF_FIELDS(GivenStatistics.MEDIUM_LINK, RESIDUAL),
        LOCAL_GROUPING(GivenStatistics.FAST_LINK, "Local aggregate .* by .*\\(it is faster in the client\\)"),
        SPARSE_FIELD(GivenStatistics.MEDIUM_LINK, "hasFields\\("),
        SERVER_GROUPING(GivenStatistics.SLOW_LINK, "\\.group\\("),
        SERVER_PROJECTION(GivenStatistics.SLOW_LINK, "\\.pluck\\("),
        SERVER_JOIN(GivenStatistics.SLOW_LINK, "\\.eqJoin\\("),
        SERVER_SORT(GivenStatistics.SLOW_LINK, "\\.orderBy\\(\\s*(r\\.desc\\()?row =>");

        private final GivenStatistics statistics;
        private final Pattern explained;

        Shape(GivenStatistics statistics, String explained) {
            this.statistics = statistics;
            this.explained = Pattern.compile(explained);
        }
    }

    /** A client-side filter of a scan that was chosen for speed, and not because it has a subquery. */
    private static final String RESIDUAL =
            "Local filter (?!.*subquery).*\\(it is faster in the client\\)\\s+ReQL using scan";

    /** A connection and how it plans. */
    record Route(String name, Pushdown mode, Connection connection, GivenStatistics statistics) {}

    private final List<Route> routes = new ArrayList<>();
    private final Map<Shape, Integer> reached;

    /** {@code reached} receives the counts, so that several databases can add to it. */
    LargeTablePlans(TestDatabase database, Map<Shape, Integer> reached) throws SQLException {
        this.reached = reached;
        for (GivenStatistics statistics : GivenStatistics.values()) {
            add(database, Pushdown.AUTO, statistics);
        }
        add(database, Pushdown.REQUIRE, GivenStatistics.MEDIUM_LINK);
    }

    private void add(TestDatabase database, Pushdown mode, GivenStatistics statistics) throws SQLException {
        routes.add(new Route(mode + " on a " + statistics, mode, statistics.connect(database, mode), statistics));
    }

    List<Route> routes() {
        return routes;
    }

    /** Counts the shapes in the plan of a statement that has just run on this route. */
    void count(Route route, String sql) throws SQLException {
        if (route.mode() == Pushdown.AUTO) {
            String plan = String.join(
                    "\n", Answer.of(route.connection(), "EXPLAIN " + sql).lines());
            count(plan, route.statistics(), reached);
        }
    }

    /** Counts the shapes in what EXPLAIN gave under these statistics. */
    static void count(String plan, GivenStatistics statistics, Map<Shape, Integer> reached) {
        for (Shape shape : Shape.values()) {
            if (shape.statistics == statistics && shape.explained.matcher(plan).find()) {
                reached.merge(shape, 1, Integer::sum);
            }
        }
    }

    static void assertAllReached(Map<Shape, Integer> reached) {
        assertThat(reached).as("the large-table plans that ran").containsOnlyKeys(Shape.values());
    }

    @Override
    public void close() throws SQLException {
        for (Route route : routes) {
            route.connection().close();
        }
    }
}
