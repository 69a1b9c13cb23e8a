package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.plan.AccessPath.Rank;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Kind;

/** Finds the index that best narrows a scan without losing a row that its conditions would keep. */
final class IndexChoice {
    private static final int MOST_COMPOUND_KEYS = 10_000;

    private record Keys(Expr condition, List<Object> datums) {}

    private record Bound(Expr condition, Object datum, boolean open) {}

    /** The keys and bounds that the conditions put on one field. */
    private static final class Limits {
        @Nullable
        Keys keys;

        @Nullable
        Bound low;

        @Nullable
        Bound high;

        Expr.@Nullable Compare outerEquality;
        SlotLocation.Text text = SlotLocation.Text.NEVER;
    }

    private final TableSchema table;
    private final Map<Slot, SlotLocation> locations;
    private final ReqlValues outer;
    private final Map<List<String>, Limits> limits = new HashMap<>();

    IndexChoice(TableSchema table, Map<Slot, SlotLocation> locations, ReqlValues outer) {
        this.table = table;
        this.locations = locations;
        this.outer = outer;
    }

    AccessPath best(List<Expr> conjuncts) {
        conjuncts.forEach(this::note);
        AccessPath best = AccessPath.scan(table);
        for (Index index : limits.isEmpty() ? List.<Index>of() : Index.of(table)) {
            AccessPath access = index.compound()
                    ? compound(index)
                    : simple(index, limitsOn(index.paths().get(0)));
            if (access != null && access.rank().compareTo(best.rank()) < 0) {
                best = access;
            }
        }
        return best;
    }

    /** The location of the field that an expression reads, or null if the expression does more than read a field. */
    static @Nullable SlotLocation field(Expr operand, Map<Slot, SlotLocation> locations) {
        Expr datum = ReqlConditions.datumOf(operand);
        if (datum instanceof Expr.Narrow narrow) {
            SlotLocation location = field(narrow.operand(), locations);
            return location == null ? null : location.asSampled();
        } else if (datum instanceof Expr.Field nested && nested.operand().type().kind() == Kind.MIXED) {
            SlotLocation location = field(nested.operand(), locations);
            return location == null ? null : SlotLocation.computed(Lists.concat(location.path(), nested.path()), true);
        }
        return datum instanceof Expr.Ref ref ? locations.get(ref.slot()) : null;
    }

    private Limits limitsOn(List<String> path) {
        return limits.computeIfAbsent(path, unknown -> new Limits());
    }

    private void note(Expr conjunct) {
        Expr.In in = Logic.asIn(conjunct);
        if (in != null) {
            SlotLocation location = field(in.operand(), locations);
            List<Object> datums = location == null
                    ? null
                    : StoredValues.equalTo(
                            in, location.read(Reql.NULL), outer.options().assumesTypes());
            if (location != null && datums != null) {
                limitsOn(location.path()).keys = new Keys(conjunct, datums);
            }
        } else if (conjunct instanceof Expr.Compare compare && compare.operator() == Comparison.EQ) {
            for (Expr.Compare each : List.of(compare, compare.mirrored())) {
                SlotLocation location = field(each.left(), locations);
                if (location != null
                        && Collections.disjoint(Trees.freeSlots(each.right()), locations.keySet())
                        && !Trees.hasSubquery(each.right())) {
                    limitsOn(location.path()).outerEquality = each;
                }
            }
        } else if (conjunct instanceof Expr.Compare compare
                && compare.operator().isRange()
                && compare.right() instanceof Expr.Const constant
                && constant.value() != null) {
            noteBound(compare, StoredValues.nativeDatum(constant.value(), constant.type()));
        }
    }

    private void noteBound(Expr.Compare compare, @Nullable Object datum) {
        SlotLocation location = field(compare.left(), locations);
        // A mixed field is compared by its text, which the index does not order by, so a range would miss rows.
        boolean byText =
                StoredValues.isTextOfMixed(compare.left()) && !outer.options().assumesTypes();
        if (location == null
                || datum == null
                || location.sampled()
                || byText
                || datum instanceof Boolean
                || datum instanceof Bytes) {
            return;
        }
        Limits field = limitsOn(location.path());
        field.text = location.text() == SlotLocation.Text.BEYOND && !StoredValues.isSafeNumber(datum)
                ? SlotLocation.Text.AMONG
                : Collections.max(List.of(field.text, location.text()));
        switch (compare.operator()) {
            case GT, GE -> field.low = new Bound(compare, datum, compare.operator() == Comparison.GT);
            default -> field.high = new Bound(compare, datum, compare.operator() == Comparison.LT);
        }
    }

    private @Nullable AccessPath simple(Index index, Limits field) {
        if (field.keys != null) {
            return keys(index, field.keys.datums(), List.of(field.keys.condition()));
        }
        KeyLookup lookup =
                field.outerEquality == null ? null : KeyLookup.of(index, field.outerEquality, locations, outer);
        if (lookup != null) {
            return new AccessPath(
                    lookup.guarded(index.lookUp(lookup.key(outer)), outer),
                    index,
                    List.of(),
                    index.primary() ? Rank.PRIMARY_KEYS : Rank.KEYS,
                    false,
                    null);
        }
        return field.low == null && field.high == null ? null : range(index, field);
    }

    private static @Nullable AccessPath keys(Index index, List<Object> keys, List<Expr> guaranteed) {
        if (!keys.stream().allMatch(index::accepts)) {
            return null;
        }
        Term single = index.primary() && keys.size() == 1
                ? Index.tableTerm(index.table()).call(TermType.GET, keys.get(0))
                : null;
        return new AccessPath(
                index.getAll(keys),
                index,
                guaranteed,
                index.primary() ? Rank.PRIMARY_KEYS : index.compound() ? Rank.COMPOUND_KEYS : Rank.KEYS,
                false,
                single);
    }

    private static @Nullable AccessPath range(Index index, Limits field) {
        Bound low = field.low;
        Bound high = field.high;
        List<Bound> bounds = Stream.of(low, high).filter(Objects::nonNull).toList();
        Object sample = bounds.get(0).datum();
        if (!bounds.stream()
                .allMatch(bound -> index.accepts(bound.datum()) && bound.datum().getClass() == sample.getClass())) {
            return null;
        }
        // A missing bound becomes the end of the value's type, because minval and maxval would include other types.
        Object least = sample instanceof Double ? -Double.MAX_VALUE : sample instanceof String ? "" : Index.MIN;
        Object greatest = sample instanceof Double ? Double.MAX_VALUE : sample instanceof String ? Index.MAX : "";
        Term term = index.between(
                low == null ? least : low.datum(),
                low != null && low.open(),
                high == null ? greatest : high.datum(),
                high == null ? sample instanceof Double : !high.open());
        Rank rank = bounds.size() == 2 ? Rank.CLOSED_RANGE : Rank.OPEN_RANGE;
        if (field.text == SlotLocation.Text.AMONG || (field.text == SlotLocation.Text.BEYOND && bounds.size() == 1)) {
            return new AccessPath(
                    term.call(TermType.UNION, index.between("", false, Index.MAX, false)),
                    index,
                    List.of(),
                    rank,
                    false,
                    null);
        }
        boolean exact = bounds.size() == 2 || !(sample instanceof OffsetDateTime);
        return new AccessPath(term, index, exact ? Lists.map(bounds, Bound::condition) : List.of(), rank, true, null);
    }

    /**
     * A compound index omits rows in which any part is null, so it is used only if no wanted row can have a null part.
     */
    private @Nullable AccessPath compound(Index index) {
        List<List<Object>> prefixes = List.of(List.of());
        List<Expr> guaranteed = new ArrayList<>();
        for (List<String> path : index.paths()) {
            Keys keys = limitsOn(path).keys;
            if (keys == null || (long) prefixes.size() * keys.datums().size() > MOST_COMPOUND_KEYS) {
                break;
            }
            prefixes = prefixes.stream()
                    .flatMap(
                            prefix -> keys.datums().stream().map(datum -> Lists.<Object>concat(prefix, List.of(datum))))
                    .toList();
            guaranteed.add(keys.condition());
        }
        List<List<String>> rest =
                index.paths().subList(guaranteed.size(), index.paths().size());
        if (rest.isEmpty()) {
            return keys(index, new ArrayList<>(prefixes), guaranteed);
        }
        Limits next = limitsOn(rest.get(0));
        Bound low = next.text == SlotLocation.Text.NEVER ? next.low : null;
        Bound high = next.text == SlotLocation.Text.NEVER ? next.high : null;
        List<Object> from = Lists.concat(prefixes.get(0), low == null ? List.of() : List.of(low.datum()));
        List<Object> to = Lists.concat(prefixes.get(0), high == null ? List.of() : List.of(high.datum()));
        boolean complete = index.primary()
                || rest.stream()
                        .allMatch(path -> limitsOn(path).keys != null
                                || limitsOn(path).low != null
                                || limitsOn(path).high != null
                                || isNotNull(path));
        if (prefixes.size() > 1
                || !complete
                || (from.isEmpty() && to.isEmpty())
                || !index.accepts(from)
                || !index.accepts(Lists.concat(to, List.of("max")))) {
            return null;
        }
        Term term = index.between(
                from, false, Reql.array(Lists.concat(Lists.map(to, Reql::expr), List.of(Index.MAX))), false);
        return new AccessPath(
                term,
                index,
                List.of(),
                guaranteed.isEmpty() ? Rank.OPEN_RANGE : low == null && high == null ? Rank.KEYS : Rank.COMPOUND_KEYS,
                false,
                null);
    }

    private boolean isNotNull(List<String> path) {
        return table.isDeclared()
                && table.columns().stream()
                        .anyMatch(column -> column.path().equals(path)
                                && !column.nullable()
                                && StoredValues.isComparable(column.type()));
    }
}
