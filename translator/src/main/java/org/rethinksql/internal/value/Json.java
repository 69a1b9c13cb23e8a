package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.Temporal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A JSON value, held as a datum. A null datum is JSON's {@code null}, not SQL's.
 *
 * <p>It differs from a stored datum in two ways: a number that no double holds is a BigDecimal, and a {@code
 * $reql_type$} key is the user's own. Only {@link Storage} may send one to the server.
 */
public record Json(@Nullable Object datum) {
    static final String PSEUDO_TYPE = PseudoTypes.FIELD;

    /** Converts a stored datum to JSON. Geometry becomes plain GeoJSON, and everything else stays the same. */
    public static Json ofStored(@Nullable Object datum) {
        return new Json(any(datum, Json::isPseudoType) ? withoutPseudoTypes(datum) : datum);
    }

    /** Converts a SQL value to the datum that represents it inside a JSON value. */
    public static @Nullable Object datumOf(@Nullable Object value) {
        if (value instanceof Json json) {
            return json.datum();
        } else if (value instanceof SqlArray array) {
            return array.toList(Json::datumOf);
        } else if (value instanceof Double number) {
            return Double.isFinite(number) ? value : Numbers.text(number);
        } else if (value instanceof Number number) {
            BigDecimal decimal = Numbers.decimal(number);
            return Objects.requireNonNullElse(Numbers.heldAsDouble(decimal), decimal);
        } else if (value instanceof LocalDateTime time) {
            return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
        } else if (value instanceof Interval || (value instanceof Temporal && !(value instanceof OffsetDateTime))) {
            return Values.text(value);
        }
        return ofStored(value).datum();
    }

    /** An object's fields in the order that RethinkDB keeps them. */
    public static SortedMap<String, @Nullable Object> sorted(Map<?, ?> object) {
        SortedMap<String, @Nullable Object> fields = new TreeMap<>(Values::compareText);
        object.forEach((name, value) -> fields.put((String) name, value));
        return fields;
    }

    /** Whether the datum, or anything inside it, passes the test. */
    static boolean any(@Nullable Object datum, Predicate<Object> test) {
        if (datum == null || test.test(datum)) {
            return datum != null;
        }
        Collection<?> parts =
                datum instanceof Map<?, ?> map ? map.values() : (datum instanceof List<?> list ? list : List.of());
        for (Object part : parts) {
            if (any(part, test)) {
                return true;
            }
        }
        return false;
    }

    static boolean isPseudoType(Object datum) {
        return datum instanceof Map<?, ?> map && map.containsKey(PSEUDO_TYPE);
    }

    private static @Nullable Object withoutPseudoTypes(@Nullable Object datum) {
        if (datum instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> fields = sorted(map);
            fields.remove(PSEUDO_TYPE);
            fields.replaceAll((name, value) -> withoutPseudoTypes(value));
            return fields;
        }
        return datum instanceof List<?> list
                ? list.stream().map(Json::withoutPseudoTypes).toList()
                : datum;
    }
}
