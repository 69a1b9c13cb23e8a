package org.rethinksql.internal.function;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Makes functions and casts run in a fixed mode, so that a view means the same in every session that reads it. */
public final class ModeCalls {
    /** Each is made once, because expressions are equal only if their functions are the same object. */
    private static final Map<List<Object>, ScalarFunction> SCALARS = new ConcurrentHashMap<>();

    private static final Map<List<Object>, AggregateFunction> AGGREGATES = new ConcurrentHashMap<>();

    private ModeCalls() {}

    public static ScalarFunction of(ScalarFunction function, SqlMode mode) {
        return SCALARS.computeIfAbsent(
                List.of(function, mode),
                key -> new ScalarFunction(
                        function.name(),
                        function.aliases(),
                        function.typeRule(),
                        (signature, environment) -> function.local().bind(signature, environment.inMode(mode)),
                        function.reql(),
                        function.strict(),
                        function.stable()));
    }

    public static AggregateFunction of(AggregateFunction function, SqlMode mode) {
        return AGGREGATES.computeIfAbsent(
                List.of(function, mode),
                key -> new AggregateFunction(
                        function.name(),
                        function.aliases(),
                        function.typeRule(),
                        (signature, environment) -> function.local().start(signature, environment.inMode(mode))));
    }

    /** A function that casts its argument to the result type of the signature that it is called with. */
    public static ScalarFunction cast(Casts.Mode context, SqlMode mode) {
        return SCALARS.computeIfAbsent(
                List.of(context, mode),
                key -> new ScalarFunction(
                        "cast",
                        List.of(),
                        types -> null,
                        (signature, environment) -> {
                            CastSettings settings = environment.inMode(mode).casts();
                            SqlType from = signature.parameters().get(0);
                            return arguments -> Casts.cast(
                                    Objects.requireNonNull(arguments[0]), from, signature.result(), context, settings);
                        },
                        null,
                        true,
                        true));
    }
}
