package org.rethinksql.internal.plan;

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

    static AccessPath scan(TableSchema table) {
        return new AccessPath(Index.tableTerm(table), null, List.of(), Rank.SCAN, false, null);
    }
}
