package org.rethinksql.internal.function;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Values;

/** Functions of arrays, which are JSON arrays. */
final class ArrayFunctions {
    private ArrayFunctions() {}

    static void define(Registry registry) {
        registry.scalar("array", "json_build_array", "jsonb_build_array", "json_array")
                .takesNull()
                .form(
                        "any... -> json",
                        c -> new Json(c.from(0).stream().map(Json::datumOf).toList()));
        registry.scalar("cardinality", "json_array_length", "jsonb_array_length")
                .form("document -> int", c -> (long) items(c, 0).size());
        registry.scalar("array_length")
                .form("document -> int", c -> (long) items(c, 0).size())
                .form("document, int -> int", c -> length(items(c, 0), c.integer(1)));
        registry.scalar("&&", "json_overlaps", "array_contains_any", "contains_any", "arrays_overlap")
                .form(
                        "document, document -> bool",
                        c -> JsonEdits.asArray(c.json(1)).stream()
                                .anyMatch(
                                        item -> item != null && position(JsonEdits.asArray(c.json(0)), item) != null));
        registry.scalar("array_contains")
                .form("document, any -> bool", c -> position(items(c, 0), element(c, 1)) != null);
        registry.scalar("array_position")
                .takesNull()
                .form("document, any -> int", c -> position(items(c, 0), element(c, 1)));
        registry.scalar("array_append")
                .takesNull()
                .form(
                        "document, any -> json",
                        c -> new Json(JsonEdits.concat(items(c, 0), Collections.singletonList(element(c, 1)))));
        registry.scalar("array_prepend")
                .takesNull()
                .form(
                        "any, document -> json",
                        c -> new Json(JsonEdits.concat(Collections.singletonList(element(c, 0)), items(c, 1))));
        registry.scalar("array_cat")
                .takesNull()
                .form(
                        "document, document -> json",
                        c -> c.orNull(0) == null && c.orNull(1) == null
                                ? null
                                : new Json(JsonEdits.concat(items(c, 0), items(c, 1))));
        registry.scalar("array_remove")
                .takesNull()
                .form(
                        "document, any -> json",
                        c -> c.orNull(0) == null
                                ? null
                                : new Json(items(c, 0).stream()
                                        .filter(item -> !JsonPaths.same(item, element(c, 1)))
                                        .toList()));
        registry.scalar("array_to_string")
                .form(
                        "document, text, text? -> text",
                        c -> TextFunctions.join(
                                c.text(1),
                                items(c, 0).stream()
                                        .map(item -> item == null ? c.orNull(2) : item)
                                        .toList()));
        registry.scalar("string_to_array")
                .form(
                        "text, text -> json",
                        c -> new Json(c.text(0).isEmpty() ? List.of() : Text.split(c.text(0), c.text(1))));
    }

    /** An argument's elements. NULL has none. */
    private static List<?> items(Call call, int index) {
        if (call.orNull(index) == null) {
            return List.of();
        } else if (call.json(index) instanceof List<?> items) {
            return items;
        }
        throw Call.invalid(Values.excerpt(call.value(index)) + " is not an array");
    }

    private static @Nullable Object element(Call call, int index) {
        return Json.datumOf(call.orNull(index));
    }

    /** The length of a dimension, which an empty array does not have. */
    private static @Nullable Long length(List<?> items, long dimension) {
        if (items.isEmpty() || dimension < 1) {
            return null;
        }
        return dimension == 1
                ? Long.valueOf(items.size())
                : (items.get(0) instanceof List<?> inner ? length(inner, dimension - 1) : null);
    }

    private static @Nullable Long position(List<?> items, @Nullable Object wanted) {
        for (int i = 0; i < items.size(); i++) {
            if (JsonPaths.same(items.get(i), wanted)) {
                return i + 1L;
            }
        }
        return null;
    }
}
