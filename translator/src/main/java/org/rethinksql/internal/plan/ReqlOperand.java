package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;

/** A term that gives a SQL value in its stored form. A nullable one may raise a non-existence error for NULL. */
record ReqlOperand(Term term, boolean nullable, SlotLocation.Text text) {
    static ReqlOperand plain(Term term, boolean nullable) {
        return new ReqlOperand(term, nullable, SlotLocation.Text.NEVER);
    }

    /** The term, changed to give null where the field is missing. */
    Term orNull() {
        boolean cannotBeAbsent = term instanceof Term.Datum || term instanceof Term.Var;
        return nullable && !cannotBeAbsent ? term.orElse(null) : term;
    }

    /** With {@code mayRaise}, a missing field may raise a non-existence error, which saves a {@code default}. */
    Term read(boolean mayRaise) {
        return mayRaise ? term : orNull();
    }

    /** Applies a test to the value. The result is false if the value is NULL. */
    Term ifPresent(boolean mayRaise, UnaryOperator<Term> test) {
        return nullable
                ? read(mayRaise).let("value", value -> value.ne(null).call(TermType.AND, test.apply(value)))
                : test.apply(term);
    }

    SlotLocation at(String field) {
        return new SlotLocation(List.of(), List.of(field), nullable, text);
    }

    /**
     * Reads nested fields, checking that each parent is an object. Unchecked, ReQL maps over an array and fails on a
     * scalar.
     */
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
