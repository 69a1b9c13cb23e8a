package org.rethinksql.internal.local;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.spill.Resource;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.RemoteQuery;
import org.rethinksql.internal.tree.ResidualFilter;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.wire.SplitScan;

/** Sends one of a plan's queries and decodes the replies. It narrows, splits or filters the scan as the plan allows. */
final class RemoteRows implements RowSource {
    private final RemoteQuery query;
    private final List<Rel.Column> columns;
    private final Map<Slot, DynamicFilter> dynamicFilters;
    private final LocalStage stage;
    private final RowDecoder decoder;
    private final @Nullable Evaluator residualCondition;

    RemoteRows(Rel.Remote remote, Map<Slot, DynamicFilter> dynamicFilters, Operators operators) {
        this.query = remote.query();
        this.columns = remote.columns();
        this.dynamicFilters = dynamicFilters;
        this.stage = operators.stage();
        this.decoder = new RowDecoder(columns);
        ResidualFilter filter = query.residualFilter();
        this.residualCondition = filter == null
                ? null
                : operators.over(Lists.map(filter.columns(), Rel.Column::slot)).compile(filter.condition());
    }

    @Override
    public Cursor<@Nullable Object[]> open() {
        ResidualFilter filter = query.residualFilter();
        Cursor<@Nullable Object[]> rows = filter == null || residualCondition == null
                ? send(decoder)
                : new ResidualFilterScan(filter, residualCondition, columns, stage.client(), this::send);
        Resource open = stage.own(rows::close);
        return Cursor.from(rows::next, () -> stage.release(open));
    }

    private Cursor<@Nullable Object[]> send(RowDecoder reader) {
        // An index may find the keys that a join above needs more cheaply.
        for (Map.Entry<Slot, DynamicFilter> filter : dynamicFilters.entrySet()) {
            RemoteQuery.Lookup lookup = query.lookups().get(filter.getKey());
            Term narrowed = lookup == null ? null : filter.getValue().narrow(lookup);
            if (lookup != null && narrowed != null) {
                return open(
                        narrowed,
                        reader,
                        lookup.unique() && !filter.getValue().isCollated()
                                ? null
                                : new RemoteQuery.RowKey(lookup.keyField(), false));
            }
        }
        return query.splitKey() == null
                ? open(query.sent(), reader, query.rowKey())
                : SplitScan.open(stage.client(), query.sent(), query.splitKey(), reader);
    }

    private Cursor<@Nullable Object[]> open(Term term, RowDecoder reader, RemoteQuery.@Nullable RowKey key) {
        return stage.client().open(term, key == null ? reader : reader.withoutRepeats(key));
    }
}
