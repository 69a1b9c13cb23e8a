package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlType;

/** Calls a function with the elements of an array as its last arguments, as {@code concat(VARIADIC a)} does. */
public final class VariadicCalls {
    private static final Set<String> VARIADIC = Set.of(
            "concat",
            "concat_ws",
            "format",
            "json_build_array",
            "json_build_object",
            "json_delete",
            "json_extract_path",
            "json_extract_path_text",
            "num_nulls",
            "num_nonnulls");
    private static final Map<ScalarFunction, ScalarFunction> MADE = new ConcurrentHashMap<>();

    private VariadicCalls() {}

    public static ScalarFunction of(ScalarFunction function) {
        if (!VARIADIC.contains(function.name().replace("jsonb_", "json_"))) {
            throw new SqlError(SqlState.UNKNOWN_FUNCTION, "The function " + function + " takes no VARIADIC argument");
        }
        return MADE.computeIfAbsent(
                function,
                unknown -> new ScalarFunction(
                        function.name(),
                        function.aliases(),
                        types -> signature(function, types),
                        (signature, environment) -> body(function, signature.parameters(), environment),
                        null,
                        false,
                        function.stable()));
    }

    private static @Nullable Signature signature(ScalarFunction function, List<SqlType> types) {
        Signature spread = function.typeRule().resolve(spread(types, 2));
        if (spread == null || types.get(types.size() - 1).kind() != Kind.ARRAY) {
            return null;
        }
        List<SqlType> parameters = new ArrayList<>(spread.parameters().subList(0, types.size() - 1));
        parameters.add(types.get(types.size() - 1));
        return new Signature(parameters, spread.result());
    }

    /** The types of the arguments if the array has this many elements. */
    private static List<SqlType> spread(List<SqlType> types, int elements) {
        List<SqlType> spread = new ArrayList<>(types.subList(0, types.size() - 1));
        spread.addAll(Collections.nCopies(elements, types.get(types.size() - 1).scalar()));
        return spread;
    }

    private static ScalarFunction.Body body(ScalarFunction function, List<SqlType> types, Environment environment) {
        return arguments -> {
            int last = arguments.length - 1;
            SqlArray array = (SqlArray) arguments[last];
            if (array == null && !function.name().equals("format")) {
                return null;
            }
            List<@Nullable Object> values =
                    new ArrayList<>(Arrays.asList(arguments).subList(0, last));
            values.addAll(array == null ? List.of() : array.elements());
            List<SqlType> given = spread(types, values.size() - last);
            Signature signature = function.typeRule().resolve(given);
            if (signature == null && values.size() == last) {
                // Some functions need one argument in SQL, although they can work without any.
                return withNoElements(function, values);
            } else if (signature == null) {
                throw Call.invalid("The function " + function + " does not take " + values.size() + " arguments");
            }
            for (int i = 0; i < values.size(); i++) {
                Object value = values.get(i);
                if (value == null && function.strict()) {
                    return null;
                } else if (value != null
                        && !given.get(i).equals(signature.parameters().get(i))) {
                    values.set(
                            i,
                            Casts.cast(
                                    value,
                                    given.get(i),
                                    signature.parameters().get(i),
                                    Casts.Mode.EXPLICIT,
                                    environment.casts()));
                }
            }
            return function.local().bind(signature, environment).apply(values.toArray());
        };
    }

    private static @Nullable Object withNoElements(ScalarFunction function, List<@Nullable Object> fixed) {
        return switch (function.name()) {
            case "concat", "concat_ws" -> fixed.contains(null) ? null : "";
            case "num_nulls", "num_nonnulls" -> 0L;
            default -> throw Call.invalid("The function " + function + " needs a VARIADIC array that is not empty");
        };
    }
}
