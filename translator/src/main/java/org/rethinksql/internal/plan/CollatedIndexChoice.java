package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.CollatedIndex;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.Collated;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Lists;

/** Finds an index that narrows an equality under a collation. The test is still applied to the rows found. */
final class CollatedIndexChoice {
    private static final int MOST_KEYS = 50_000;

    /** Each range is a query of its own within the server. */
    private static final int MOST_RANGES = 64;

    private final TableSchema table;
    private final Map<Slot, SlotLocation> locations;

    /** The equalities on each field. */
    private final Map<List<String>, Expr.In> equalities = new HashMap<>();

    private record Candidate(AccessPath access, int parts, boolean whole) {}

    private CollatedIndexChoice(TableSchema table, Map<Slot, SlotLocation> locations, List<Expr.In> conditions) {
        this.table = table;
        this.locations = locations;
        for (Expr.In in : conditions) {
            Collated collated = Collated.in(in.operand());
            SlotLocation location = IndexChoice.field(collated == null ? in.operand() : collated.operand(), locations);
            if (location != null) {
                equalities.put(location.path(), in);
            }
        }
    }

    static AccessPath best(
            TableSchema table, Map<Slot, SlotLocation> locations, List<Expr> conjuncts, AccessPath otherwise) {
        List<Expr.In> conditions =
                conjuncts.stream().map(Logic::asIn).filter(Objects::nonNull).toList();
        if (otherwise.rank() == AccessPath.Rank.PRIMARY_KEYS
                || conditions.stream().allMatch(in -> Collated.in(in.operand()) == null)) {
            return otherwise;
        }
        AccessPath access = new CollatedIndexChoice(table, locations, conditions).best();
        return access != null && access.rank().compareTo(otherwise.rank()) < 0 ? access : otherwise;
    }

    /** Some documents, among which are all that meet a condition. Null if no index finds them. */
    static @Nullable Term lookUp(TableSchema table, Map<Slot, SlotLocation> locations, Expr.In wanted) {
        AccessPath access = new CollatedIndexChoice(table, locations, List.of(wanted)).best();
        return access == null ? null : access.term();
    }

    private @Nullable AccessPath best() {
        return CollatedIndex.readyIn(table).stream()
                .map(this::through)
                .filter(Objects::nonNull)
                .min(Comparator.<Candidate, AccessPath.Rank>comparing(
                                each -> each.access().rank())
                        .thenComparing(each -> -each.parts())
                        .thenComparing(each -> !each.whole()))
                .map(Candidate::access)
                .orElseGet(this::byCodePoints);
    }

    private @Nullable Candidate through(CollatedIndex collated) {
        List<ColumnSchema> columns = collated.columns();
        Index index = new Index(table, collated.name(), Lists.map(columns, ColumnSchema::path), true, false);
        List<List<Object>> keys = List.of(List.of());
        int parts = 0;
        for (; parts < columns.size(); parts++) {
            List<Object> datums = parts(collated, parts);
            if (datums.isEmpty() || (long) keys.size() * datums.size() > MOST_KEYS || !index.accepts(datums)) {
                break;
            }
            keys = keys.stream()
                    .flatMap(key -> datums.stream().map(datum -> Lists.<Object>concat(key, List.of(datum))))
                    .toList();
        }
        boolean whole = parts == columns.size();
        if (!CollatedIndex.hasCollation(columns.subList(0, parts)) || (!whole && keys.size() > MOST_RANGES)) {
            return null;
        }
        Term term = whole
                ? index.getAll(Lists.concat(keys, List.of(CollatedIndex.UNFOLDED)))
                : index.getAll(List.of(CollatedIndex.UNFOLDED))
                        .call(
                                TermType.UNION,
                                Lists.map(
                                                keys,
                                                key -> index.between(
                                                        key,
                                                        false,
                                                        Reql.array(Lists.concat(
                                                                Lists.map(key, Reql::expr), List.of(Index.MAX))),
                                                        false))
                                        .toArray());
        AccessPath.Rank rank = whole && isUnique(Lists.map(columns, ColumnSchema::name))
                ? AccessPath.Rank.PRIMARY_KEYS
                : (parts > 1 ? AccessPath.Rank.COMPOUND_KEYS : AccessPath.Rank.KEYS);
        return new Candidate(new AccessPath(term, index, List.of(), rank, false, null), parts, whole);
    }

    private boolean isUnique(List<String> columns) {
        return columns.equals(table.primaryKey())
                || table.constraints().stream()
                        .anyMatch(each -> each instanceof Constraint.Unique key
                                && key.columns().equals(columns));
    }

    /** What one part of an index's key can be in the wanted rows. It is empty if no condition says. */
    private List<Object> parts(CollatedIndex index, int position) {
        ColumnSchema column = index.columns().get(position);
        Expr.In in = equalities.get(column.path());
        if (in == null) {
            return List.of();
        }
        Collated collated = Collated.in(in.operand());

        List<?> datums;
        if (collated == null) {
            datums = StoredValues.equalTo(
                    in,
                    Objects.requireNonNull(IndexChoice.field(in.operand(), locations))
                            .read(Reql.NULL),
                    false);
        } else {
            datums = CollatedIndex.serves(column, collated.collation()) ? in.values() : null;
        }
        return datums == null
                ? List.of()
                : datums.stream()
                        .map(datum -> index.part(position, datum))
                        .distinct()
                        .toList();
    }

    /** Reads ranges of an ordinary index, as an inferred table has. */
    private @Nullable AccessPath byCodePoints() {
        for (Index index : Index.of(table)) {
            Expr.In in = index.compound() || index.hasLongKeys()
                    ? null
                    : equalities.get(index.paths().get(0));
            Collated collated = in == null ? null : Collated.in(in.operand());
            List<Term> reads = in == null || collated == null ? List.of() : reads(index, in, collated);
            if (!reads.isEmpty()) {
                Term first = reads.remove(0);
                return new AccessPath(
                        reads.isEmpty() ? first : first.call(TermType.UNION, reads.toArray()),
                        index,
                        List.of(),
                        AccessPath.Rank.KEYS,
                        false,
                        null);
            }
        }
        return null;
    }

    private static List<Term> reads(Index index, Expr.In in, Collated collated) {
        Expr operand = collated.operand();
        List<PrefixRanges.Range> ranges =
                PrefixRanges.covering(CollatedConditions.texts(in), collated.collation(), MOST_RANGES);
        List<Object> others = StoredValues.equalTo(
                new Expr.In(operand, CollatedConditions.otherValues(in)), ReqlOperand.plain(Reql.NULL, true), false);
        if (ranges == null
                || others == null
                || StoredValues.isTextOfMixed(operand)
                || !others.stream().allMatch(index::accepts)) {
            return List.of();
        }
        List<Term> reads = Lists.map(ranges, range -> index.between(range.from(), false, range.to(), false));
        if (!others.isEmpty()) {
            reads.add(index.getAll(others));
        }
        return reads;
    }
}
