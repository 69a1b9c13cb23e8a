package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.plan.AccessPath.Rank;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Collated;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.LongKeys;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.Readings;

/** Finds the index that best narrows a scan without losing a row that its conditions would keep. */
final class IndexChoice {
    private static final int MOST_COMPOUND_KEYS = 10_000;

    private record Keys(Expr condition, List<Object> datums) {}

    /** {@code datums} has one entry, unless the bound is a quoted literal that can be read as several kinds. */
    private record Bound(Expr condition, Map<Kind, Object> datums, boolean open) {
        Object datum() {
            return datums.values().iterator().next();
        }
    }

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
        Kind likeliest = Kind.MIXED;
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
        return best.rank().compareTo(AccessPath.Rank.KEYS) <= 0
                        || table.indexes().isEmpty()
                ? best
                : FoldedIndexChoice.best(table, locations, conjuncts, best);
    }

    /** The location of the field that an expression reads, or null if the expression does more than read a field. */
    static @Nullable SlotLocation field(Expr operand, Map<Slot, SlotLocation> locations) {
        Expr datum = ReqlConditions.datumOf(operand);
        if (datum instanceof Expr.Field nested && nested.operand().type().kind() == Kind.MIXED) {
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
            if (Collated.in(compare.left()) == null) {
                noteBound(compare, StoredValues.bounds(constant));
            } else {
                noteBoundApartFromText(compare, constant);
            }
        }
    }

    /** No index has the order of a collation. It still narrows an inferred field's other values, and all text is read. */
    private void noteBoundApartFromText(Expr.Compare compare, Expr.Const bound) {
        Collated collated = Objects.requireNonNull(Collated.in(compare.left()));
        SlotLocation location = field(collated.operand(), locations);
        Map<Kind, Object> datums =
                collated.isUnlikelyText() && bound.value() instanceof Readings ? StoredValues.bounds(bound) : null;
        if (location != null && datums != null && datums.remove(Kind.VARCHAR) != null && !datums.isEmpty()) {
            noteBound(new Expr.Compare(compare.operator(), collated.operand(), bound), datums);
            limitsOn(location.path()).text = SlotLocation.Text.AMONG;
        }
    }

    private void noteBound(Expr.Compare compare, @Nullable Map<Kind, Object> datums) {
        SlotLocation location = field(compare.left(), locations);
        // The index does not order a MIXED field by its text, so a range of text would miss rows.
        boolean byText =
                StoredValues.isTextOfMixed(compare.left()) && !outer.options().assumesTypes();
        if (location == null
                || datums == null
                || byText
                || datums.keySet().equals(Set.of(Kind.BOOLEAN))
                || datums.containsKey(Kind.VARBINARY)) {
            return;
        }
        Limits field = limitsOn(location.path());
        field.text = location.text() == SlotLocation.Text.BEYOND && !StoredValues.isSafeNumber(datums.get(Kind.WHOLE))
                ? SlotLocation.Text.AMONG
                : Collections.max(List.of(field.text, location.text()));
        field.likeliest = Mixed.held(compare.left().type().shown().kind());
        switch (compare.operator()) {
            case GT, GE -> field.low = new Bound(compare, datums, compare.operator() == Comparison.GT);
            default -> field.high = new Bound(compare, datums, compare.operator() == Comparison.LT);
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
                    index.lookUp(lookup.key(outer)),
                    index,
                    List.of(),
                    index.primary() ? Rank.PRIMARY_KEYS : Rank.KEYS,
                    false,
                    null);
        }
        return field.low == null && field.high == null ? null : range(index, field);
    }

    private static @Nullable AccessPath keys(Index index, List<Object> keys, List<Expr> guaranteed) {
        if (keys.isEmpty() || !keys.stream().allMatch(index::finds)) {
            return null;
        }
        Term single = index.primary() && keys.size() == 1
                ? Index.tableTerm(index.table()).call(TermType.GET, index.stored(keys.get(0)))
                : null;
        return new AccessPath(
                index.getAll(keys),
                index,
                guaranteed,
                index.primary() ? Rank.PRIMARY_KEYS : index.compound() ? Rank.COMPOUND_KEYS : Rank.KEYS,
                false,
                single);
    }

    /** One range for each kind of datum that all the bounds have. Several are a union, with the likeliest first. */
    private static @Nullable AccessPath range(Index index, Limits field) {
        List<Bound> bounds =
                Stream.of(field.low, field.high).filter(Objects::nonNull).toList();
        List<Kind> kinds = new ArrayList<>(bounds.get(0).datums().keySet());
        kinds.retainAll(bounds.get(bounds.size() - 1).datums().keySet());
        kinds.sort(Comparator.comparing(kind -> kind != field.likeliest));
        if (kinds.isEmpty()
                || !bounds.stream()
                        .flatMap(bound -> bound.datums().values().stream())
                        .allMatch(index::accepts)) {
            return null;
        }
        List<Term> ranges = Lists.map(kinds, kind -> between(index, kind, field, kinds.size() > 1));
        Rank rank = bounds.size() == 2 ? Rank.CLOSED_RANGE : Rank.OPEN_RANGE;
        boolean exact = bounds.size() == 2 || !kinds.contains(Kind.TIMESTAMPTZ);
        if (field.text == SlotLocation.Text.AMONG || (field.text == SlotLocation.Text.BEYOND && bounds.size() == 1)) {
            ranges.add(index.between("", false, Index.MAX, false));
            exact = false;
        }
        if (index.hasLongKeys()) {
            ranges.add(index.longKeys(List.of()));
            exact = false;
        }
        Term first = ranges.remove(0);
        return new AccessPath(
                ranges.isEmpty() ? first : first.call(TermType.UNION, ranges.toArray()),
                index,
                exact ? Lists.map(bounds, Bound::condition) : List.of(),
                rank,
                ranges.isEmpty(),
                null);
    }

    /**
     * A missing bound becomes the end of the datum's type, because minval and maxval would include other types. Times
     * have no such end, so their range only stays clear of the {@code others} in a union.
     */
    private static Term between(Index index, Kind kind, Limits field, boolean others) {
        Object least = others ? Double.MAX_VALUE : Index.MIN;
        Object greatest = "";
        if (kind == Kind.WHOLE) {
            least = -Double.MAX_VALUE;
            greatest = Double.MAX_VALUE;
        } else if (kind == Kind.VARCHAR) {
            least = "";
            greatest = Index.MAX;
        } else if (kind == Kind.BOOLEAN) {
            least = false;
            greatest = true;
        }
        Bound low = field.low;
        Bound high = field.high;
        return index.between(
                low == null ? least : Objects.requireNonNull(low.datums().get(kind)),
                low == null ? others && kind == Kind.TIMESTAMPTZ : low.open(),
                high == null ? greatest : Objects.requireNonNull(high.datums().get(kind)),
                high == null ? kind == Kind.WHOLE || kind == Kind.BOOLEAN : !high.open());
    }

    /**
     * A compound index omits rows in which any part is null, so it is used only if no wanted row can have a null part.
     */
    private @Nullable AccessPath compound(Index index) {
        List<List<Object>> prefixes = List.of(List.of());
        List<Expr> guaranteed = new ArrayList<>();
        for (List<String> path : index.paths()) {
            Keys keys = limitsOn(path).keys;
            if (keys == null
                    || keys.datums().isEmpty()
                    || (long) prefixes.size() * keys.datums().size() > MOST_COMPOUND_KEYS) {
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
        Bound low = next.text == SlotLocation.Text.NEVER ? ofOneKind(next.low) : null;
        Bound high = next.text == SlotLocation.Text.NEVER ? ofOneKind(next.high) : null;
        List<Object> from = Lists.concat(prefixes.get(0), low == null ? List.of() : List.of(low.datum()));
        List<Object> to = Lists.concat(prefixes.get(0), high == null ? List.of() : List.of(high.datum()));
        boolean complete = index.primary()
                || rest.stream()
                        .allMatch(path -> limitsOn(path).keys != null
                                || limitsOn(path).low != null
                                || limitsOn(path).high != null
                                || isNotNull(path));
        if (index.hasLongKeys() && prefixes.size() == 1 && LongKeys.isLong(prefixes.get(0))) {
            return new AccessPath(index.longKeys(prefixes.get(0)), index, List.of(), Rank.KEYS, false, null);
        } else if (prefixes.size() > 1
                || !complete
                || (from.isEmpty() && to.isEmpty())
                || !index.accepts(from)
                || !index.accepts(Lists.concat(to, List.of("max")))) {
            return null;
        }
        Term term = index.between(
                from, false, Reql.array(Lists.concat(Lists.map(to, Reql::expr), List.of(Index.MAX))), false);
        return new AccessPath(
                index.hasLongKeys() ? term.call(TermType.UNION, index.longKeys(prefixes.get(0))) : term,
                index,
                List.of(),
                guaranteed.isEmpty() ? Rank.OPEN_RANGE : low == null && high == null ? Rank.KEYS : Rank.COMPOUND_KEYS,
                false,
                null);
    }

    private static @Nullable Bound ofOneKind(@Nullable Bound bound) {
        return bound != null && bound.datums().size() == 1 ? bound : null;
    }

    private boolean isNotNull(List<String> path) {
        return table.isDeclared()
                && table.columns().stream()
                        .anyMatch(column -> column.path().equals(path)
                                && !column.nullable()
                                && StoredValues.isComparable(column.type()));
    }
}
