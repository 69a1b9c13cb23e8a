package org.rethinksql.internal.function;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.Values;

/** Operators and functions that read, test and build JSON. */
final class JsonFunctions {
    private JsonFunctions() {}

    static void define(Registry registry) {
        reading(registry);
        testing(registry);
        building(registry);
        JsonPathFunctions.define(registry);
    }

    private static void reading(Registry registry) {
        registry.scalar("->")
                .form("document, text -> json", JsonFunctions::field)
                .form("document, int -> json", c -> JsonPaths.step(c.json(0), c.value(1)))
                .form("document, mixed -> json", c -> atKeyOrIndex(c));
        registry.scalar("->>")
                .form("document, text -> text", c -> text(field(c)))
                .form("document, int -> text", c -> text(JsonPaths.step(c.json(0), c.value(1))))
                .form("document, mixed -> text", c -> text(atKeyOrIndex(c)));
        JsonSubscripts.define(registry);
        registry.scalar("#>", "json_extract", "json_query")
                .form("document, text -> json", JsonFunctions::atPath)
                .form("document, json -> json", JsonFunctions::atPath);
        registry.scalar("#>>")
                .form("document, text -> text", c -> text(atPath(c)))
                .form("document, json -> text", c -> text(atPath(c)));
        registry.scalar("json_value").form("document, text -> text", c -> {
            Json part = atPath(c);
            return part == null || part.datum() instanceof Map || part.datum() instanceof List ? null : text(part);
        });
        registry.scalar("json_extract_path", "jsonb_extract_path")
                .form("document, text... -> json", c -> JsonPaths.follow(c.json(0), c.from(1)));
        registry.scalar("json_extract_path_text", "jsonb_extract_path_text")
                .form("document, text... -> text", c -> text(JsonPaths.follow(c.json(0), c.from(1))));
        registry.scalar("json_unquote").form("json -> text", c -> text((Json) c.value(0)));
        registry.scalar("json_typeof", "jsonb_typeof").form("document -> text", c -> typeOf(c.json(0)));
        registry.scalar("json_keys")
                .form(
                        "document -> json",
                        c -> c.json(0) instanceof Map<?, ?> object
                                ? new Json(List.copyOf(Json.sorted(object).keySet()))
                                : null);
        registry.scalar("json_length").form("document -> int", c -> (long)
                (c.json(0) instanceof Map<?, ?> object
                        ? object.size()
                        : JsonEdits.asArray(c.json(0)).size()));
    }

    private static void testing(Registry registry) {
        registry.scalar("@>", "json_contains", "jsonb_contains", "array_contains_all", "contains_all")
                .form("document, document -> bool", c -> JsonPaths.contains(c.json(0), c.json(1)));
        registry.scalar("<@", "jsonb_contained")
                .form("document, document -> bool", c -> JsonPaths.contains(c.json(1), c.json(0)));
        registry.scalar("jsonb_exists", "?").form("document, text -> bool", c -> hasKey(c.json(0), c.text(1)));
        registry.scalar("jsonb_exists_any", "?|")
                .form("document, texts -> bool", c -> keys(c).anyMatch(key -> hasKey(c.json(0), key)));
        registry.scalar("jsonb_exists_all", "?&")
                .form("document, texts -> bool", c -> keys(c).allMatch(key -> hasKey(c.json(0), key)));

        registry.scalar("json_exists").form("document, text -> bool", c -> atPath(c) != null);
        registry.scalar("json_valid").form("printed -> bool", c -> {
            try {
                JsonText.parseValue(c.text(0));
                return true;
            } catch (SqlError invalid) {
                return false;
            }
        });
    }

    private static void building(Registry registry) {
        registry.scalar("to_json", "to_jsonb", "array_to_json", "row_to_json")
                .form("any -> json", c -> new Json(Json.datumOf(c.value(0))));
        JsonObjects.define(registry);
        registry.scalar("jsonb_set")
                .form("document, text, document, bool? -> json", JsonFunctions::set)
                .form("document, json, document, bool? -> json", JsonFunctions::set);
        registry.scalar("jsonb_insert")
                .form("document, text, document, bool? -> json", JsonFunctions::insert)
                .form("document, json, document, bool? -> json", JsonFunctions::insert);
        registry.scalar("#-", "jsonb_delete_path")
                .form("document, text -> json", c -> new Json(JsonEdits.withoutPath(container(c), path(c))))
                .form("document, json -> json", c -> new Json(JsonEdits.withoutPath(container(c), path(c))));
        registry.scalar("jsonb_pretty").form("document -> text", c -> JsonLayout.pretty(c.json(0)));
        registry.scalar("json_strip_nulls", "jsonb_strip_nulls")
                .form("document -> json", c -> new Json(JsonEdits.withoutNullFields(c.json(0))));
    }

    /** The field with a key. Where there is none, a key like {@code $.a} is taken for a path, as MySQL and SQLite write it. */
    private static @Nullable Json field(Call call) {
        Json field = JsonPaths.step(call.json(0), call.value(1));
        return field == null && (call.text(1).startsWith("$.") || call.text(1).startsWith("$[")) ? atPath(call) : field;
    }

    /** A whole number is an index into an array. Anything else is a key. */
    private static @Nullable Json atKeyOrIndex(Call call) {
        if (call.json(0) instanceof List && call.value(1) instanceof Double index && Numbers.isLong(index)) {
            return JsonPaths.step(call.json(0), index.longValue());
        }
        return JsonPaths.step(call.json(0), Values.text(call.value(1)));
    }

    private static @Nullable Json atPath(Call call) {
        return JsonPaths.follow(call.json(0), path(call));
    }

    private static List<?> path(Call call) {
        return call.value(1) instanceof String text
                ? call.cached(text, JsonPaths::parse)
                : JsonEdits.asArray(call.json(1));
    }

    private static Json set(Call call) {
        if (!(call.json(0) instanceof Map || call.json(0) instanceof List)) {
            throw Call.invalid(
                    "Cannot set a path in " + Values.excerpt(call.value(0)) + ", which is no object or array");
        }
        return new Json(JsonEdits.set(call.json(0), path(call), call.json(2), !Objects.equals(call.orNull(3), false)));
    }

    private static @Nullable String text(@Nullable Json part) {
        Object datum = part == null ? null : part.datum();
        return datum == null ? null : JsonText.unquoted(datum);
    }

    static String typeOf(@Nullable Object datum) {
        if (datum instanceof Map || datum instanceof List) {
            return datum instanceof Map ? "object" : "array";
        } else if (datum instanceof Number || datum instanceof Boolean) {
            return datum instanceof Number ? "number" : "boolean";
        }
        return datum == null ? "null" : "string";
    }

    /** Whether an object has this key, or an array this string. */
    private static boolean hasKey(@Nullable Object datum, Object key) {
        return datum instanceof Map<?, ?> object
                ? object.containsKey(key)
                : JsonEdits.asArray(datum).stream().anyMatch(key::equals);
    }

    private static Stream<String> keys(Call call) {
        return ((SqlArray) call.value(1))
                .elements().stream().filter(Objects::nonNull).map(String.class::cast);
    }

    private static Json insert(Call call) {
        return new Json(
                JsonEdits.insert(container(call), path(call), call.json(2), Objects.equals(call.orNull(3), true)));
    }

    private static Object container(Call call) {
        Object datum = call.json(0);
        if (datum instanceof Map || datum instanceof List) {
            return datum;
        }
        throw Call.invalid(Values.excerpt(call.value(0)) + " is neither an object nor an array, so it has no paths");
    }
}
