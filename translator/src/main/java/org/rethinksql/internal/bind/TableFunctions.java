package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** Binds the functions that stand in FROM. */
final class TableFunctions {
    /** The parser writes {@code ROWS FROM (f(), g())} as a call with this name. */
    private static final String ROWS_FROM = "rows from";

    private final Binder binder;

    TableFunctions(Binder binder) {
        this.binder = binder;
    }

    From bind(Source.TableFunction function, Scope scope) {
        Node.Call call = function.call();
        String name = call.lowerName();
        Source.Alias alias = function.alias();
        String label = alias == null ? name : alias.name().text();
        if (name.equals("changes") && call.modifiers().equals(Node.Modifiers.NONE) && !function.withOrdinality()) {
            return changes(call.arguments(), scope);
        }
        boolean readsRecords = name.matches("jsonb?_(to|populate)_record(set)?");
        List<SetCalls.Bound> sets = readsRecords && !function.columnTypes().isEmpty()
                ? List.of(withColumnList(function, label, scope))
                : sets(call, label, scope);
        List<Slot> columns =
                sets.stream().flatMap(set -> set.columns().stream()).toList();
        boolean givesRows = columns.stream().anyMatch(slot -> slot.type().isRow());
        List<Member> fields = new ArrayList<>();
        columns.forEach(slot -> fields.addAll(
                slot.type().isRow() ? RowValues.fields(slot.ref()) : List.of(Member.of(slot.name(), slot.ref()))));
        if (!function.columnTypes().isEmpty()) {
            checkListedTypes(function.columnTypes(), givesRows ? fields : List.of(), name);
        }
        Expr only = fields.size() == 1 && !givesRows && !function.withOrdinality()
                ? fields.get(0).value()
                : null;
        Rel rel = sets.get(0).rel();
        Slot position = new Slot("ordinality", SqlType.BIGINT);
        if (sets.size() > 1 || function.withOrdinality()) {
            rel = new Rel.ProjectSet(Rel.unit(), Lists.map(sets, SetCalls.Bound::rel), position);
        }
        if (function.withOrdinality()) {
            fields.add(Member.of(position.name(), position.ref()));
        }
        Relation relation = Relation.of(name, fields).withValue(only);
        return givesRows ? From.computed(rel, relation) : new From(rel, List.of(relation));
    }

    /** The functions that a call stands for. They run in step. */
    private List<SetCalls.Bound> sets(Node.Call call, String label, Scope scope) {
        String name = call.lowerName();
        if (name.matches("jsonb?_to_record(set)?")) {
            throw new SqlError(
                    SqlState.SYNTAX_ERROR, name + " needs a list of columns and types, as in AS t (id int, name text)");
        } else if (name.equals(ROWS_FROM)) {
            if (call.arguments().isEmpty()) {
                throw new SqlError(SqlState.SYNTAX_ERROR, "ROWS FROM needs a function");
            }
            List<SetCalls.Bound> sets = new ArrayList<>();
            for (Node node : call.arguments()) {
                if (!(node instanceof Node.Call inner)) {
                    throw new SqlError(SqlState.SYNTAX_ERROR, "ROWS FROM takes calls of functions");
                }
                sets.addAll(sets(
                        inner,
                        call.arguments().size() == 1 && !label.equals(ROWS_FROM) ? label : inner.lowerName(),
                        scope));
            }
            return sets;
        } else if (name.equals("unnest") && call.arguments().size() > 1) {
            return Lists.map(
                    call.arguments(),
                    array -> binder.sets.bind(
                            new Node.Call(call.name(), List.of(array), call.modifiers()), name, scope));
        }
        return List.of(
                SetCalls.isSet(name)
                        ? binder.sets.bind(call, label, scope)
                        : oneRow(binder.expressions.bind(call, scope), label));
    }

    private static void checkListedTypes(List<SqlType> listed, List<Member> fields, String function) {
        if (fields.isEmpty()) {
            throw new SqlError(
                    SqlState.SYNTAX_ERROR, "Only a function that gives records takes types in a list of columns");
        } else if (!Lists.map(listed, SqlType::kind)
                .equals(Lists.map(fields, field -> field.value().type().kind()))) {
            throw new SqlError(SqlState.TYPE_MISMATCH, "The rows of " + function + " do not have the listed types");
        }
    }

    /** A function that fills rows from JSON, with columns such as {@code AS t (id int, name text)}. */
    private SetCalls.Bound withColumnList(Source.TableFunction function, String label, Scope scope) {
        Node.Call call = function.call();
        String name = call.lowerName();
        if (!call.modifiers().equals(Node.Modifiers.NONE)) {
            throw new SqlError(SqlState.WRONG_OBJECT_TYPE, name + " takes no DISTINCT, ORDER BY, FILTER or OVER");
        }
        List<Expr> arguments = Lists.map(
                CallBinder.counted(name, call.arguments(), name.contains("_to_") ? 1 : 2),
                node -> binder.rows.argument(call, node, scope));
        List<Name> names = Objects.requireNonNull(function.alias()).columns();
        Expr given = arguments.get(0);
        boolean hasBase = arguments.size() == 2 && !(given instanceof Expr.Const constant && constant.value() == null);
        List<Member> base = hasBase ? RowValues.fields(given) : List.of();
        if (hasBase) {
            checkListedTypes(function.columnTypes(), base, name);
        }
        List<Member> listed = new ArrayList<>();
        for (SqlType type : function.columnTypes()) {
            int i = listed.size();
            listed.add(Member.of(
                    names.get(i).text(),
                    hasBase ? binder.coercions.cast(base.get(i).value(), type) : new Expr.Const(null, type)));
        }
        List<Expr> all = List.of(binder.rows.row(listed), arguments.get(arguments.size() - 1));
        return name.endsWith("set")
                ? binder.sets.bind(name, all, label)
                : oneRow(binder.coercions.call(name, all), label);
    }

    /** Any other function gives one row. */
    private static SetCalls.Bound oneRow(Expr value, String label) {
        Slot slot = new Slot(label, value.type());
        return new SetCalls.Bound(new Rel.Values(List.of(slot), List.of(List.of(value))), List.of(slot));
    }

    private From changes(List<Node> arguments, Scope scope) {
        Expr initial = arguments.size() == 2 ? binder.expressions.condition(arguments.get(1), scope) : Expr.FALSE;
        if (!arguments.isEmpty()
                && arguments.size() <= 2
                && arguments.get(0) instanceof Node.Identifier table
                && table.parts().size() <= 2
                && initial instanceof Expr.Const) {
            List<Name> parts = table.parts();
            QualifiedName name =
                    new QualifiedName(parts.size() == 2 ? parts.get(0) : null, parts.get(parts.size() - 1));
            return binder.tableBinder.changes(binder.table(scope.database(), name), initial.equals(Expr.TRUE));
        }
        throw new SqlError(
                SqlState.SYNTAX_ERROR, "Write CHANGES(table), or CHANGES(table, TRUE) to begin with the current rows");
    }
}
