package org.rethinksql.internal.bind;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlMode;

/** Finds the aliases of SQL Server that parse as expressions. Each is an alias only where the expression would be an error. */
final class SqlServerAliases {
    private SqlServerAliases() {}

    static Query.Item read(Binder binder, Query.Item item, Scope scope) {
        if (binder.mode() != SqlMode.NATIVE || item.alias() != null) {
            return item;
        }
        Query.Item aliased = item.value() instanceof Node.Compare compare
                ? assigned(binder, compare, scope)
                : bracketed(binder, item.value(), scope);
        return aliased == null ? item : aliased;
    }

    /** {@code alias = value}. An inferred table could get a field of that name at any time, so it is a comparison beside one. */
    private static Query.@Nullable Item assigned(Binder binder, Node.Compare compare, Scope scope) {
        if (compare.operator() == Comparison.EQ
                && compare.left() instanceof Node.Identifier alias
                && alias.parts().size() == 1
                && !(compare.right() instanceof Node.Quantified)
                && scope.outwards().stream()
                        .allMatch(level -> Relation.sampledIn(level.relations()).isEmpty()
                                && Names.relations(alias.parts(), level).isEmpty())
                && binder.names.pseudo.orColumn(alias, scope, binder.names.find(alias, scope)) == null) {
            Name name = alias.parts().get(0);
            binder.warnings()
                    .add("No column is called " + name + ", so it was read as the alias of what follows the =");
            return new Query.Item(compare.right(), name);
        }
        return null;
    }

    /** {@code column [alias]} at the end of an item, where the column's type takes no subscript. */
    private static Query.@Nullable Item bracketed(Binder binder, Node value, Scope scope) {
        Node.Call call =
                value instanceof Node.Call written && written.arguments().size() == 2 ? written : null;
        if (call == null) {
            return null;
        }
        Node first = call.arguments().get(0);
        Node last = call.arguments().get(1);
        if (Set.of("+", "-", "*", "/", "%").contains(call.name().text())) {
            Query.Item end = bracketed(binder, last, scope);
            return end == null
                    ? null
                    : new Query.Item(
                            new Node.Call(call.name(), List.of(first, end.value()), call.modifiers()), end.alias());
        } else if (call.name().text().equals("subscript")
                && last instanceof Node.Identifier alias
                && alias.parts().size() == 1) {
            Kind kind = binder.expressions.bind(first, scope).type().kind();
            return Set.of(Kind.ARRAY, Kind.JSON, Kind.MIXED, Kind.UNKNOWN).contains(kind)
                    ? null
                    : new Query.Item(first, alias.parts().get(0));
        }
        return null;
    }
}
