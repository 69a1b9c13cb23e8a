package org.rethinksql.conformance.generated;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.MariaDatabase;
import org.rethinksql.conformance.QueryAssert;
import org.rethinksql.conformance.Reports;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.generated.Statements.Generated;
import org.rethinksql.conformance.planner.GivenStatistics;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.plan.Pushdown;
import org.rethinksql.internal.value.Lists;

/** Generated statements get MariaDB's answer under mode=mysql, under every pushdown mode and with the plans for large tables. */
class MySqlAnswerTest {
    private static final long SEED = Long.getLong("generated.seed", 1);
    private static final int STATEMENTS_PER_WORLD = 500;

    /** Of texts that the collation finds equal, these statements may show any. */
    private static final Pattern CHOOSES_AMONG_EQUALS =
            Pattern.compile("DISTINCT|GROUP BY|MIN\\(|MAX\\(|UNION|INTERSECT|EXCEPT|ORDER BY");

    private record Route(String name, Pushdown mode, Connection connection) {}

    private record Outcome(int count, Answer answer) {}

    private final List<String> failures = new ArrayList<>();
    private final List<Route> routes = new ArrayList<>();
    private int pushedDown;

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void quickRun(TestServer server) throws SQLException, IOException {
        run(server, Integer.getInteger("generated.statements", server == TestServer.REAL ? 30 : 100), false);
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void longRun(TestServer server) throws SQLException, IOException {
        run(server, Integer.getInteger("generated.statements", 5000), true);
    }

    private void run(TestServer server, int count, boolean everyTable) throws SQLException, IOException {
        for (int done = 0; done < count; done += STATEMENTS_PER_WORLD) {
            try (MariaDatabase maria = new MariaDatabase();
                    TestDatabase database = new TestDatabase(server, "generated")) {
                try {
                    connect(database);
                    runWorld(
                            SEED + done / STATEMENTS_PER_WORLD,
                            Math.min(STATEMENTS_PER_WORLD, count - done),
                            everyTable,
                            maria.connection(),
                            database);
                } finally {
                    while (!routes.isEmpty()) {
                        routes.remove(0).connection().close();
                    }
                }
            }
        }
        failures.sort(Comparator.comparing(String::length));
        Path report = Files.write(Reports.file("generated-mysql-" + server + ".txt"), failures);
        System.out.printf(
                "%s: %d generated MySQL statements from seed %d, %d accepted by require, %d with a difference%n",
                server, count, SEED, pushedDown, failures.size());
        assertThat(failures.stream().limit(5)).as("the shortest in %s", report).isEmpty();
        assertThat(pushedDown).as("statements that test the ReQL").isGreaterThan(count / 10);
    }

    private void connect(TestDatabase database) throws SQLException {
        for (Pushdown mode : Pushdown.values()) {
            routes.add(new Route(
                    mode.name(),
                    mode,
                    database.connect(
                            "mode=mysql",
                            "timeZone=UTC",
                            "pushdown=" + mode.name().toLowerCase(Locale.ROOT))));
        }
        for (GivenStatistics statistics : GivenStatistics.values()) {
            routes.add(new Route(
                    statistics.name(), Pushdown.AUTO, statistics.connect(database, Pushdown.AUTO, "mode=mysql")));
        }
    }

    /** Indexes are slow to make on a real server, so the quick run has few. */
    private void runWorld(long seed, int count, boolean everyTable, Connection maria, TestDatabase database)
            throws SQLException {
        Dice dice = new Dice(seed);
        int indexes = everyTable || database.server() != TestServer.REAL ? 7 : 1;
        List<Table> tables = new ArrayList<>(List.of(
                Table.generateForMySql("declared_a", true, indexes, dice),
                Table.generateForMySql("inferred_a", false, indexes, dice)));
        if (everyTable) {
            tables.add(Table.generateForMySql("declared_b", true, 1, dice));
        }
        Map<Table, Object> documents = new HashMap<>();
        for (Table table : tables) {
            // MariaDB's tables have no indexes, so that its answers do not rest on its own planner.
            new Table(table.name(), true, table.columns(), "", List.of(), table.rows()).create(maria);
            if (table.declared()) {
                table.create(routes.get(0).connection());
            } else {
                table.create(database);
            }
            documents.put(table, database.server().run(database.table(table.name())));
        }
        maria.setAutoCommit(false);
        for (int i = 0; i < count; i++) {
            Generated statement = Statements.generateForMySql(dice, tables);
            Outcome expected = expected(statement, maria);
            List<String> differences = new ArrayList<>();
            // Each statement takes every pushdown mode, and one of the plans for large tables.
            int modes = Pushdown.values().length;
            for (Route route :
                    Lists.concat(routes.subList(0, modes), List.of(routes.get(modes + i % (routes.size() - modes))))) {
                difference(statement, expected, route).ifPresent(text -> differences.add(route.name() + " " + text));
                if (statement.changed() != null) {
                    database.replaceDocuments(
                            statement.changed().name(), Reql.expr(documents.get(statement.changed())));
                }
            }
            if (!differences.isEmpty()) {
                failures.add(
                        "%s%n  seed %d%n  %s%n".formatted(statement.sql(), seed, String.join("\n  ", differences)));
            }
        }
    }

    private static Outcome expected(Generated statement, Connection maria) throws SQLException {
        try {
            return run(statement, maria, maria);
        } catch (SQLException e) {
            throw new AssertionError("MariaDB refused " + statement.sql() + "\n" + e.getMessage(), e);
        } finally {
            maria.rollback();
        }
    }

    private Optional<String> difference(Generated statement, Outcome expected, Route route) {
        try {
            Outcome actual = run(statement, route.connection(), routes.get(0).connection());
            pushedDown += route.mode() == Pushdown.REQUIRE ? 1 : 0;
            return actual.count() != expected.count()
                    ? Optional.of("counted " + actual.count() + " rows, not " + expected.count())
                    : actual.answer().differenceFrom(expected.answer(), statement.ordered());
        } catch (SQLException e) {
            return QueryAssert.isRefusal(route.mode(), e)
                    ? Optional.empty()
                    : Optional.of("failed with " + e.getSQLState() + " " + e.getMessage());
        }
    }

    private static Outcome run(Generated generated, Connection connection, Connection reader) throws SQLException {
        if (generated.changed() == null) {
            return new Outcome(
                    0,
                    comparable(
                            Answer.of(connection, generated.sql()),
                            CHOOSES_AMONG_EQUALS.matcher(generated.sql()).find()));
        }
        try (Statement statement = connection.createStatement()) {
            int count = statement.executeUpdate(generated.sql());
            return new Outcome(
                    count, comparable(Answer.of(reader, generated.changed().selectAll()), false));
        }
    }

    /** The drivers differ in which results they give as booleans, so each becomes its number. */
    private static Answer comparable(Answer answer, boolean foldsText) {
        return new Answer(
                answer.labels(),
                Lists.map(
                        answer.rows(),
                        row -> Lists.map(row, value -> {
                            if (value instanceof String text && foldsText) {
                                return Normalizer.normalize(text, Normalizer.Form.NFD)
                                        .replaceAll("\\p{M}| +$", "")
                                        .toUpperCase(Locale.ROOT);
                            }
                            return value instanceof Boolean truth ? BigDecimal.valueOf(truth ? 1 : 0) : value;
                        })));
    }
}
