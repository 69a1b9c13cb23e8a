package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;

/** UNION ALL becomes a {@code union}, and VALUES an array, of objects with the same fields. */
final class UnionRule {
    private UnionRule() {}

    static Fragment apply(Rel.Union union, List<Fragment> inputs, ReqlValues scope) {
        Map<Slot, SlotLocation> locations = new HashMap<>();
        List<Term> sequences = new ArrayList<>();
        for (int i = 0; i < inputs.size(); i++) {
            Fragment mapped = ProjectRule.mapped(
                    inputs.get(i).readAtOnce(),
                    Trees.pair(union.outputs(), union.inputs().get(i).outputs()),
                    scope);
            merge(mapped.locations(), locations);
            sequences.add(mapped.term());
        }
        return new Fragment(
                sequences
                        .get(0)
                        .call(
                                TermType.UNION,
                                sequences.subList(1, sequences.size()).toArray()),
                locations,
                inputs.stream().mapToDouble(Fragment::rows).sum(),
                inputs.stream().map(Fragment::reads).reduce(ScanSummary.NOTHING, ScanSummary::and),
                null,
                null,
                Fragment.fieldsOf(locations));
    }

    static Fragment values(Rel.Values values, ReqlValues scope) {
        Map<Slot, SlotLocation> locations = new HashMap<>();
        Fragment.fieldNames(values.outputs())
                .forEach((slot, name) -> locations.put(slot, SlotLocation.computed(List.of(name), false)));
        List<Term> rows = new ArrayList<>();
        for (List<Expr> row : values.rows()) {
            Map<Slot, SlotLocation> ofRow = new HashMap<>();
            rows.add(ProjectRule.object(
                    IntStream.range(0, row.size())
                            .mapToObj(i -> new Binding(values.outputs().get(i), row.get(i)))
                            .toList(),
                    scope::stored,
                    ofRow));
            merge(ofRow, locations);
        }
        return new Fragment(
                Reql.array(rows),
                locations,
                rows.size(),
                ScanSummary.NOTHING,
                rows.size() == 1 ? rows.get(0) : null,
                null,
                Fragment.fieldsOf(locations));
    }

    private static void merge(Map<Slot, SlotLocation> from, Map<Slot, SlotLocation> into) {
        from.forEach((slot, location) -> into.merge(
                slot,
                location,
                (a, b) -> new SlotLocation(
                        a.outer(),
                        a.path(),
                        a.nullable() || b.nullable(),
                        Collections.max(List.of(a.text(), b.text())))));
    }
}
