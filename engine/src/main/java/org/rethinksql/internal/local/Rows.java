package org.rethinksql.internal.local;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Values;

/** Small operations on rows and on cursors of rows. */
final class Rows {
    private Rows() {}

    static @Nullable Object[] concat(@Nullable Object[] left, @Nullable Object[] right) {
        @Nullable Object[] both = Arrays.copyOf(left, left.length + right.length);
        System.arraycopy(right, 0, both, left.length, right.length);
        return both;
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

    /** Compares {@code length} values of two rows, from the given offsets. NULL equals NULL here. */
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
}
