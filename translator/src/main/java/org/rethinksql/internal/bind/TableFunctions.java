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
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/** Binds the functions that stand in FROM. */
final class TableFunctions {
    private final Binder binder;

    TableFunctions(Binder binder) {
        this.binder = binder;
    }

    From bind(Source.TableFunction function, Scope scope) {
        Node.Call call = function.call();
        String name = call.lowerName();
        Source.Alias alias = function.alias();
        String label = alias == null ? name : alias.name().text();
        boolean takesTypes = name.matches("jsonb?_to_record(set)?");
        if (takesTypes == function.columnTypes().isEmpty()) {
            throw new SqlError(
                    SqlState.SYNTAX_ERROR,
                    takesTypes
                            ? name + " needs a list of columns and types, as in AS t (id int, name text)"
                            : "Only json_to_record and json_to_recordset take types in a list of columns");
        } else if (name.equals("changes")
                && call.modifiers().equals(Node.Modifiers.NONE)
                && !function.withOrdinality()) {
            return changes(call.arguments(), scope);
        }
        List<SetCalls.Bound> sets = name.equals("unnest") && call.arguments().size() > 1
                ? Lists.map(
                        call.arguments(),
                        array -> binder.sets.bind(
                                new Node.Call(call.name(), List.of(array), call.modifiers()), name, scope))
                : List.of(SetCalls.isSet(name) ? binder.sets.bind(call, label, scope) : oneRow(call, label, scope));
        List<Member> fields = new ArrayList<>();
        sets.forEach(set -> set.columns().forEach(slot -> fields.add(Member.of(slot.name(), slot.ref()))));
        Expr only = fields.size() == 1 && !takesTypes && !function.withOrdinality()
                ? fields.get(0).value()
                : null;
        Rel rel = sets.get(0).rel();
        Slot position = new Slot("ordinality", SqlType.BIGINT);
        if (sets.size() > 1 || function.withOrdinality()) {
            rel = new Rel.ProjectSet(Rel.unit(), Lists.map(sets, SetCalls.Bound::rel), position);
        }
        if (takesTypes) {
            Expr object = fields.remove(0).value();
            List<Name> names = Objects.requireNonNull(alias).columns();
            for (int i = 0; i < names.size(); i++) {
                fields.add(Member.of(
                        names.get(i).text(),
                        field(object, names.get(i), function.columnTypes().get(i))));
            }
        }
        if (function.withOrdinality()) {
            fields.add(Member.of(position.name(), position.ref()));
        }
        Relation relation = Relation.of(name, fields).withValue(only);
        return takesTypes ? From.computed(rel, relation) : new From(rel, List.of(relation));
    }

    /** Any other function gives one row. */
    private SetCalls.Bound oneRow(Node.Call call, String label, Scope scope) {
        Expr value = binder.expressions.bind(call, scope);
        Slot slot = new Slot(label, value.type());
        return new SetCalls.Bound(new Rel.Values(List.of(slot), List.of(List.of(value))), List.of(slot));
    }

    /** An object's field as a column. As in PostgreSQL, the text of a scalar is read as the column's type. */
    private Expr field(Expr object, Name name, SqlType type) {
        Coercions coercions = binder.coercions;
        List<Expr> arguments = List.of(object, new Expr.Const(name.text(), SqlType.VARCHAR));
        Expr text = coercions.call("jsonb_extract_path_text", arguments);
        if (type.kind() != Kind.JSON) {
            return new Expr.Cast(text, type, type.kind() == Kind.VARCHAR ? Casts.Mode.ASSIGNMENT : Casts.Mode.EXPLICIT);
        }
        return binder.expressions.cases(
                List.of(Logic.isNull(text)),
                List.of(new Expr.Const(null, type)),
                coercions.call("jsonb_extract_path", arguments));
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
