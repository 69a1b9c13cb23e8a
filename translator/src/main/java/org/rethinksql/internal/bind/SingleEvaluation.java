package org.rethinksql.internal.bind;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.SqlType;

/** Lets CASE, IN and NULLIF compare an operand such as {@code random()} several times, yet compute it once a row. */
final class SingleEvaluation {
    /** Equal operands share their functions, so that an expression still equals its repetition in GROUP BY. */
    private final Map<Expr, Memo> memos = new HashMap<>();

    /**
     * {@code compute} evaluates the operand, remembers the result and is always true. {@code value} reads that result.
     */
    private record Memo(Expr compute, Expr value) {}

    /** Applies {@code use} to the operand, which is a row of values. A volatile operand is evaluated only once. */
    Expr of(List<Expr> operand, Function<List<Expr>, Expr> use) {
        if (operand.size() != 1 || !Trees.isVolatile(operand.get(0))) {
            return use.apply(operand);
        }
        Memo once = memos.computeIfAbsent(operand.get(0), SingleEvaluation::memoize);
        Expr result = use.apply(List.of(once.value()));
        return new Expr.Case(
                List.of(once.compute()), List.of(result), new Expr.Const(null, result.type()), result.type());
    }

    private static Memo memoize(Expr operand) {
        // One thread evaluates a statement's tree, a row at a time.
        @Nullable Object[] value = new Object[1];
        ScalarFunction compute = LocalCalls.function("compute", false, arguments -> {
            value[0] = arguments[0];
            return true;
        });
        return new Memo(
                LocalCalls.call(compute, SqlType.BOOLEAN, operand),
                LocalCalls.call(LocalCalls.function("computed", false, arguments -> value[0]), operand.type()));
    }
}
