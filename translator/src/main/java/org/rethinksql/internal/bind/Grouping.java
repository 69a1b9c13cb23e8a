package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.Relation.Member;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.MySqlAggregates;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.AggregateCall;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.SharedQuery;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;

/** One SELECT's GROUP BY: its keys and grouping sets, and what expressions mean once rows are grouped. */
final class Grouping {
    private static final int MAX_SETS = 4096;
    private static final Set<String> SET_WORDS = Set.of("grouping sets", "distinct sets", "rollup", "cube");

    private final Binder binder;
    private final QueryBlock block;
    private final Rel input;
    private final Scope scope;
    private final List<Member> items;
    private final Set<Slot> inputSlots;
    private final Map<Expr, Binding> keys = new LinkedHashMap<>();

    /** The keys that are select items, by position. Two items with one value are two keys, and are nulled apart. */
    private final SortedMap<Integer, Binding> itemKeys = new TreeMap<>();

    private final List<Set<Binding>> sets;
    private final Map<Slot, Expr> onlyValues = new HashMap<>();

    /**
     * Caches by identity, so that a select item and the sort key that names it stay one object. That is how a volatile
     * item is evaluated only once.
     */
    private final IdentityHashMap<Expr, Expr> rewritten = new IdentityHashMap<>();

    Grouping(Binder binder, QueryBlock block, Rel input, Scope scope, List<Member> items, List<Node> groupBy) {
        this.binder = binder;
        this.block = block;
        this.scope = scope;
        this.items = items;
        this.sets = product(Lists.map(groupBy, this::sets));
        // A set-returning function that is a key repeats the rows before they are grouped.
        this.input = block.sets.expand(input, List.copyOf(keys.keySet()));
        this.inputSlots = new HashSet<>(this.input.outputs());
    }

    /** Whether a GROUP BY has ROLLUP, CUBE or GROUPING SETS. */
    static boolean hasSets(@Nullable List<Node> groupBy) {
        return groupBy != null
                && groupBy.stream()
                        .anyMatch(key -> key instanceof Node.Call call && SET_WORDS.contains(call.lowerName()));
    }

    private List<Set<Binding>> sets(Node node) {
        Node.Call call =
                node instanceof Node.Call written && written.modifiers().equals(Node.Modifiers.NONE)
                        ? written
                        : Node.Call.of("", null);
        List<Node> parts = call.arguments();
        return switch (call.lowerName()) {
            case "grouping sets" ->
                parts.stream().flatMap(part -> sets(part).stream()).toList();
            case "distinct sets" -> List.copyOf(new LinkedHashSet<>(product(Lists.map(parts, this::sets))));
            case "rollup" ->
                IntStream.rangeClosed(0, parts.size())
                        .mapToObj(dropped -> set(new Node.Row(parts.subList(0, parts.size() - dropped))))
                        .toList();
            case "cube" -> product(Lists.map(parts, part -> List.of(set(part), Set.of())));
            default -> List.of(set(node));
        };
    }

    private Set<Binding> set(Node node) {
        Set<Binding> set = new LinkedHashSet<>();
        if (node instanceof Node.Row row) {
            row.items().forEach(item -> set.addAll(set(item)));
        } else {
            int ordinal = new Ordering(binder).ordinal(node, items, scope);
            Expr value = ordinal < 0
                    ? binder.expressions.bind(
                            node,
                            namedItems(node).isEmpty()
                                    ? scope
                                    : scope.withAliases(items).alone())
                    : items.get(ordinal).value();
            if (block.usesAggregate(value) || block.usesWindow(value)) {
                throw new SqlError(
                                block.usesWindow(value) ? SqlState.MISPLACED_WINDOW : SqlState.GROUPING_ERROR,
                                "Aggregates and window functions are not allowed in GROUP BY")
                        .at(node.position());
            }
            set.add(key(value, ordinal < 0 ? itemFor(node, value) : ordinal));
        }
        return set;
    }

    /** The select items that the node names. An input column takes precedence over them, but an outer query's does not. */
    private List<Member> namedItems(Node node) {
        return node instanceof Node.Identifier identifier && identifier.parts().size() == 1
                ? identifier.parts().get(0).matches(items, Member::name)
                : List.of();
    }

    /** The position of the select item that a key stands for: the one it names, or the first with its value, or -1. */
    private int itemFor(Node node, Expr value) {
        return Lists.concat(namedItems(node), items).stream()
                .filter(item -> item.value().equals(value))
                .findFirst()
                .map(items::indexOf)
                .orElse(-1);
    }

    private Binding key(Expr value, int item) {
        Binding fresh = Binding.of(ExprText.of(value), value);
        Binding key = item < 0 ? keys.getOrDefault(value, fresh) : itemKeys.computeIfAbsent(item, unknown -> fresh);
        keys.putIfAbsent(value, key);
        return key;
    }

    private static List<Set<Binding>> product(List<List<Set<Binding>>> factors) {
        List<Set<Binding>> product = List.of(Set.of());
        for (List<Set<Binding>> factor : factors) {
            if ((long) product.size() * factor.size() > MAX_SETS) {
                throw new SqlError(
                        SqlState.TOO_MANY_GROUPING_SETS, "GROUP BY has more than " + MAX_SETS + " grouping sets");
            }
            product = product.stream()
                    .flatMap(left ->
                            factor.stream().<Set<Binding>>map(right -> new LinkedHashSet<>(Lists.concat(left, right))))
                    .toList();
        }
        return product;
    }

    /** The select item at a position, over the groups. */
    Expr item(int position) {
        Expr value = items.get(position).value();
        Binding key = itemKeys.get(position);
        // A constant that no set leaves out stays a constant, so that a literal can still take its type from a UNION.
        return key == null || (value instanceof Expr.Const && sets.stream().allMatch(set -> set.contains(key)))
                ? over(value)
                : key.slot().ref();
    }

    /** Rewrites an expression over the input rows into one over the groups. */
    Expr over(Expr expr) {
        return rewritten.computeIfAbsent(expr, written -> Trees.replace(written, this::replacement));
    }

    /**
     * The scope for HAVING. There an ungrouped column means the selected aggregate of that column, if there is exactly
     * one.
     */
    Scope havingScope(Scope having, Expr condition, List<Rel.Computed<AggregateCall>> selected) {
        Set<Slot> ungrouped =
                Trees.freeSlots(Trees.replace(condition, part -> keys.containsKey(part) ? Expr.TRUE : null));
        ungrouped.removeIf(slot -> !inputSlots.contains(slot) || keyOn(slot) != null || dependsOnKeys(slot));
        if (ungrouped.isEmpty() || binder.has(Choice.STRICT_SPELLING)) {
            return having;
        }
        return having.seeing(Lists.map(
                having.relations(),
                relation -> relation.map(field -> {
                    Slot column = column(field.value());
                    List<Rel.Computed<AggregateCall>> taking = Lists.filter(
                            selected,
                            each -> each.call().arguments().size() == 1
                                    && column(unconverted(
                                                    each.call().arguments().get(0)))
                                            == column);
                    return ungrouped.contains(column) && taking.size() == 1
                            ? Member.of(field.name(), taking.get(0).slot().ref())
                            : field;
                })));
    }

    /** In MySQL's HAVING, an alias hides a column of the same name, unless that column is a key. Such aliases are left out. */
    static Scope withHavingAliases(Binder binder, Scope scope, @Nullable List<Node> groupBy) {
        if (groupBy == null || !binder.coercions.mysql.apply()) {
            return scope;
        }
        List<Member> columns = scope.relations().stream()
                .flatMap(relation -> relation.fields().stream())
                .toList();
        List<Member> aliases = new ArrayList<>(scope.aliases());
        for (Node key : keysIn(groupBy)) {
            if (key instanceof Node.Identifier identifier) {
                Name name = identifier.parts().get(identifier.parts().size() - 1);
                if (name.matches(columns, Member::name).size() == 1) {
                    aliases.removeAll(name.matches(aliases, Member::name));
                }
            }
        }
        return scope.withAliases(aliases);
    }

    private static List<Node> keysIn(List<Node> groupBy) {
        return groupBy.stream()
                .flatMap(key -> key instanceof Node.Call call && SET_WORDS.contains(call.lowerName())
                        ? keysIn(call.arguments()).stream()
                        : Stream.of(key))
                .toList();
    }

    /** The select item that a name means in MySQL's HAVING, or null. */
    static @Nullable Expr havingAlias(Binder binder, Node node, Scope scope) {
        if (!binder.coercions.mysql.apply()
                || !scope.clause().equals("HAVING")
                || !(node instanceof Node.Identifier identifier)
                || identifier.parts().size() != 1) {
            return null;
        }
        List<Member> named = identifier.parts().get(0).matches(scope.aliases(), Member::name);
        return named.size() == 1 ? named.get(0).value() : null;
    }

    /** The argument of an aggregate, without the check that an inferred value is a number. */
    private static Expr unconverted(Expr argument) {
        return argument instanceof Expr.Narrow narrow ? narrow.operand() : argument;
    }

    /** The input column that an expression reads, or null if the expression does more than read one. */
    private @Nullable Slot column(Expr expr) {
        return expr instanceof Expr.Ref ref && inputSlots.contains(ref.slot()) ? ref.slot() : null;
    }

    private @Nullable Expr replacement(Expr part) {
        for (Map.Entry<Expr, Binding> key : keys.entrySet()) {
            if (!(part instanceof Expr.Const) && key.getKey().equals(part)) {
                // Of several items with this value, the expression means the first.
                return itemKeys.values().stream()
                        .filter(each -> each.value().equals(key.getValue().value()))
                        .findFirst()
                        .orElse(key.getValue())
                        .slot()
                        .ref();
            }
        }
        Slot column = column(part);
        if (column == null) {
            return null;
        }
        Binding key = keyOn(column);
        if (key == null && !dependsOnKeys(column)) {
            if (!binder.coercions.mysql.apply() || sets.size() > 1) {
                throw ungrouped(column);
            }
            return onlyValues.computeIfAbsent(
                    column,
                    unknown -> block.add(new AggregateCall(
                            MySqlAggregates.onlyValue(() -> ungrouped(column)),
                            new Signature(List.of(column.type()), column.type()),
                            List.of(part),
                            false,
                            Expr.TRUE,
                            List.of())));
        } else if (key != null) {
            return key.slot().ref();
        }
        // The keys determine this column, so adding it as a key does not change the groups.
        Binding implied = keys.computeIfAbsent(part, unknown -> Binding.of(column.name(), part));
        sets.forEach(set -> set.add(implied));
        return implied.slot().ref();
    }

    private static SqlError ungrouped(Slot column) {
        return new SqlError(
                SqlState.GROUPING_ERROR,
                "The column \"" + column.name() + "\" must be in GROUP BY or inside an aggregate");
    }

    /** The key that is just this column. */
    private @Nullable Binding keyOn(Slot column) {
        return keys.entrySet().stream()
                .filter(key -> column(key.getKey()) == column)
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(null);
    }

    /** Whether the column's table has its whole primary key in every grouping set. */
    private boolean dependsOnKeys(Slot column) {
        for (Relation relation : scope.relations()) {
            TableSchema table = relation.table();
            if (table != null
                    && !table.primaryKey().isEmpty()
                    && relation.fields().stream().anyMatch(field -> column(field.value()) == column)) {
                return relation.fields().stream()
                        .filter(field -> table.primaryKey().contains(field.name()))
                        .allMatch(field -> keys.containsKey(field.value())
                                && sets.stream().allMatch(set -> set.contains(keys.get(field.value()))));
            }
        }
        return false;
    }

    Rel build() {
        List<Binding> all = Lists.concat(
                List.copyOf(keys.values()), Lists.filter(itemKeys.values(), key -> !keys.containsValue(key)));
        if (sets.size() == 1 && all.isEmpty() && block.aggregates.isEmpty() && binder.has(Choice.POSTGRESQL_ERRORS)) {
            // The one group needs nothing from its rows. PostgreSQL does not read them, so they cannot fail.
            return Trees.extended(Rel.unit(), groupingValues(sets.get(0)));
        } else if (sets.size() == 1) {
            return Trees.extended(new Rel.Aggregate(input, all, block.aggregates), groupingValues(sets.get(0)));
        }
        Rel whole = new Rel.Aggregate(input, all, block.aggregates);
        Set<Slot> used = new LinkedHashSet<>();
        Trees.expressions(whole).forEach(expr -> Trees.addFreeSlots(expr, used));
        List<Slot> needed = Lists.filter(used, inputSlots::contains);
        SharedQuery rows = new SharedQuery(
                "grouped rows",
                Trees.renamed(new Rel.Project(input, Lists.map(needed, Binding::keep)), Lists.map(needed, Slot::copy)));
        List<Slot> outputs = Lists.concat(whole.outputs(), Lists.map(block.groupings, QueryBlock.GroupingCall::slot));
        return new Rel.Union(outputs, Lists.map(sets, set -> {
            List<Binding> absent = Lists.map(
                    Lists.filter(all, key -> !set.contains(key)),
                    key -> new Binding(
                            key.slot(), new Expr.Const(null, key.slot().type())));
            Rel groups = Trees.extended(
                    new Rel.Aggregate(rows.read(needed), List.copyOf(set), block.aggregates),
                    Lists.concat(absent, groupingValues(set)));
            return new Rel.Project(groups, Trees.pair(Lists.map(outputs, Slot::copy), outputs));
        }));
    }

    private List<Binding> groupingValues(Set<Binding> set) {
        return Lists.map(block.groupings, call -> {
            long bits = 0;
            for (Expr argument : call.arguments()) {
                if (!keys.containsKey(argument)) {
                    throw new SqlError(SqlState.GROUPING_ERROR, "GROUPING takes only expressions from GROUP BY");
                }
                bits = bits << 1 | (set.contains(keys.get(argument)) ? 0 : 1);
            }
            return new Binding(call.slot(), new Expr.Const(bits, SqlType.INTEGER));
        });
    }
}
