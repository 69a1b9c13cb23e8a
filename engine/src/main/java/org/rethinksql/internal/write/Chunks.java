package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.rethinksql.internal.value.Cursor;

/** Splits items into chunks that are small enough for one query, by count and by size. */
final class Chunks {
    static final int ROWS = 1000;
    private static final long BYTES = 8 << 20;

    private Chunks() {}

    static <T> void each(Iterable<T> items, ToLongFunction<T> sizeOf, Consumer<List<T>> action) {
        each(Cursor.of(items), sizeOf, action);
    }

    static <T> void each(Cursor<T> items, ToLongFunction<T> sizeOf, Consumer<List<T>> action) {
        try (items) {
            List<T> chunk = new ArrayList<>();
            long bytes = 0;
            for (T item = items.next(); item != null; item = items.next()) {
                chunk.add(item);
                bytes += sizeOf.applyAsLong(item);
                if (chunk.size() == ROWS || bytes >= BYTES) {
                    action.accept(chunk);
                    chunk = new ArrayList<>();
                    bytes = 0;
                }
            }
            if (!chunk.isEmpty()) {
                action.accept(chunk);
            }
        }
    }
}
