package org.rethinksql.conformance.generated;

import java.math.BigDecimal;
import java.math.MathContext;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.regex.Pattern;
import org.rethinksql.conformance.CapturedLog;
import org.rethinksql.conformance.QueryAssert;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.generated.ModelStatement.Change;
import org.rethinksql.conformance.generated.ModelStatement.Rows;
import org.rethinksql.internal.plan.Pushdown;

/** Runs one statement on several routes, and compares each result with the model's. */
final class RouteRunner {
    private static final Pattern FRACTION = Pattern.compile("-?\\d+\\.\\d{11,}");
    private static final Pattern TIME_IN_JSON = Pattern.compile("(?<=\")[\\d-]{10}T[\\d:.]+[+-]\\d\\d:\\d\\d(?=\")");
    /** The third run of a prepared query makes the plan that later runs keep. */
    private static final int RUNS_TO_KEEP_A_PLAN = 3;

    private final DocumentStore store;
    private final RouteCounts counts;
    private final ModelStatement statement;
    /** A query's rows, or a write's count and documents. The first route decides what the rule leaves open. */
    private List<String> expected;

    RouteRunner(DocumentStore store, RouteCounts counts, ModelStatement statement) {
        this.store = store;
        this.counts = counts;
        this.statement = statement;
        if (statement.specified() && statement.effect() instanceof Rows rows) {
            expected = rows.rows().stream()
                    .map(row -> line(row.stream().map(ValueText::shown).toList()))
                    .toList();
        } else if (statement.specified() && statement.effect() instanceof Change change) {
            expected = lines(change.count(), change.after());
        }
    }

    /** Runs the statement, undoes any write, and describes what was wrong. */
    Optional<String> run(Route route, Dice dice) throws SQLException {
        Connection connection = store.connection(route);
        List<String> actual = new ArrayList<>();
        int count = 0;
        SQLException failure = null;
        try {
            connection.setAutoCommit(!route.inTransaction());
            if (statement.effect() instanceof Change) {
                count = write(connection, route);
            } else {
                actual = query(connection, route, dice);
            }
        } catch (SQLException e) {
            failure = e;
        } finally {
            if (route.inTransaction() && statement.effect() instanceof Rows) {
                connection.rollback();
            }
            // This commits a write. One that failed must have left nothing to commit.
            connection.setAutoCommit(true);
        }
        if (statement.effect() instanceof Change change) {
            actual = lines(count, store.readAndRestore(change.before()));
            if (failure != null) {
                String cause = "failed with " + failure.getMessage() + ", and changed documents: ";
                Optional<String> left = difference(lines(0, change.before().all()), actual, false);
                if (left.isPresent()) {
                    return left.map(cause::concat);
                }
            }
        }
        return failure == null ? judgeAnswer(route, connection, actual) : judgeFailure(route, failure);
    }

    private Optional<String> judgeAnswer(Route route, Connection connection, List<String> actual) throws SQLException {
        counts.answered(route);
        if (route.pushdown() == Pushdown.AUTO && !route.inTransaction() && statement.effect() instanceof Rows) {
            counts.planned(route, String.join("\n", Sql.lines(connection, "EXPLAIN " + statement.withLiterals())));
        }
        if (statement.mustFail() && statement.specified()) {
            return Optional.of("should have failed on one of " + some(statement.faults()));
        }
        if (expected == null) {
            expected = actual;
        }
        return difference(expected, actual, statement.effect() instanceof Rows rows && rows.ordered());
    }

    private Optional<String> judgeFailure(Route route, SQLException failure) {
        if (QueryAssert.isRefusal(route.pushdown(), failure)) {
            counts.refused();
            return Optional.empty();
        }
        counts.failed();
        boolean allowed = String.valueOf(failure.getSQLState()).startsWith("22")
                && (!statement.specified()
                        || statement.faults().stream().anyMatch(value -> names(failure.getMessage(), value)));
        return allowed
                ? Optional.empty()
                : Optional.of("failed with " + failure.getSQLState() + " " + failure.getMessage());
    }

    /** A message may shorten a value, and may show a time at its stored offset. */
    private static boolean names(String message, Object value) {
        String text = ValueText.shown(value).replaceFirst("\0.*", "");
        return message.contains(text.substring(0, Math.min(20, text.length())))
                || (value instanceof OffsetDateTime time
                        && message.contains(time.toLocalDate().toString()));
    }

    private int write(Connection connection, Route route) throws SQLException {
        if (route.prepared()) {
            return Sql.update(
                    connection,
                    statement.withParameters(),
                    statement.parameters().stream().map(RouteRunner::parameter).toArray());
        }
        try (Statement plain = connection.createStatement()) {
            return plain.executeUpdate(statement.withLiterals());
        }
    }

    private List<String> query(Connection connection, Route route, Dice dice) throws SQLException {
        if (route.inTransaction()) {
            // The query must then merge these rows, which the client holds, with the server's.
            Sql.execute(
                    connection, "UPDATE " + dice.of(DocumentStore.TABLES) + " SET visits = 2 WHERE id IN (2, 4, 7)");
        }
        if (!route.prepared()) {
            try (Statement plain = connection.createStatement()) {
                return lines(plain.executeQuery(statement.withLiterals()));
            }
        }
        try (PreparedStatement prepared = connection.prepareStatement(statement.withParameters())) {
            for (int run = 0; run < RUNS_TO_KEEP_A_PLAN; run++) {
                runWithOtherValues(prepared, dice);
            }
            bind(prepared, statement.parameters());
            try (CapturedLog log = new CapturedLog(Level.FINE)) {
                List<String> lines = lines(prepared.executeQuery());
                if (log.entries().contains("sql: using the cached plan")) {
                    counts.add(RouteCounts.KEPT_PLAN);
                }
                return lines;
            }
        }
    }

    /** Nothing of these values may stay in the plan. */
    private void runWithOtherValues(PreparedStatement prepared, Dice dice) throws SQLException {
        bind(
                prepared,
                statement.parameters().stream()
                        .map(value -> value == null ? null : ValuePool.value(dice, ValueRule.typeOf(value)))
                        .toList());
        try {
            prepared.executeQuery().close();
        } catch (SQLException e) {
            // The model has not judged these values, so they may fail or be refused.
            if (!String.valueOf(e.getSQLState()).matches("(22|42)...")) {
                throw e;
            }
        }
    }

    private static void bind(PreparedStatement prepared, List<Object> values) throws SQLException {
        for (int i = 0; i < values.size(); i++) {
            prepared.setObject(i + 1, parameter(values.get(i)));
        }
    }

    private static Object parameter(Object value) {
        return value instanceof Double number && number == Math.rint(number) ? (Object) number.longValue() : value;
    }

    private static List<String> lines(ResultSet result) throws SQLException {
        List<String> lines = new ArrayList<>();
        int columns = result.getMetaData().getColumnCount();
        while (result.next()) {
            List<String> row = new ArrayList<>();
            for (int column = 1; column <= columns; column++) {
                row.add(result.getString(column));
            }
            lines.add(line(row));
        }
        return lines;
    }

    private static String line(List<String> row) {
        return ModelQueries.list(row, text -> text == null ? "NULL" : "<" + rounded(inUtc(text)) + ">");
    }

    /** Arrays that differ only in the offsets of their times are equal, and either may stand for a group. */
    private static String inUtc(String text) {
        return TIME_IN_JSON
                .matcher(text)
                .replaceAll(
                        time -> OffsetDateTime.parse(time.group()).toInstant().toString());
    }

    /** The last digits of an average depend on how it was computed. */
    private static String rounded(String text) {
        return FRACTION.matcher(text).matches()
                ? new BigDecimal(text, new MathContext(12)).stripTrailingZeros().toPlainString()
                : text;
    }

    private static List<String> lines(int count, List<?> documents) {
        List<String> lines = new ArrayList<>(List.of("count " + count));
        documents.forEach(document -> lines.add(ValueText.stored(document)));
        return lines;
    }

    private static Optional<String> difference(List<String> expected, List<String> actual, boolean ordered) {
        List<String> missing = without(expected, actual);
        List<String> extra = without(actual, expected);
        if (!missing.isEmpty() || !extra.isEmpty()) {
            return Optional.of("missing " + some(missing) + ", unexpected " + some(extra));
        }
        for (int i = 0; ordered && i < expected.size(); i++) {
            if (!expected.get(i).equals(actual.get(i))) {
                return Optional.of("row " + (i + 1) + " should be " + expected.get(i) + " but is " + actual.get(i));
            }
        }
        return Optional.empty();
    }

    private static List<String> without(List<String> lines, List<String> others) {
        Map<String, Integer> spare = new HashMap<>();
        others.forEach(line -> spare.merge(line, 1, Integer::sum));
        List<String> alone = new ArrayList<>();
        for (String line : lines) {
            if (spare.merge(line, -1, Integer::sum) < 0) {
                alone.add(line);
            }
        }
        return alone;
    }

    private static String some(List<?> items) {
        return items.stream().limit(3).map(List::of).toList() + (items.size() > 3 ? " of " + items.size() : "");
    }
}
