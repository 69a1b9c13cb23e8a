package org.rethinksql.internal.migration.convert;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Json;

/** Writes NUL as {@code ␀0} and the rare symbol {@code ␀} itself as {@code ␀␀}, which leaves ordinary text alone. */
final class NulEscape {
    private NulEscape() {}

    static @Nullable Object escape(@Nullable Object value) {
        if (value instanceof String text) {
            return text.replace("␀", "␀␀").replace("\0", "␀0");
        } else if (value instanceof Json json) {
            return new Json(escape(json.datum()));
        } else if (value instanceof List<?> items) {
            return items.stream().map(NulEscape::escape).toList();
        } else if (value instanceof Map<?, ?> object) {
            Map<@Nullable Object, @Nullable Object> fields = new LinkedHashMap<>();
            object.forEach((name, field) -> fields.put(escape(name), escape(field)));
            return fields;
        }
        return value;
    }
}
