package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.Expr;

/**
 * How a query reaches a table's documents: by a scan, or by the keys or a range of an index.
 *
 * @param index null for a scan
 * @param guaranteed the conditions that every document it returns meets, so that no filter need test them
 * @param ordered whether the term is a range that can be read in the index's order
 * @param single the equivalent {@code get}, if the path is a lookup of one primary key
 */
record AccessPath(
        Term term,
        @Nullable Index index,
        List<Expr> guaranteed,
        Rank rank,
        boolean ordered,
        @Nullable Term single) {
    /** From best to worst. */
    enum Rank {
        PRIMARY_KEYS,
        COMPOUND_KEYS,
        KEYS,
        CLOSED_RANGE,
        OPEN_RANGE,
        SCAN;

        boolean isRange() {
            return this == CLOSED_RANGE || this == OPEN_RANGE;
        }
    }

    AccessPath {
        guaranteed = index == null || index.isExact() ? guaranteed : List.of();
    }

    /** Whether it passes several keys of a secondary index, and so can meet a document that moves between them again. */
    boolean mayRepeat() {
        boolean oneKey = term instanceof Term.Op op
                && op.type() == TermType.GET_ALL
                && op.args().size() == 2;
        return index != null && !index.primary() && !oneKey;
    }

    static AccessPath scan(TableSchema table) {
        return new AccessPath(Index.tableTerm(table), null, List.of(), Rank.SCAN, false, null);
    }
}
