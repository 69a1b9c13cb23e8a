package org.rethinksql.internal.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.tree.Expr;

/**
 * A way to reach a table's documents.
 *
 * @param index null for a scan
 * @param guaranteed the conditions that every document it gives is sure to meet
 * @param ordered whether the term is a range that can be read in the index's order
 * @param single the {@code get} that is the same, if there is one
 */
record AccessPath(
        Term term,
        @Nullable Index index,
        List<Expr> guaranteed,
        Grade grade,
        boolean ordered,
        @Nullable Term single) {
    /** From best to worst. */
    enum Grade {
        PRIMARY_KEYS,
        COMPOUND_KEYS,
        KEYS,
        CLOSED_RANGE,
        OPEN_RANGE,
        SCAN
    }

    AccessPath {
        guaranteed = index == null || index.isExact() ? guaranteed : List.of();
    }

    static AccessPath scan(TableSchema table) {
        return new AccessPath(Index.whole(table), null, List.of(), Grade.SCAN, false, null);
    }
}
