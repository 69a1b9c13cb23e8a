package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.SqlType;

/**
 * Writes the comparison of a value with a constant bound.
 *
 * <p>ReQL orders types as array, boolean, null, number, object, binary, time, string. So one chained comparison checks
 * type and value at once: {@code r.lt(null, x, 18)} holds for the numbers below 18, and {@code r.lt(18, x, {})} for
 * those above.
 */
final class ReqlRanges {
    private static final Term ABOVE_NUMBERS = Reql.object(Map.of());

    private final Comparison operator;
    private final Expr operand;
    private final ReqlValues values;
    private final boolean mayRaise;

    /** With {@code mayRaise}, the term may raise a non-existence error in place of being false. */
    ReqlRanges(Expr.Compare compare, ReqlValues values, boolean mayRaise) {
        this.operator = compare.operator();
        this.operand = compare.left();
        this.values = values;
        this.mayRaise = mayRaise;
    }

    static TermType termType(Comparison operator) {
        return TermType.valueOf(operator.name());
    }

    /** {@code bounds} has one datum, unless the value is MIXED. */
    Term against(Map<Kind, Object> bounds) {
        if (operand.type().kind() == Kind.MIXED && !values.options().assumesTypes()) {
            return mixed(bounds);
        }
        Term.Datum bound = new Term.Datum(bounds.values().iterator().next());
        if (bound.value() instanceof OffsetDateTime time) {
            return time(time);
        } else if (bound.value() instanceof String) {
            return text(bound);
        } else if (operand.type().kind().isNumeric()) {
            return number(bound);
        }
        return values.nativeDatum(operand).ifPresent(mayRaise, value -> value.call(termType(operator), bound));
    }

    /** Compares a value with the bound of its own type, if there is one. The likeliest type is tested first. */
    private Term mixed(Map<Kind, Object> bounds) {
        Kind likeliest = Mixed.held(operand.type().shown().kind());
        List<Kind> kinds = new ArrayList<>(bounds.keySet());
        kinds.sort(Comparator.comparing(kind -> kind != likeliest));
        UnaryOperator<Term> test = value -> {
            List<Term> branches = new ArrayList<>();
            for (Kind kind : kinds.subList(0, kinds.size() - 1)) {
                branches.add(StoredValues.isOfType(value, SqlType.of(kind)));
                branches.add(ofSameType(value, Objects.requireNonNull(bounds.get(kind))));
            }
            branches.add(ofAnyType(value, Objects.requireNonNull(bounds.get(kinds.get(kinds.size() - 1)))));
            return branches.size() == 1 ? branches.get(0) : Reql.op(TermType.BRANCH, branches);
        };
        Term value = values.stored(operand).read(mayRaise);
        boolean readOnce = kinds.equals(List.of(Kind.VARCHAR)) && operator != Comparison.LT;
        return readOnce ? test.apply(value) : value.let("value", test);
    }

    private Term ofSameType(Term value, Object bound) {
        return bound instanceof OffsetDateTime time ? bySeconds(value, time) : value.call(termType(operator), bound);
    }

    /** Text is above every other type, so a test that it is above a bound needs no other. */
    private Term ofAnyType(Term value, Object bound) {
        if (bound instanceof String && operator != Comparison.LT) {
            return wantsAbove() ? ofSameType(value, bound) : Reql.op(TermType.LE, "", value, bound);
        }
        return StoredValues.isOfType(value, SqlType.of(Mixed.kindOf(bound)))
                .call(TermType.AND, ofSameType(value, bound));
    }

    private boolean wantsAbove() {
        return operator == Comparison.GT || operator == Comparison.GE;
    }

    /** NULL becomes a time that fails the test. */
    private Term time(OffsetDateTime bound) {
        ReqlOperand value = values.nativeDatum(operand);
        return bySeconds(
                value.nullable() ? value.term().orElse(bound.plusSeconds(wantsAbove() ? -1 : 1)) : value.term(), bound);
    }

    /**
     * Compares seconds, since the server would build a time constant anew for each row. The bound moves by half a
     * millisecond, so that no rounding can change its side.
     */
    private Term bySeconds(Term time, OffsetDateTime bound) {
        double millis = bound.toInstant().toEpochMilli()
                + (operator == Comparison.GT || operator == Comparison.LE ? 0.5 : -0.5);
        return time.call(TermType.TO_EPOCH_TIME).call(termType(operator), millis / 1000);
    }

    private Term text(Term bound) {
        Term text = values.nativeDatum(operand).read(mayRaise);
        return switch (operator) {
            case LT -> Reql.op(TermType.LT, null, text, bound);
            case LE -> Reql.op(TermType.LE, "", text, bound);
            default -> text.call(termType(operator), bound);
        };
    }

    private Term number(Term.Datum bound) {
        ReqlOperand stored = values.stored(ReqlConditions.datumOf(operand));
        if (stored.text() == SlotLocation.Text.BEYOND && StoredValues.isSafeNumber(bound.value())) {
            return stored.read(mayRaise)
                    .let("value", value -> amongNumbers(value, bound).call(TermType.OR, beyondNumbers(value)));
        }
        boolean plain = stored.text() == SlotLocation.Text.NEVER;
        return amongNumbers((plain ? stored : values.nativeDatum(operand)).read(mayRaise), bound);
    }

    private Term amongNumbers(Term value, Term bound) {
        return switch (operator) {
            case LT -> Reql.op(TermType.LT, null, value, bound);
            case LE -> Reql.op(TermType.LE, -Double.MAX_VALUE, value, bound);
            case GT -> Reql.op(TermType.LT, bound, value, ABOVE_NUMBERS);
            default -> Reql.op(TermType.LE, bound, value, Double.MAX_VALUE);
        };
    }

    /** Tests a number that is stored as text. A negative one sorts before ".", and any other after it. */
    private Term beyondNumbers(Term value) {
        return wantsAbove() ? value.call(TermType.GT, ".") : Reql.op(TermType.LT, "", value, ".");
    }
}
