package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;

/**
 * Where the rows of a ReQL sequence hold a slot.
 *
 * @param outer fields of objects that the query itself made
 * @param path fields from there on, of which only the first is sure to be read from an object
 * @param text how values that their usual datum cannot hold are stored
 * @param sampled whether the slot's type is only what sampling suggests
 * @param sparse whether many rows lack the field, so that testing for it is cheaper than catching the error
 */
record SlotLocation(
        List<String> outer, List<String> path, boolean nullable, Text text, boolean sampled, boolean sparse) {
    SlotLocation(List<String> outer, List<String> path, boolean nullable, Text text, boolean sampled) {
        this(outer, path, nullable, text, sampled, false);
    }

    enum Text {
        NEVER,
        /** As text that stands for a number beyond all the others: a huge BIGINT, an infinity, NaN. */
        BEYOND,
        /** As text that may stand for a value between two others. */
        AMONG;

        static Text of(SqlType type) {
            if (!Storage.mayBeText(type)) {
                return NEVER;
            }
            return type.kind() == Kind.BIGINT || type.kind() == Kind.DOUBLE ? BEYOND : AMONG;
        }
    }

    static SlotLocation computed(List<String> path, boolean nullable) {
        return new SlotLocation(List.of(), path, nullable, Text.NEVER, false);
    }

    /** The value in a row. Where it is absent, the term raises a non-existence error or gives null. */
    ReqlOperand read(Term row) {
        Term term = row;
        for (String field : outer) {
            term = term.field(field);
        }
        if (!path.isEmpty()) {
            Term field = term.field(path.get(0));
            term = ReqlOperand.within(
                    sparse ? Reql.branch(term.call(TermType.HAS_FIELDS, path.get(0)), field, null) : field,
                    path.subList(1, path.size()));
        }
        return new ReqlOperand(term, nullable, text, sampled);
    }

    SlotLocation under(String field, boolean mayBeAbsent) {
        return new SlotLocation(
                Lists.concat(List.of(field), outer), path, nullable || mayBeAbsent, text, sampled, sparse);
    }

    /** The same place, read as the type that sampling suggests. */
    SlotLocation asSampled() {
        return new SlotLocation(outer, path, nullable, text, true, sparse);
    }

    SlotLocation asSparse() {
        return new SlotLocation(outer, path, nullable, text, sampled, true);
    }

    List<String> fullPath() {
        return Lists.concat(outer, path);
    }
}
