package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.ArrayText;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.Kind;

/** The functions that build a JSON object. */
final class JsonObjects {
    private JsonObjects() {}

    static void define(Registry registry) {
        registry.scalar("json_build_object", "jsonb_build_object")
                .takesNull()
                .form("any... -> json", c -> ofPairs(c.from(0)));
        // PostgreSQL's json_object takes one or two arrays. MySQL's and SQLite's takes keys and values.
        registry.scalar("json_object", "jsonb_object")
                .takesNull()
                .form("any... -> json", c -> takesArrays(c) ? ofArrays(c) : ofPairs(c.from(0)));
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

    private static @Nullable Json ofArrays(Call call) {
        if (call.from(0).contains(null)) {
            return null;
        }
        List<?> first = array(call.value(0));
        List<@Nullable Object> pairs = new ArrayList<>();
        if (call.count() == 2) {
            List<?> values = array(call.value(1));
            if (values.size() != first.size()) {
                throw Call.invalid("json_object needs as many values as keys");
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
        if (pairs.stream().anyMatch(List.class::isInstance)) {
            throw Call.invalid("json_object takes a flat array, an array of pairs, or two flat arrays");
        }
        pairs.replaceAll(item -> item == null ? null : JsonText.unquoted(item));
        return ofPairs(pairs);
    }

    private static List<?> array(Object value) {
        return value instanceof String text
                ? ArrayText.parse(text).toList(item -> item)
                : JsonEdits.asArray(Json.datumOf(value));
    }

    private static Json ofPairs(List<@Nullable Object> pairs) {
        if (pairs.size() % 2 != 0) {
            throw Call.invalid("A JSON object is built from keys and values in pairs");
        }
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (int i = 0; i < pairs.size(); i += 2) {
            fields.put(JsonEdits.key(pairs.get(i)), Json.datumOf(pairs.get(i + 1)));
        }
        return new Json(fields);
    }
}
