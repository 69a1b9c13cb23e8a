package org.rethinksql.internal.bind;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.CollatedCalls;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.tree.WindowCall;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;

/** Binds ORDER BY, LIMIT, OFFSET and FETCH. */
final class Ordering {
    private static final ScalarFunction LIMIT = notNegative("LIMIT", SqlState.INVALID_LIMIT);
    private static final ScalarFunction OFFSET = notNegative("OFFSET", SqlState.INVALID_OFFSET);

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
        if (node instanceof Node.Call call
                && call.lowerName().equals(CollatedCalls.COLLATE)
                && call.arguments().size() == 2) {
            // What is collated may be a position or an alias.
            return binder.calls.collated(
                    key(call.arguments().get(0), items, scope),
                    binder.expressions.bind(call.arguments().get(1), scope));
        }
        int item = item(node, items, scope);
        return item < 0 ? binder.expressions.bind(node, scope) : items.get(item).value();
    }

    /** The index of the select item that a key gives by position or by name, or -1 if the key is an expression. */
    int item(Node node, List<Member> items, Scope scope) {
        if (node instanceof Node.Identifier identifier && identifier.parts().size() == 1) {
            Name name = identifier.parts().get(0);
            Set<Expr> seen = new HashSet<>();
            List<Member> named = Lists.filter(name.matches(items, Member::name), member -> seen.add(member.value()));
            return named.isEmpty() ? -1 : items.indexOf(Names.only(name, named));
        }
        return ordinal(node, items, scope);
    }

    /** The index of the select item that a key gives by position, or -1 if the key is no position. */
    int ordinal(Node node, List<Member> items, Scope scope) {
        if (!(node instanceof Node.Literal literal)) {
            return -1;
        } else if (literal.value() instanceof Long position && position >= 1 && position <= items.size()) {
            return position.intValue() - 1;
        } else if (literal.value() instanceof Long position) {
            throw new SqlError(
                            SqlState.INVALID_POSITION,
                            scope.clause() + " " + position + " is not a position in the select list")
                    .at(literal.position());
        } else if (binder.has(Choice.STRICT_SPELLING) && !(literal.value() instanceof String)) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "A constant in " + scope.clause() + " must be a position")
                    .at(literal.position());
        } else if (literal.value() instanceof String && !binder.has(Choice.MYSQL_SPELLING)) {
            throw new SqlError(
                            SqlState.SYNTAX_ERROR,
                            "A string in " + scope.clause() + " has no effect; names take double quotes")
                    .at(literal.position());
        }
        return -1;
    }

    Rel apply(Rel input, List<SortKey> written, Query.Paging paging, Scope scope) {
        return apply(input, written, paging, scope, List.of());
    }

    /**
     * Sorts and pages the rows, and adds the {@code volatiles} to them. As in PostgreSQL, those are computed in sorted
     * order, for the rows that OFFSET skips too, and for none past the LIMIT.
     */
    Rel apply(Rel input, List<SortKey> written, Query.Paging paging, Scope scope, List<Binding> volatiles) {
        if (volatiles.stream().anyMatch(each -> VariableBinder.assigns(each.value()))) {
            // MySQL assigns only for the rows that it returns. The limit keeps an outer filter above the assignments.
            return new Rel.Limit(Trees.extended(apply(input, written, paging, scope), volatiles), 0, Rel.Limit.ALL);
        }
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
            if (volatiles.isEmpty() || size == 0) {
                return Trees.extended(page(sorted, from, size), volatiles);
            }
            long end = size > Rel.Limit.ALL - from ? Rel.Limit.ALL : from + size;
            return page(Trees.extended(page(sorted, 0, end), volatiles), from, Rel.Limit.ALL);
        }
        Slot row = new Slot("row_number", SqlType.BIGINT);
        Slot rank = new Slot("rank", SqlType.BIGINT);
        Rel numbered = new Rel.Window(
                input,
                List.of(),
                keys,
                List.of(ranking(row, WindowCall.Builtin.ROW_NUMBER), ranking(rank, WindowCall.Builtin.RANK)));
        Expr onPage = binder.coercions.call("-", List.of((paging.withTies() ? rank : row).ref(), offset));
        Expr reached = Logic.and(
                new Expr.Compare(Comparison.GT, count, Expr.of(0)), new Expr.Compare(Comparison.LE, onPage, count));
        Expr notSkipped = new Expr.Compare(Comparison.GT, row.ref(), offset);
        Rel sorted = new Rel.Sort(numbered.filter(reached), List.of(SortKey.ascending(row.ref())));
        // The planner moves a filter below a projection, but not below a limit.
        Rel computed =
                volatiles.isEmpty() ? sorted : new Rel.Limit(Trees.extended(sorted, volatiles), 0, Rel.Limit.ALL);
        return new Rel.Project(
                computed.filter(notSkipped),
                Lists.map(Lists.concat(input.outputs(), Binding.slots(volatiles)), Binding::keep));
    }

    private static Rel page(Rel rows, long offset, long count) {
        return offset == 0 && count == Rel.Limit.ALL ? rows : new Rel.Limit(rows, offset, count);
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
        ScalarFunction check = scope.clause().equals("LIMIT") ? LIMIT : OFFSET;
        if (Trees.hasSubquery(count) || !Trees.freeSlots(count).isEmpty()) {
            return LocalCalls.call(check, SqlType.BIGINT, count);
        }
        try {
            return LocalCalls.checked(check, binder.coercions.evaluated(count), binder);
        } catch (SqlError e) {
            throw e.at(node.position());
        }
    }

    private static ScalarFunction notNegative(String clause, SqlState state) {
        return LocalCalls.function(clause.toLowerCase(Locale.ROOT), true, arguments -> {
            if (arguments[0] instanceof Long number && number < 0) {
                throw new SqlError(state, clause + " must not be negative");
            }
            return arguments[0];
        });
    }
}
