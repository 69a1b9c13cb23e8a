package org.rethinksql.internal.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.function.CollatedCalls;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Kind;

/** Text that is compared under a collation. In a tree it is a call that gives a {@link CollatedText}. */
public record Collated(Expr operand, Collation collation) {
    /** The parts of such a call, or null for any other expression. */
    public static @Nullable Collated in(Expr expr) {
        if (expr instanceof Expr.Call call && call.arguments().size() == 1) {
            Collation collation = CollatedCalls.collationOf(call.function());
            return collation == null ? null : new Collated(call.arguments().get(0), collation);
        }
        return null;
    }

    public Expr key() {
        return call(CollatedCalls.key(collation), operand);
    }

    /** The value that a {@link #key} was made of. */
    public static Expr plain(Expr key) {
        return call(CollatedCalls.PLAIN, key);
    }

    private static Expr call(ScalarFunction function, Expr operand) {
        return new Expr.Call(function, new Signature(List.of(operand.type()), operand.type()), List.of(operand));
    }

    /** Whether the operand is an inferred value that the sample shows as another type, which no collation orders. */
    public boolean isUnlikelyText() {
        Kind shown = operand.type().shown().kind();
        return operand.type().kind() == Kind.MIXED && shown != Kind.VARCHAR && shown != Kind.MIXED;
    }
}
