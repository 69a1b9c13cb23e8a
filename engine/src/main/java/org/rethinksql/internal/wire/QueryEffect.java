package org.rethinksql.internal.wire;

import java.util.ArrayDeque;
import java.util.Deque;
import org.rethinksql.internal.emit.Term;

/** What a query can change. */
enum QueryEffect {
    READS,
    WRITES_DOCUMENTS,
    WRITES_SCHEMA;

    static QueryEffect of(Term query) {
        QueryEffect effect = READS;
        Deque<Term> unseen = new ArrayDeque<>();
        for (Term term = query; term != null; term = unseen.poll()) {
            if (term instanceof Term.Op op) {
                switch (op.type()) {
                    case INSERT, UPDATE, REPLACE, DELETE -> {
                        return WRITES_DOCUMENTS;
                    }
                    case DB_CREATE, DB_DROP, TABLE_CREATE, TABLE_DROP, INDEX_CREATE, INDEX_DROP, INDEX_RENAME ->
                        effect = WRITES_SCHEMA;
                    case RECONFIGURE, REBALANCE, GRANT, SET_WRITE_HOOK -> effect = WRITES_SCHEMA;
                    default -> {}
                }
            }
            term.forEachPart(unseen::push);
        }
        return effect;
    }
}
