package org.rethinksql.internal.bind;

import java.util.List;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/** Binds the functions that stand in FROM. */
final class TableFunctions {
    private final Binder binder;

    TableFunctions(Binder binder) {
        this.binder = binder;
    }

    From bind(Source.TableFunction function, Scope scope) {
        String name = function.call().lowerName();
        List<Node> arguments = function.call().arguments();
        String label = function.alias() == null ? name : function.alias().name().text();
        if (!function.call().modifiers().equals(Node.Modifiers.NONE)
                || (function.withOrdinality() && !name.equals("unnest"))) {
            throw SqlError.unsupported("This form of " + name);
        }
        return switch (name) {
            case "changes" -> changes(arguments, scope);
            case "unnest" -> {
                Rel elements = binder.arrays.unnest(
                        CallBinder.counted(name, arguments, 1).get(0), label, scope);
                List<Member> fields = Lists.map(
                        elements.outputs().subList(0, function.withOrdinality() ? 2 : 1),
                        slot -> Member.of(slot.name(), slot.ref()));
                yield new From(elements, List.of(Relation.of(name, fields)));
            }
            case "generate_series" -> {
                Rel series = series(label, binder.expressions.bind(arguments, scope));
                yield new From(series, List.of(Relation.of(name, BoundQuery.of(series))));
            }
            default ->
                throw new SqlError(
                        SqlState.UNKNOWN_FUNCTION,
                        "There is no table function \"" + name + "\""
                                + Suggestions.nearest(name, List.of("changes", "unnest", "generate_series")));
        };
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

    Rel series(String label, List<Expr> written) {
        CallBinder.counted("generate_series", written, written.size() == 2 ? 2 : 3);
        Expr given = written.size() == 3 ? written.get(2) : new Expr.Const(1L, SqlType.INTEGER);
        List<Expr> arguments = Lists.map(written.subList(0, 2), end -> binder.coercions.steppedBy(end, given));
        SqlType ends = Coercions.common(Lists.map(arguments, Expr::type), "generate_series");

        SqlType type = ends.kind() == Kind.DATE
                ? SqlType.TIMESTAMP
                : ends.kind().hasDate()
                        ? ends.unconstrained()
                        : Coercions.common(List.of(ends, given.type()), "generate_series");
        Expr step = binder.coercions.cast(given, type.kind().hasDate() ? SqlType.INTERVAL : type);
        Expr zero = new Expr.Const("0", SqlType.UNKNOWN);
        Expr rising = binder.comparisons.compare(Comparison.GT, step, zero);
        if (!(rising instanceof Expr.Const)
                || binder.comparisons.compare(Comparison.EQ, step, zero).equals(Expr.TRUE)) {
            throw new SqlError(
                    SqlState.INVALID_ARGUMENT, "The step of generate_series must be a constant other than zero");
        }
        Slot value = new Slot(label, type);
        Expr within = binder.comparisons.compare(
                rising.equals(Expr.TRUE) ? Comparison.LE : Comparison.GE,
                value.ref(),
                binder.coercions.coerce(arguments.get(1), type));
        return new Rel.Series(
                value,
                binder.coercions.coerce(arguments.get(0), type),
                binder.coercions.call("+", List.of(value.ref(), step)),
                rising.equals(Expr.UNKNOWN) ? Expr.FALSE : within);
    }
}
