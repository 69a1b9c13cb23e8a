package org.rethinksql.internal.function;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.SqlMode.Choice;

/** JSON as PostgreSQL's {@code jsonb} is laid out by {@code jsonb_pretty}. */
final class JsonLayout {
    private static final String INDENT = "    ";

    private JsonLayout() {}

    static String pretty(@Nullable Object datum, Environment environment) {
        return pretty(datum, "\n", environment.has(Choice.POSTGRESQL_TEXT) ? JsonText::jsonb : JsonText::write);
    }

    private static String pretty(@Nullable Object datum, String newLine, Function<@Nullable Object, String> scalar) {
        String inner = newLine + INDENT;
        if (datum instanceof Map<?, ?> object) {
            return Json.inJsonbOrder(object).stream()
                    .map(field -> inner + scalar.apply(field.getKey()) + ": " + pretty(field.getValue(), inner, scalar))
                    .collect(Collectors.joining(",", "{", newLine + "}"));
        } else if (datum instanceof List<?> items) {
            return items.stream()
                    .map(item -> inner + pretty(item, inner, scalar))
                    .collect(Collectors.joining(",", "[", newLine + "]"));
        }
        return scalar.apply(datum);
    }
}
