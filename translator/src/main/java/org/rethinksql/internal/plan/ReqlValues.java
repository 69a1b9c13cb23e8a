package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.CollatedCalls;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.tree.Collated;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.CollatedText;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.SqlType;

/** Writes expressions as terms over the rows in scope. Throws {@link NotPushable} if ReQL has no exact form. */
final class ReqlValues {
    private static final String UNUSUAL = "a stored value is not of its column's listed type";

    private final Fragments fragments;
    private final @Nullable ReqlValues outer;
    private final Map<Slot, SlotLocation> locations;
    private final Term row;
    private final boolean blocking;

    ReqlValues(Fragments fragments) {
        this(fragments, null, Map.of(), Reql.NULL, false);
    }

    private ReqlValues(
            Fragments fragments,
            @Nullable ReqlValues outer,
            Map<Slot, SlotLocation> locations,
            Term row,
            boolean blocking) {
        this.fragments = fragments;
        this.outer = outer;
        this.locations = locations;
        this.row = row;
        this.blocking = blocking;
    }

    /** This scope with one more row in it. */
    ReqlValues over(Map<Slot, SlotLocation> moreLocations, Term theirRow) {
        return new ReqlValues(fragments, this, moreLocations, theirRow, blocking);
    }

    /**
     * This scope, for an operator that reads all its input before it gives a row. If a guard fails there, no row has
     * reached the caller, so the statement can be retried.
     */
    ReqlValues blocking() {
        return new ReqlValues(fragments, outer, locations, row, true);
    }

    PlannerOptions options() {
        return fragments.options();
    }

    ReqlConditions conditions() {
        fragments.countStep();
        return new ReqlConditions(this);
    }

    /** A subquery as a sequence, which may refer to the rows in scope. */
    Fragment subquery(Rel query) {
        return fragments.nested(query, this);
    }

    /**
     * The value as its type's native datum, such as a number for a BIGINT. A guard fails the query if it is stored as
     * text, or if a MIXED value is not of the type that it is shown as.
     */
    ReqlOperand nativeDatum(Expr expr) {
        if (expr.type().kind() == Kind.MIXED && !(expr instanceof Expr.Const)) {
            if (!isOrdered(expr)) {
                throw new NotPushable(ExprText.of(expr) + " holds values that ReQL does not order as SQL does");
            }
            return ofType(expr, expr.type().shown());
        }
        ReqlOperand operand = stored(expr);
        if (operand.text() == SlotLocation.Text.NEVER) {
            return operand;
        } else if (!blocking && !options().required()) {
            throw new NotPushable(ExprText.of(expr) + " may hold values beyond ReQL's precision");
        }
        // Text is ordered after every other type.
        return guarded(
                operand,
                datum -> datum.call(TermType.LT, ""),
                "a value of " + ExprText.of(expr) + " is beyond ReQL's precision");
    }

    /** Whether ReQL orders the expression's {@link #nativeDatum}s as SQL orders its values. */
    boolean isOrdered(Expr expr) {
        return StoredValues.isComparable(expr.type().shown())
                || (expr.type().kind() == Kind.MIXED && options().assumesTypes());
    }

    /** A MIXED value, with a guard that it is of one type. A call needs none, because its arguments have theirs. */
    private ReqlOperand ofType(Expr value, SqlType type) {
        ReqlOperand operand = stored(value);
        boolean known =
                value instanceof Expr.Call && Mixed.held(value.type().shown().kind()) == Mixed.held(type.kind());
        return known || options().assumesTypes()
                ? operand
                : guarded(
                        operand,
                        datum -> StoredValues.isOfType(datum, type).call(TermType.OR, datum.eq(null)),
                        UNUSUAL);
    }

    private ReqlOperand guarded(ReqlOperand operand, UnaryOperator<Term> test, String otherwise) {
        return ReqlOperand.plain(
                operand.term().let("value", datum -> Reql.branch(test.apply(datum), datum, failure(otherwise, datum))),
                operand.nullable());
    }

    /** Fails the query because of a datum, so that it is run again without guards. */
    Term failure(String reason, Term datum) {
        if (!options().guarded()) {
            throw new NotPushable(reason);
        }
        return Reql.raise(SqlState.INEXACT_ON_SERVER, reason, datum);
    }

    Term failure(String reason) {
        if (!options().guarded()) {
            throw new NotPushable(reason);
        }
        return Reql.raise(SqlState.INEXACT_ON_SERVER, reason);
    }

    Term guard(Term test, Term then, String otherwise) {
        return Reql.branch(test, then, failure(otherwise));
    }

    /** Whether an expression is the whole document of the innermost row, and is never NULL. */
    boolean isDocument(Expr expr) {
        SlotLocation location = expr instanceof Expr.Ref ref ? locations.get(ref.slot()) : null;
        return location != null && location.fullPath().isEmpty() && !location.nullable();
    }

    /** The value as it is stored, which the client can decode. */
    ReqlOperand stored(Expr expr) {
        if (expr instanceof Expr.Ref ref) {
            return slot(ref.slot());
        } else if (expr instanceof Expr.Const constant) {
            return constant(constant);
        } else if (expr instanceof Expr.Condition condition) {
            return conditions().value(condition);
        } else if (expr instanceof Expr.Narrow narrow) {
            if (!narrow.lenient()) {
                // The guard is likely to fail on a field that is known to have several types, perhaps too late for a
                // retry.
                if (narrow.operand().type().inferred() != null
                        && !StoredValues.isComparable(narrow.operand().type().shown())
                        && !blocking
                        && !options().required()) {
                    throw new NotPushable(UNUSUAL);
                }
                return ofType(narrow.operand(), narrow.type());
            }
            Term datum = stored(narrow.operand()).term();
            return ReqlOperand.plain(
                    datum.let("value", value -> Reql.branch(StoredValues.isOfType(value, narrow.type()), value, null)),
                    true);

        } else if (expr instanceof Expr.Field field && field.operand().type().kind() == Kind.MIXED) {
            return ReqlOperand.plain(ReqlOperand.within(stored(field.operand()).term(), field.path()), true);
        } else if (expr instanceof Expr.Cast cast) {
            return cast(cast);
        } else if (expr instanceof Expr.Call call) {
            return call(call);
        } else if (expr instanceof Expr.Case cases) {
            return cases(cases);
        } else if (expr instanceof Expr.Coalesce coalesce) {
            List<ReqlOperand> operands = alternatives(coalesce, coalesce.operands());
            Term term = operands.stream()
                    .map(ReqlOperand::term)
                    .reduce(Term::orElse)
                    .orElseThrow();
            return new ReqlOperand(term, operands.stream().allMatch(ReqlOperand::nullable), textOf(operands));
        } else if (expr instanceof Expr.Scalar scalar) {
            return scalar(scalar);
        }
        throw NotPushable.inexact(expr);
    }

    private ReqlOperand slot(Slot slot) {
        SlotLocation location = locations.get(slot);
        if (location != null) {
            return location.read(row);
        } else if (outer == null) {
            throw new NotPushable(slot.name() + " comes from a row in the client");
        }
        return outer.slot(slot);
    }

    private static ReqlOperand constant(Expr.Const constant) {
        if (constant.value() == null) {
            return ReqlOperand.plain(Reql.NULL, true);
        }
        Object datum = StoredValues.nativeDatum(constant.value(), constant.type());
        if (datum == null || datum instanceof CollatedText) {
            throw NotPushable.inexact(constant);
        }
        return ReqlOperand.plain(Reql.expr(datum), false);
    }

    private ReqlOperand cast(Expr.Cast cast) {
        Expr operand = cast.operand();
        Kind from = operand.type().kind();
        if (from == cast.type().kind() && StoredValues.isUnchangedBy(cast)) {
            return stored(operand);
        } else if (from == Kind.MIXED && options().assumesTypes() && cast.mode() == Casts.Mode.IMPLICIT) {
            return stored(operand);
        }
        boolean unchanged = cast.type().kind() == Kind.MIXED
                ? StoredValues.isDatum(from)
                : StoredValues.isUnchangedBy(
                        from == Kind.MIXED
                                ? SqlType.of(Mixed.held(operand.type().shown().kind()))
                                : operand.type(),
                        cast.type());
        if (!unchanged) {
            throw StoredValues.isTextOfMixed(cast)
                    ? new NotPushable(
                            ExprText.of(cast) + " holds other types than text, which ReQL cannot print exactly")
                    : NotPushable.inexact(cast);
        }
        return nativeDatum(operand);
    }

    private ReqlOperand call(Expr.Call call) {
        Collated collated = Collated.in(call);
        if (collated != null
                && collated.isUnlikelyText()
                && (blocking || options().required())) {
            // Its guard fails on text.
            return nativeDatum(collated.operand());
        } else if (call.function().equals(CollatedCalls.PLAIN)) {
            return stored(call.arguments().get(0));
        }
        ScalarFunction.ReqlForm form = call.function().reql();
        boolean mayOverflow = call.type().kind() == Kind.BIGINT;
        if (form == null
                || (mayOverflow
                        && !(options().guarded() && (blocking || options().required())))) {
            throw NotPushable.inexact(call);
        }
        List<ReqlOperand> arguments = Lists.map(call.arguments(), this::nativeDatum);
        Term term = form.emit(call.signature(), Lists.map(arguments, ReqlOperand::term));
        if (term == null) {
            throw NotPushable.inexact(call);
        }
        return ReqlOperand.plain(term, arguments.stream().anyMatch(ReqlOperand::nullable));
    }

    private ReqlOperand cases(Expr.Case cases) {
        List<ReqlOperand> results = alternatives(cases, Lists.concat(cases.results(), List.of(cases.otherwise())));
        List<Term> branches = new ArrayList<>();
        for (int i = 0; i < cases.conditions().size(); i++) {
            branches.add(conditions().holds(cases.conditions().get(i)));
            branches.add(results.get(i).term());
        }
        branches.add(results.get(results.size() - 1).term());
        return new ReqlOperand(
                Reql.op(TermType.BRANCH, branches), results.stream().anyMatch(ReqlOperand::nullable), textOf(results));
    }

    private List<ReqlOperand> alternatives(Expr whole, List<Expr> results) {
        // A ReQL number does not record its scale, which may differ between the alternatives.
        if (whole.type().equals(SqlType.DECIMAL)) {
            throw NotPushable.inexact(whole);
        }
        return Lists.map(results, this::stored);
    }

    private static SlotLocation.Text textOf(List<ReqlOperand> operands) {
        return operands.stream()
                .map(ReqlOperand::text)
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    private ReqlOperand scalar(Expr.Scalar scalar) {
        Fragment rows = subquery(scalar.query());
        SlotLocation location = rows.location(scalar.query().outputs().get(0));
        Term row = rows.single() != null
                ? rows.single()
                : rows.term()
                        .call(TermType.LIMIT, 2)
                        .call(TermType.COERCE_TO, "array")
                        .let(
                                "rows",
                                found -> Reql.branch(
                                        found.call(TermType.COUNT).eq(2),
                                        Reql.raise(
                                                SqlState.CARDINALITY_VIOLATION,
                                                "A subquery that stands for a value gave more than one row"),
                                        found.call(TermType.NTH, 0)));
        return new ReqlOperand(location.read(row).term(), true, location.text());
    }
}
