package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.RemoteQuery;
import org.rethinksql.internal.tree.Slot;

/** Turns a fragment into the query that is sent, and the columns that are read from its replies. */
final class Requests {
    private Requests() {}

    static Rel.Remote of(Fragment whole, List<Slot> outputs, boolean feed, ReqlValues scope) {
        Fragment fragment = CostModel.projectOnServer(scope.strategy(), whole) ? trimmed(whole, outputs, scope) : whole;
        List<Rel.Column> columns = Lists.map(
                outputs,
                slot -> new Rel.Column(
                        slot,
                        fragment.cell(slot).fullPath(),
                        fragment.cell(slot).sampled()));
        Term single = fragment.single();
        RemoteQuery.Shape shape =
                feed ? RemoteQuery.Shape.FEED : single == null ? RemoteQuery.Shape.SEQUENCE : RemoteQuery.Shape.SINGLE;
        Fragment.Selection selection = fragment.selection();
        Map<Slot, RemoteQuery.Lookup> lookups = Map.of();
        String splitKey = null;
        if (selection != null
                && selection.via().index() == null
                && scope.strategy().pushdown() == Pushdown.AUTO) {
            TableSchema table = selection.table();
            lookups = lookups(whole, selection, outputs);
            boolean split = (fragment.sieve() != null || fragment.term().equals(Index.whole(table)))
                    && CostModel.splitScan(scope.strategy(), table);
            splitKey = split ? table.keyField() : null;
        }
        Term term = single == null ? fragment.term() : single;
        return new Rel.Remote(
                new RemoteQuery(
                        term, shape, fragment.reads().access(), fragment.rows(), lookups, splitKey, fragment.sieve()),
                columns);
    }

    /** The rows with only the wanted fields, under the names that the select list gives them. */
    private static Fragment trimmed(Fragment fragment, List<Slot> outputs, ReqlValues scope) {
        List<SlotLocation> cells = Lists.map(outputs, fragment::cell);
        if (outputs.size() == 1 && cells.get(0).fullPath().isEmpty()) {
            return fragment;
        }
        boolean named = outputs.stream()
                .allMatch(slot -> fragment.cell(slot).outer().isEmpty()
                        && !fragment.cell(slot).path().isEmpty()
                        && (!scope.strategy().required()
                                || String.join("_", fragment.cell(slot).path()).equals(slot.name())));
        Fragment.Selection selection = fragment.selection();
        if (!named || outputs.isEmpty()) {
            return ProjectRule.mapped(fragment, Lists.map(outputs, Binding::keep), scope);
        }
        Set<String> fields =
                new LinkedHashSet<>(Lists.map(cells, cell -> cell.path().get(0)));
        if (fragment.single() != null || (!fragment.fields().isEmpty() && fields.containsAll(fragment.fields()))) {
            return fragment;
        }
        return new Fragment(
                fragment.term().call(TermType.PLUCK, fields.toArray()),
                fragment.cells(),
                fragment.rows(),
                fragment.reads(),
                null,
                selection,
                fields);
    }

    private static Map<Slot, RemoteQuery.Lookup> lookups(
            Fragment fragment, Fragment.Selection selection, List<Slot> outputs) {
        Map<Slot, RemoteQuery.Lookup> lookups = new HashMap<>();
        for (Slot slot : outputs) {
            Index index = Index.on(selection.table(), fragment.cell(slot).path());
            if (index != null) {
                lookups.put(
                        slot,
                        new RemoteQuery.Lookup(
                                index.primary(), (double) selection.table().estimatedRows(), wanted -> {
                                    SlotLocation cell = IndexChoice.field(wanted.operand(), fragment.cells());
                                    List<Object> keys = cell == null
                                                    || !cell.path()
                                                            .equals(index.paths()
                                                                    .get(0))
                                            ? null
                                            : StoredValues.equalTo(wanted, cell.read(Reql.NULL), false);
                                    return keys == null || !keys.stream().allMatch(index::accepts)
                                            ? null
                                            : Fragment.filtered(index.getAll(keys), selection.test());
                                }));
            }
        }
        return lookups;
    }
}
