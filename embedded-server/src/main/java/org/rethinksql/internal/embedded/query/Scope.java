package org.rethinksql.internal.embedded.query;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.Special;

/** The variables in force, innermost first. */
record Scope(
        Context context,
        Object variable,
        Object value,
        @Nullable Scope outer) {
    Scope(Context context) {
        this(context, Special.NULL, Special.NULL, null);
    }

    Scope bind(Object newVariable, Object newValue) {
        return new Scope(context, newVariable, newValue, this);
    }

    Object lookUp(Object wanted) {
        Scope scope = this;
        while (!scope.variable.equals(wanted)) {
            scope = Objects.requireNonNull(scope.outer);
        }
        return scope.value;
    }
}
