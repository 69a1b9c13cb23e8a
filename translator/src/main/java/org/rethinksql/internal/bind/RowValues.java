package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;

/**
 * Binds a whole row as an argument, as in {@code to_jsonb(t)} or {@code count(DISTINCT (a, b))}.
 *
 * <p>There is no row type. A row is accepted only by the functions that turn it into JSON or count it, and becomes a JSON
 * object there.
 */
final class RowValues {
    private static final Pattern TAKES_ROWS =
            Pattern.compile("count|row_to_json|to_jsonb?|jsonb?_(agg|object_agg|build_object|build_array)");

    private final Binder binder;

    RowValues(Binder binder) {
        this.binder = binder;
    }

    Expr argument(Node.Call call, Node node, Scope scope) {
        String name = call.lowerName();
        if (name.equals("array_to_json")
                && node instanceof Node.Call inner
                && inner.lowerName().equals("array_agg")) {
            Name collect = new Name("json_agg", false, inner.position());
            return binder.expressions.bind(new Node.Call(collect, inner.arguments(), inner.modifiers()), scope);
        }
        boolean mayBeRow = node instanceof Node.Row || node instanceof Node.Star || node instanceof Node.Identifier;
        if (!mayBeRow || !TAKES_ROWS.matcher(name).matches()) {
            return binder.expressions.bind(node, scope);
        } else if (node instanceof Node.Row row) {
            List<Member> fields = new ArrayList<>();
            row.items().forEach(item -> fields.add(Member.of("f" + (fields.size() + 1), argument(call, item, scope))));
            return object(fields, name);
        }
        Relation relation = relation(node, scope);
        return relation == null ? binder.expressions.bind(node, scope) : whole(relation, name);
    }

    /** The table that {@code t.*} or a bare {@code t} names. A column of that name comes first. */
    private @Nullable Relation relation(Node node, Scope scope) {
        List<Name> name = node instanceof Node.Star star ? star.qualifier() : ((Node.Identifier) node).parts();
        if (name.isEmpty() || name.size() > (node instanceof Node.Star ? 2 : 1)) {
            return null;
        }
        for (Scope level : scope.outwards()) {
            List<Relation> found = Names.relations(name, level);
            if (!found.isEmpty()) {
                return node instanceof Node.Identifier identifier && binder.names.find(identifier, scope) != null
                        ? null
                        : found.get(0);
            }
        }
        return null;
    }

    /** The row of an inferred table is its document, whichever fields the sample saw. */
    private Expr whole(Relation relation, String function) {
        Slot document = relation.document();
        TableSchema table = relation.table();
        if (document != null && table != null && !table.isDeclared()) {
            Expr json = binder.coercions.coerce(document.ref(), SqlType.JSON);
            return binder.coercions.call("-", List.of(json, new Expr.Const(Storage.MARK_FIELD, SqlType.VARCHAR)));
        }
        Expr object = object(relation.fields(), function);
        if (!relation.outerJoined()) {
            return object;
        } else if (document == null) {
            throw SqlError.unsupported("The whole row of a subquery or view on the optional side of an outer join");
        }
        return binder.expressions.cases(
                List.of(Logic.isNull(document.ref())), List.of(new Expr.Const(null, SqlType.JSON)), object);
    }

    private Expr object(List<Member> fields, String function) {
        List<Expr> arguments = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (Member field : fields) {
            boolean counted = function.equals("count");
            String key = counted ? String.valueOf(arguments.size()) : field.name();
            if (!names.add(key) && !function.contains("jsonb")) {
                throw new SqlError(
                        SqlState.DUPLICATE_COLUMN,
                        "The row has two columns called " + Name.quote(key) + "; give them aliases");
            }
            arguments.add(new Expr.Const(key, SqlType.VARCHAR));
            // Equal intervals can have different texts.
            boolean byLength = counted && field.value().type().kind() == Kind.INTERVAL;
            arguments.add(byLength ? binder.coercions.call("justify_interval", List.of(field.value())) : field.value());
        }
        return binder.coercions.call("json_build_object", arguments);
    }
}
