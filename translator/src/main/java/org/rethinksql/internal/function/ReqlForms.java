package org.rethinksql.internal.function;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;

/**
 * The ReQL forms of arithmetic and text functions.
 *
 * <p>A NULL operand must give NULL and not an error such as division by zero. So each form first passes its operands to
 * a term that needs a number or a string, which raises a non-existence error for null.
 */
final class ReqlForms {
    private static final double SAFE = (double) Numbers.MAX_SAFE_INTEGER;

    private ReqlForms() {}

    /** The value of a constant term, else null. */
    static @Nullable Object constant(Term term) {
        return term instanceof Term.Datum datum ? datum.value() : null;
    }

    /** The term of this type on the same arguments, with an integer result's range checked. */
    static ScalarFunction.ReqlForm direct(TermType type) {
        return (signature, arguments) -> inRange(Reql.op(type, arguments), signature);
    }

    static Term negate(Signature signature, List<Term> arguments) {
        return inRange(arguments.get(0).call(TermType.MUL, -1.0), signature);
    }

    static Term abs(Signature signature, List<Term> arguments) {
        Term magnitude = reuse(
                arguments.get(0), "n", n -> Reql.branch(n.call(TermType.GT, 0.0), n, Reql.op(TermType.SUB, 0.0, n)));
        return inRange(magnitude, signature);
    }

    static Term divide(Signature signature, List<Term> arguments) {
        if (!signature.result().kind().isInteger()) {
            return dividing(arguments, (a, b) -> a.call(TermType.DIV, b));
        }
        Term quotient = dividing(
                arguments,
                (a, b) -> reuse(
                        a,
                        "n",
                        n -> n.call(TermType.SUB, n.call(TermType.MOD, b)).call(TermType.DIV, b)));
        boolean mayOverflow = !(constant(arguments.get(1)) instanceof Number divisor) || divisor.doubleValue() == -1;
        return mayOverflow ? inRange(quotient, signature) : quotient;
    }

    static Term multiplyWithoutUnderflow(Signature signature, List<Term> arguments) {
        boolean mayShrink = arguments.stream()
                .noneMatch(factor -> constant(factor) instanceof Number number && Math.abs(number.doubleValue()) > 0.5);
        return mayShrink ? noUnderflow(arguments, (a, b) -> a.call(TermType.MUL, b)) : Reql.op(TermType.MUL, arguments);
    }

    static Term divideWithoutUnderflow(Signature signature, List<Term> arguments) {
        return noUnderflow(arguments, (a, b) -> divide(signature, List.of(a, b)));
    }

    private static Term noUnderflow(List<Term> arguments, BinaryOperator<Term> operation) {
        Term error = Reql.raise(
                SqlState.NUMERIC_OUT_OF_RANGE, Numbers.outOfRange(Kind.DOUBLE).reason());
        return reuse(
                arguments.get(0),
                "a",
                a -> reuse(
                        arguments.get(1),
                        "b",
                        b -> operation
                                .apply(a, b)
                                .let(
                                        "n",
                                        n -> Reql.branch(
                                                Reql.and(List.of(n.eq(0.0), a.ne(0.0), b.ne(0.0))), error, n))));
    }

    static Term remainder(Signature signature, List<Term> arguments) {
        if (signature.result().kind().isInteger()) {
            return dividing(arguments, (a, b) -> a.call(TermType.MOD, b));
        }
        return dividing(arguments, (a, b) -> whole(a).call(TermType.MOD, whole(b)));
    }

    /** {@code substring} with constant bounds. */
    static @Nullable Term substring(List<Term> arguments) {
        if (!(constant(arguments.get(1)) instanceof Number from) || from.doubleValue() < 1) {
            return null;
        }
        double start = from.doubleValue() - 1;
        return arguments.size() == 2
                ? sliceable(arguments.get(0)).call(TermType.SLICE, start)
                : slice(arguments.get(0), start, arguments.get(2));
    }

    static @Nullable Term slice(Term text, double start, Term length) {
        return constant(length) instanceof Number count && count.doubleValue() >= 0
                ? sliceable(text).call(TermType.SLICE, start, start + count.doubleValue())
                : null;
    }

    /**
     * Adds "" before a {@code slice}. For null, {@code default} catches the error of {@code add} but not that of {@code
     * slice}.
     */
    private static Term sliceable(Term text) {
        return text.call(TermType.ADD, "");
    }

    static Term matches(Term text, String regex) {
        return text.call(TermType.MATCH, regex).ne(null);
    }

    private static Term dividing(List<Term> arguments, BinaryOperator<Term> operation) {
        if (constant(arguments.get(1)) instanceof Number divisor && divisor.doubleValue() != 0) {
            return operation.apply(arguments.get(0), arguments.get(1));
        }
        Term error = Reql.raise(SqlState.DIVISION_BY_ZERO, "Division by zero");
        return reuse(
                arguments.get(0),
                "a",
                a -> reuse(
                        arguments.get(1),
                        "b",
                        b -> Reql.branch(Reql.and(List.of(b.eq(0.0), a.ne(null))), error, operation.apply(a, b))));
    }

    /** Guards an operand of ReQL's {@code mod}, which takes only whole numbers below 2^53. */
    private static Term whole(Term number) {
        if (constant(number) instanceof Number value
                && Numbers.isLong(value.doubleValue())
                && Math.abs(value.doubleValue()) < SAFE) {
            return number;
        }
        Term error = Reql.raise(SqlState.INEXACT_ON_SERVER, "% needs whole numbers");
        return reuse(
                number,
                "n",
                n -> Reql.branch(Reql.and(List.of(n.call(TermType.FLOOR).eq(n), isSafe(n))), n, error));
    }

    private static Term inRange(Term result, Signature signature) {
        Kind kind = signature.result().kind();
        if (kind == Kind.BIGINT) {
            Term error = Reql.raise(SqlState.INEXACT_ON_SERVER, "BIGINT beyond 2^53");
            return result.let("n", n -> Reql.branch(isSafe(n), n, error));
        } else if (kind.isInteger()) {
            double max = kind == Kind.INTEGER ? Integer.MAX_VALUE : Short.MAX_VALUE;
            Term error = Reql.raise(
                    SqlState.NUMERIC_OUT_OF_RANGE, Numbers.outOfRange(kind).reason());
            // Open bounds, since the server misreads -2147483648 in a function on a table.
            return result.let("n", n -> Reql.branch(Reql.op(TermType.LT, -max - 2, n, max + 1), n, error));
        }
        return result;
    }

    /** 2^53 itself is left out, since 2^53 + 1 rounds to it. */
    private static Term isSafe(Term number) {
        return Reql.op(TermType.LT, -SAFE, number, SAFE);
    }

    /** Like {@link Term#let}, but repeats a plain field or a constant, which reads better than naming it. */
    private static Term reuse(Term value, String hint, UnaryOperator<Term> body) {
        boolean isField = value instanceof Term.Op op
                && op.type() == TermType.BRACKET
                && op.args().get(0) instanceof Term.Var;
        return isField || value instanceof Term.Datum ? body.apply(value) : value.let(hint, body);
    }
}
