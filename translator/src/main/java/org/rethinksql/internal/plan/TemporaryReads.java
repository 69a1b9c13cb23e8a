package org.rethinksql.internal.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.rethinksql.internal.bind.BoundChange;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.SharedQuery;
import org.rethinksql.internal.tree.Trees;

/** Finds out whether a tree reads a temporary table, which is not on the server that has the others. */
final class TemporaryReads {
    private final Set<SharedQuery> seen = Collections.newSetFromMap(new IdentityHashMap<>(2));

    private TemporaryReads() {}

    static boolean in(Rel rel) {
        return new TemporaryReads().reads(rel);
    }

    static boolean in(BoundChange change) {
        List<Rel> queries = new ArrayList<>(List.of(change.rows()));
        change.map(
                change.rows(),
                expr -> Trees.hasSubquery(expr) ? Trees.mapSubqueries(expr, Trees.collectingInto(queries)) : expr);
        return new TemporaryReads().anyReads(queries);
    }

    private boolean reads(Rel rel) {
        if (rel instanceof Rel.Scan scan) {
            return scan.table().name().isTemporary();
        } else if (rel instanceof Rel.Shared shared) {
            return seen.add(shared.query()) && reads(shared.query().body());
        }
        return anyReads(Trees.inputs(rel)) || anyReads(Trees.subqueries(rel));
    }

    private boolean anyReads(List<Rel> rels) {
        for (Rel rel : rels) {
            if (reads(rel)) {
                return true;
            }
        }
        return false;
    }
}
