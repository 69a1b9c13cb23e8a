package org.rethinksql.internal.jdbc;

import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Json;

/** Roughly how much of the heap a value takes. */
final class Footprint {
    private static final int OBJECT = 32;

    private Footprint() {}

    static long of(@Nullable Object value) {
        long bytes = OBJECT;
        if (value instanceof String text) {
            bytes += OBJECT + text.length();
        } else if (value instanceof Bytes binary) {
            bytes += binary.array().length;
        } else if (value instanceof Json json) {
            bytes += of(json.datum());
        } else if (value instanceof Object[] row) {
            bytes += of(Arrays.asList(row));
        } else if (value instanceof Map<?, ?> object) {
            bytes += (object.size() + 3L) * OBJECT + of(object.values());
        } else if (value instanceof Collection<?> items) {
            for (Object item : items) {
                bytes += of(item);
            }
        }
        return bytes;
    }
}
