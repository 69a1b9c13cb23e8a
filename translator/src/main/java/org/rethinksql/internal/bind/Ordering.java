package org.rethinksql.internal.bind;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.tree.WindowCall;
import org.rethinksql.internal.value.SqlType;

/** Binds ORDER BY, LIMIT, OFFSET and FETCH. */
final class Ordering {
    private final Binder binder;

    Ordering(Binder binder) {
        this.binder = binder;
    }

    List<SortKey> keys(List<Query.Ordering> orderings, List<Member> items, Scope scope) {
        return Lists.map(
                orderings, each -> new SortKey(key(each.value(), items, scope), each.descending(), each.nullsFirst()));
    }

    /** A position or a name in the select list, or else an expression. */
    Expr key(Node node, List<Member> items, Scope scope) {
        Expr item = ordinal(node, items, scope);
        if (item == null
                && node instanceof Node.Identifier identifier
                && identifier.parts().size() == 1) {
            Name name = identifier.parts().get(0);
            Set<Expr> seen = new HashSet<>();
            List<Member> named = Lists.filter(name.matches(items, Member::name), member -> seen.add(member.value()));
            item = named.isEmpty() ? null : Names.only(name, named).value();
        }
        return binder.coercions.ordered(item == null ? binder.expressions.bind(node, scope) : item);
    }

    static @Nullable Expr ordinal(Node node, List<Member> items, Scope scope) {
        if (!(node instanceof Node.Literal literal)) {
            return null;
        } else if (literal.value() instanceof Long position && position >= 1 && position <= items.size()) {
            return items.get(position.intValue() - 1).value();
        } else if (literal.value() instanceof Long position) {
            throw new SqlError(
                            SqlState.UNKNOWN_COLUMN,
                            scope.clause() + " " + position + " is not a position in the select list")
                    .at(literal.position());
        } else if (literal.value() instanceof String) {
            throw new SqlError(
                            SqlState.SYNTAX_ERROR,
                            "A string in " + scope.clause() + " has no effect; names take double quotes")
                    .at(literal.position());
        }
        return null;
    }

    Rel apply(Rel input, List<SortKey> written, Query.Paging paging, Scope scope) {
        List<SortKey> keys = Lists.filter(written, key -> !(key.value() instanceof Expr.Const));
        Expr offset = count(paging.offset(), 0, scope.inner(List.of(), "OFFSET"));
        Expr count = count(paging.limit(), Rel.Limit.ALL, scope.inner(List.of(), "LIMIT"));
        if (paging.withTies() && written.isEmpty()) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "WITH TIES needs ORDER BY");
        } else if (!paging.withTies()
                && offset instanceof Expr.Const skipped
                && skipped.value() instanceof Long from
                && count instanceof Expr.Const most
                && most.value() instanceof Long size) {
            Rel sorted = keys.isEmpty() ? input : new Rel.Sort(input, keys);
            return from == 0 && size == Rel.Limit.ALL ? sorted : new Rel.Limit(sorted, from, size);
        }
        Slot row = new Slot("row_number", SqlType.BIGINT);
        Slot rank = new Slot("rank", SqlType.BIGINT);
        Rel numbered = new Rel.Window(
                input,
                List.of(),
                keys,
                List.of(ranking(row, WindowCall.Builtin.ROW_NUMBER), ranking(rank, WindowCall.Builtin.RANK)));
        Expr onPage = binder.coercions.call("-", List.of((paging.withTies() ? rank : row).ref(), offset));
        Expr wanted = Logic.and(
                new Expr.Compare(Comparison.GT, count, Expr.of(0)),
                new Expr.Compare(Comparison.GT, row.ref(), offset),
                new Expr.Compare(Comparison.LE, onPage, count));
        return new Rel.Project(
                new Rel.Sort(numbered.filter(wanted), List.of(SortKey.ascending(row.ref()))),
                Lists.map(input.outputs(), Binding::keep));
    }

    private static Rel.Computed<WindowCall> ranking(Slot slot, WindowCall.Builtin function) {
        return new Rel.Computed<>(slot, new WindowCall.Positional(function, List.of(), WindowCall.defaultFrame()));
    }

    /** The first row of each partition. */
    static Rel firstOfEach(Rel input, List<Expr> partitionBy, List<SortKey> keys) {
        Slot row = new Slot("row_number", SqlType.BIGINT);
        Rel numbered = new Rel.Window(input, partitionBy, keys, List.of(ranking(row, WindowCall.Builtin.ROW_NUMBER)));
        return numbered.filter(new Expr.Compare(Comparison.EQ, row.ref(), Expr.of(1)));
    }

    private Expr count(@Nullable Node node, long ifNull, Scope scope) {
        if (node == null) {
            return Expr.of(ifNull);
        }
        Expr count = binder.expressions.coalesce(
                List.of(binder.coercions.cast(binder.expressions.bind(node, scope), SqlType.BIGINT), Expr.of(ifNull)));
        if (Trees.hasSubquery(count) || !Trees.freeSlots(count).isEmpty()) {
            return count;
        }
        Expr.Const known = binder.coercions.evaluated(count);
        if (known.value() instanceof Long number && number < 0) {
            throw new SqlError(SqlState.INVALID_ARGUMENT, scope.clause() + " must not be negative").at(node.position());
        }
        return known;
    }
}
