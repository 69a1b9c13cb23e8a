package org.rethinksql.internal.bind;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/**
 * Binds PostgreSQL's {@code ctid}, by which a statement finds again the rows that its subquery chose. Here it is the row's
 * RethinkDB key, so it is unique and ordered, but is no position on disk.
 */
final class RowIdentifiers {
    private static final String NAME = "ctid";

    private RowIdentifiers() {}

    /** Null if the name is another, or no stored table is in scope. */
    static Relation.@Nullable Member find(Binder binder, Node.Identifier identifier, Scope scope) {
        List<Name> parts = identifier.parts();
        Name name = parts.get(parts.size() - 1);
        if (name.matches(List.of(NAME), Function.identity()).isEmpty()
                || parts.size() > 3
                || binder.has(SqlMode.Choice.MYSQL_SPELLING)) {
            return null;
        }
        for (Scope level : scope.outwards()) {
            List<Relation> candidates =
                    parts.size() == 1 ? level.relations() : Names.relations(parts.subList(0, parts.size() - 1), level);
            List<Relation.Member> found = candidates.stream()
                    .map(relation -> of(binder, relation))
                    .filter(Objects::nonNull)
                    .toList();
            if (!found.isEmpty()) {
                return Names.only(name, found);
            }
        }
        return null;
    }

    private static Relation.@Nullable Member of(Binder binder, Relation relation) {
        TableSchema table = relation.table();
        Slot document = relation.document();
        if (table == null || document == null) {
            return null;
        }
        List<String> path = List.of(table.keyField());
        // A key that is a column keeps its type, so that the row is fetched and not searched for.
        Expr key = relation.fields().stream()
                .filter(field -> field.column().source() != null
                        && path.equals(field.column().source().path()))
                .map(Relation.Member::value)
                .findFirst()
                .orElseGet(() -> binder.coercions.cast(new Expr.Field(document.ref(), path), SqlType.VARCHAR));
        return Relation.Member.of(NAME, key);
    }
}
