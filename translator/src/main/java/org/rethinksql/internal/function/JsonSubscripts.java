package org.rethinksql.internal.function;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.Values;

/** {@code json[subscript]}, which depends on {@link Choice#POSTGRESQL_ARRAYS}. */
final class JsonSubscripts {
    private JsonSubscripts() {}

    static void define(Registry registry) {
        Registry.Scalar subscript = registry.scalar("subscript");
        for (String type : List.of("text", "int", "mixed")) {
            subscript.form("document, " + type + " -> json", JsonSubscripts::read);
        }
    }

    private static @Nullable Json read(Call call) {
        boolean asJsonb = call.environment().has(Choice.POSTGRESQL_ARRAYS);
        Object datum = call.json(0);
        Object given = call.value(1);
        Object step = datum instanceof List
                ? index(given, call.environment())
                : (asJsonb || !(given instanceof Long) ? Values.text(given) : null);
        Json part = step == null ? null : JsonPaths.step(datum, step);
        return part == null || (!asJsonb && part.exact() == null) ? null : part;
    }

    /** The index that a subscript stands for, from 0 or, if negative, from the end. Null if it is none. */
    static @Nullable Long index(Object subscript, Environment environment) {
        boolean asJsonb = environment.has(Choice.POSTGRESQL_ARRAYS);
        Object step =
                subscript instanceof Double number && Numbers.isLong(number) ? (Object) number.longValue() : subscript;
        if (asJsonb) {
            return JsonPaths.stepInto(List.of(), step) instanceof Long index ? index : null;
        }
        return step instanceof Long index && index >= 1 ? Long.valueOf(index - 1) : null;
    }
}
