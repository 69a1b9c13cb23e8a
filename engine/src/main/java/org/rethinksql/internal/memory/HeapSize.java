package org.rethinksql.internal.memory;

import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.CollatedText;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlRow;

/** Estimates the bytes of heap that a row, a SQL value or a document takes on a 64-bit JVM. */
public final class HeapSize {
    private static final int REFERENCE = 4;
    private static final int ARRAY = 24;
    private static final int BOXED_NUMBER = 24;

    /** An object that wraps an array, as a String or an ArrayList does. */
    private static final int WRAPPED_ARRAY = 40;

    private static final int MAP = 64;
    private static final int MAP_ENTRY = 40;

    /** A decimal, a timestamp or an interval. */
    private static final int OTHER = 72;

    private HeapSize() {}

    /** Field names are not counted, because the documents of a table share them. */
    public static long of(@Nullable Object value) {
        if (value == null || value instanceof Boolean) {
            return 0;
        } else if (value instanceof Double || value instanceof Long) {
            return BOXED_NUMBER;
        } else if (value instanceof String text) {
            return WRAPPED_ARRAY + (isLatin1(text) ? 1L : 2L) * text.length();
        } else if (value instanceof Object[] row) {
            long bytes = ARRAY;
            for (Object column : row) {
                bytes += REFERENCE + of(column);
            }
            return bytes;
        } else if (value instanceof Bytes binary) {
            return WRAPPED_ARRAY + (long) binary.array().length;
        } else if (value instanceof CollatedText collated) {
            return OTHER + of(collated.text()) + of(collated.toString());
        } else if (value instanceof Json json) {
            SqlRow row = json.row();
            return of(json.exact()) + of(json.text()) + (row == null ? 0 : of(row.values()));
        } else if (value instanceof SqlArray array) {
            return of(array.items());
        } else if (value instanceof Map<?, ?> fields) {
            return MAP + ofEach(fields.values(), MAP_ENTRY);
        } else if (value instanceof Collection<?> items) {
            return WRAPPED_ARRAY + ofEach(items, REFERENCE);
        }
        return OTHER;
    }

    private static long ofEach(Collection<?> items, int overhead) {
        long bytes = 0;
        for (Object item : items) {
            bytes += overhead + of(item);
        }
        return bytes;
    }

    /** The JVM stores such text in one byte a character, and other text in two. */
    private static boolean isLatin1(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 0xFF) {
                return false;
            }
        }
        return true;
    }
}
