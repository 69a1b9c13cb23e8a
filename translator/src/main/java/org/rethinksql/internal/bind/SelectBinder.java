package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.RowLock;
import org.rethinksql.internal.tree.AggregateCall;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode.Choice;

/** Binds one SELECT, clause by clause in the order of evaluation. */
final class SelectBinder {
    private final Binder binder;
    private final Query.Select select;
    private final Query query;
    private final QueryBlock block;
    private final Ordering ordering;

    private final Supplier<List<Slot>> carried;

    SelectBinder(Binder binder, Query.Select select, Query query) {
        this(binder, select, query, List::of);
    }

    /** Once FROM is bound, {@code carried} gives columns of it that follow the select list, and that no * includes. */
    SelectBinder(Binder binder, Query.Select select, Query query, Supplier<List<Slot>> carried) {
        this.carried = carried;
        this.binder = binder;
        this.select = select;
        this.query = query;
        this.block = new QueryBlock(select.windows(), binder.has(Choice.STRICT_SPELLING));
        this.ordering = new Ordering(binder);
    }

    BoundQuery bind(Scope outer) {
        PseudoColumns pseudo = binder.names.pseudo;
        SelectedRows rows = pseudo.within(
                null,
                () -> new SelectedRows(
                        binder, ListingScopes.narrow(binder, select.from(), select.where(), outer), outer));
        return pseudo.within(rows, () -> {
            Scope scope = rows.filter(select.where(), outer);
            return Grouping.hasSets(select.groupBy())
                    ? binder.withGroupingSets(() -> afterWhere(rows, scope, outer))
                    : afterWhere(rows, scope, outer);
        });
    }

    private BoundQuery afterWhere(SelectedRows rows, Scope columns, Scope outer) {
        From from = rows.from();
        List<Member> items = items(from, columns.in("the select list", block));
        List<Rel.Computed<AggregateCall>> selectedAggregates = List.copyOf(block.aggregates);
        // PostgreSQL sees an alias only as a whole key of GROUP BY or ORDER BY.
        Scope scope = binder.has(Choice.STRICT_SPELLING) ? columns : columns.withAliases(items);
        Scope havingScope =
                Grouping.withHavingAliases(binder, scope, select.groupBy()).in("HAVING", block);
        Expr having = binder.expressions.condition(select.having(), havingScope);
        List<SortKey> keys = ordering.keys(query.orderBy(), items, scope.in("ORDER BY", block));
        Scope distinctScope = scope.in("DISTINCT ON", block);
        List<Expr> distinctOn = Lists.map(
                Objects.requireNonNullElse(select.distinctOn(), List.<Node>of()),
                node -> ordering.key(node, items, distinctScope));
        if (block.usesWindow(having)) {
            throw new SqlError(SqlState.MISPLACED_WINDOW, "Window functions are not allowed in HAVING");
        }
        Rel rel = rows.build();
        binder.names.pseudo.selected(items);
        // With no grouping, MySQL's HAVING is a filter that sees the select list.
        boolean aggregated = select.groupBy() != null
                || (select.having() != null && !binder.has(Choice.MYSQL_EXPRESSIONS))
                || !block.aggregates.isEmpty()
                || !block.groupings.isEmpty();
        List<Binding> outputs = Lists.map(items, item -> Binding.of(item.name(), item.value()));
        if (aggregated) {
            Grouping grouping = new Grouping(
                    binder,
                    block,
                    rel,
                    scope.in("GROUP BY", block),
                    items,
                    Objects.requireNonNullElse(select.groupBy(), List.of()));
            outputs = grouped(items, grouping);
            List<Expr> sortValues = grouped(
                    Lists.map(query.orderBy(), Query.Ordering::value),
                    Lists.map(keys, SortKey::value),
                    items,
                    grouping,
                    scope);
            Iterator<Expr> next = sortValues.iterator();
            keys = Lists.map(keys, key -> key.map(written -> next.next()));
            distinctOn = grouped(
                    Objects.requireNonNullElse(select.distinctOn(), List.of()), distinctOn, items, grouping, scope);
            Scope withAggregates = grouping.havingScope(havingScope, having, selectedAggregates);
            having = grouping.over(
                    withAggregates.equals(havingScope)
                            ? having
                            : binder.expressions.condition(select.having(), withAggregates));
            block.sets.rewrite(grouping::over);
            // Windows are rewritten first, since they may add keys that depend on a primary key.
            block.withWindows(Rel.unit(), grouping::over);
            rel = block.withWindows(grouping.build().filter(having), grouping::over);
        } else {
            rel = block.withWindows(rel.filter(having), UnaryOperator.identity());
        }
        List<LockedRead> watched = new ArrayList<>();
        rel = withLocks(rel, from, aggregated, watched, outputs);
        boolean wholeRows = select.distinctOn() != null && distinctOn.isEmpty();
        checkOrder(distinctOn, keys);
        if (!block.sets.isEmpty()) {
            List<Expr> compared = Lists.concat(Lists.map(keys, SortKey::value), distinctOn);
            boolean sortsFirst = !wholeRows
                    && !query.paging().withTies()
                    && !keys.isEmpty()
                    && compared.stream().noneMatch(Trees::isVolatile)
                    && !block.sets.areUsedBy(compared);
            // As in PostgreSQL, the rows that one row expands to stay together and in order, and DISTINCT ON keeps all.
            if (sortsFirst) {
                rel = distinctOn.isEmpty() ? rel : Ordering.firstOfEach(rel, distinctOn, keys);
                rel = ordering.apply(rel, keys, Query.Paging.NONE, outer);
                keys = List.of();
                distinctOn = List.of();
            }
            rel = block.sets.expandAll(rel);
        }
        rel = wholeRows ? distinct(rel, outputs, keys, outer) : plain(rel, outputs, keys, distinctOn, outer);
        return new BoundQuery(
                rel,
                columns(items, rel.outputs(), aggregated),
                watched,
                SelectList.starred(binder, select.items(), scope));
    }

    /** Adds each table whose rows are locked to {@code watched}, and its document to {@code outputs}. */
    private Rel withLocks(Rel input, From from, boolean aggregated, List<LockedRead> watched, List<Binding> outputs) {
        Rel rel = input;
        List<RowLock> locks = Objects.requireNonNullElse(query.rowLocks(), List.of());
        for (Map.Entry<Relation, RowLock> locked : LockedTables.of(
                        binder, from, locks, aggregated || select.distinctOn() != null)
                .entrySet()) {
            RowLock lock = locked.getValue();
            LockedRead read =
                    binder.lockedRead(Objects.requireNonNull(locked.getKey().table()), lock);
            if (lock.extent() != RowLock.Extent.TABLE) {
                Expr document =
                        Objects.requireNonNull(locked.getKey().document()).ref();
                watched.add(read);
                outputs.add(Binding.of("document", document));
                rel = lock.waits() == RowLock.Wait.SKIP_LOCKED ? rel.filter(read.isFree(document)) : rel;
            }
        }
        return rel;
    }

    private static void checkOrder(List<Expr> distinctOn, List<SortKey> keys) {
        Set<Expr> wanted = new HashSet<>(distinctOn);
        if (!keys.stream().map(SortKey::value).distinct().limit(wanted.size()).allMatch(wanted::contains)) {
            throw new SqlError(
                    SqlState.INVALID_COLUMN_REFERENCE, "ORDER BY must begin with the expressions of DISTINCT ON");
        }
    }

    private List<Member> items(From from, Scope scope) {
        List<Slot> slots = carried.get();
        if (slots.isEmpty()) {
            return SelectList.bind(
                    binder, Lists.map(select.items(), item -> SqlServerAliases.read(binder, item, scope)), scope);
        } else if (!from.rel().outputs().containsAll(slots)) {
            throw SqlError.unsupported("SEARCH or CYCLE on a query that reads itself in a subquery");
        }
        List<Member> items = new ArrayList<>();
        for (Query.Item item : select.items()) {
            items.addAll(Lists.filter(
                    SelectList.bind(binder, List.of(item), scope),
                    member -> !(item.value() instanceof Node.Star
                            && member.value() instanceof Expr.Ref ref
                            && slots.contains(ref.slot()))));
        }
        slots.forEach(slot -> items.add(Member.of(slot.name(), slot.ref())));
        return items;
    }

    private List<Binding> grouped(List<Member> items, Grouping grouping) {
        List<Binding> outputs = new ArrayList<>();
        for (Member item : items) {
            try {
                outputs.add(Binding.of(item.name(), grouping.item(outputs.size())));
            } catch (SqlError e) {
                throw e.at(
                        select.items().size() == items.size()
                                ? select.items().get(outputs.size()).value().position()
                                : null);
            }
        }
        return outputs;
    }

    /** The keys of ORDER BY or DISTINCT ON over the groups. One that names an item is NULL wherever that item is. */
    private List<Expr> grouped(
            List<Node> written, List<Expr> keys, List<Member> items, Grouping grouping, Scope scope) {
        List<Expr> grouped = new ArrayList<>();
        for (int i = 0; i < keys.size(); i++) {
            int item = ordering.item(written.get(i), items, scope);
            grouped.add(item < 0 ? grouping.over(keys.get(i)) : grouping.item(item));
        }
        return grouped;
    }

    private static List<ResultColumn> columns(List<Member> items, List<Slot> slots, boolean aggregated) {
        List<ResultColumn> columns = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            ResultColumn column = items.get(i).column();
            columns.add(new ResultColumn(
                    column.label(),
                    slots.get(i).type(),
                    column.nullable() || aggregated,
                    column.table(),
                    column.source()));
        }
        return columns;
    }

    /**
     * Builds a SELECT without plain DISTINCT. The select list is computed last, only for the rows that LIMIT keeps. A
     * volatile item that is also a key is computed first, so that it shows the value by which it was sorted.
     */
    private Rel plain(Rel input, List<Binding> items, List<SortKey> written, List<Expr> distinctOn, Scope outer) {
        List<Binding> volatiles = Lists.filter(items, item -> Trees.isVolatile(item.value()));
        Set<Binding> early = new LinkedHashSet<>(written.isEmpty() && !distinctOn.isEmpty() ? volatiles : List.of());
        // A key that names an item is the same object as that item. A repeated expression means the first equal item.
        UnaryOperator<Expr> reuse = expr -> {
            Optional<Binding> item = Stream.concat(
                            volatiles.stream().filter(each -> each.value() == expr),
                            volatiles.stream().filter(each -> each.value().equals(expr)))
                    .findFirst();
            item.ifPresent(early::add);
            return item.<Expr>map(each -> each.slot().ref()).orElse(expr);
        };
        List<SortKey> keys =
                Lists.map(written, key -> key.map(VariableBinder::sortKey).map(reuse));
        if (early.stream().anyMatch(item -> VariableBinder.assigns(item.value()))) {
            // Assignments can read each other, so they stay together.
            early.addAll(volatiles);
        }
        List<Expr> partitionBy = Lists.map(distinctOn, reuse);
        Rel rel = Trees.extended(input, Lists.filter(volatiles, early::contains));
        if (!distinctOn.isEmpty()) {

            rel = Ordering.firstOfEach(rel, partitionBy, keys);
        }
        List<Binding> late = Lists.filter(volatiles, item -> !early.contains(item));
        return new Rel.Project(
                ordering.apply(rel, keys, query.paging(), outer, late),
                Lists.map(
                        items,
                        item -> volatiles.contains(item)
                                ? Binding.of(item.slot().name(), item.slot().ref())
                                : item));
    }

    private Rel distinct(Rel input, List<Binding> items, List<SortKey> written, Scope outer) {
        List<Binding> columns = Lists.map(items, item -> Binding.of(item.slot().name(), item.value()));
        List<SortKey> keys = Lists.map(written, key -> key.map(value -> overDistinct(value, columns, input)));
        return ordering.apply(new Rel.Aggregate(input, columns, List.of()), keys, query.paging(), outer);
    }

    /** A sort key over the columns of SELECT DISTINCT. It must be one of them or, in MySQL, be computed from them. */
    private Expr overDistinct(Expr key, List<Binding> columns, Rel input) {
        Function<Expr, @Nullable Expr> selected = part -> columns.stream()
                .filter(column -> column.value().equals(part))
                .findFirst()
                .map(column -> column.slot().ref())
                .orElse(null);
        Expr over = binder.has(Choice.MYSQL_EXPRESSIONS) ? Trees.replace(key, selected) : selected.apply(key);
        if (over == null || !Collections.disjoint(Trees.freeSlots(over), input.outputs())) {
            throw new SqlError(
                    SqlState.NOT_IN_DISTINCT_LIST,
                    "With SELECT DISTINCT, ORDER BY " + ExprText.of(key) + " must be in the select list");
        }
        return over;
    }
}
