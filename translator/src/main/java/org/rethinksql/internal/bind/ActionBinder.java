package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BoundChange.Action;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.define.SequenceMentions;
import org.rethinksql.internal.error.Position;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.syntax.Statement.Verb;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;

/** Binds what one INSERT, UPDATE or branch of MERGE does to a row: a value for each column that it sets. */
final class ActionBinder {

    private final Binder binder;
    final ChangeTarget target;
    final TableSchema table;
    final Source.@Nullable Alias alias;
    final TargetColumns columns;

    ActionBinder(Binder binder, ChangeTarget target, Source.@Nullable Alias alias) {
        this.binder = binder;
        this.table = target.table();
        this.target = target;
        this.alias = alias;
        this.columns = new TargetColumns(binder, target, alias);
    }

    static ActionBinder of(Binder binder, Source.Table named, Scope scope) {
        QualifiedName name = named.name();
        return new ActionBinder(
                binder, ChangeTarget.of(binder, binder.table(scope.database(), name), name.name()), named.alias());
    }

    /** The rows to change, under the statement's name for them. */
    From rows() {
        return new From(target.rows(), List.of(target.shown().aliased(alias)));
    }

    /** A bound value, or null for DEFAULT, and where it was written. */
    record Value(@Nullable Expr expr, @Nullable Position position) {
        static Value of(Expr expr) {
            return new Value(expr, null);
        }
    }

    List<Value> values(List<Node> row, Scope scope) {
        return binder.queries.values(row, scope, node -> value(node, scope), Value::of);
    }

    private Value value(Node node, Scope scope) {
        return new Value(node instanceof Node.Default ? null : binder.expressions.value(node, scope), node.position());
    }

    Action insert(
            List<TargetColumns.Target> targets,
            List<Value> given,
            Statement.Overriding overriding,
            Expr condition,
            Scope scope) {
        checkCount(targets.size(), given.size());
        Map<ColumnSchema, Expr> values = new LinkedHashMap<>();
        for (int i = 0; i < targets.size(); i++) {
            TargetColumns.Target next = targets.get(i);
            ColumnSchema column = next.column();
            if (given.get(i).expr() == null && next.part() == null) {
                continue;
            }
            Expr old = new Expr.Const(null, table.isDeclared() ? column.type() : SqlType.MIXED);
            Expr value = assigned(next, given.get(i), values.getOrDefault(column, old), scope);
            if (!column.isIdentity() || overriding == Statement.Overriding.NONE) {
                values.put(settable(column), value);
            } else if (overriding == Statement.Overriding.SYSTEM) {
                values.put(column.overridden(), value);
            }
        }
        return new Action(Verb.INSERT, condition, values, List.of());
    }

    /** Like {@link #update}, but in MySQL's mode each assignment sees the values of those before it. */
    Action updateInOrder(List<Statement.Assignment> assignments, Expr condition, Relation current, Scope rows) {
        if (!binder.has(Choice.MYSQL_STATEMENTS)
                || assignments.size() < 2
                || assignments.stream().anyMatch(Statement.Assignment::row)) {
            return update(assignments, condition, current, rows);
        }
        Map<ColumnSchema, Expr> values = new LinkedHashMap<>();
        List<Binding> steps = new ArrayList<>();
        Set<Slot> read = new HashSet<>();
        Relation seen = current;
        for (Statement.Assignment assignment : assignments) {
            Map<ColumnSchema, Expr> one =
                    new HashMap<>(update(List.of(assignment), condition, seen, showing(rows, current, seen))
                            .values());
            one.replaceAll((column, value) -> {
                if (value instanceof Expr.Const) {
                    return value;
                }
                Trees.addFreeSlots(value, read);
                steps.add(Binding.of(column.name(), value));
                return steps.get(steps.size() - 1).slot().ref();
            });
            values.putAll(one);
            seen = updated(seen, one);
        }
        if (Collections.disjoint(read, Binding.slots(steps))) {
            values.replaceAll((column, value) -> Trees.substitute(value, steps));
            steps.clear();
        }
        return new Action(Verb.UPDATE, condition, values, List.of(), steps);
    }

    /** A row as it is once these values are stored in it. */
    Relation updated(Relation row, Map<ColumnSchema, Expr> values) {
        return row.map(field -> {
            ColumnSchema source = field.column().source();
            for (Map.Entry<ColumnSchema, Expr> set : values.entrySet()) {
                if (source != null && source.path().equals(set.getKey().path())) {
                    Expr value = set.getValue();
                    boolean converts = table.isDeclared() && !value.type().equals(source.type());
                    return new Member(
                            converts
                                    ? binder.coercions.fold(new Expr.Cast(value, source.type(), Casts.Mode.ASSIGNMENT))
                                    : value,
                            field.column(),
                            field.hidden());
                }
            }
            return field;
        });
    }

    /** A scope with another row in the place of one. */
    static Scope showing(Scope scope, Relation row, Relation other) {
        return scope.seeing(Lists.map(scope.relations(), each -> each.equals(row) ? other : each));
    }

    /** {@code current} is the row before the update, as the scope shows it. */
    Action update(List<Statement.Assignment> assignments, Expr condition, Relation current, Scope rows) {
        Scope scope = rows.in("SET", null);
        List<TargetColumns.Target> targets = columns.of(
                assignments.stream().flatMap(each -> each.columns().stream()).toList(), false);
        List<BoundChange.RowQuery> rowQueries = new ArrayList<>();
        List<Value> given = new ArrayList<>();
        for (Statement.Assignment assignment : assignments) {
            List<Value> row = assignment.row()
                    ? row(assignment.value(), scope, rowQueries)
                    : List.of(value(assignment.value(), scope));
            checkCount(assignment.columns().size(), row.size());
            given.addAll(row);
        }
        Map<ColumnSchema, Expr> values = new LinkedHashMap<>();
        for (int i = 0; i < targets.size(); i++) {
            TargetColumns.Target next = targets.get(i);
            ColumnSchema column = next.column();
            if (given.get(i).expr() == null && next.part() == null) {
                values.put(column.overridden(), defaultOf(column, scope));
            } else {
                values.put(
                        settable(column),
                        assigned(next, given.get(i), values.getOrDefault(column, read(current, column)), scope));
            }
        }
        return new Action(Verb.UPDATE, condition, values, rowQueries);
    }

    /** The values of a row assignment. Its subquery is added to {@code rowQueries}, so that it runs only once. */
    private List<Value> row(Node source, Scope scope, List<BoundChange.RowQuery> rowQueries) {
        if (source instanceof Node.Row row) {
            return values(row.items(), scope);
        } else if (source instanceof Node.Subquery subquery) {
            Rel query = binder.queries.bind(subquery.query(), scope).rel();
            List<Slot> slots = Lists.map(query.outputs(), Slot::copy);
            rowQueries.add(new BoundChange.RowQuery(slots, new Expr.Scalar(query)));
            return Lists.map(slots, slot -> Value.of(slot.ref()));
        } else if (binder.has(Choice.STRICT_SPELLING)) {
            throw SqlError.unsupported("SET (columns) = anything but ROW(…), a list or a subquery")
                    .at(source.position());
        }
        return List.of(value(source, scope));
    }

    private static void checkCount(int columnCount, int valueCount) {
        if (columnCount != valueCount) {
            throw new SqlError(
                    SqlState.WRONG_VALUE_COUNT, "There are " + valueCount + " values for " + columnCount + " columns");
        }
    }

    private static Expr read(Relation current, ColumnSchema column) {
        for (Member field : current.fields()) {
            if (column.equals(field.column().source())) {
                return field.value();
            }
        }
        return new Expr.Field(Objects.requireNonNull(current.document()).ref(), column.path());
    }

    private Expr assigned(TargetColumns.Target into, Value given, Expr old, Scope scope) {
        Node part = into.part();
        Expr value = given.expr();
        try {
            if (value == null) {
                throw SqlError.unsupported("DEFAULT for a part of a column");
            }
            return columns.assigned(
                    into.column(), part == null ? value : PartAssignments.bind(binder, old, part, value, scope));
        } catch (SqlError e) {
            throw e.at(given.position());
        }
    }

    /** PostgreSQL refuses the statement. In other modes the writer refuses a row, and only if the value is new. */
    private ColumnSchema settable(ColumnSchema column) {
        if (column.generatedAlways() && binder.has(Choice.POSTGRESQL_ERRORS)) {
            throw new SqlError(
                    SqlState.GENERATED_ALWAYS,
                    "Column " + Name.quote(column.name()) + " of table " + table.name()
                            + " is GENERATED ALWAYS, so it takes only DEFAULT"
                            + (column.isIdentity() ? ", unless an INSERT says OVERRIDING SYSTEM VALUE" : ""));
        }
        return column;
    }

    /** The writer itself fills a computed column. In PostgreSQL an UPDATE of a view takes the view's default, NULL. */
    private Expr defaultOf(ColumnSchema column, Scope scope) {
        StoredSql sql = column.sequence() == null ? column.defaultValue() : StoredSql.nextValueOf(column.sequence());
        if (sql == null || column.isComputed() || target.isView()) {
            return columns.assigned(column, new Expr.Const(null, SqlType.UNKNOWN));
        }
        StoredSql absolute = SequenceMentions.absolute(sql, table.name().database());
        return binder.inMode(
                sql.mode(),
                () -> columns.assigned(
                        column,
                        binder.expressions.value(
                                Parser.expression(absolute.text(), sql.mode()), Scope.root(scope.database()))));
    }
}
