package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;

/**
 * An UPDATE or a DELETE that the server does by itself.
 *
 * @param selection the documents to change
 * @param condition the whole WHERE as a function, to check again as each is written; null if there is none
 * @param change the function that gives an update's new fields; null for a DELETE
 */
public record PushedWrite(
        Term selection, @Nullable Term condition, @Nullable Term change, List<String> access) {
    /** The write for display, without the extra terms that make it atomic. */
    public Term plain() {
        return change == null ? selection.call(TermType.DELETE) : selection.call(TermType.UPDATE, change);
    }
}
