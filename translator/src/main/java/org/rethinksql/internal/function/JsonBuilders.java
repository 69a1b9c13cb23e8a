package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.JsonOutput.Spacing;
import org.rethinksql.internal.value.ArrayText;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonCasts;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;

/** The functions that make JSON of SQL values. */
final class JsonBuilders {
    private JsonBuilders() {}

    static void define(Registry registry) {
        String json = " -> " + JsonFunctions.textType(registry);
        registry.scalar("to_jsonb")
                .form(
                        "any -> json",
                        c -> new Json(JsonCasts.datum(
                                c.value(0), c.type(0), c.environment().casts())));
        registry.scalar("to_json", "array_to_json", "row_to_json").form("any, bool?" + json, JsonBuilders::toJson);
        registry.scalar("jsonb_build_array").takesNull().form("any... -> json", c -> ofElements(c, null));
        registry.scalar("json_build_array", "json_array")
                .takesNull()
                .form("any..." + json, c -> ofElements(c, Spacing.BUILT));
        registry.scalar("jsonb_build_object").takesNull().form("any... -> json", c -> ofPairs(c, null));
        registry.scalar("json_build_object").takesNull().form("any..." + json, c -> ofPairs(c, Spacing.BUILT));
        registry.scalar("jsonb_object").takesNull().form("any... -> json", c -> object(c, null));
        registry.scalar("json_object").takesNull().form("any..." + json, c -> object(c, Spacing.BUILT));
        registry.scalar("jsonb_strip_nulls")
                .form("document -> json", c -> new Json(JsonEdits.withoutNullFields(c.json(0))));
        registry.scalar("json_strip_nulls")
                .form(JsonFunctions.textParameter(registry) + json, c -> withoutNullFields((Json) c.value(0), c));
    }

    /** A second argument that is true puts each outer member on a line of its own. */
    private static Json toJson(Call call) {
        CastSettings settings = call.environment().casts();
        Object datum = JsonCasts.datum(call.value(0), call.type(0), settings);
        if (!call.environment().has(Choice.POSTGRESQL_TEXT)) {
            return new Json(datum);
        }
        Json json = new Json(datum, JsonCasts.text(call.value(0), call.type(0), settings), null);
        if (!Objects.equals(call.orNull(1), true) || !(datum instanceof Map || datum instanceof List)) {
            return json;
        }
        return rebuilt(json, new JsonOutput(call, Spacing.LINES), part -> part);
    }

    private static Json withoutNullFields(Json json, Call call) {
        if (!(json.exact() instanceof Map || json.exact() instanceof List)) {
            return json.exact() instanceof Number ? json : new Json(json.exact());
        }
        boolean isObject = json.exact() instanceof Map;
        return rebuilt(
                json,
                new JsonOutput(call, Spacing.COMPACT),
                part -> isObject && part.exact() == null ? null : withoutNullFields(part, call));
    }

    /** Copies an object or an array with each member changed. A member that becomes null is left out. */
    private static Json rebuilt(Json json, JsonOutput output, Function<Json, @Nullable Json> change) {
        boolean isObject = json.exact() instanceof Map;
        for (Map.Entry<String, Json> member : JsonPaths.members(json)) {
            Json changed = change.apply(member.getValue());
            if (changed != null && isObject) {
                output.field(member.getKey(), changed, SqlType.JSON);
            } else if (changed != null) {
                output.element(changed, SqlType.JSON);
            }
        }
        return isObject ? output.object() : output.array();
    }

    private static Json ofElements(Call call, @Nullable Spacing spacing) {
        JsonOutput output = new JsonOutput(call, spacing);
        for (int i = 0; i < call.count(); i++) {
            output.element(call.orNull(i), call.type(i));
        }
        return output.array();
    }

    private static Json ofPairs(Call call, @Nullable Spacing spacing) {
        return ofPairs(call.from(0), call::type, new JsonOutput(call, spacing));
    }

    private static Json ofPairs(List<@Nullable Object> pairs, IntFunction<SqlType> types, JsonOutput output) {
        if (pairs.size() % 2 != 0) {
            throw Call.invalid("A JSON object is built from keys and values in pairs");
        }
        for (int i = 0; i < pairs.size(); i += 2) {
            output.field(output.key(pairs.get(i), types.apply(i)), pairs.get(i + 1), types.apply(i + 1));
        }
        return output.object();
    }

    /** PostgreSQL's json_object takes one or two arrays. MySQL's and SQLite's takes keys and values. */
    private static @Nullable Json object(Call call, @Nullable Spacing spacing) {
        return takesArrays(call) ? ofArrays(call, spacing) : ofPairs(call, spacing);
    }

    private static boolean takesArrays(Call call) {
        if (call.count() != 2) {
            return call.count() == 1;
        }
        return isArray(call, 0)
                ? call.orNull(1) == null || isArray(call, 1)
                : call.orNull(0) == null && isArray(call, 1);
    }

    /** Text counts as an array only in an untyped literal, so that a column of keys is never taken for one. */
    private static boolean isArray(Call call, int index) {
        return call.orNull(index) instanceof String text
                ? call.type(index).kind() == Kind.UNKNOWN && ArrayText.isBraced(text)
                : Json.datumOf(call.orNull(index)) instanceof List;
    }

    private static @Nullable Json ofArrays(Call call, @Nullable Spacing spacing) {
        if (call.from(0).contains(null)) {
            return null;
        }
        List<?> first = array(call.value(0));
        List<@Nullable Object> pairs = new ArrayList<>();
        if (call.count() == 2) {
            List<?> values = array(call.value(1));
            if (values.size() != first.size()) {
                throw new SqlError(SqlState.ARRAY_SUBSCRIPT_ERROR, "json_object needs as many values as keys");
            }
            for (int i = 0; i < first.size(); i++) {
                pairs.add(first.get(i));
                pairs.add(values.get(i));
            }
        } else if (first.stream().allMatch(row -> row instanceof List<?> pair && pair.size() == 2)) {
            first.forEach(pair -> pairs.addAll(JsonEdits.asArray(pair)));
        } else {
            pairs.addAll(first);
        }
        if (pairs.size() % 2 != 0 || pairs.stream().anyMatch(List.class::isInstance)) {
            throw new SqlError(
                    SqlState.ARRAY_SUBSCRIPT_ERROR,
                    "json_object takes a flat array of keys and values in pairs, an array of pairs, or two flat arrays");
        }
        pairs.replaceAll(item -> item == null ? null : JsonText.unquoted(item));
        return ofPairs(pairs, index -> SqlType.VARCHAR, new JsonOutput(call, spacing));
    }

    private static List<?> array(Object value) {
        return value instanceof String text
                ? ArrayText.parse(text).toList(item -> item)
                : JsonEdits.asArray(Json.datumOf(value));
    }
}
