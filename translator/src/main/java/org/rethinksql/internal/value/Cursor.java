package org.rethinksql.internal.value;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Items read one at a time. A failure is thrown, never reported as the end. */
public interface Cursor<T> extends AutoCloseable {
    /** The next item, or null at the end. */
    @Nullable
    T next();

    /** Releases what the cursor holds. Safe to call twice. */
    @Override
    void close();

    static <T> Cursor<T> of(Iterable<T> items) {
        Iterator<T> iterator = items.iterator();
        return new Cursor<>() {
            @Override
            public @Nullable T next() {
                return iterator.hasNext() ? iterator.next() : null;
            }

            @Override
            public void close() {}
        };
    }

    /** A cursor made of its two methods. */
    static <T> Cursor<T> from(Supplier<@Nullable T> next, Runnable close) {
        return new Cursor<>() {
            @Override
            public @Nullable T next() {
                return next.get();
            }

            @Override
            public void close() {
                close.run();
            }
        };
    }

    /** Converts each item, leaving out those that convert to null. */
    default <R> Cursor<R> map(Function<T, @Nullable R> convert) {
        Cursor<T> source = this;
        return new Cursor<>() {
            @Override
            public @Nullable R next() {
                for (T item = source.next(); item != null; item = source.next()) {
                    R converted = convert.apply(item);
                    if (converted != null) {
                        return converted;
                    }
                }
                return null;
            }

            @Override
            public void close() {
                source.close();
            }
        };
    }

    /** Hands over every remaining item, then closes. */
    default void drain(Consumer<T> consumer) {
        try (Cursor<T> self = this) {
            for (T item = self.next(); item != null; item = self.next()) {
                consumer.accept(item);
            }
        }
    }

    default List<T> toList() {
        List<T> items = new ArrayList<>();
        drain(items::add);
        return items;
    }
}
