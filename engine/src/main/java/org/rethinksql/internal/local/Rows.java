package org.rethinksql.internal.local;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Values;

/** Small operations on rows and on cursors of rows. */
final class Rows {
    private static final int OBJECT_BYTES = 24;

    private Rows() {}

    static @Nullable Object[] concat(@Nullable Object[] left, @Nullable Object[] right) {
        @Nullable Object[] both = Arrays.copyOf(left, left.length + right.length);
        System.arraycopy(right, 0, both, left.length, right.length);
        return both;
    }

    static Cursor<@Nullable Object[]> cursor(Supplier<@Nullable Object @Nullable []> next, Runnable close) {
        return new Cursor<>() {
            @Override
            public @Nullable Object @Nullable [] next() {
                return next.get();
            }

            @Override
            public void close() {
                close.run();
            }
        };
    }

    /** The rows of one cursor after another, each opened when it is reached. {@code parts} gives null at the end. */
    static Cursor<@Nullable Object[]> chain(Supplier<@Nullable Cursor<@Nullable Object[]>> parts, Runnable close) {
        return new Cursor<>() {
            private @Nullable Cursor<@Nullable Object[]> part = Cursor.of(List.of());

            @Override
            public @Nullable Object @Nullable [] next() {
                while (part != null) {
                    @Nullable Object[] row = part.next();
                    if (row != null) {
                        return row;
                    }
                    part.close();
                    part = parts.get();
                }
                return null;
            }

            @Override
            public void close() {
                if (part != null) {
                    part.close();
                }
                close.run();
            }
        };
    }

    static boolean hasNull(@Nullable Object[] values) {
        for (Object value : values) {
            if (value == null) {
                return true;
            }
        }
        return false;
    }

    /** Whether a stretch of one row equals a stretch of another, NULL being equal to NULL. */
    static boolean same(@Nullable Object[] a, int inA, @Nullable Object[] b, int inB, int length) {
        for (int i = 0; i < length; i++) {
            Object x = a[inA + i];
            Object y = b[inB + i];
            boolean equal = Objects.equals(x, y) || (x != null && y != null && Values.compare(x, y) == 0);
            if (!equal) {
                return false;
            }
        }
        return true;
    }

    static int hash(@Nullable Object[] values) {
        int hash = 0;
        for (Object value : values) {
            hash = (hash + (value == null ? 0 : Values.key(value).hashCode())) * 0x9E3779B9;
            hash ^= hash >>> 15;
        }
        return hash;
    }

    /** Roughly the heap that a row takes. */
    static long bytes(@Nullable Object[] row) {
        long bytes = OBJECT_BYTES + 4L * row.length;
        for (Object value : row) {
            bytes += bytesOf(value);
        }
        return bytes;
    }

    private static long bytesOf(@Nullable Object value) {
        if (value == null || value instanceof Double || value instanceof Long) {
            return value == null ? 0 : OBJECT_BYTES;
        } else if (value instanceof String text) {
            return 2L * (OBJECT_BYTES + text.length());
        } else if (value instanceof Bytes bytes) {
            return 2L * OBJECT_BYTES + bytes.array().length;
        } else if (value instanceof Json json) {
            return bytesOf(json.datum());
        } else if (value instanceof Collection<?> items) {
            return 2L * OBJECT_BYTES + items.stream().mapToLong(Rows::bytesOf).sum();
        } else if (value instanceof Map<?, ?> fields) {
            return 2L * OBJECT_BYTES * (1 + fields.size()) + bytesOf(fields.values());
        }
        return 4L * OBJECT_BYTES;
    }
}
