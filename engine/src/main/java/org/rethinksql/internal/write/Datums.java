package org.rethinksql.internal.write;

import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Values;

/** Casts, compares and hashes datums, which are values in the form that RethinkDB stores. */
final class Datums {
    private Datums() {}

    @SuppressWarnings("unchecked")
    static Map<String, @Nullable Object> object(@Nullable Object datum) {
        return (Map<String, @Nullable Object>) Objects.requireNonNull(datum);
    }

    @SuppressWarnings("unchecked")
    static @Nullable Map<String, @Nullable Object> objectOrNull(@Nullable Object datum) {
        return (Map<String, @Nullable Object>) datum;
    }

    static List<?> list(@Nullable Object datum) {
        return datum == null ? List.of() : (List<?>) datum;
    }

    static double number(@Nullable Object datum) {
        return datum == null ? 0 : ((Number) datum).doubleValue();
    }

    static String text(@Nullable Object datum) {
        return (String) Objects.requireNonNull(datum);
    }

    /** The same datum in a form whose {@code equals} is ReQL's, which ignores offsets and the sign of zero. */
    static Object canonical(Object datum) {
        if (datum instanceof Double number) {
            return number == 0 ? Double.valueOf(0) : number;
        } else if (datum instanceof OffsetDateTime time) {
            return time.withOffsetSameInstant(ZoneOffset.UTC);
        } else if (datum instanceof List<?> items) {
            List<@Nullable Object> copy = new ArrayList<>(items.size());
            items.forEach(item -> copy.add(item == null ? null : canonical(item)));
            return copy;
        } else if (datum instanceof Map<?, ?> fields) {
            Map<Object, @Nullable Object> copy = new HashMap<>();
            fields.forEach((name, value) -> copy.put(name, value == null ? null : canonical(value)));
            return copy;
        }
        return datum;
    }

    static boolean same(@Nullable Object a, @Nullable Object b) {
        return Objects.equals(a, b) || (a != null && b != null && canonical(a).equals(canonical(b)));
    }

    /** A value for a message. */
    static String show(@Nullable Object value) {
        String text = value == null ? "NULL" : Values.text(value);
        return text.codePointCount(0, text.length()) <= 200
                ? text
                : text.substring(0, text.offsetByCodePoints(0, 200)) + "...";
    }
}
