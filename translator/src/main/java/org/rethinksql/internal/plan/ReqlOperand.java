package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;

/** A SQL value as a term, in its stored form. If it is nullable, the term may also raise a non-existence error. */
record ReqlOperand(Term term, boolean nullable, SlotLocation.Text text, boolean sampled) {
    static ReqlOperand plain(Term term, boolean nullable) {
        return new ReqlOperand(term, nullable, SlotLocation.Text.NEVER, false);
    }

    /** The term with null in the place of absence. */
    Term orNull() {
        boolean cannotBeAbsent = term instanceof Term.Datum || term instanceof Term.Var;
        return nullable && !cannotBeAbsent ? term.orElse(null) : term;
    }

    /** With {@code mayRaise}, absence may raise a non-existence error, which saves a {@code default}. */
    Term read(boolean mayRaise) {
        return mayRaise ? term : orNull();
    }

    /** A test of the value, which is false where that is NULL. */
    Term ifPresent(boolean mayRaise, UnaryOperator<Term> test) {
        return nullable
                ? read(mayRaise).let("value", value -> value.ne(null).call(TermType.AND, test.apply(value)))
                : test.apply(term);
    }

    SlotLocation at(String field) {
        return new SlotLocation(List.of(), List.of(field), nullable, text, sampled);
    }

    /** Reads nested fields. ReQL would map a field over an array, and fail on anything else that is no object. */
    static Term within(Term datum, List<String> path) {
        Term term = datum;
        for (String field : path) {
            term = term.let(
                    "parent",
                    parent -> Reql.branch(parent.call(TermType.TYPE_OF).eq("OBJECT"), parent.field(field), null));
        }
        return term;
    }
}
