package org.rethinksql.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/** Runs the statements that assign and show the variables of MySQL and SQL Server. */
final class VariableCommands {
    private VariableCommands() {}

    /** Assigns the row of a statement's query. As in MySQL, all values are computed and checked before any is set. */
    static Outcome assign(Statement.Assign statement, Outcome.Rows result, SessionState session, RunOptions options) {
        List<Statement.Assignee> targets = statement.targets();
        try (Cursor<@Nullable Object[]> rows = result.cursor()) {
            @Nullable Object[] row = rows.next();
            if (statement.into() && targets.size() != result.columns().size()) {
                throw new SqlError(
                        SqlState.CARDINALITY_VIOLATION,
                        "There are " + result.columns().size() + " values for " + targets.size() + " variables");
            } else if (row == null) {
                options.warnings().accept("No data - zero rows fetched, selected, or processed");
                return new Outcome.Count(0, null);
            } else if (rows.next() != null) {
                throw new SqlError(SqlState.TOO_MANY_ROWS, "The result of SELECT … INTO has more than one row");
            }
            List<Runnable> setters = new ArrayList<>();
            for (int i = 0; i < targets.size(); i++) {
                setters.add(setter(
                        targets.get(i), typed(row[i], result.columns().get(i).type()), session));
            }
            setters.forEach(Runnable::run);
        }
        return new Outcome.Count(statement.into() ? 1 : 0, null);
    }

    /** A value of an inferred field need not have its column's type. */
    private static TypedValue typed(@Nullable Object value, SqlType column) {
        return new TypedValue(value, value == null || Mixed.fits(value, column) ? column : SqlType.MIXED);
    }

    private static Runnable setter(Statement.Assignee target, TypedValue value, SessionState session) {
        String name = target.variable().name();
        return switch (target.variable().scope()) {
            case USER -> () -> session.values().setUser(name, value);
            case SESSION ->
                session.values().system().setter(name, target.toDefault() ? null : Objects.toString(value.value(), ""));
            case GLOBAL -> throw SqlError.unsupported("Setting the global variable " + name);
        };
    }

    /** The query that gives the rows of SHOW VARIABLES, SHOW WARNINGS or SHOW ERRORS. */
    static Query listing(Statement.ShowState show, SessionValues values) {
        List<List<Node>> rows = new ArrayList<>();
        if (show.shown() == Statement.Shown.WARNINGS || show.shown() == Statement.Shown.ERRORS) {
            for (SessionValues.Condition each : values.conditions(show.shown() == Statement.Shown.ERRORS)) {
                rows.add(condition(each.isError() ? "Error" : "Warning", each.code(), each.message()));
            }
            // VALUES needs a row, from which the columns take their types.
            return rows.isEmpty()
                    ? select(
                            List.of(condition("", 0, "")),
                            new Node.Literal(false, SqlType.BOOLEAN, null),
                            show,
                            "Level",
                            "Code",
                            "Message")
                    : select(rows, null, show, "Level", "Code", "Message");
        }
        for (String name : values.system().names()) {
            rows.add(List.of(
                    text(name), text(values.system().text(name, show.shown() == Statement.Shown.GLOBAL_VARIABLES))));
        }
        return select(rows, show.where(), show, "Variable_name", "Value");
    }

    private static List<Node> condition(String level, long code, String message) {
        return List.of(text(level), new Node.Literal(code, SqlType.INTEGER, null), text(message));
    }

    private static Node text(@Nullable String value) {
        return new Node.Literal(value, SqlType.VARCHAR, null);
    }

    private static Query select(
            List<List<Node>> rows, @Nullable Node where, Statement.ShowState show, String... columns) {
        Source from = new Source.Derived(
                Query.of(new Query.Rows(rows)),
                false,
                new Source.Alias(Name.exact("listing"), Lists.map(List.of(columns), Name::exact)));
        Query.Select select = new Query.Select(
                null, List.of(new Query.Item(new Node.Star(List.of()), null)), from, where, null, null, List.of());
        return new Query(Query.With.NONE, select, List.of(), show.paging(), null);
    }
}
