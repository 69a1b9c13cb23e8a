package org.rethinksql.internal.function;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An aggregate. It also serves as a window function. */
public record AggregateFunction(String name, List<String> aliases, TypeRule typeRule, LocalForm local) {
    @FunctionalInterface
    public interface LocalForm {
        Accumulator start(Signature signature, Environment environment);
    }

    /** One group's running state. FILTER, DISTINCT and ORDER BY are applied before it. */
    public interface Accumulator {
        /** Takes one row's arguments, NULLs included. The caller may reuse the array. */
        void add(@Nullable Object[] arguments);

        /** The result so far; more rows may follow. */
        @Nullable
        Object result();
    }

    @Override
    public String toString() {
        return name;
    }
}
