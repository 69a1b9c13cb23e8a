package org.rethinksql.internal.embedded.query;

import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A lazy source of datums. */
@FunctionalInterface
interface Rows {
    /** The next datum, or null at the end and ever after. */
    @Nullable
    Object next();

    static Rows of(List<?> items) {
        Iterator<?> iterator = items.iterator();
        return () -> {
            Context.checkStopped();
            return iterator.hasNext() ? iterator.next() : null;
        };
    }

    default Rows map(UnaryOperator<Object> function) {
        return () -> {
            Object row = next();
            return row == null ? null : function.apply(row);
        };
    }

    default Rows filter(Predicate<Object> test) {
        return () -> {
            Object row = next();
            while (row != null && !test.test(row)) {
                row = next();
            }
            return row;
        };
    }

    default Rows flatMap(Function<Object, Rows> function) {
        Rows outer = this;
        return new Rows() {
            private Rows inner = () -> null;

            @Override
            public @Nullable Object next() {
                Object row = inner.next();
                while (row == null) {
                    Object source = outer.next();
                    if (source == null) {
                        return null;
                    }
                    inner = function.apply(source);
                    row = inner.next();
                }
                return row;
            }
        };
    }

    /** The rows at positions {@code from} up to but not including {@code to}. */
    default Rows slice(long from, long to) {
        AtomicLong position = new AtomicLong();
        Rows head = () -> position.getAndIncrement() < to ? next() : null;
        return head.filter(row -> position.get() > from);
    }

    default void forEach(Consumer<Object> action) {
        for (Object row = next(); row != null; row = next()) {
            action.accept(row);
        }
    }
}
