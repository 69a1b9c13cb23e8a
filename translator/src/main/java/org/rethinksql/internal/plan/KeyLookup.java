package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/** Finds, through an index, exactly the documents whose field equals a value that the server computes. */
record KeyLookup(Index index, Expr.Compare equality, SlotLocation location) {
    /** Binary of this size is a valid primary key. */
    private static final int SHORT_BINARY = 50;

    /** The lookup for {@code field = value}, or null if the index could miss a document. */
    static @Nullable KeyLookup of(
            Index index, Expr.Compare equality, Map<Slot, SlotLocation> locations, ReqlValues values) {
        SlotLocation location = IndexChoice.field(equality.left(), locations);
        if (location == null
                || location.longKey()
                || !values.isOrdered(StoredValues.uncast(equality.right()))
                || (StoredValues.isTextOfMixed(StoredValues.uncast(equality.left()))
                        && !values.options().assumesTypes())) {
            return null;
        }
        KeyLookup lookup = new KeyLookup(index, equality, location);
        try {
            lookup.key(values);
            return lookup;
        } catch (NotPushable notOnTheServer) {
            return null;
        }
    }

    ReqlOperand key(ReqlValues values) {
        Kind field = StoredValues.uncast(equality.left()).type().kind();
        Expr value = StoredValues.uncast(equality.right());
        Kind kind = value.type().kind();
        if (field == kind
                || (field.isInteger() && kind.isInteger())
                || equality.left().type().kind() == Kind.MIXED) {
            ReqlOperand key = values.stored(value);
            if (values.options().assumesTypes()) {
                return key;
            } else if (kind == Kind.MIXED) {
                return ReqlOperand.plain(
                        key.term()
                                .let(
                                        "key",
                                        datum -> mixedKey(datum, value.type().shown(), values)),
                        true);
            }
            return kind == Kind.VARCHAR ? index.asKey(key) : key;
        }
        boolean alwaysSafe = kind == Kind.INTEGER || kind == Kind.SMALLINT;
        if (location.text() == SlotLocation.Text.NEVER || (alwaysSafe && location.text() == SlotLocation.Text.BEYOND)) {
            return values.nativeDatum(equality.right());
        }
        throw NotPushable.inexact(equality);
    }

    /**
     * The key for {@code eqJoin}. A primary index finds every valid key and fails the query on any other, which serves as
     * a guard. So a field that is likely to hold numbers needs no test for each row.
     */
    Term joinKey(ReqlValues values) {
        Expr value = StoredValues.uncast(equality.right());
        boolean bare = index.primary()
                && value.type().kind() == Kind.MIXED
                && value.type().shown().kind().isNumeric();
        return (bare && values.options().guarded() ? values.stored(value) : key(values)).term();
    }

    /** An index can omit a document whose field is an array or an object, so such a key fails the query. */
    private Term mixedKey(Term key, SqlType likeliest, ReqlValues values) {
        Term text = index.asKey(ReqlOperand.plain(key, false)).term();
        Term isScalar = Reql.expr(List.of("NULL", "NUMBER", "BOOL", "PTYPE<TIME>"))
                .call(TermType.CONTAINS, key.call(TermType.TYPE_OF));
        Term isBinary = StoredValues.isOfType(key, SqlType.VARBINARY);
        Term other = Reql.op(
                TermType.BRANCH,
                StoredValues.isOfType(key, SqlType.VARCHAR),
                text,
                isScalar.call(
                        TermType.OR,
                        index.primary()
                                ? isBinary.call(
                                        TermType.AND, key.call(TermType.COUNT).call(TermType.LE, SHORT_BINARY))
                                : isBinary),
                key,
                values.failure("an index cannot find a value that is joined", key));
        return likeliest.kind().isNumeric() ? Reql.branch(StoredValues.isOfType(key, likeliest), key, other) : other;
    }
}
