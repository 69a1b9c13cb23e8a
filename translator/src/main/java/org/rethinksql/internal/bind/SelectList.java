package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.CollatedCalls;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.PostgresTypes;
import org.rethinksql.internal.value.SqlMode;

/** Binds the items after SELECT or RETURNING, and names them. */
final class SelectList {
    /** The operators that are bound as functions with these names. */
    private static final Set<String> OPERATORS = Set.of("like", "ilike", "similar_to", "bitnot");

    private SelectList() {}

    static List<Member> bind(Binder binder, List<Query.Item> items, Scope scope) {
        List<Member> members = new ArrayList<>();
        for (Query.Item item : items) {
            if (item.value() instanceof Node.Star star && item.alias() == null) {
                members.addAll(star(binder, star.qualifier(), scope));
                continue;
            } else if (item.value() instanceof Node.AllFields all) {
                members.addAll(binder.rows.fields(all.operand(), scope));
                continue;
            }
            Node value = item.value();
            if (value instanceof Node.ColumnOrArray either) {
                boolean isColumn =
                        binder.context().catalog().knowsColumns() && binder.names.find(either.column(), scope) != null;
                value = isColumn ? either.column() : either.array();
            }
            Member member = value instanceof Node.Identifier identifier
                    ? binder.rows.member(identifier, scope)
                    : Member.of(label(value, binder.mode()), binder.expressions.bind(value, scope));
            if (binder.coercions.mysql.apply() && member.value() instanceof Expr.Const constant) {
                member = Member.of(member.name(), MySqlCoercions.selected(constant));
            }
            members.add(
                    item.alias() == null ? member : member.named(item.alias().text()));
        }
        return members;
    }

    /**
     * The inferred tables that the items select with {@code *}, and whose unsampled fields they would therefore show.
     */
    static List<TableSchema> starred(Binder binder, List<Query.Item> items, Scope scope) {
        List<TableSchema> tables = new ArrayList<>();
        for (Query.Item item : items) {
            if (item.value() instanceof Node.Star star
                    && binder.context().catalog().knowsColumns()) {
                tables.addAll(Relation.sampledIn(relations(star.qualifier(), scope)));
            }
        }
        return tables;
    }

    private static List<Relation> relations(List<Name> qualifier, Scope scope) {
        if (!qualifier.isEmpty()) {
            return scope.outwards().stream()
                    .map(level -> qualifier.size() > 2 ? List.<Relation>of() : Names.relations(qualifier, level))
                    .filter(found -> !found.isEmpty())
                    .findFirst()
                    .orElseThrow(() -> Names.unknownTable(qualifier.get(qualifier.size() - 1), scope));
        } else if (scope.relations().isEmpty()) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "SELECT * needs a FROM clause");
        }
        return scope.relations();
    }

    private static List<Member> star(Binder binder, List<Name> qualifier, Scope scope) {
        List<Member> members = new ArrayList<>();
        for (Relation relation : relations(qualifier, scope)) {
            Slot document = relation.document();
            if (document != null && !binder.context().catalog().knowsColumns()) {
                members.add(Member.of(Objects.requireNonNull(relation.name()), document.ref()));
            } else {
                members.addAll(qualifier.isEmpty() ? relation.visible() : relation.fields());
            }
        }
        return members;
    }

    /** The name that PostgreSQL gives an item with no alias. */
    private static String label(Node node, SqlMode mode) {
        if (node instanceof Node.Identifier identifier) {
            return identifier.parts().get(identifier.parts().size() - 1).text();
        } else if (node instanceof Node.Call call
                && (call.lowerName().equals("subscript")
                        || call.lowerName().equals(CollatedCalls.COLLATE)
                        || (call.lowerName().equals("array_slice") && mode.has(SqlMode.Choice.POSTGRESQL_ARRAYS)))) {
            return label(call.arguments().get(0), mode);
        } else if (node instanceof Node.Call call
                && !call.lowerName().isEmpty()
                && Character.isLetter(call.lowerName().charAt(0))
                && !call.lowerName().equals("negate")
                && !(OPERATORS.contains(call.lowerName()) && mode.has(SqlMode.Choice.POSTGRESQL_TYPES))) {
            return call.lowerName();
        } else if (node instanceof Node.Cast cast) {
            String inner = label(cast.operand(), mode);
            boolean unnamed = inner.equals("?column?")
                    || cast.operand() instanceof Node.Case
                    || (cast.operand() instanceof Node.Cast first && inner.equals(typeLabel(first)));
            return unnamed && mode.has(SqlMode.Choice.POSTGRESQL_TYPES) ? typeLabel(cast) : inner;
        } else if (node instanceof Node.Field field) {
            return field.name().text();
        } else if (node instanceof Node.Subquery subquery
                && subquery.query().body() instanceof Query.Select select
                && !select.items().isEmpty()) {
            Query.Item first = select.items().get(0);
            return first.alias() == null
                    ? label(first.value(), mode)
                    : first.alias().text();
        } else if (node instanceof Node.Row) {
            return "row";
        } else if (node instanceof Node.ArraySubquery) {
            return "array";
        }
        return node instanceof Node.Case ? "case" : node instanceof Node.Exists ? "exists" : "?column?";
    }

    private static String typeLabel(Node.Cast cast) {
        return PostgresTypes.catalogName(cast.type().scalar());
    }
}
