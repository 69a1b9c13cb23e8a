package org.rethinksql.internal.function;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Values;

/** MySQL's order of JSON values of different types: null, number, string, object, array, boolean. */
public final class MySqlJsonOrder {
    private static final List<Class<?>> TYPES =
            List.of(Number.class, String.class, Map.class, List.class, Boolean.class);

    /** Gives a value that the common rules put in that order. */
    public static final ScalarFunction KEY = new ScalarFunction(
            "json_order",
            List.of(),
            types -> null,
            (signature, environment) -> arguments -> key(Objects.requireNonNull(arguments[0])),
            null,
            true,
            true);

    private MySqlJsonOrder() {}

    private static Json key(Object value) {
        Object datum = ((Json) value).datum();
        long rank = TYPES.stream().takeWhile(type -> !type.isInstance(datum)).count();
        return new Json(datum == null ? null : List.of((double) rank, datum));
    }

    /** MIN and MAX in that order. Any other aggregate is returned as it is. */
    public static AggregateFunction aggregate(AggregateFunction function) {
        if (!Set.of("min", "max").contains(function.name())) {
            return function;
        }
        int sign = function.name().equals("max") ? 1 : -1;
        return new AggregateFunction(
                "json_" + function.name(),
                List.of(),
                types -> null,
                (signature, environment) -> new AggregateFunction.Accumulator() {
                    private @Nullable Object best;

                    @Override
                    public void add(@Nullable Object[] arguments) {
                        Object value = arguments[0];
                        if (value != null && (best == null || sign * Values.compare(key(value), key(best)) > 0)) {
                            best = value;
                        }
                    }

                    @Override
                    public @Nullable Object result() {
                        return best;
                    }
                });
    }
}
