package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonCasts;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.Values;

/** Functions of arrays. Most have one overload for typed arrays, and one for JSON arrays. */
final class ArrayFunctions {
    private ArrayFunctions() {}

    static void define(Registry registry) {
        measuring(registry);
        searching(registry);
        building(registry);
        ArrayShapes.define(registry);
        registry.scalar("array_to_string")
                .takesNull()
                .form("array, text, text? -> text", ArrayFunctions::join)
                .form("document, text, text? -> text", ArrayFunctions::join);
        registry.scalar("string_to_array").takesNull().form("text, text, text? -> texts", ArrayFunctions::split);
    }

    private static void measuring(Registry registry) {
        registry.scalar("cardinality")
                .form("array -> int", c -> (long) array(c, 0).elements().size())
                .form("document -> int", c -> (long) items(c, 0).size());
        registry.scalar("json_array_length", "jsonb_array_length")
                .form("document -> int", c -> (long) items(c, 0).size());
        Registry.Scalar length = registry.scalar("array_length");
        Registry.Scalar upper = registry.scalar("array_upper");
        Registry.Scalar lower = registry.scalar("array_lower");
        Registry.Scalar dimensions = registry.scalar("array_ndims");
        for (String array : List.of("array", "document")) {
            length.form(array + " -> int", c -> (long) items(c, 0).size())
                    .form(array + ", int -> int", c -> length(items(c, 0), c.integer(1)));
            upper.form(array + ", int -> int", c -> length(items(c, 0), c.integer(1)));
            lower.form(array + ", int -> int", c -> length(items(c, 0), c.integer(1)) == null ? null : (Object) 1L);
            dimensions.form(array + " -> int", c -> dimensions(items(c, 0)));
        }
    }

    private static void searching(Registry registry) {
        registry.scalar("arraycontains")
                .form(
                        "array, array -> bool",
                        c -> array(c, 1).elements().stream().allMatch(isIn(c, 0)));
        registry.scalar("&&", "json_overlaps", "array_contains_any", "contains_any", "arrays_overlap")
                .form(
                        "document, document -> bool",
                        c -> JsonEdits.asArray(c.json(1)).stream()
                                .anyMatch(item -> item != null
                                        && JsonEdits.asArray(c.json(0)).stream()
                                                .anyMatch(other -> JsonPaths.same(other, item))))
                .form(
                        "array, array -> bool",
                        c -> array(c, 0).elements().stream().anyMatch(isIn(c, 1)));
        Registry.Scalar contains = registry.scalar("array_contains");
        Registry.Scalar position = registry.scalar("array_position").takesNull();
        for (String parameters : List.of("array, element", "document, any")) {
            contains.form(parameters + " -> bool", c -> position(c) != null);
            position.form(parameters + ", int? -> int", ArrayFunctions::position);
        }
    }

    private static void building(Registry registry) {
        registry.scalar("array").takesNull().form("element... -> array", ArrayShapes::construct);
        registry.scalar("array_append")
                .takesNull()
                .form("array, element -> array", c -> new SqlArray(joined(flat(c, 0, 1), one(c.orNull(1)))))
                .form("document, any -> json", c -> new Json(joined(items(c, 0), one(Json.datumOf(c.orNull(1))))));
        registry.scalar("array_prepend")
                .takesNull()
                .form("element, array -> array", c -> new SqlArray(joined(one(c.orNull(0)), flat(c, 1, 0))))
                .form("any, document -> json", c -> new Json(joined(one(Json.datumOf(c.orNull(0))), items(c, 1))));
        registry.scalar("array_cat")
                .takesNull()
                .form("array, array -> array", ArrayFunctions::concatenate)
                .form(
                        "document, document -> json",
                        c -> c.orNull(0) == null && c.orNull(1) == null
                                ? null
                                : new Json(joined(items(c, 0), items(c, 1))));
        registry.scalar("array_remove")
                .takesNull()
                .form("array, element -> array", c -> c.orNull(0) == null ? null : new SqlArray(without(c)))
                .form("document, any -> json", c -> c.orNull(0) == null ? null : new Json(without(c)));
    }

    private static SqlArray array(Call call, int index) {
        return (SqlArray) call.value(index);
    }

    /** The outer items of a typed or a JSON array. NULL has none. */
    static List<?> items(Call call, int index) {
        Object value = call.orNull(index);
        if (value == null) {
            return List.of();
        } else if (value instanceof SqlArray array) {
            return array.items();
        } else if (call.json(index) instanceof List<?> items) {
            return items;
        }
        throw Call.invalid(Values.excerpt(value) + " is not an array");
    }

    /** The items of an array, which must have no more dimensions than are needed to hold the given element. */
    static List<?> flat(Call call, int index, int element) {
        if (call.orNull(index) instanceof SqlArray array
                && array.dimensions() > 1
                && call.type(element).dimensions() == 0) {
            throw Call.invalid(Values.excerpt(array) + " has several dimensions, but one is needed here");
        }
        return items(call, index);
    }

    static @Nullable List<?> inner(@Nullable Object item) {
        return item instanceof SqlArray array ? array.items() : (item instanceof List<?> list ? list : null);
    }

    /** The length of a dimension, which an empty array does not have. */
    static @Nullable Long length(@Nullable List<?> items, long dimension) {
        if (items == null || items.isEmpty() || dimension < 1) {
            return null;
        }
        return dimension == 1 ? Long.valueOf(items.size()) : length(inner(items.get(0)), dimension - 1);
    }

    private static @Nullable Long dimensions(List<?> items) {
        long count = 0;
        for (List<?> level = items; level != null && !level.isEmpty(); level = inner(level.get(0))) {
            count++;
        }
        return count == 0 ? null : count;
    }

    /** Tests whether a value is an element of an argument. NULL never is. */
    private static Predicate<@Nullable Object> isIn(Call call, int index) {
        Set<Object> keys = new HashSet<>();
        for (Object element : array(call, index).elements()) {
            if (element != null) {
                keys.add(Values.key(element));
            }
        }
        return value -> value != null && keys.contains(Values.key(value));
    }

    /** Tests whether an item of the first argument is the second argument. NULL matches NULL. */
    static Predicate<@Nullable Object> isWanted(Call call) {
        Object wanted = call.orNull(1);
        if (call.orNull(0) instanceof SqlArray) {
            Object key = wanted == null ? null : Values.key(wanted);
            return item -> Objects.equals(item == null ? null : Values.key(item), key);
        }
        Object datum = Json.datumOf(wanted);
        return item -> JsonPaths.same(item, datum);
    }

    private static @Nullable Long position(Call call) {
        if (call.orNull(0) instanceof Json json && !(json.datum() instanceof List)) {
            // As under ANY, a value of an inferred field that is not an array has no elements.
            return null;
        }
        List<?> items = flat(call, 0, 1);
        if (call.count() > 2 && call.orNull(2) == null) {
            throw new SqlError(SqlState.NULL_VALUE_NOT_ALLOWED, "The start of array_position cannot be NULL");
        }
        Predicate<@Nullable Object> isWanted = isWanted(call);
        for (long i = Math.max(1, call.integer(2, 1)); i <= items.size(); i++) {
            if (isWanted.test(items.get((int) i - 1))) {
                return i;
            }
        }
        return null;
    }

    private static List<?> without(Call call) {
        return flat(call, 0, 1).stream().filter(isWanted(call).negate()).toList();
    }

    private static List<?> one(@Nullable Object item) {
        return Collections.singletonList(item);
    }

    private static List<@Nullable Object> joined(List<?> first, List<?> second) {
        List<@Nullable Object> both = new ArrayList<>(first);
        both.addAll(second);
        return both;
    }

    /** An array with one dimension fewer than the other becomes an item of it. */
    private static @Nullable Object concatenate(Call call) {
        if (items(call, 0).isEmpty() || items(call, 1).isEmpty()) {
            return call.orNull(call.orNull(0) == null || !items(call, 1).isEmpty() ? 1 : 0);
        }
        SqlArray first = array(call, 0);
        SqlArray second = array(call, 1);
        int more = first.dimensions() - second.dimensions();
        if (Math.abs(more) > 1) {
            throw new SqlError(
                    SqlState.ARRAY_SUBSCRIPT_ERROR,
                    "Cannot join arrays of " + first.dimensions() + " and " + second.dimensions() + " dimensions");
        }
        List<?> items = joined(more < 0 ? one(first) : first.items(), more > 0 ? one(second) : second.items());
        if (call.environment().has(Choice.POSTGRESQL_ARRAYS)) {
            ArrayShapes.requireAlike(items.get(0), items.get(items.size() - 1));
        }
        return new SqlArray(items);
    }

    /** NULL elements are left out, unless the third argument gives a text for them. */
    private static @Nullable String join(Call call) {
        if (call.orNull(0) == null || call.orNull(1) == null) {
            return null;
        }
        List<?> elements = call.value(0) instanceof SqlArray array
                ? array.map(element -> JsonCasts.output(
                                element,
                                call.type(0).scalar(),
                                call.environment().casts()))
                        .elements()
                : items(call, 0);
        return TextFunctions.join(
                call.text(1),
                elements.stream()
                        .map(element -> element == null ? call.orNull(2) : element)
                        .toList());
    }

    /** A NULL separator splits into characters. A part that equals the third argument becomes NULL. */
    static @Nullable SqlArray split(Call call) {
        if (!(call.orNull(0) instanceof String text)) {
            return null;
        }
        List<String> parts = call.orNull(1) instanceof String separator && !text.isEmpty()
                ? Text.split(text, separator)
                : text.codePoints().mapToObj(Character::toString).toList();
        return new SqlArray(parts).map(part -> Objects.equals(part, call.orNull(2)) ? null : part);
    }
}
