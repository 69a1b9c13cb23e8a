package org.rethinksql.internal.eval;

import org.jspecify.annotations.Nullable;

/** A compiled expression. */
@FunctionalInterface
public interface Evaluator {
    @Nullable
    Object evaluate(@Nullable Object[] row);

    /** Whether a condition is true, rather than false or NULL. */
    default boolean holds(@Nullable Object[] row) {
        return evaluate(row) instanceof Boolean truth && truth;
    }

    static @Nullable Object[] all(Evaluator[] evaluators, @Nullable Object[] row) {
        @Nullable Object[] values = new Object[evaluators.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = evaluators[i].evaluate(row);
        }
        return values;
    }
}
