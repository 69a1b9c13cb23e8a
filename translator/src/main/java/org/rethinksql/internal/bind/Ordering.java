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
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.tree.WindowCall;
import org.rethinksql.internal.value.SqlType;

/** Binds ORDER BY, and the clauses that take a page of the result. */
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
        return binder.typing.ordered(item == null ? binder.expressions.bind(node, scope) : item);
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
        long offset = count(paging.offset(), 0, scope.inner(List.of(), "OFFSET"));
        Rel.Limit page =
                new Rel.Limit(input, offset, count(paging.limit(), Rel.Limit.ALL, scope.inner(List.of(), "LIMIT")));
        long count = page.count();
        Rel rel = input;
        if (paging.withTies() && count > 0) {
            if (written.isEmpty()) {
                throw new SqlError(SqlState.SYNTAX_ERROR, "WITH TIES needs ORDER BY");
            }
            rel = leading(input, List.of(), keys, WindowCall.Builtin.RANK, page.end());
            count = Rel.Limit.ALL;
        }
        rel = keys.isEmpty() ? rel : new Rel.Sort(rel, keys);
        return offset == 0 && count == Rel.Limit.ALL ? rel : new Rel.Limit(rel, offset, count);
    }

    /** The rows of each partition whose rank is at most {@code most}. */
    static Rel leading(Rel input, List<Expr> partitionBy, List<SortKey> keys, WindowCall.Builtin ranking, long most) {
        Slot rank = new Slot("rank", SqlType.BIGINT);
        WindowCall call = new WindowCall.Positional(ranking, List.of(), WindowCall.defaultFrame());
        Rel ranked = new Rel.Window(input, partitionBy, keys, List.of(new Rel.Computed<>(rank, call)));
        return new Rel.Project(
                ranked.filter(new Expr.Compare(Comparison.LE, rank.ref(), Expr.of(most))),
                Lists.map(input.outputs(), Binding::keep));
    }

    private long count(@Nullable Node node, long ifNull, Scope scope) {
        if (node == null) {
            return ifNull;
        }
        Expr expr = binder.typing.cast(binder.expressions.bind(node, scope), SqlType.BIGINT);
        if (Trees.hasSubquery(expr) || !Trees.freeSlots(expr).isEmpty()) {
            throw SqlError.unsupported("A " + scope.clause() + " that is not a constant")
                    .at(node.position());
        }
        long count = binder.typing.evaluated(expr).value() instanceof Long number ? number : ifNull;
        if (count < 0) {
            throw new SqlError(SqlState.INVALID_ARGUMENT, scope.clause() + " must not be negative").at(node.position());
        }
        return count;
    }
}
