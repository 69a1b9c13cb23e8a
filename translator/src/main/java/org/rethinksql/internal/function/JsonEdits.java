package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Values;

/** Changed copies of JSON datums. */
final class JsonEdits {
    private JsonEdits() {}

    /** Merges two objects, or joins two arrays. Anything else counts as an array of one. */
    static Object concat(@Nullable Object a, @Nullable Object b) {
        if (a instanceof Map<?, ?> first && b instanceof Map<?, ?> second) {
            Map<String, @Nullable Object> merged = Json.sorted(first);
            merged.putAll(Json.sorted(second));
            return merged;
        }
        List<@Nullable Object> joined = new ArrayList<>(asArray(a));
        joined.addAll(asArray(b));
        return joined;
    }

    static List<?> asArray(@Nullable Object datum) {
        return datum instanceof List<?> items ? items : Collections.singletonList(datum);
    }

    /** Removes an object's key, an array's strings that equal the step, or an array's element at an index. */
    static Object without(@Nullable Object datum, Object step) {
        if (datum instanceof Map<?, ?> object && step instanceof String key) {
            Map<String, @Nullable Object> rest = Json.sorted(object);
            rest.remove(key);
            return rest;
        } else if (datum instanceof List<?> items) {
            return IntStream.range(0, items.size())
                    .filter(i -> step instanceof Long index
                            ? i != index && i != items.size() + index
                            : !step.equals(items.get(i)))
                    .mapToObj(items::get)
                    .toList();
        }
        throw Call.invalid("Cannot remove " + Values.excerpt(step) + " from " + Values.excerpt(new Json(datum)));
    }

    /** Removes each of these keys, or strings. */
    static @Nullable Object withoutAll(@Nullable Object datum, List<?> keys) {
        Object rest = datum;
        for (Object key : keys) {
            rest = key == null ? rest : without(rest, key);
        }
        return rest;
    }

    /** Sets the value at a path. Only the last step may be missing, and only if {@code create} is true. */
    static @Nullable Object set(@Nullable Object datum, List<?> path, @Nullable Object value, boolean create) {
        if (path.isEmpty()) {
            return datum;
        }
        Object step = stepToChange(datum, path.get(0));

        Json old = JsonPaths.step(datum, step);
        boolean last = path.size() == 1;
        if (old == null && !(last && create)) {
            return datum;
        }
        Object replacement =
                last || old == null ? value : set(old.datum(), path.subList(1, path.size()), value, create);
        if (datum instanceof Map<?, ?> object && step instanceof String key) {
            Map<String, @Nullable Object> changed = Json.sorted(object);
            changed.put(key, replacement);
            return changed;
        } else if (datum instanceof List<?> items && step instanceof Long index) {
            List<@Nullable Object> changed = new ArrayList<>(items);
            if (old == null) {
                changed.add(index < 0 ? 0 : items.size(), replacement);
            } else {
                changed.set(Math.floorMod(index, items.size()), replacement);
            }
            return changed;
        }
        return datum;
    }

    /** Inserts a value before or after the element at a path, or at a key that an object does not have yet. */
    static @Nullable Object insert(Object datum, List<?> path, @Nullable Object value, boolean after) {
        return editParent(datum, path, (parent, step) -> {
            if (parent instanceof List<?> items && step instanceof Long index) {
                long place = index < 0 ? items.size() + index : index;
                List<@Nullable Object> longer = new ArrayList<>(items);
                longer.add(place < 0 ? 0 : (int) Math.min(items.size(), after ? place + 1 : place), value);
                return longer;
            } else if (JsonPaths.step(parent, step) != null) {
                throw Call.invalid(
                        "The key " + Values.excerpt(step) + " exists already. Use jsonb_set to replace its value");
            }
            return concat(parent, Collections.singletonMap(step, value));
        });
    }

    static @Nullable Object withoutPath(Object datum, List<?> path) {
        return datum instanceof List<?> items && items.isEmpty() ? datum : editParent(datum, path, JsonEdits::without);
    }

    /** Changes the array or object that holds the last step of a path. If there is none, nothing changes. */
    private static @Nullable Object editParent(@Nullable Object datum, List<?> path, BinaryOperator<Object> edit) {
        if (path.isEmpty() || !(datum instanceof Map || datum instanceof List)) {
            return datum;
        }
        Object step = stepToChange(datum, path.get(0));
        if (path.size() == 1) {
            return edit.apply(datum, step);
        }
        Json part = JsonPaths.step(datum, step);
        return part == null
                ? datum
                : set(datum, path.subList(0, 1), editParent(part.datum(), path.subList(1, path.size()), edit), false);
    }

    private static Object stepToChange(@Nullable Object datum, @Nullable Object given) {
        if (given == null) {
            throw new SqlError(SqlState.NULL_VALUE_NOT_ALLOWED, "A JSON path to change cannot hold NULL");
        }
        Object step = JsonPaths.stepInto(datum, given);
        if (datum instanceof List && !(step instanceof Long)) {
            throw new SqlError(
                    SqlState.INVALID_JSON_STEP,
                    "The step " + Values.excerpt(step) + " of a JSON path is no index into an array");
        }
        return step;
    }

    static @Nullable Object withoutNullFields(@Nullable Object datum) {
        if (datum instanceof Map<?, ?> object) {
            Map<String, @Nullable Object> fields = Json.sorted(object);
            fields.values().removeIf(Objects::isNull);
            fields.replaceAll((name, value) -> withoutNullFields(value));
            return fields;
        }
        return datum instanceof List<?> items
                ? items.stream().map(JsonEdits::withoutNullFields).toList()
                : datum;
    }
}
