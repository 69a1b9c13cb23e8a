package org.rethinksql.internal.function;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlState;

/**
 * A compiled SQL/JSON path. In lax mode an array stands for its elements where needed, and a missing part gives no
 * items. In strict mode that is an error.
 */
record JsonPath(boolean lax, Items root) {
    /** Gives the items of an expression, one at a time. */
    @FunctionalInterface
    interface Items {
        void find(Context context, Consumer<@Nullable Object> found);
    }

    /** An accessor, a method or a filter, which gives the items for one item. */
    @FunctionalInterface
    interface Step {
        void apply(@Nullable Object item, Context context, Consumer<@Nullable Object> found);
    }

    /** A predicate. Null is unknown. */
    @FunctionalInterface
    interface Test {
        @Nullable
        Boolean holds(Context context);
    }

    /**
     * @param current the item that {@code @} means
     * @param last the index that {@code last} means
     * @param forgiving whether a missing part gives no items, as it does in lax mode and after {@code .**}
     * @param zone the zone in which a local time is compared with one that has an offset, or null if that is an error
     * @param ids the numbers that {@code keyvalue} has given to objects
     */
    record Context(
            @Nullable Object root,
            Map<?, ?> variables,
            boolean lax,
            @Nullable Object current,
            int last,
            boolean forgiving,
            @Nullable ZoneId zone,
            IdentityHashMap<Object, Integer> ids) {
        Context at(@Nullable Object item) {
            return new Context(root, variables, lax, item, last, forgiving, zone, ids);
        }

        Context inArrayOf(int size) {
            return new Context(root, variables, lax, current, size - 1, forgiving, zone, ids);
        }

        Context forgivingFromHere() {
            return new Context(root, variables, lax, current, last, true, zone, ids);
        }

        void missing(SqlState state, String what) {
            if (!forgiving) {
                throw new Mismatch(state, what);
            }
        }

        /** The item, or in lax mode the elements of an array. */
        List<?> unwrapped(@Nullable Object item) {
            return lax && item instanceof List<?> elements ? elements : Collections.singletonList(item);
        }

        List<@Nullable Object> operand(Items items) {
            List<@Nullable Object> all = new ArrayList<>();
            items.find(this, item -> all.addAll(unwrapped(item)));
            return all;
        }
    }

    /** The document does not fit the path. In a predicate this makes the result unknown. */
    static final class Mismatch extends RuntimeException {
        private static final long serialVersionUID = 1;

        final SqlState state;

        Mismatch(SqlState state, String reason) {
            super(reason, null, false, false);
            this.state = state;
        }
    }

    void run(@Nullable Object document, Map<?, ?> variables, @Nullable ZoneId zone, Consumer<@Nullable Object> found) {
        IdentityHashMap<Object, Integer> ids = new IdentityHashMap<>(1);
        ids.put(Objects.requireNonNullElse(document, this), 0);
        root.find(
                new Context(document, variables, lax, document, -1, lax, zone, ids), item -> found.accept(datum(item)));
    }

    /** An item as JSON. */
    static @Nullable Object datum(@Nullable Object item) {
        return item instanceof JsonPathTime time ? time.text() : item;
    }
}
