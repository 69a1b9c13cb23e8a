package org.rethinksql.internal.bind;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.Lists;

/**
 * Tells each table of {@code information_schema} in a FROM clause which database and table the query's conditions name,
 * so that no other is sampled for its rows. The conditions stay, so this never changes an answer.
 *
 * <p>The values travel in the table's name: {@code columns WHERE table_schema=shop table_name=orders}.
 */
public final class ListingScopes {
    public static final String WHERE = " WHERE ";

    private static final Pattern PLAIN = Pattern.compile("[\\w-]+");

    private final Binder binder;
    private final Scope outer;
    private final IdentityHashMap<Source.Table, Map<String, String>> known = new IdentityHashMap<>();

    private ListingScopes(Binder binder, Scope outer) {
        this.binder = binder;
        this.outer = outer;
    }

    static @Nullable Source narrow(Binder binder, @Nullable Source from, @Nullable Node where, Scope outer) {
        List<Source.Table> listings = from == null ? List.of() : listings(from);
        if (from == null || listings.isEmpty()) {
            return from;
        }
        ListingScopes scopes = new ListingScopes(binder, outer);
        listings.forEach(table -> scopes.known.put(table, new TreeMap<>()));
        // Each round can carry a value across one more join.
        for (int round = 0; round < listings.size(); round++) {
            scopes.learn(where, listings, listings);
            scopes.learnFromJoins(from);
        }
        return scopes.renamed(from);
    }

    private static List<Source.Table> listings(Source source) {
        if (source instanceof Source.Join join) {
            return Lists.concat(listings(join.left()), listings(join.right()));
        }
        return source instanceof Source.Table table
                        && table.name().database() != null
                        && table.name().database().text().equalsIgnoreCase("information_schema")
                        && PLAIN.matcher(table.name().name().text()).matches()
                        && (table.alias() == null || table.alias().columns().isEmpty())
                ? List.of(table)
                : List.of();
    }

    /** A join's condition limits the sides whose rows it does not keep without a match. */
    private void learnFromJoins(Source source) {
        if (source instanceof Source.Join join) {
            learn(
                    join.on(),
                    listings(join),
                    Lists.concat(
                            join.kind().keepsLeft() ? List.of() : listings(join.left()),
                            join.kind().keepsRight() ? List.of() : listings(join.right())));
            learnFromJoins(join.left());
            learnFromJoins(join.right());
        }
    }

    private void learn(@Nullable Node condition, List<Source.Table> visible, List<Source.Table> limited) {
        if (condition instanceof Node.And and) {
            and.operands().forEach(operand -> learn(operand, visible, limited));
        } else if (condition instanceof Node.Compare compare && compare.operator() == Comparison.EQ) {
            equate(compare.left(), compare.right(), visible, limited);
            equate(compare.right(), compare.left(), visible, limited);
        } else if (condition instanceof Node.In in && in.candidates().size() == 1) {
            equate(in.operand(), in.candidates().get(0), visible, limited);
        }
    }

    private void equate(Node subject, Node other, List<Source.Table> visible, List<Source.Table> limited) {
        if (subject instanceof Node.Identifier column && nameOf(column).matches("\\w+_schema|schema_name|table_name")) {
            String value = valueOf(other, visible);
            for (Source.Table table : limited) {
                if (value != null
                        && PLAIN.matcher(value).matches()
                        && (column.parts().size() == 1 || qualifies(column, table))) {
                    valuesOf(table).putIfAbsent(nameOf(column), value);
                }
            }
        }
    }

    private @Nullable String valueOf(Node node, List<Source.Table> visible) {
        if (node instanceof Node.Identifier column) {
            return visible.stream()
                    .filter(table -> qualifies(column, table))
                    .findFirst()
                    .map(table -> valuesOf(table).get(nameOf(column)))
                    .orElse(null);
        } else if (node instanceof Node.Parameter && binder.context().parameters() == null) {
            // The statement is only being described, so any rows will do.
            return "-";
        }
        return isSimple(node)
                        && binder.expressions.bind(node, outer) instanceof Expr.Const constant
                        && constant.value() instanceof String text
                ? text
                : null;
    }

    private static boolean isSimple(Node node) {
        return node instanceof Node.Literal
                || node instanceof Node.Parameter
                || (node instanceof Node.Call call && call.arguments().isEmpty());
    }

    private static String nameOf(Node.Identifier column) {
        return column.parts().get(column.parts().size() - 1).text().toLowerCase(Locale.ROOT);
    }

    private static boolean qualifies(Node.Identifier column, Source.Table table) {
        Name name = table.alias() == null ? table.name().name() : table.alias().name();
        return column.parts().size() == 2 && column.parts().get(0).text().equals(name.text());
    }

    private Map<String, String> valuesOf(Source.Table table) {
        return known.getOrDefault(table, Map.of());
    }

    private Source renamed(Source source) {
        if (source instanceof Source.Join join) {
            return new Source.Join(
                    join.kind(),
                    renamed(join.left()),
                    renamed(join.right()),
                    join.on(),
                    join.using(),
                    join.usingAlias(),
                    join.natural());
        } else if (source instanceof Source.Table table && !valuesOf(table).isEmpty()) {
            Name name = table.name().name();
            StringJoiner scoped = new StringJoiner(" ", name.text() + WHERE, "");
            valuesOf(table).forEach((column, value) -> scoped.add(column + "=" + value));
            return new Source.Table(
                    new QualifiedName(table.name().database(), new Name(scoped.toString(), true, name.position())),
                    table.alias());
        }
        return source;
    }
}
