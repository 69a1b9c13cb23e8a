package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Kind;

/**
 * Finds, through an index, exactly the documents whose field equals a value that the server computes.
 *
 * @param byText whether the field is only inferred to be text, so that a value of another type matches by its text
 */
record KeyLookup(Index index, Expr.Compare equality, SlotLocation location, boolean byText) {
    private static final String NOT_TEXT = "the indexed field may hold values that are not text";

    /** The lookup for {@code field = value}, or null if the index could miss a document. */
    static @Nullable KeyLookup of(
            Index index, Expr.Compare equality, Map<Slot, SlotLocation> locations, ReqlValues values) {
        SlotLocation location = IndexChoice.field(equality.left(), locations);
        Expr field = StoredValues.uncast(equality.left());
        boolean assumesTypes = values.options().assumesTypes();
        if (location == null
                || !StoredValues.isComparable(field.type())
                || (StoredValues.isTextOfMixed(field) && !assumesTypes)) {
            return null;
        }
        boolean byText = location.sampled() && field.type().kind() == Kind.VARCHAR && !assumesTypes;
        KeyLookup lookup = new KeyLookup(index, equality, location, byText);
        try {
            lookup.guarded(lookup.key(values).term(), values);
            return lookup;
        } catch (NotPushable notOnTheServer) {
            return null;
        }
    }

    ReqlOperand key(ReqlValues values) {
        Kind field = StoredValues.uncast(equality.left()).type().kind();
        Expr value = StoredValues.uncast(equality.right());
        Kind kind = value.type().kind();
        if (field == kind || (field.isInteger() && kind.isInteger())) {
            if (kind.isNumeric()) {
                // A stored text or boolean equals no number and finds none in the index, so no guard is needed.
                return values.stored(value);
            }
            ReqlOperand key = values.checked(value);
            return kind == Kind.VARCHAR && !values.options().assumesTypes() ? textKey(key, values) : key;
        }
        boolean alwaysSafe = kind == Kind.INTEGER || kind == Kind.SMALLINT;
        if (location.text() == SlotLocation.Text.NEVER || (alwaysSafe && location.text() == SlotLocation.Text.BEYOND)) {
            return values.nativeDatum(equality.right());
        }
        throw NotPushable.inexact(equality);
    }

    private ReqlOperand textKey(ReqlOperand text, ReqlValues values) {
        if (index.primary() || !byText) {
            return index.asKey(text);
        }
        // A key that starts like JSON may match an object or an array, which a secondary index can omit.
        Term plain = text.term()
                .let(
                        "key",
                        key -> values.guard(key.call(TermType.MATCH, "^[\\[{]").eq(null), key, NOT_TEXT));
        return ReqlOperand.plain(plain, text.nullable());
    }

    /**
     * Wraps a query that uses this lookup, so that it fails at once if the index holds values the lookup would miss.
     */
    Term guarded(Term query, ReqlValues values) {
        return byText ? values.guard(index.holdsOnly(Kind.VARCHAR), query, NOT_TEXT) : query;
    }
}
