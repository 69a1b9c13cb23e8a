package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.JoinKind;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.tree.AggregateCall;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;

/** Binds whole queries: WITH, set operations, VALUES, and the ORDER BY and LIMIT of those. */
final class QueryBinder {
    private final Binder binder;

    QueryBinder(Binder binder) {
        this.binder = binder;
    }

    /** Binds the outermost query. */
    BoundQuery statement(Query query, Scope outer) {
        if (query.paging().countsAll()) {
            binder.noteUnrepeatable();
        }
        return withoutWith(query, with(query.with(), outer));
    }

    /** Binds all of a query but its WITH, whose items the scope already has. */
    BoundQuery withoutWith(Query query, Scope scope) {
        if (query.body() instanceof Query.Select select) {
            return new SelectBinder(binder, select, query).bind(scope);
        } else if (query.forUpdate()) {
            throw SqlError.unsupported("FOR UPDATE on anything but a plain SELECT");
        }
        BoundQuery body = body(query.body(), scope);
        if (query.orderBy().isEmpty() && query.paging().equals(Query.Paging.NONE)) {
            return body;
        }
        Relation result = Relation.of(null, body);
        List<SortKey> keys =
                new Ordering(binder).keys(query.orderBy(), result.fields(), scope.inner(List.of(result), "ORDER BY"));
        return body.with(new Ordering(binder).apply(body.rel(), keys, query.paging(), scope));
    }

    BoundQuery bind(Query query, Scope outer) {
        BoundQuery bound = statement(query, outer);
        if (bound.watched().isEmpty()) {
            return bound;
        }
        // The engine sees only the outermost query's rows, so those of this one are noted as they pass.
        List<Slot> outputs = bound.rel().outputs();
        int width = bound.columns().size();
        Rel rel = bound.rel();
        for (int i = 0; i < bound.watched().size(); i++) {
            rel = rel.filter(
                    bound.watched().get(i).noting(outputs.get(width + i).ref()));
        }
        return new BoundQuery(
                new Rel.Project(rel, Lists.map(outputs.subList(0, width), Binding::keep)),
                bound.columns(),
                List.of(),
                bound.starred());
    }

    /** Binds a query that is read as a table. In PostgreSQL, a quoted literal that it selects is text from there on. */
    BoundQuery table(Query query, Scope outer) {
        BoundQuery bound = bind(query, outer);
        boolean selectsText = binder.has(Choice.POSTGRESQL_TYPES)
                && query.body() instanceof Query.Select select
                && select.items().stream().anyMatch(item -> item.value() instanceof Node.Literal)
                // A parameter has no type here either, but must still take one from where it is used.
                && select.items().stream().noneMatch(item -> item.value() instanceof Node.Parameter);
        if (!selectsText || !(bound.rel() instanceof Rel.Project project)) {
            return bound;
        }
        List<Binding> bindings = new ArrayList<>(project.bindings());
        List<ResultColumn> columns = new ArrayList<>(bound.columns());
        for (int i = 0; i < columns.size(); i++) {
            if (bindings.get(i).value() instanceof Expr.Const literal
                    && literal.type().kind() == Kind.UNKNOWN
                    && literal.value() != null) {
                bindings.set(i, Binding.of(columns.get(i).label(), new Expr.Const(literal.value(), SqlType.VARCHAR)));
                columns.set(i, ResultColumn.computed(columns.get(i).label(), SqlType.VARCHAR));
            }
        }
        return new BoundQuery(new Rel.Project(project.input(), bindings), columns, List.of(), bound.starred());
    }

    private BoundQuery body(Query.Body body, Scope scope) {
        if (body instanceof Query.Nested nested) {
            return bind(nested.query(), scope);
        } else if (body instanceof Query.Rows rows) {
            return values(rows.rows(), scope.inner(List.of(), "VALUES"));
        }
        Query.Combined combined = (Query.Combined) body;
        return combine(combined, combined.operands(), scope);
    }

    /** Adds the items of a WITH that is not at the top of a statement, or that is known to change nothing. */
    Scope with(Query.With with, Scope outer) {
        if (with.changesRows()) {
            throw SqlError.unsupported("A WITH that changes data, except at the start of a whole query or change,");
        }
        return with.definitions().isEmpty() && with.locks().isEmpty()
                ? outer
                : new WithBinder(binder, with).bind(outer);
    }

    /** Binds the items of a row, in which {@code t.*} stands for the columns of {@code t}. */
    <T> List<T> values(List<Node> row, Scope scope, Function<Node, T> item, Function<Expr, T> column) {
        binder.names.pseudo.startRow();
        List<T> values = new ArrayList<>(row.size());
        for (Node node : row) {
            if (node instanceof Node.Star star && !star.qualifier().isEmpty()) {
                SelectList.bind(binder, List.of(new Query.Item(star, null)), scope)
                        .forEach(member -> values.add(column.apply(member.value())));
            } else {
                values.add(item.apply(node));
            }
        }
        return values;
    }

    private BoundQuery values(List<List<Node>> written, Scope scope) {
        List<List<Expr>> rows = Lists.map(
                written, row -> values(row, scope, item -> binder.expressions.value(item, scope), value -> value));
        int width = rows.get(0).size();
        if (written.get(0).isEmpty() || rows.stream().anyMatch(row -> row.size() != width)) {
            throw new SqlError(
                    SqlState.SYNTAX_ERROR, "The rows of VALUES must all have the same number of values, at least one");
        }
        List<Slot> slots = new ArrayList<>();
        for (int i = 0; i < width; i++) {
            int column = i;
            SqlType type = binder.coercions.commonType(Lists.map(rows, row -> row.get(column)), "VALUES");
            rows.forEach(row -> row.set(column, binder.coercions.coerce(row.get(column), type)));
            slots.add(new Slot(binder.has(Choice.MYSQL_EXPRESSIONS) ? "column_" + i : "column" + (i + 1), type));
        }
        return BoundQuery.of(new Rel.Values(slots, rows));
    }

    List<SqlType> commonTypes(List<BoundQuery> operands, String where) {
        int width = operands.get(0).columns().size();
        for (BoundQuery operand : operands) {
            if (operand.columns().size() != width) {
                throw new SqlError(
                        SqlState.SYNTAX_ERROR,
                        "The sides of " + where + " have " + width + " and "
                                + operand.columns().size() + " columns");
            }
        }
        List<SqlType> united = new ArrayList<>();
        for (int i = 0; i < width; i++) {
            int column = i;
            SqlType own = binder.coercions.mysql.apply()
                    ? binder.coercions.mysql.common(Lists.map(operands, operand -> selected(operand, column)))
                    : null;
            SqlType type = own != null
                    ? own
                    : united(
                            Lists.map(
                                    operands,
                                    operand -> operand.columns().get(column).type()),
                            where);
            united.add(binder.coercions.showing(
                    type,
                    Lists.map(
                            operands,
                            operand -> literalOrRef(
                                    operand, operand.rel().outputs().get(column), type))));
        }
        return united;
    }

    /** A column of a query, as its constant if it is one. */
    private static Expr selected(BoundQuery query, int column) {
        return query.rel() instanceof Rel.Project project
                        && project.bindings().get(column).value() instanceof Expr.Const constant
                ? constant
                : query.rel().outputs().get(column).ref();
    }

    /** A column that holds elements of JSON is shown as text, whatever the other operands hold. */
    private static SqlType united(List<SqlType> types, String where) {
        SqlType common = Coercions.common(types, where);
        return common.kind() == Kind.MIXED && types.contains(SqlType.MIXED)
                ? Mixed.type(Mixed.kinds(common), SqlType.MIXED, () -> SqlType.MIXED)
                : common;
    }

    Rel castTo(BoundQuery query, List<SqlType> types) {
        List<Slot> slots = query.rel().outputs();
        List<Binding> bindings = new ArrayList<>();
        for (int i = 0; i < types.size(); i++) {
            bindings.add(new Binding(
                    new Slot(query.columns().get(i).label(), types.get(i)),
                    binder.coercions.coerce(literalOrRef(query, slots.get(i), types.get(i)), types.get(i))));
        }
        return new Rel.Project(query.rel(), bindings);
    }

    /** A quoted literal beside an inferred field takes its type from its text, so it is taken out of its query. */
    private static Expr literalOrRef(BoundQuery query, Slot slot, SqlType type) {
        if (type.kind() == Kind.MIXED
                && slot.type().kind() == Kind.UNKNOWN
                && query.rel() instanceof Rel.Project project) {
            for (Binding binding : project.bindings()) {
                if (binding.slot() == slot && binding.value() instanceof Expr.Const literal) {
                    return literal;
                }
            }
        }
        return slot.ref();
    }

    BoundQuery combine(Query.Combined combined, List<Query> written, Scope scope) {
        List<BoundQuery> operands = Lists.map(written, operand -> bind(operand, scope));
        List<SqlType> types = commonTypes(operands, combined.combination().name());
        List<Rel> inputs = Lists.map(operands, operand -> castTo(operand, types));
        if (combined.combination() != Query.Combination.UNION) {
            return BoundQuery.of(byCounting(combined, inputs.get(0), inputs.get(1)))
                    .namedBy(operands.get(0));
        }
        Rel union = new Rel.Union(Lists.map(inputs.get(0).outputs(), Slot::copy), inputs);
        return BoundQuery.of(combined.all() ? union : distinct(union)).namedBy(operands.get(0));
    }

    /** Rows with no columns are all equal. An aggregate with no keys would give one even if there are none. */
    private static Rel distinct(Rel rows) {
        return rows.outputs().isEmpty() ? new Rel.Limit(rows, 0, 1) : Rel.Aggregate.distinct(rows);
    }

    /** INTERSECT and EXCEPT count each distinct row on either side. */
    private Rel byCounting(Query.Combined combined, Rel left, Rel right) {
        List<Slot> columns = Lists.map(left.outputs(), Slot::copy);
        Slot isLeft = new Slot("from_left", SqlType.BOOLEAN);
        Rel tagged = new Rel.Union(
                Lists.concat(columns, List.of(isLeft)),
                List.of(
                        Trees.extended(left, List.of(new Binding(isLeft.copy(), Expr.TRUE))),
                        Trees.extended(right, List.of(new Binding(isLeft.copy(), Expr.FALSE)))));
        List<Binding> keys = Trees.pair(Lists.map(columns, Slot::copy), columns);
        Slot inLeft = new Slot("left_count", SqlType.BIGINT);
        Slot inRight = new Slot("right_count", SqlType.BIGINT);
        Rel counted = new Rel.Aggregate(
                tagged,
                keys,
                List.of(
                        new Rel.Computed<>(inLeft, AggregateCall.countWhere(isLeft.ref())),
                        new Rel.Computed<>(inRight, AggregateCall.countWhere(Logic.not(isLeft.ref())))));
        List<Expr> counts = List.of(inLeft.ref(), inRight.ref());
        boolean intersect = combined.combination() == Query.Combination.INTERSECT;
        Rel rows;
        if (combined.all()) {
            Rel copies = binder.sets
                    .bind(
                            "generate_series",
                            List.of(Expr.of(1), binder.coercions.call(intersect ? "least" : "-", counts)),
                            "copy")
                    .rel();
            rows = new Rel.Join(JoinKind.INNER, counted, copies, Expr.TRUE);
        } else {
            rows = counted.filter(Logic.and(
                    new Expr.Compare(Comparison.GT, inLeft.ref(), Expr.of(0)),
                    new Expr.Compare(intersect ? Comparison.GT : Comparison.EQ, inRight.ref(), Expr.of(0))));
        }
        return new Rel.Project(rows, Lists.map(Binding.slots(keys), Binding::keep));
    }
}
