package org.rethinksql.conformance.generated;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.PostgresDatabase;
import org.rethinksql.conformance.QueryAssert;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.conformance.generated.Statements.Generated;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.plan.Pushdown;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;

/** Generated tables on one server and on PostgreSQL, and the comparison of the two on a statement. */
final class World implements AutoCloseable {
    /** A query's rows, or a change's count and the rows of its table afterwards. */
    private record Outcome(int count, Answer answer) {}

    /** A description of each wrong answer, and the pushdown modes that accepted the statement. */
    record Verdict(List<String> differences, Set<Pushdown> answered) {}

    private final List<Table> tables;
    private final List<Table> nestedTables;
    private final Map<Pushdown, Connection> inPostgresqlMode = new EnumMap<>(Pushdown.class);
    private final TestDatabase database;
    private final PostgresDatabase postgres;
    private final LargeTablePlans large;
    private final Map<String, Object> documentsByTable = new HashMap<>();

    World(TestServer server, Dice dice, Map<LargeTablePlans.Shape, Integer> reached) throws SQLException {
        tables = List.of(
                Table.generate("declared_a", true, 8, dice),
                Table.generate("declared_b", true, 1, dice),
                Table.generate("inferred_a", false, 6, dice),
                Table.generate("inferred_b", false, 1, dice));
        nestedTables = List.of(
                NestedStatements.table("declared_nested", true, dice),
                NestedStatements.table("inferred_nested", false, dice));
        postgres = new PostgresDatabase();
        database = new TestDatabase(server, "generated");
        large = new LargeTablePlans(database, reached);
    }

    void fill() throws SQLException {
        for (Table table : Lists.concat(tables, nestedTables)) {
            table.create(postgres);
            table.create(database);
            documentsByTable.put(table.name(), database.server().run(database.table(table.name())));
        }
        postgres.connection().setAutoCommit(false);
        for (Pushdown mode : Pushdown.values()) {
            inPostgresqlMode.put(
                    mode,
                    database.connect(
                            "mode=postgresql", "pushdown=" + mode.name().toLowerCase(Locale.ROOT)));
        }
    }

    /** The tables of arrays and JSON. */
    List<Table> nestedTables() {
        return nestedTables;
    }

    private Connection connection(Generated statement, Pushdown mode) throws SQLException {
        return statement.mode() == SqlMode.NATIVE ? database.connection(mode) : inPostgresqlMode.get(mode);
    }

    List<Table> tables() {
        return tables;
    }

    Verdict judge(Generated statement) throws SQLException {
        Outcome expected;
        try {
            expected = run(statement, postgres.connection());
        } catch (SQLException e) {
            throw new AssertionError("PostgreSQL refused " + statement.sql() + "\n" + e.getMessage(), e);
        } finally {
            postgres.connection().rollback();
        }
        List<String> differences = new ArrayList<>();
        Set<Pushdown> answered = EnumSet.noneOf(Pushdown.class);
        for (Pushdown mode : Pushdown.values()) {
            if (compare(
                    statement,
                    expected,
                    mode,
                    connection(statement, mode),
                    text -> differences.add(mode + " " + text))) {
                answered.add(mode);
            }
        }
        for (LargeTablePlans.Route route :
                statement.mode() == SqlMode.NATIVE ? large.routes() : List.<LargeTablePlans.Route>of()) {
            if (compare(
                    statement,
                    expected,
                    route.mode(),
                    route.connection(),
                    text -> differences.add(route.name() + " " + text))) {
                large.count(route, statement.sql());
            }
        }
        return new Verdict(differences, answered);
    }

    /** Runs a statement, reports each difference from the expected outcome, and undoes any change. False if it failed. */
    private boolean compare(
            Generated statement, Outcome expected, Pushdown mode, Connection connection, Consumer<String> differences) {
        try {
            Outcome actual = run(statement, connection);
            if (actual.count() != expected.count()) {
                differences.accept("counted " + actual.count() + " rows, not " + expected.count());
            }
            actual.answer()
                    .differenceFrom(expected.answer(), statement.ordered())
                    .ifPresent(differences);
            return true;
        } catch (SQLException e) {
            if (!QueryAssert.isRefusal(mode, e)) {
                differences.accept("failed with " + e.getSQLState() + " " + e.getMessage());
            }
            return false;
        } finally {
            if (statement.changed() != null) {
                restore(statement.changed());
            }
        }
    }

    private Outcome run(Generated generated, Connection connection) throws SQLException {
        if (generated.changed() == null) {
            return new Outcome(0, Answer.of(connection, generated.sql()));
        }
        try (Statement statement = connection.createStatement()) {
            int count = statement.executeUpdate(generated.sql());
            Connection reader = connection == postgres.connection() ? connection : connection(generated, Pushdown.OFF);
            return new Outcome(count, Answer.of(reader, generated.changed().selectAll()));
        }
    }

    private void restore(Table table) {
        database.replaceDocuments(table.name(), Reql.expr(documentsByTable.get(table.name())));
    }

    @Override
    public void close() throws SQLException {
        try (postgres;
                database) {
            large.close();
            for (Connection connection : inPostgresqlMode.values()) {
                connection.close();
            }
        }
    }
}
