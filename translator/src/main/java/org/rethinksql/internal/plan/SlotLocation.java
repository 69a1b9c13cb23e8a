package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.LongKeys;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;

/**
 * Where a slot's value is found in each row of a ReQL sequence.
 *
 * @param outer the path through objects that the query itself built, such as a join's {@code left}
 * @param path the rest of the path; only its first field is sure to be read from an object
 * @param text whether a value may be stored as text because its type's native datum cannot hold it
 * @param sparse whether many rows lack the field, so that testing for it is cheaper than catching the error
 * @param longKey whether the field may hold the hash of a {@linkplain LongKeys long key}
 */
record SlotLocation(
        List<String> outer, List<String> path, boolean nullable, Text text, boolean sparse, boolean longKey) {
    SlotLocation(List<String> outer, List<String> path, boolean nullable, Text text) {
        this(outer, path, nullable, text, false, false);
    }

    enum Text {
        NEVER,
        /** The text stands for a number outside the range of all the others: a huge BIGINT, an infinity or NaN. */
        BEYOND,
        /** The text may stand for a value that lies between two natively stored values. */
        AMONG;

        static Text of(SqlType type) {
            if (!Storage.mayBeText(type)) {
                return NEVER;
            }
            return type.kind() == Kind.BIGINT || type.kind() == Kind.DOUBLE ? BEYOND : AMONG;
        }
    }

    static SlotLocation computed(List<String> path, boolean nullable) {
        return new SlotLocation(List.of(), path, nullable, Text.NEVER);
    }

    /** The value in a row. Where it is absent, the term raises a non-existence error or gives null. */
    ReqlOperand read(Term row) {
        Term term = row;
        for (String field : outer) {
            term = term.field(field);
        }
        if (longKey) {
            term = Reql.branch(
                    term.call(TermType.HAS_FIELDS, LongKeys.FIELD),
                    term.field(LongKeys.FIELD),
                    term.field(path.get(0)));
        } else if (!path.isEmpty()) {
            Term field = term.field(path.get(0));
            term = ReqlOperand.within(
                    sparse ? Reql.branch(term.call(TermType.HAS_FIELDS, path.get(0)), field, null) : field,
                    path.subList(1, path.size()));
        }
        return new ReqlOperand(term, nullable, text);
    }

    SlotLocation under(String field, boolean mayBeAbsent) {
        return new SlotLocation(
                Lists.concat(List.of(field), outer), path, nullable || mayBeAbsent, text, sparse, longKey);
    }

    SlotLocation asSparse() {
        return new SlotLocation(outer, path, nullable, text, true, longKey);
    }

    List<String> fullPath() {
        return Lists.concat(outer, path);
    }
}
