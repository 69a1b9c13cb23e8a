package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.time.OffsetDateTime;
import java.util.Map;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Expr;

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

    Term against(Term.Datum bound) {
        if (bound.value() instanceof OffsetDateTime time) {
            return time(time);
        } else if (bound.value() instanceof String) {
            return text(bound);
        } else if (operand.type().kind().isNumeric()) {
            return number(bound);
        }
        return values.nativeDatum(operand).ifPresent(mayRaise, value -> value.call(termType(operator), bound));
    }

    private boolean wantsAbove() {
        return operator == Comparison.GT || operator == Comparison.GE;
    }

    /**
     * Compares seconds, since the server would build a time constant anew for each row. NULL becomes a time that fails
     * the test, and the bound moves by half a millisecond, so that no rounding can change its side.
     */
    private Term time(OffsetDateTime bound) {
        ReqlOperand value = values.nativeDatum(operand);
        Term time = value.nullable() ? value.term().orElse(bound.plusSeconds(wantsAbove() ? -1 : 1)) : value.term();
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
        boolean plain = stored.text() == SlotLocation.Text.NEVER && !stored.sampled();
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
