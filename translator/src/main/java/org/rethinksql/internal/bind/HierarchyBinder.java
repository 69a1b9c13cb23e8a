package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.JoinKind;
import org.rethinksql.internal.syntax.Source;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.tree.WindowCall;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/**
 * Binds Oracle's START WITH and CONNECT BY as a recursive query.
 *
 * <p>Every clause is bound against one copy of FROM, whose slots the recursive query gives. The roots and the children are
 * read from two more copies. Each row carries its ancestors' places among their siblings, and sorting by those is depth first.
 */
final class HierarchyBinder {
    private static final SqlType PLACES = SqlType.arrayOf(SqlType.BIGINT);

    /** A column that a row computes from its own values and its parent's. {@code next} takes the parent's value of it. */
    private record Carried(Slot slot, Expr first, UnaryOperator<Expr> next) {}

    private final Binder binder;
    private final Source.Hierarchy clauses;
    private final Scope outer;
    private final From from;
    private final Slot level = new Slot("level", SqlType.BIGINT);
    private final Slot place = new Slot("place", SqlType.BIGINT);
    private final Slot leaf = new Slot("connect_by_isleaf", SqlType.BIGINT);
    private final List<Slot> own;
    private final List<Slot> parent;

    /** By function and arguments, so that an item equals its repetition in GROUP BY. */
    private final Map<List<?>, Carried> carried = new LinkedHashMap<>();

    /** The operands of PRIOR in CONNECT BY. Rows form a loop if one has the same values of these as its ancestor. */
    private final List<Expr> priors = new ArrayList<>();

    private Expr start = Expr.TRUE;
    private Expr link = Expr.TRUE;
    private boolean bindingLinks;
    private boolean asksForLeaves;
    private boolean built;

    HierarchyBinder(Binder binder, Source.Hierarchy clauses, Scope outer) {
        if (MarkedJoins.isList(clauses.source())) {
            // Oracle applies the conditions of WHERE that join before CONNECT BY, and the others after it.
            throw SqlError.unsupported("CONNECT BY over tables that are listed with commas, not joined with ON,");
        }
        this.binder = binder;
        this.clauses = clauses;
        this.outer = outer;
        this.from = binder.sources.bind(clauses.source(), outer, List.of());
        this.own = Lists.concat(from.rel().outputs(), List.of(level));
        this.parent = Lists.map(own, Slot::copy);
    }

    From from() {
        return from;
    }

    void bindLinks() {
        start = binder.expressions.condition(clauses.startWith(), outer.inner(from.relations(), "START WITH"));
        bindingLinks = true;
        link = binder.expressions.condition(clauses.connectBy(), outer.inner(from.relations(), "CONNECT BY"));
        bindingLinks = false;
    }

    boolean isBindingLinks() {
        return bindingLinks;
    }

    Expr level() {
        return level.ref();
    }

    /** ROWNUM in CONNECT BY, which counts the levels if there is one row to repeat. */
    Expr rowNumber() {
        if (!isOneRow()) {
            throw SqlError.unsupported("ROWNUM in the CONNECT BY of any table but DUAL");
        }
        return level();
    }

    private boolean isOneRow() {
        return from.rel() instanceof Rel.Values values && values.rows().size() == 1;
    }

    Expr isLeaf() {
        refuseIfMisplaced(!asksForLeaves, "CONNECT_BY_ISLEAF");
        asksForLeaves = true;
        return leaf.ref();
    }

    Expr prior(Expr value) {
        Expr ofParent = Trees.substitute(value, Trees.pair(own, parent));
        if (bindingLinks) {
            priors.add(value);
            return ofParent;
        }
        return carry(List.of("PRIOR", value), new Expr.Const(null, value.type()), before -> ofParent);
    }

    Expr root(Expr value) {
        return carry(List.of("CONNECT_BY_ROOT", value), value, before -> before);
    }

    Expr path(Expr value, Expr separator) {
        Expr step = binder.coercions.call("concat", List.of(separator, value));
        return carry(
                List.of("SYS_CONNECT_BY_PATH", step),
                step,
                before -> binder.coercions.call("||", List.of(before, step)));
    }

    private Expr carry(List<?> key, Expr first, UnaryOperator<Expr> next) {
        String name = key.get(0).toString();
        refuseIfMisplaced(!carried.containsKey(key), name);
        return carried.computeIfAbsent(
                        key, unused -> new Carried(new Slot(name.toLowerCase(Locale.ROOT), first.type()), first, next))
                .slot()
                .ref();
    }

    private void refuseIfMisplaced(boolean isNew, String name) {
        if (bindingLinks || (built && isNew)) {
            throw SqlError.unsupported(name + (bindingLinks ? " in CONNECT BY" : " only in GROUP BY"));
        }
    }

    Rel build() {
        List<SortKey> siblings =
                binder.expressions.sortKeys(clauses.siblings(), outer.inner(from.relations(), "ORDER SIBLINGS BY"));
        Expr places = isOneRow() ? level() : trail("places", place.ref(), PLACES);
        Expr key = LocalCalls.call(
                LocalCalls.function("key", true, HierarchyBinder::key), SqlType.VARCHAR, priors.toArray(Expr[]::new));
        Expr ancestors = priors.isEmpty() ? null : trail("ancestors", key, SqlType.TEXTS);
        built = true;

        List<Carried> columns = List.copyOf(carried.values());
        List<Slot> slots = Lists.map(columns, Carried::slot);
        List<Slot> inherited = Lists.map(slots, Slot::copy);
        List<Expr> values = Lists.map(own, Slot::ref);
        Slot handle = new Slot("hierarchy", SqlType.UNKNOWN);

        Copy roots = copy(siblings, Expr.of(1));
        Rel seed = roots.select(
                roots.rel().filter(roots.of(start)), Lists.concat(values, Lists.map(columns, Carried::first)));

        Copy children = copy(
                siblings,
                binder.coercions.call("+", List.of(parent.get(parent.size() - 1).ref(), Expr.of(1))));
        Rel pairs = new Rel.Join(
                JoinKind.INNER,
                new Rel.Previous(Lists.concat(parent, inherited), handle),
                children.rel(),
                children.of(link));
        if (ancestors != null) {
            pairs = pairs.filter(isNoLoop(Trees.substitute(ancestors, Trees.pair(slots, inherited)), children.of(key)));
        }
        for (int i = 0; i < columns.size(); i++) {
            values.add(columns.get(i).next().apply(inherited.get(i).ref()));
        }
        Rel tree = new Rel.Recursive(Lists.concat(own, slots), handle, seed, children.select(pairs, values), false);
        List<SortKey> order = List.of(SortKey.ascending(places));
        if (asksForLeaves) {
            return new Rel.Sort(withLeaves(tree, order), order);
        }
        return isOneRow() ? tree : new Rel.Sort(tree, order);
    }

    /** A column that lists a value for each of a row's ancestors, and then for the row. */
    private Expr trail(String name, Expr value, SqlType type) {
        ScalarFunction append = LocalCalls.function(
                "append",
                true,
                arguments -> new SqlArray(Lists.concat(
                        ((SqlArray) Objects.requireNonNull(arguments[0])).items(),
                        Collections.singletonList(arguments[1]))));
        UnaryOperator<Expr> next = before -> LocalCalls.call(append, type, before, value);
        return carry(List.of(name), next.apply(new Expr.Const(SqlArray.EMPTY, type)), next);
    }

    private static String key(@Nullable Object[] values) {
        return Arrays.stream(values)
                .map(value -> value == null ? "" : Name.quote(Values.text(value)))
                .collect(Collectors.joining(","));
    }

    /** The function counts as volatile, so that it sees only the pairs that CONNECT BY has joined. */
    private Expr isNoLoop(Expr ancestors, Expr key) {
        ScalarFunction test = LocalCalls.function("is_no_loop", false, arguments -> {
            boolean loops =
                    ((SqlArray) Objects.requireNonNull(arguments[0])).items().contains(arguments[1]);
            if (loops && !clauses.noCycle()) {
                throw new SqlError(
                        SqlState.DATA_EXCEPTION,
                        "CONNECT BY found a loop in the data, at " + arguments[1] + ". NOCYCLE would leave it out");
            }
            return !loops;
        });
        return LocalCalls.call(test, SqlType.BOOLEAN, ancestors, key);
    }

    /** In depth-first order, a row is a leaf unless a deeper one comes next. */
    private Rel withLeaves(Rel tree, List<SortKey> order) {
        Slot next = new Slot("next_level", SqlType.BIGINT);
        WindowCall lead = new WindowCall.Positional(
                WindowCall.Builtin.LEAD, List.of(level(), Expr.of(1), Expr.of(0)), WindowCall.defaultFrame());
        Expr isLeaf = new Expr.Case(
                List.of(new Expr.Compare(Comparison.GT, next.ref(), level())),
                List.of(Expr.of(0)),
                Expr.of(1),
                SqlType.BIGINT);
        return Trees.extended(
                new Rel.Window(tree, List.of(), order, List.of(new Rel.Computed<>(next, lead))),
                List.of(new Binding(leaf, isLeaf)));
    }

    /** Another reading of FROM, and what each slot of the first stands for in it. */
    private record Copy(Rel rel, List<Binding> meanings) {
        Expr of(Expr expr) {
            return Trees.substitute(expr, meanings);
        }

        Rel select(Rel rows, List<Expr> values) {
            return new Rel.Project(rows, Lists.map(values, value -> Binding.of(ExprText.of(value), of(value))));
        }
    }

    private Copy copy(List<SortKey> siblings, Expr depth) {
        Rel rows = binder.sources.bind(clauses.source(), outer, List.of()).rel();
        Slot number = place.copy();
        List<Binding> meanings = Lists.concat(
                Trees.pair(from.rel().outputs(), rows.outputs()),
                List.of(new Binding(level, depth), new Binding(place, number.ref())));
        List<SortKey> order = Lists.map(siblings, key -> key.map(value -> Trees.substitute(value, meanings)));
        return new Copy(SelectedRows.numbered(rows, order, number), meanings);
    }
}
