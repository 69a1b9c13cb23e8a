package org.rethinksql.internal.plan;

import java.util.Objects;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;

/** Thrown by a rule to leave an operator to the client. Its message says why. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    Refusal(String reason) {
        super(reason, null, false, false);
    }

    static Refusal inexact(Expr expr) {
        return new Refusal("ReQL has no exact form for " + ExprText.of(expr));
    }

    static Refusal slower() {
        return new Refusal("it is faster in the client");
    }

    String reason() {
        return Objects.requireNonNull(getMessage());
    }
}
