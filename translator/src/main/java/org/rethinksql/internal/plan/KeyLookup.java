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
 * @param byText whether only sampling says that the field is text, so that any other datum there equals its own text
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
                // A stray text or boolean finds no number in the index, just as it would equal none.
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
        // The text of an object or an array may stand for a value that a secondary index leaves out.
        Term plain = text.term()
                .let(
                        "key",
                        key -> values.guard(key.call(TermType.MATCH, "^[\\[{]").eq(null), key, NOT_TEXT));
        return ReqlOperand.plain(plain, text.nullable());
    }

    /** A query that makes this lookup, which fails at its start if the index holds what the lookup would miss. */
    Term guarded(Term query, ReqlValues values) {
        return byText ? values.guard(index.holdsOnly(Kind.VARCHAR), query, NOT_TEXT) : query;
    }
}
