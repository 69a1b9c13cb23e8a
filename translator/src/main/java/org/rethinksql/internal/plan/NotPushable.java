package org.rethinksql.internal.plan;

import java.util.Objects;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;

/** Thrown by a rule to leave an operator to the client. Its message says why. */
final class NotPushable extends RuntimeException {
    private static final long serialVersionUID = 1;

    NotPushable(String reason) {
        super(reason, null, false, false);
    }

    static NotPushable inexact(Expr expr) {
        return new NotPushable("ReQL has no exact form for " + ExprText.of(expr));
    }

    static NotPushable slower() {
        return new NotPushable("it is faster in the client");
    }

    String reason() {
        return Objects.requireNonNull(getMessage());
    }
}
