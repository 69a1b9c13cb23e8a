package org.rethinksql.internal.value;

import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of {@link Storage} that holds arrays. An element is stored as a column of its type is, except that a value
 * with no time zone is text, as it is in a JSON column.
 */
final class ArrayStorage {
    private ArrayStorage() {}

    static Object encode(SqlArray array, SqlType type) {
        SqlType element = type.scalar();
        return array.toList(value -> isText(element) ? Json.datumOf(value) : Storage.encode(value, element));
    }

    /** Returns null if the datum is not an array. */
    static @Nullable SqlArray decode(Object datum, SqlType type) {
        SqlType element = type.scalar();
        return datum instanceof List<?> items
                ? SqlArray.of(items, element, item -> decodeElement(item, element))
                : null;
    }

    private static @Nullable Object decodeElement(Object datum, SqlType type) {
        if (isText(type) && datum instanceof String) {
            Object value =
                    Casts.cast(datum, SqlType.VARCHAR, type.unconstrained(), Casts.Mode.EXPLICIT, ZoneOffset.UTC);
            if (datum.equals(Json.datumOf(value))) {
                return value;
            }
        }
        return Storage.decode(datum, type);
    }

    private static boolean isText(SqlType type) {
        return type.kind().isTemporal() && type.kind() != Kind.TIMESTAMPTZ;
    }
}
