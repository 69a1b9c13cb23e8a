package org.rethinksql.internal.local;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.spill.Resource;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.RemoteQuery;
import org.rethinksql.internal.tree.ResidualFilter;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.SplitScan;

/** Sends a plan's request in the cheapest of its forms, and decodes the replies. */
final class RemoteRows implements RowSource {
    private final RemoteQuery query;
    private final Map<Slot, DynamicFilter> hints;
    private final LocalStage stage;
    private final RowDecoder decoder;
    private final RowSource everyRow;

    RemoteRows(Rel.Remote remote, Map<Slot, DynamicFilter> hints, Operators operators) {
        this.query = remote.query();
        this.hints = hints;
        this.stage = operators.stage();
        this.decoder = new RowDecoder(remote.columns());
        ResidualFilter sieve = query.sieve();
        if (sieve == null) {
            everyRow = () -> send(decoder);
        } else {
            Evaluator condition =
                    operators.over(Lists.map(sieve.columns(), Rel.Column::slot)).compile(sieve.condition());
            everyRow = () -> new ResidualFilterScan(sieve, condition, remote.columns(), stage.client(), this::send);
        }
    }

    @Override
    public Cursor<@Nullable Object[]> open() {
        Term narrowed = narrowed();
        Cursor<@Nullable Object[]> rows =
                narrowed == null ? everyRow.open() : stage.client().open(narrowed, decoder);
        Resource open = stage.own(rows::close);
        return Cursor.from(rows::next, () -> stage.release(open));
    }

    /** The request for only the keys that a join above wants, if an index can find them. */
    private @Nullable Term narrowed() {
        for (Map.Entry<Slot, DynamicFilter> hint : hints.entrySet()) {
            RemoteQuery.Lookup lookup = query.lookups().get(hint.getKey());
            Term narrowed = lookup == null ? null : hint.getValue().narrow(lookup);
            if (narrowed != null) {
                return narrowed;
            }
        }
        return null;
    }

    private Cursor<@Nullable Object[]> send(RowDecoder reader) {
        return query.splitKey() == null
                ? stage.client().open(query.sent(), reader)
                : SplitScan.open(stage.client(), query.sent(), query.splitKey(), reader);
    }
}
