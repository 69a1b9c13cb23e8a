package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonCasts;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.Values;

/**
 * The functions that return rows. Each computes a cursor, and its overloads name the type of its last column. Those of
 * {@code json_each} have a key before that.
 */
public final class SetFunctions {
    private SetFunctions() {}

    /** The rows that a call has computed. A call with a NULL argument gives NULL, and so no rows. */
    @SuppressWarnings("unchecked")
    public static Cursor<@Nullable Object[]> rows(@Nullable Object result) {
        return result == null ? Cursor.of(List.of()) : (Cursor<@Nullable Object[]>) result;
    }

    /** The names of a function's columns. A function with none has one column, which takes its alias. */
    public static List<String> columnNames(ScalarFunction function) {
        if (function.name().matches("jsonb?_each.*")) {
            return List.of("key", "value");
        }
        return function.name().matches("jsonb?_array_elements.*") ? List.of("value") : List.of();
    }

    static void define(Registry registry) {
        json(registry);
        series(registry);
        registry.scalar("generate_subscripts").form("document, int, bool? -> int", SetFunctions::subscripts);
        registry.scalar("regexp_matches").form("text, text, text? -> texts", c -> column(PatternFunctions.matches(c)));
        registry.scalar("regexp_split_to_table")
                .form(
                        "text, text, text? -> text",
                        c -> column(PatternFunctions.split(c).items()));
        registry.scalar("string_to_table")
                .takesNull()
                .form(
                        "text, text, text? -> text",
                        c -> column(Objects.requireNonNullElse(ArrayFunctions.split(c), SqlArray.EMPTY)
                                .items()));
    }

    private static void json(Registry registry) {
        JsonFunctions.forBothTypes(
                registry, "_array_elements", " -> alike", c -> column(JsonPaths.elements(JsonFunctions.whole(c))));
        JsonFunctions.forBothTypes(
                registry,
                "_array_elements_text",
                " -> text",
                c -> column(JsonPaths.elements(JsonFunctions.whole(c)), asText(c)));
        JsonFunctions.forBothTypes(
                registry,
                "_object_keys",
                " -> text",
                c -> column(JsonPaths.fields(JsonFunctions.whole(c)), Map.Entry::getKey));
        JsonFunctions.forBothTypes(registry, "_each", " -> alike", c -> pairs(c, value -> value));
        JsonFunctions.forBothTypes(registry, "_each_text", " -> text", c -> pairs(c, asText(c)));
        JsonPathFunctions.defineSets(registry);
        RowFunctions.defineSets(registry);
    }

    private static Cursor<@Nullable Object[]> column(List<? extends @Nullable Object> values) {
        return column(values, value -> value);
    }

    static <T extends @Nullable Object> Cursor<@Nullable Object[]> column(
            List<T> items, Function<T, @Nullable Object> value) {
        Iterator<T> next = items.iterator();
        return Cursor.from(() -> next.hasNext() ? new @Nullable Object[] {value.apply(next.next())} : null, () -> {});
    }

    private static Cursor<@Nullable Object[]> pairs(Call call, Function<Json, @Nullable Object> value) {
        return Cursor.of(JsonPaths.fields(JsonFunctions.whole(call)))
                .map(field -> new @Nullable Object[] {field.getKey(), value.apply(field.getValue())});
    }

    private static Function<Json, @Nullable Object> asText(Call call) {
        return part -> JsonCasts.unquoted(part, call.environment().casts());
    }

    private static Cursor<@Nullable Object[]> subscripts(Call call) {
        Object level = call.integer(1) < 1 ? null : call.json(0);
        for (long depth = 1; depth < call.integer(1) && level != null; depth++) {
            level = level instanceof List<?> items && !items.isEmpty() ? items.get(0) : null;
        }
        long size = level instanceof List<?> items ? items.size() : 0;
        boolean reversed = Objects.equals(call.orNull(2), true);
        return column(LongStream.rangeClosed(1, size)
                .mapToObj(i -> reversed ? size + 1 - i : i)
                .toList());
    }

    private static void series(Registry registry) {
        Registry.Scalar function = registry.scalar("generate_series");
        for (String type : List.of("int", "bigint")) {
            function.form("%1$s, %1$s, %1$s? -> %1$s".formatted(type), c -> {
                long step = c.integer(2, 1);
                return series(
                        c,
                        Long.signum(step),
                        value -> Arithmetic.sumOverflows((Long) value, step) ? null : (Long) value + step);
            });
        }
        function.form("decimal, decimal, decimal? -> decimal", c -> {
            if (!c.from(0).stream().allMatch(BigDecimal.class::isInstance)) {
                throw Call.invalid("generate_series takes neither NaN nor infinity");
            }
            BigDecimal step = c.count() > 2 ? c.decimal(2) : BigDecimal.ONE;
            return series(c, step.signum(), value -> ((BigDecimal) value).add(step));
        });
        for (String type : List.of("double", "whole")) {
            function.form("%1$s, %1$s, %1$s? -> %1$s".formatted(type), c -> {
                double step = c.count() > 2 ? c.real(2) : 1;
                return series(c, (int) Math.signum(step), value -> (Double) value + step);
            });
        }
        for (String type : List.of("timestamp", registry.has(Choice.POSTGRESQL_TIMES) ? "instant" : "timestamptz")) {
            function.form("%1$s, %1$s, interval -> %1$s".formatted(type), c -> {
                Interval step = c.interval(2);
                ZoneId zone = c.zone();
                return series(
                        c,
                        Integer.signum(step.length().compareTo(Duration.ZERO)),
                        value -> DateArithmetic.plus(value, step, zone));
            });
        }
    }

    /** {@code successor} gives null if the next value is out of range, and so beyond the end. */
    private static Cursor<@Nullable Object[]> series(
            Call call, int direction, Function<Object, @Nullable Object> successor) {
        if (direction == 0) {
            throw Call.invalid("The step of generate_series must not be zero");
        }
        Object first = call.value(0);
        Object end = call.value(1);
        @Nullable Object[] last = {null};
        return Cursor.from(
                () -> {
                    Object value = last[0] == null ? first : successor.apply(last[0]);
                    if (value == null || Integer.signum(Values.compare(value, end)) == direction) {
                        return null;
                    } else if (value.equals(last[0])) {
                        throw Call.invalid(
                                "The step of generate_series is too small to change " + Values.excerpt(value));
                    }
                    last[0] = value;
                    return new @Nullable Object[] {value};
                },
                () -> {});
    }
}
