package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.RemoteQuery;
import org.rethinksql.internal.tree.ResidualFilter;
import org.rethinksql.internal.tree.Slot;

/**
 * A part of a plan that one ReQL sequence computes.
 *
 * @param single if there is at most one row, a term that gives that row, or null in its absence
 * @param selection set while the rows are still one table's documents, filtered but not sorted or changed
 * @param fields the fields that its rows are known to have
 * @param rowKey set while a row can come twice
 */
record Fragment(
        Term term,
        Map<Slot, SlotLocation> locations,
        double rows,
        ScanSummary reads,
        @Nullable Term single,
        @Nullable Selection selection,
        Set<String> fields,
        RemoteQuery.@Nullable RowKey rowKey) {
    private static final String KEY_FIELD = "_rethinksql_key";

    Fragment(
            Term term,
            Map<Slot, SlotLocation> locations,
            double rows,
            ScanSummary reads,
            @Nullable Term single,
            @Nullable Selection selection,
            Set<String> fields) {
        this(term, locations, rows, reads, single, selection, fields, null);
    }

    /**
     * A table's documents that meet conditions.
     *
     * @param test all of the conditions; each test is null if it has none
     * @param remainingTest the conditions that the access path does not guarantee
     * @param serverTest the conditions that are not in {@code residualFilter}
     * @param residualFilter the conditions that the client tests faster, or null
     */
    record Selection(
            TableSchema table,
            AccessPath via,
            @Nullable UnaryOperator<Term> test,
            @Nullable UnaryOperator<Term> remainingTest,
            @Nullable UnaryOperator<Term> serverTest,
            @Nullable ResidualFilter residualFilter) {}

    static Term filtered(Term sequence, @Nullable UnaryOperator<Term> test) {
        return test == null ? sequence : sequence.call(TermType.FILTER, Reql.func("row", test));
    }

    SlotLocation location(Slot slot) {
        return Objects.requireNonNull(locations.get(slot));
    }

    /** The selection's residual filter, or null once the term does more than filter. */
    @Nullable
    ResidualFilter residualFilter() {
        return selection != null && term instanceof Term.Op op && op.type() == TermType.FILTER
                ? selection.residualFilter()
                : null;
    }

    /** A fragment whose rows are computed from this one's, and have other columns. */
    Fragment then(Term next, Map<Slot, SlotLocation> nextLocations, double nextRows) {
        return new Fragment(next, nextLocations, nextRows, reads, null, null, fieldsOf(nextLocations));
    }

    /** A fragment with the same columns, whose rows are filtered, limited or reordered. */
    Fragment subset(Term next, double nextRows) {
        return new Fragment(next, locations, nextRows, reads, null, null, fields, rowKey);
    }

    static Set<String> fieldsOf(Map<Slot, SlotLocation> locations) {
        return locations.values().stream()
                .flatMap(location -> location.fullPath().stream().limit(1))
                .collect(Collectors.toSet());
    }

    /** A fragment of exactly one row, which is computed from this one's rows. */
    Fragment thenSingle(Term row, Map<Slot, SlotLocation> nextLocations) {
        return new Fragment(Reql.array(List.of(row)), nextLocations, 1, reads, row, null, fieldsOf(nextLocations));
    }

    /** The same rows, read as other slots. */
    Fragment as(Map<Slot, SlotLocation> nextLocations) {
        return new Fragment(term, nextLocations, rows, reads, single, selection, fields, rowKey);
    }

    Fragment reading(ScanSummary other) {
        return new Fragment(term, locations, rows, other, single, selection, fields, rowKey);
    }

    Fragment keyedBy(RemoteQuery.@Nullable RowKey key) {
        return new Fragment(term, locations, rows, reads, single, selection, fields, key);
    }

    /** The same rows for an operator that cannot pass their keys on. The server fills an array in one read, without repeats. */
    Fragment readAtOnce() {
        return rowKey == null
                ? this
                : new Fragment(
                        term.call(TermType.COERCE_TO, "array"), locations, rows, reads, single, selection, fields);
    }

    /** A fragment that applies a function to each row. */
    Fragment mapped(UnaryOperator<Term> change, Map<Slot, SlotLocation> nextLocations) {
        if (rowKey != null) {
            String key = rowKey.field();
            return keyedBy(null)
                    .mapped(
                            row -> change.apply(row)
                                    .call(TermType.MERGE, Reql.object(Map.of(KEY_FIELD, row.field(key)))),
                            nextLocations)
                    .keyedBy(new RemoteQuery.RowKey(KEY_FIELD, rowKey.counted()));
        }
        boolean surelyOne = single != null && selection == null;
        return surelyOne
                ? thenSingle(Objects.requireNonNull(single).let("row", change), nextLocations)
                : then(term.call(TermType.MAP, Reql.func("row", change)), nextLocations, rows);
    }

    /** Names a field for each slot. A slot whose name is already in use gets a numeric suffix. */
    static Map<Slot, String> fieldNames(List<Slot> slots) {
        Map<Slot, String> names = new LinkedHashMap<>();
        Set<String> inUse = new HashSet<>(Set.of("$reql_type$", KEY_FIELD));
        for (Slot slot : slots) {
            String name = slot.name();
            for (int suffix = 2; !inUse.add(name); suffix++) {
                name = slot.name() + "_" + suffix;
            }
            names.put(slot, name);
        }
        return names;
    }
}
