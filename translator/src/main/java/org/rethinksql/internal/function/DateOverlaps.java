package org.rethinksql.internal.function;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Values;

/** The standard's {@code (start, end) OVERLAPS (start, end)}. A period holds its start, and not its end. */
final class DateOverlaps {
    private DateOverlaps() {}

    /** A period whose ends are in order. If only one end is known, it is the start. */
    private record Period(@Nullable Object start, @Nullable Object end) {
        static Period of(Call call, int index) {
            Object first = call.orNull(index);
            Object second = call.orNull(index + 1);
            if (second instanceof Interval length) {
                second = first == null ? null : DateArithmetic.plus(first, length, call.zone());
            }
            boolean reversed = first == null || (second != null && Values.compare(first, second) > 0);
            return reversed ? new Period(second, first) : new Period(first, second);
        }
    }

    static void define(Registry.Scalar function) {
        function.takesNull();
        for (String type : List.of("timestamptz", "timestamp", "time")) {
            for (String first : List.of(type, "interval")) {
                for (String second : List.of(type, "interval")) {
                    function.form(
                            String.join(", ", type, first, type, second) + " -> bool",
                            c -> overlaps(Period.of(c, 0), Period.of(c, 2)));
                }
            }
        }
    }

    private static @Nullable Boolean overlaps(Period a, Period b) {
        if (a.start() == null || b.start() == null) {
            return null;
        }
        int order = Values.compare(a.start(), b.start());
        Object laterStart = order < 0 ? b.start() : a.start();
        Object earlierEnd = order < 0 ? a.end() : b.end();
        if (order != 0 && earlierEnd != null && Values.compare(laterStart, earlierEnd) < 0) {
            return true;
        }
        return (a.end() == null || b.end() == null) ? null : order == 0;
    }
}
