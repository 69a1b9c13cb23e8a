package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.CollatedIndex;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Collated;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.RemoteQuery;
import org.rethinksql.internal.tree.ResidualFilter;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.LongKeys;

/** Turns a fragment into the query that is sent, and the columns that are read from its replies. */
final class Requests {
    private Requests() {}

    static Rel.Remote of(Fragment whole, List<Slot> outputs, boolean feed, ReqlValues scope) {
        Fragment fragment = CostModel.projectOnServer(scope.options(), whole) ? trimmed(whole, outputs, scope) : whole;
        List<Rel.Column> columns = Lists.map(
                outputs, slot -> new Rel.Column(slot, fragment.location(slot).fullPath()));
        Term single = fragment.single();
        RemoteQuery.Shape shape =
                feed ? RemoteQuery.Shape.FEED : single == null ? RemoteQuery.Shape.SEQUENCE : RemoteQuery.Shape.SINGLE;
        Fragment.Selection selection = fragment.selection();
        ResidualFilter filter = fragment.residualFilter();
        Map<Slot, RemoteQuery.Lookup> lookups = Map.of();
        String splitKey = null;
        if (selection != null
                && selection.via().index() == null
                && scope.options().pushdown() == Pushdown.AUTO) {
            TableSchema table = selection.table();
            lookups = lookups(whole, table, filter == null ? selection.test() : selection.serverTest(), outputs);
            boolean split = (filter == null ? fragment.term() : filter.scan()).equals(Index.tableTerm(table))
                    && CostModel.splitScan(scope.options(), table);
            splitKey = split ? table.keyField() : null;
        }
        Term term = single == null ? fragment.term() : single;
        return new Rel.Remote(
                new RemoteQuery(
                        term,
                        shape,
                        fragment.reads().access(),
                        fragment.rows(),
                        lookups,
                        splitKey,
                        filter,
                        fragment.rowKey()),
                columns);
    }

    /** Makes the server send only the wanted fields, under the names that the select list gives them. */
    private static Fragment trimmed(Fragment fragment, List<Slot> outputs, ReqlValues scope) {
        List<SlotLocation> locations = Lists.map(outputs, fragment::location);
        if (outputs.size() == 1 && locations.get(0).fullPath().isEmpty()) {
            return fragment;
        }
        boolean named = outputs.stream()
                .allMatch(slot -> fragment.location(slot).outer().isEmpty()
                        && !fragment.location(slot).path().isEmpty()
                        && (!scope.options().required()
                                || String.join("_", fragment.location(slot).path())
                                        .equals(slot.name())));
        Fragment.Selection selection = fragment.selection();
        if (!named || outputs.isEmpty()) {
            return ProjectRule.mapped(fragment, Lists.map(outputs, Binding::keep), scope);
        }
        Set<String> fields = new LinkedHashSet<>(
                Lists.map(locations, location -> location.path().get(0)));
        if (locations.stream().anyMatch(SlotLocation::longKey)) {
            fields.add(LongKeys.FIELD);
        }
        RemoteQuery.RowKey key = fragment.rowKey();
        if (key != null) {
            fields.add(key.field());
        }
        if (fragment.single() != null || (!fragment.fields().isEmpty() && fields.containsAll(fragment.fields()))) {
            return fragment;
        }
        return new Fragment(
                fragment.term().call(TermType.PLUCK, fields.toArray()),
                fragment.locations(),
                fragment.rows(),
                fragment.reads(),
                null,
                selection,
                fields,
                key);
    }

    private static Map<Slot, RemoteQuery.Lookup> lookups(
            Fragment fragment, TableSchema table, @Nullable UnaryOperator<Term> test, List<Slot> outputs) {
        Map<Slot, RemoteQuery.Lookup> lookups = new HashMap<>();
        List<CollatedIndex> collated = CollatedIndex.readyIn(table);
        for (Slot slot : outputs) {
            List<String> path = fragment.location(slot).path();
            Index index = Index.on(table, path);
            if (index != null
                    || collated.stream()
                            .anyMatch(each -> each.columns().get(0).path().equals(path))) {
                Function<Expr.In, @Nullable Term> term = wanted -> {
                    Term found = Collated.in(wanted.operand()) == null
                            ? exactly(index, wanted, fragment)
                            : CollatedIndexChoice.lookUp(table, fragment.locations(), wanted);
                    return found == null ? null : Fragment.filtered(found, test);
                };
                lookups.put(
                        slot,
                        new RemoteQuery.Lookup(
                                index != null && index.primary(),
                                table.keyField(),
                                (double) table.estimatedRows(),
                                term));
            }
        }
        return lookups;
    }

    private static @Nullable Term exactly(@Nullable Index index, Expr.In wanted, Fragment fragment) {
        SlotLocation location = IndexChoice.field(wanted.operand(), fragment.locations());
        if (index == null
                || location == null
                || !location.path().equals(index.paths().get(0))) {
            return null;
        }
        List<Object> keys = StoredValues.equalTo(wanted, location.read(Reql.NULL), false);
        return keys == null || keys.isEmpty() || !keys.stream().allMatch(index::finds) ? null : index.getAll(keys);
    }
}
