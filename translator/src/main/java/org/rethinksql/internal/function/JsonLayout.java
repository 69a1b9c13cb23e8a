package org.rethinksql.internal.function;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonText;

/** JSON as PostgreSQL's {@code jsonb} orders and prints it. */
final class JsonLayout {
    private static final String INDENT = "    ";

    private JsonLayout() {}

    static String pretty(@Nullable Object datum) {
        return pretty(datum, "\n");
    }

    private static String pretty(@Nullable Object datum, String newLine) {
        String inner = newLine + INDENT;
        if (datum instanceof Map<?, ?> object) {
            return Json.inJsonbOrder(object).stream()
                    .map(field -> inner + JsonText.write(field.getKey()) + ": " + pretty(field.getValue(), inner))
                    .collect(Collectors.joining(",", "{", newLine + "}"));
        } else if (datum instanceof List<?> items) {
            return items.stream()
                    .map(item -> inner + pretty(item, inner))
                    .collect(Collectors.joining(",", "[", newLine + "]"));
        }
        return JsonText.write(datum);
    }
}
