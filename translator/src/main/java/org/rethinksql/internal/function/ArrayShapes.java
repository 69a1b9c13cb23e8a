package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** Functions that cut arrays, fill them or change their elements. Each takes a typed array or a JSON one. */
final class ArrayShapes {
    private static final long MOST_ELEMENTS = 10_000_000;

    private ArrayShapes() {}

    static void define(Registry registry) {
        Registry.Scalar slice = registry.scalar("array_slice").takesSubscripts();
        Registry.Scalar trim = registry.scalar("trim_array");
        Registry.Scalar dims = registry.scalar("array_dims");
        Registry.Scalar positions = registry.scalar("array_positions").takesNull();
        Registry.Scalar replace = registry.scalar("array_replace").takesNull();
        for (boolean typed : List.of(true, false)) {
            String array = typed ? "array" : "document";
            String element = typed ? ", element" : ", any";
            String result = typed ? " -> array" : " -> json";
            slice.form(array + ", int, int, int..." + result, c -> like(c, slice(ArrayFunctions.items(c, 0), c, 1)));
            trim.form(array + ", int" + result, ArrayShapes::trim);
            dims.form(array + " -> text", c -> dims(ArrayFunctions.items(c, 0)));
            positions.form(array + element + " -> ints", ArrayShapes::positions);
            replace.form(array + element + element + result, ArrayShapes::replace);
        }
        registry.scalar("array_fill").takesNull().form("element, ints, ints? -> array", ArrayShapes::fill);
    }

    /** {@code ARRAY[…]}. Where arrays are rectangular, inner arrays that are all NULL or empty give the empty array. */
    static SqlArray construct(Call call) {
        List<@Nullable Object> items = new ArrayList<>(call.from(0));
        if (items.isEmpty()
                || call.type(0).kind() != Kind.ARRAY
                || !call.environment().has(Choice.POSTGRESQL_ARRAYS)) {
            return new SqlArray(items);
        }
        items.replaceAll(item -> item == null ? SqlArray.EMPTY : item);
        items.forEach(item -> requireAlike(items.get(0), item));
        return Objects.equals(items.get(0), SqlArray.EMPTY) ? SqlArray.EMPTY : new SqlArray(items);
    }

    /** Fails unless two values can be items of one rectangular array. */
    static void requireAlike(@Nullable Object a, @Nullable Object b) {
        if (!SqlArray.haveSameShape(a, b)) {
            throw new SqlError(
                    SqlState.ARRAY_SUBSCRIPT_ERROR, "The inner arrays of an array must have the same dimensions");
        } else if (a instanceof SqlArray inner && inner.dimensions() >= SqlType.MAX_DIMENSIONS) {
            throw new SqlError(
                    SqlState.LIMIT_EXCEEDED, "An array has at most " + SqlType.MAX_DIMENSIONS + " dimensions");
        }
    }

    /** {@code width_bucket(value, thresholds)}: how many of the sorted thresholds are at most the value. */
    static Object bucket(Call call) {
        List<?> thresholds = ArrayFunctions.flat(call, 1, 0);
        if (thresholds.stream().anyMatch(Objects::isNull)) {
            throw new SqlError(SqlState.NULL_VALUE_NOT_ALLOWED, "A threshold of width_bucket cannot be NULL");
        }
        return thresholds.stream()
                .takeWhile(threshold -> Values.compare(threshold, call.value(0)) <= 0)
                .count();
    }

    /** These items as an array of the first argument's sort. */
    private static Object like(Call call, List<?> items) {
        return call.value(0) instanceof SqlArray ? new SqlArray(items) : new Json(items);
    }

    /** Takes a pair of bounds for each dimension. A slice that is empty in any dimension is the empty array. */
    private static List<?> slice(List<?> items, Call call, int bound) {
        if (bound + 1 >= call.count()) {
            return items;
        }
        long from = Math.max(1, call.integer(bound));
        long to = Math.min(items.size(), call.integer(bound + 1));
        List<?> kept = from > to ? List.of() : items.subList((int) from - 1, (int) to);
        if (bound + 2 >= call.count()) {
            return new ArrayList<>(kept);
        }
        List<Object> rows = new ArrayList<>();
        for (Object item : kept) {
            List<?> inner = ArrayFunctions.inner(item);
            List<?> row = inner == null ? List.of() : slice(inner, call, bound + 2);
            if (row.isEmpty()) {
                return List.of();
            }
            rows.add(item instanceof SqlArray ? new SqlArray(row) : row);
        }
        return rows;
    }

    private static Object trim(Call call) {
        List<?> items = ArrayFunctions.items(call, 0);
        long count = call.integer(1);
        if (count < 0 || count > items.size()) {
            throw new SqlError(
                    SqlState.ARRAY_SUBSCRIPT_ERROR,
                    "trim_array can take from 0 to " + items.size() + " elements off this array, not " + count);
        }
        return like(call, new ArrayList<>(items.subList(0, items.size() - (int) count)));
    }

    private static @Nullable String dims(List<?> items) {
        StringBuilder text = new StringBuilder();
        for (List<?> level = items; level != null && !level.isEmpty(); level = ArrayFunctions.inner(level.get(0))) {
            text.append("[1:").append(level.size()).append(']');
        }
        return text.isEmpty() ? null : text.toString();
    }

    private static @Nullable Object positions(Call call) {
        if (call.orNull(0) == null) {
            return null;
        }
        List<?> items = ArrayFunctions.flat(call, 0, 1);
        Predicate<@Nullable Object> isWanted = ArrayFunctions.isWanted(call);
        return new SqlArray(IntStream.range(0, items.size())
                .filter(i -> isWanted.test(items.get(i)))
                .mapToObj(i -> i + 1L)
                .toList());
    }

    private static @Nullable Object replace(Call call) {
        if (call.orNull(0) == null) {
            return null;
        }
        Object replacement = call.value(0) instanceof SqlArray ? call.orNull(2) : Json.datumOf(call.orNull(2));
        return like(call, replace(ArrayFunctions.items(call, 0), ArrayFunctions.isWanted(call), replacement));
    }

    private static List<?> replace(List<?> items, Predicate<@Nullable Object> isWanted, @Nullable Object replacement) {
        List<@Nullable Object> changed = new ArrayList<>(items.size());
        for (Object item : items) {
            if (item instanceof SqlArray row) {
                changed.add(new SqlArray(replace(row.items(), isWanted, replacement)));
            } else if (isWanted.test(item)) {
                changed.add(replacement);
            } else {
                changed.add(item instanceof List<?> row ? replace(row, isWanted, replacement) : item);
            }
        }
        return changed;
    }

    private static Object fill(Call call) {
        if (!(call.orNull(1) instanceof SqlArray given)
                || given.dimensions() > 1
                || given.items().size() > SqlType.MAX_DIMENSIONS) {
            throw Call.invalid("array_fill needs a list of at most " + SqlType.MAX_DIMENSIONS + " lengths");
        }
        if (call.count() > 2) {
            if (!(call.orNull(2) instanceof SqlArray bounds)
                    || bounds.items().size() != given.items().size()
                    || bounds.items().stream().anyMatch(Objects::isNull)) {
                throw new SqlError(SqlState.ARRAY_SUBSCRIPT_ERROR, "array_fill needs a lower bound for each length");
            } else if (!bounds.items().stream().allMatch(Long.valueOf(1)::equals)) {
                throw SqlError.unsupported("An array with a lower bound other than 1");
            }
        }
        Object filled = call.orNull(0);
        long total = 1;
        for (int i = given.items().size() - 1; i >= 0; i--) {
            if (!(given.items().get(i) instanceof Long length) || length < 0) {
                throw Call.invalid("A length for array_fill cannot be NULL or negative");
            }
            total *= length;
            if (total > MOST_ELEMENTS) {
                throw new SqlError(SqlState.LIMIT_EXCEEDED, "array_fill makes at most " + MOST_ELEMENTS + " elements");
            }
            filled = new SqlArray(Collections.nCopies(length.intValue(), filled));
        }
        return total == 0 || given.items().isEmpty() ? SqlArray.EMPTY : Objects.requireNonNull(filled);
    }
}
