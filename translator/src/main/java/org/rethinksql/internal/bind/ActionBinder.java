package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.syntax.Statement.Verb;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;

/** Binds what one INSERT, UPDATE or branch of MERGE does to a row: a value for each column that it sets. */
final class ActionBinder {

    private final Binder binder;
    private final TableSchema table;
    private final boolean isView;
    private final TargetColumns columns;

    ActionBinder(Binder binder, ChangeTarget target, TargetColumns columns) {
        this.binder = binder;
        this.table = target.table();
        this.isView = target.isView();
        this.columns = columns;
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
            TargetColumns.Target target = targets.get(i);
            ColumnSchema column = target.column();
            if (given.get(i).expr() == null && target.part() == null) {
                continue;
            }
            Expr old = new Expr.Const(null, table.isDeclared() ? column.type() : SqlType.MIXED);
            Expr value = assigned(target, given.get(i), values.getOrDefault(column, old), scope);
            if (!column.isIdentity() || overriding == Statement.Overriding.NONE) {
                values.put(settable(column), value);
            } else if (overriding == Statement.Overriding.SYSTEM) {
                values.put(column.overridden(), value);
            }
        }
        return new Action(Verb.INSERT, condition, values, List.of());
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
            TargetColumns.Target target = targets.get(i);
            ColumnSchema column = target.column();
            if (given.get(i).expr() == null && target.part() == null) {
                values.put(column.overridden(), defaultOf(column, scope));
            } else {
                values.put(
                        settable(column),
                        assigned(target, given.get(i), values.getOrDefault(column, read(current, column)), scope));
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
                    SqlState.SYNTAX_ERROR, "There are " + valueCount + " values for " + columnCount + " columns");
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

    private Expr assigned(TargetColumns.Target target, Value given, Expr old, Scope scope) {
        Node part = target.part();
        Expr value = given.expr();
        try {
            if (value == null) {
                throw SqlError.unsupported("DEFAULT for a part of a column");
            }
            return columns.assigned(
                    target.column(), part == null ? value : PartAssignments.bind(binder, old, part, value, scope));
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
        if (sql == null || column.isComputed() || isView) {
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
