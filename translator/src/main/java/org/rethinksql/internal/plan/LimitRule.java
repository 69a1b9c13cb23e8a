package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.RemoteQuery;

/** OFFSET and LIMIT become {@code skip} and {@code limit}. */
final class LimitRule {
    private LimitRule() {}

    static Fragment apply(Fragment input, Rel.Limit limit) {
        if (limit.offset() > Integer.MAX_VALUE
                || (limit.count() != Rel.Limit.ALL && limit.count() > Integer.MAX_VALUE)) {
            throw new NotPushable("ReQL's counts have 32 bits");
        } else if (input.single() != null && limit.offset() == 0 && limit.count() > 0) {
            return input;
        }
        Term term = limit.offset() == 0 ? input.term() : input.term().call(TermType.SKIP, limit.offset());
        term = limit.count() == Rel.Limit.ALL ? term : term.call(TermType.LIMIT, limit.count());
        RemoteQuery.RowKey key = input.rowKey();
        return input.subset(term, Math.min(input.rows(), (double) limit.count()))
                .keyedBy(key == null ? null : new RemoteQuery.RowKey(key.field(), true));
    }
}
