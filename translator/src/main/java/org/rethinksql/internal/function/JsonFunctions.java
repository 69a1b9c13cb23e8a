package org.rethinksql.internal.function;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonCasts;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.Values;
import org.rethinksql.internal.value.Variant;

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
                .form("document, text -> alike", JsonFunctions::field)
                .form("document, int -> alike", c -> atIndex(c, c.integer(1)))
                .form("document, mixed -> alike", JsonFunctions::atKeyOrIndex);
        registry.scalar("->>")
                .form("document, text -> text", asText(JsonFunctions::field))
                .form("document, int -> text", asText(c -> atIndex(c, c.integer(1))))
                .form("document, mixed -> text", asText(JsonFunctions::atKeyOrIndex));
        JsonSubscripts.define(registry);
        registry.scalar("#>", "json_extract", "json_query")
                .form("document, text -> alike", JsonFunctions::atPath)
                .form("document, json -> alike", JsonFunctions::atPath);
        registry.scalar("#>>")
                .form("document, text -> text", asText(JsonFunctions::atPath))
                .form("document, json -> text", asText(JsonFunctions::atPath));
        registry.scalar("json_value").form("document, text -> text", asText(c -> {
            Json part = atPath(c);
            return part == null || part.exact() instanceof Map || part.exact() instanceof List ? null : part;
        }));
        Function<Call, @Nullable Json> extract = c -> JsonPaths.follow(whole(c), c.from(1));
        forBothTypes(registry, "_extract_path", ", text... -> alike", extract::apply);
        forBothTypes(registry, "_extract_path_text", ", text... -> text", asText(extract));
        registry.scalar("json_unquote").form("json -> text", asText(JsonFunctions::whole));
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
        JsonBuilders.define(registry);
        RowFunctions.define(registry);
        registry.scalar("jsonb_concat")
                .form("document, document -> json", c -> new Json(JsonEdits.concat(c.json(0), c.json(1))));
        registry.scalar("jsonb_delete")
                .form("document, int -> json", c -> new Json(JsonEdits.without(c.json(0), c.integer(1))))
                .form("document, text, text... -> json", c -> new Json(JsonEdits.withoutAll(c.json(0), c.from(1))))
                .form("document, texts -> json", c -> new Json(JsonEdits.withoutAll(c.json(0), keys(c).toList())));
        registry.scalar("jsonb_set_lax")
                .takesNull()
                .form("document, text, document, bool?, text? -> json", JsonFunctions::setLax)
                .form("document, json, document, bool?, text? -> json", JsonFunctions::setLax);
        registry.scalar("jsonb_set")
                .form("document, text, document, bool? -> json", JsonFunctions::set)
                .form("document, json, document, bool? -> json", JsonFunctions::set);
        registry.scalar("jsonb_insert")
                .form("document, text, document, bool? -> json", JsonFunctions::insert)
                .form("document, json, document, bool? -> json", JsonFunctions::insert);
        registry.scalar("#-", "jsonb_delete_path")
                .form("document, text -> json", c -> new Json(JsonEdits.withoutPath(container(c), path(c))))
                .form("document, json -> json", c -> new Json(JsonEdits.withoutPath(container(c), path(c))));
        registry.scalar("jsonb_pretty").form("document -> text", c -> JsonLayout.pretty(c.json(0), c.environment()));
    }

    /** The word for a result that PostgreSQL gives as {@code json}. Native mode has only one JSON type. */
    static String textType(Registry registry) {
        return registry.has(Choice.POSTGRESQL_TEXT) ? "json_text" : "json";
    }

    /** The word for a parameter that PostgreSQL takes as {@code json}. */
    static String textParameter(Registry registry) {
        return registry.has(Choice.POSTGRESQL_TEXT) ? "json_text" : "document";
    }

    /** Defines a function for {@code json} and one for {@code jsonb}, which differ in the type of their first parameter. */
    static void forBothTypes(Registry registry, String suffix, String restOfForm, Registry.Computation computation) {
        registry.scalar("jsonb" + suffix).form("document" + restOfForm, computation);
        registry.scalar("json" + suffix).form(textParameter(registry) + restOfForm, computation);
    }

    static Json whole(Call call) {
        return (Json) call.value(0);
    }

    private static Registry.Computation asText(Function<Call, @Nullable Json> part) {
        return call -> JsonCasts.unquoted(part.apply(call), call.environment().casts());
    }

    /** The field with a key. In native mode a missing key like {@code $.a} is a path, as MySQL and SQLite write it. */
    private static @Nullable Json field(Call call) {
        Json field = JsonPaths.part(whole(call), call.value(1));
        boolean isPath =
                field == null && (call.text(1).startsWith("$.") || call.text(1).startsWith("$["));
        return isPath && !call.environment().has(Choice.POSTGRESQL_ARRAYS) ? atPath(call) : field;
    }

    /** PostgreSQL takes a scalar of {@code jsonb} for an array of one. */
    private static @Nullable Json atIndex(Call call, long index) {
        boolean wrapped = !(call.json(0) instanceof Map)
                && call.type(0).variant() != Variant.JSON
                && call.environment().has(Choice.POSTGRESQL_ARRAYS);
        return wrapped ? JsonPaths.step(JsonEdits.asArray(call.json(0)), index) : JsonPaths.part(whole(call), index);
    }

    /** A whole number is an index into an array. Anything else is a key. */
    private static @Nullable Json atKeyOrIndex(Call call) {
        if (call.json(0) instanceof List && call.value(1) instanceof Double index && Numbers.isLong(index)) {
            return JsonPaths.part(whole(call), index.longValue());
        }
        return JsonPaths.part(whole(call), Values.text(call.value(1)));
    }

    private static @Nullable Json atPath(Call call) {
        return JsonPaths.follow(whole(call), path(call));
    }

    private static List<?> path(Call call) {
        return call.value(1) instanceof String text
                ? call.cached(text, JsonPaths::parse)
                : JsonEdits.asArray(((Json) call.value(1)).datum());
    }

    private static Json set(Call call) {
        return set(call, call.json(2));
    }

    private static Json set(Call call, @Nullable Object value) {
        return new Json(JsonEdits.set(container(call), path(call), value, !Objects.equals(call.orNull(3), false)));
    }

    /** The last argument says what a NULL in place of the new value does. */
    private static @Nullable Object setLax(Call call) {
        if (call.orNull(0) == null || call.orNull(1) == null || (call.count() > 3 && call.orNull(3) == null)) {
            return null;
        }
        Object treatment = call.count() > 4 ? call.orNull(4) : "use_json_null";
        if (treatment != null && call.orNull(2) != null) {
            return set(call);
        }
        return switch (String.valueOf(treatment)) {
            case "use_json_null" -> set(call, null);
            case "delete_key" -> new Json(JsonEdits.withoutPath(container(call), path(call)));
            case "return_target" -> call.value(0);
            case "raise_exception" ->
                throw new SqlError(SqlState.NULL_VALUE_NOT_ALLOWED, "The new value of jsonb_set_lax is NULL");
            default ->
                throw Call.invalid(
                        "null_value_treatment is one of delete_key, return_target, use_json_null and raise_exception");
        };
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
