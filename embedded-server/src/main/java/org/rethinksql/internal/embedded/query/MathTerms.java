package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BinaryOperator;
import java.util.function.IntPredicate;
import java.util.function.LongBinaryOperator;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Time;

/** Comparisons and arithmetic. */
final class MathTerms {
    private MathTerms() {}

    static void define(Terms terms) {
        terms.add(TermType.EQ, 2, Terms.MANY, call -> holds(call, order -> order == 0));
        terms.add(TermType.NE, 2, Terms.MANY, call -> !holds(call, order -> order == 0));
        terms.add(TermType.LT, 2, Terms.MANY, call -> holds(call, order -> order < 0));
        terms.add(TermType.LE, 2, Terms.MANY, call -> holds(call, order -> order <= 0));
        terms.add(TermType.GT, 2, Terms.MANY, call -> holds(call, order -> order > 0));
        terms.add(TermType.GE, 2, Terms.MANY, call -> holds(call, order -> order >= 0));
        terms.add(TermType.ADD, 1, Terms.MANY, call -> fold(call, (a, b) -> add(a, b, call.context())));
        terms.add(TermType.SUB, 1, Terms.MANY, call -> fold(call, MathTerms::subtract));
        terms.add(TermType.MUL, 1, Terms.MANY, call -> fold(call, (a, b) -> multiply(a, b, call.context())));
        terms.add(TermType.DIV, 1, Terms.MANY, call -> fold(call, MathTerms::divide));
        terms.add(TermType.MOD, 2, 2, MathTerms::modulo);
        terms.add(TermType.FLOOR, 1, 1, call -> Math.floor(call.number(0)));
        terms.add(TermType.CEIL, 1, 1, call -> Math.ceil(call.number(0)));
        terms.add(TermType.ROUND, 1, 1, call -> Datums.round(call.number(0)));
        terms.add(TermType.BIT_AND, 1, Terms.MANY, call -> bitwise(call, (a, b) -> a & b));
        terms.add(TermType.BIT_OR, 1, Terms.MANY, call -> bitwise(call, (a, b) -> a | b));
        terms.add(TermType.BIT_XOR, 1, Terms.MANY, call -> bitwise(call, (a, b) -> a ^ b));
        terms.add(TermType.BIT_NOT, 1, 1, call -> (double) ~call.integer(0));
        terms.add(TermType.RANDOM, 0, 2, MathTerms::random).options("float").effect(Definition.Effect.READS);
    }

    /** Whether the comparison holds between each argument and the next. */
    private static boolean holds(Call call, IntPredicate relation) {
        Object left = call.datum(0);
        for (int i = 1; i < call.count(); i++) {
            Object right = call.datum(i);
            if (!relation.test(Datums.compare(left, right))) {
                return false;
            }
            left = right;
        }
        return true;
    }

    private static Object fold(Call call, BinaryOperator<Object> operator) {
        Object result = call.datum(0);
        for (int i = 1; i < call.count(); i++) {
            result = operator.apply(result, call.datum(i));
        }
        return result;
    }

    private static Object add(Object a, Object b, Context context) {
        if (a instanceof Time time) {
            return new Time(time.epochSeconds() + Datums.number(b), time.timezone());
        } else if (b instanceof Time) {
            return add(b, a, context);
        } else if (a instanceof String text) {
            return text + Datums.string(b);
        } else if (a instanceof List) {
            return context.limited(ArrayTerms.concat(Datums.array(a), Datums.array(b)));
        }
        return Datums.finite(Datums.number(a) + Datums.number(b));
    }

    private static Object subtract(Object a, Object b) {
        if (a instanceof Time time) {
            return b instanceof Time other
                    ? Datums.round((time.epochSeconds() - other.epochSeconds()) * 1000) / 1000
                    : new Time(time.epochSeconds() - Datums.number(b), time.timezone());
        }
        return Datums.finite(Datums.number(a) - Datums.number(b));
    }

    private static Object multiply(Object a, Object b, Context context) {
        if (a instanceof List) {
            List<Object> repeated = new ArrayList<>();
            for (long times = Datums.integer(b); times > 0 && !Datums.array(a).isEmpty(); times--) {
                repeated.addAll(Datums.array(a));
                context.requireArraySize(repeated.size());
            }
            return repeated;
        }
        return b instanceof List ? multiply(b, a, context) : Datums.finite(Datums.number(a) * Datums.number(b));
    }

    private static Object divide(Object a, Object b) {
        double dividend = Datums.number(a);
        if (Datums.number(b) == 0) {
            throw ReqlError.logic("Cannot divide by zero.");
        }
        return Datums.finite(dividend / Datums.number(b));
    }

    private static Object modulo(Call call) {
        long dividend = call.integer(0);
        long divisor = call.integer(1);
        if (divisor == 0) {
            throw ReqlError.logic("Cannot take a number modulo 0.");
        }
        return (double) (dividend % divisor);
    }

    private static Object bitwise(Call call, LongBinaryOperator operator) {
        return fold(call, (a, b) -> (double) operator.applyAsLong(Datums.integer(a), Datums.integer(b)));
    }

    private static Object random(Call call) {
        Object low = call.count() == 2 ? call.datum(0) : 0.0;
        Object high = call.count() == 0 ? 1.0 : call.datum(call.count() - 1);
        if (call.count() == 0 || call.flag("float")) {
            return Datums.number(low)
                    + ThreadLocalRandom.current().nextDouble() * (Datums.number(high) - Datums.number(low));
        } else if (Datums.integer(low) >= Datums.integer(high)) {
            throw ReqlError.logic("Lower bound (" + DatumText.compact(low) + ") is not less than upper bound ("
                    + DatumText.compact(high) + ").");
        }
        return (double) ThreadLocalRandom.current().nextLong(Datums.integer(low), Datums.integer(high));
    }
}
