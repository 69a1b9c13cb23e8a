package org.rethinksql.internal.bind;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Catalog;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Readings;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/**
 * A bound INSERT, UPDATE, DELETE or MERGE. Each of its rows gets the first action whose condition holds.
 *
 * @param document the slot of {@code rows} that holds the document to change
 * @param literalRows true for INSERT … VALUES, where each action is one row to insert and all of them apply
 * @param merge whether it is an error to reach one document twice
 * @param others the changes that the statement makes to more tables, from the same rows
 */
public record BoundChange(
        TableSchema table,
        Rel rows,
        @Nullable Slot document,
        List<Action> actions,
        boolean literalRows,
        boolean merge,
        @Nullable Conflict conflict,
        @Nullable Returning returning,
        Statement.OnViolation onViolation,
        List<BoundChange> others) {
    /** A change that gives each row its first fitting action, and does nothing more. */
    static BoundChange of(
            TableSchema table,
            Rel rows,
            @Nullable Slot document,
            List<Action> actions,
            Statement.OnViolation onViolation) {
        return new BoundChange(table, rows, document, actions, false, false, null, null, onViolation, List.of());
    }

    /** Changes with the same rows as one. */
    static BoundChange together(List<BoundChange> parts, @Nullable Returning returning) {
        BoundChange first = parts.get(0);
        return new BoundChange(
                first.table,
                first.rows,
                first.document,
                first.actions,
                false,
                false,
                null,
                returning,
                first.onViolation,
                parts.subList(1, parts.size()));
    }

    /** {@code rowQueries} run once for each row that meets the condition, and {@code values} may read their slots. So they may those of {@code steps}, which are computed in order. */
    public record Action(
            Statement.Verb verb,
            Expr condition,
            Map<ColumnSchema, Expr> values,
            List<RowQuery> rowQueries,
            List<Binding> steps) {
        Action(Statement.Verb verb, Expr condition, Map<ColumnSchema, Expr> values, List<RowQuery> rowQueries) {
            this(verb, condition, values, rowQueries, List.of());
        }

        static Action of(Statement.Verb verb, Expr condition) {
            return new Action(verb, condition, Map.of(), List.of());
        }

        public Action map(UnaryOperator<Expr> change) {
            Map<ColumnSchema, Expr> changed = new LinkedHashMap<>();
            values.forEach((column, value) -> changed.put(column, change.apply(value)));
            return new Action(
                    verb,
                    change.apply(condition),
                    changed,
                    Lists.map(rowQueries, row -> new RowQuery(row.slots(), (Expr.Scalar) change.apply(row.query()))),
                    Lists.map(steps, step -> step.map(change)));
        }
    }

    /** The subquery of {@code SET (a, b) = (subquery)}, and the slots that take its one row. */
    public record RowQuery(List<Slot> slots, Expr.Scalar query) {}

    /** The unique keys on which an upsert acts: those with these columns, and these indexes. With neither, it is all. */
    public record Arbiters(List<String> columns, List<String> indexes) {}

    /** An upsert's update, over the columns of the existing and of the proposed document, and those of the row of its query. */
    public record Conflict(Arbiters target, List<Rel.Column> existing, List<Rel.Column> proposed, Action update) {}

    /**
     * Expressions over the columns of a written document, and over those of the row of FROM or USING that it matched.
     *
     * @param starred the inferred tables whose columns it selects with {@code *}
     */
    public record Returning(
            List<Rel.Column> document, List<Expr> values, List<ResultColumn> columns, List<TableSchema> starred) {
        /** The columns as a result shows them. */
        public List<ResultColumn> shown() {
            return Lists.map(columns, Binder::shown);
        }
    }

    /** The columns of its result. */
    public List<ResultColumn> columns() {
        return returning == null ? List.of() : returning.shown();
    }

    /** This change with other rows, and each of its own expressions changed. */
    public BoundChange map(Rel otherRows, UnaryOperator<Expr> change) {
        return new BoundChange(
                table,
                otherRows,
                document,
                Lists.map(actions, action -> action.map(change)),
                literalRows,
                merge,
                conflict == null
                        ? null
                        : new Conflict(
                                conflict.target(),
                                conflict.existing(),
                                conflict.proposed(),
                                conflict.update().map(change)),
                returning == null
                        ? null
                        : new Returning(
                                returning.document(),
                                Lists.map(returning.values(), change),
                                returning.columns(),
                                returning.starred()),
                onViolation,
                Lists.map(others, other -> other.map(otherRows, change)));
    }

    /** Whether a constant goes into a field of an inferred table with no conversion. */
    public static boolean isStoredAsGiven(
            TypedValue given,
            TableSchema table,
            ColumnSchema column,
            Catalog catalog,
            Function<ColumnSchema, SqlType> usualType) {
        Kind kind = given.type().kind();
        if (!(given.value() instanceof String text) || kind != Kind.UNKNOWN) {
            return given.value() == null || (kind != Kind.DATE && kind != Kind.TIMESTAMP);
        } else if (catalog.recentType(table, column).kind() == Kind.VARCHAR && Readings.isOnlyText(text)) {
            // The usual type takes a query to find, and here it could only turn the write into an error.
            return true;
        }
        Kind usual = usualType.apply(column).kind();
        return usual == Kind.VARCHAR || usual == Kind.MIXED;
    }
}
