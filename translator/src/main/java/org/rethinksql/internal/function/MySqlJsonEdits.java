package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Json;

/** MySQL's functions that give a changed copy of a JSON document. */
final class MySqlJsonEdits {
    private MySqlJsonEdits() {}

    /** Changes the object or array that all but the last step of a path lead to. */
    @FunctionalInterface
    private interface Edit {
        @Nullable
        Object apply(@Nullable Object parent, MySqlJsonPath.Step last);
    }

    /** Changes a document at a path, with a value. */
    @FunctionalInterface
    private interface Change {
        @Nullable
        Object apply(@Nullable Object document, List<MySqlJsonPath.Step> path, @Nullable Object value);
    }

    static void define(Registry registry) {
        inPairs(registry.scalar("json_set"), (document, path, value) -> put(document, path, value, true, true));
        inPairs(registry.scalar("json_insert"), (document, path, value) -> put(document, path, value, false, true));
        inPairs(registry.scalar("json_replace"), (document, path, value) -> put(document, path, value, true, false));
        inPairs(
                registry.scalar("json_array_append"),
                (document, path, value) -> changed(document, path, old -> appended(old, value)));
        inPairs(
                registry.scalar("json_array_insert"),
                (document, path, value) -> inParent(document, path, (parent, last) -> inserted(parent, last, value)));
        registry.scalar("json_remove").form("document, text, text... -> json", c -> {
            Object document = c.json(0);
            for (int i = 1; i < c.count(); i++) {
                document = inParent(document, MySqlJson.path(c, i).single().steps(), MySqlJsonEdits::removed);
            }
            return new Json(document);
        });
        String documents = "document, document, document... -> json";
        registry.scalar("json_merge_patch").takesNull().form(documents, MySqlJsonEdits::patchedInTurn);
        registry.scalar("json_merge_preserve", "json_merge").form(documents, c -> {
            Object document = c.json(0);
            for (int i = 1; i < c.count(); i++) {
                document = merged(document, c.json(i));
            }
            return new Json(document);
        });
    }

    private static void inPairs(Registry.Scalar function, Change change) {
        function.takesNull().form("document, text, any, any... -> json", c -> {
            if (c.count() % 2 == 0) {
                throw Call.invalid("A document must be followed by paths and values in pairs");
            } else if (c.orNull(0) == null) {
                return null;
            }
            Object document = c.json(0);
            for (int i = 1; i < c.count(); i += 2) {
                if (c.orNull(i) == null) {
                    return null;
                }
                document = change.apply(document, MySqlJson.path(c, i).single().steps(), MySqlJson.datum(c, i + 1));
            }
            return new Json(document);
        });
    }

    /** A NULL makes the result unknown, until a patch that is no object replaces all of it. */
    private static @Nullable Json patchedInTurn(Call call) {
        Json result = (Json) call.orNull(0);
        for (Object next : call.from(1)) {
            result = next instanceof Json patch && (result != null || !(patch.exact() instanceof Map))
                    ? new Json(patched(result == null ? null : result.exact(), patch.exact()))
                    : null;
        }
        return result;
    }

    /** The document with the value at a path changed, if there is one. */
    private static @Nullable Object changed(
            @Nullable Object datum, List<MySqlJsonPath.Step> path, UnaryOperator<@Nullable Object> change) {
        if (path.isEmpty()) {
            return change.apply(datum);
        }
        List<MySqlJsonPath.Step> rest = path.subList(1, path.size());
        if (path.get(0) instanceof MySqlJsonPath.Key key) {
            return datum instanceof Map<?, ?> object && object.containsKey(key.name())
                    ? with(object, key, changed(object.get(key.name()), rest, change))
                    : datum;
        }
        List<@Nullable Object> items = new ArrayList<>(JsonEdits.asArray(datum));
        int index = ((MySqlJsonPath.Index) path.get(0)).in(items.size());
        if (index < 0 || index >= items.size()) {
            return datum;
        }
        items.set(index, changed(items.get(index), rest, change));
        return datum instanceof List ? items : items.get(0);
    }

    private static @Nullable Object inParent(@Nullable Object document, List<MySqlJsonPath.Step> path, Edit edit) {
        if (path.isEmpty()) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "The JSON path $ is not allowed here");
        }
        return changed(
                document, path.subList(0, path.size() - 1), parent -> edit.apply(parent, path.get(path.size() - 1)));
    }

    private static @Nullable Object put(
            @Nullable Object document,
            List<MySqlJsonPath.Step> path,
            @Nullable Object value,
            boolean replaces,
            boolean adds) {
        if (!new MySqlJsonPath(path).find(document).isEmpty()) {
            return replaces ? changed(document, path, old -> value) : document;
        }
        return !adds
                ? document
                : inParent(document, path, (parent, last) -> {
                    if (last instanceof MySqlJsonPath.Key key) {
                        return parent instanceof Map<?, ?> object ? with(object, key, value) : parent;
                    }
                    return inserted(JsonEdits.asArray(parent), last, value);
                });
    }

    private static Map<String, @Nullable Object> with(Map<?, ?> object, MySqlJsonPath.Key key, @Nullable Object value) {
        Map<String, @Nullable Object> fields = Json.sorted(object);
        fields.put(Objects.requireNonNull(key.name()), value);
        return fields;
    }

    private static Object appended(@Nullable Object array, @Nullable Object value) {
        List<@Nullable Object> items = new ArrayList<>(JsonEdits.asArray(array));
        items.add(value);
        return items;
    }

    private static @Nullable Object inserted(@Nullable Object parent, MySqlJsonPath.Step last, @Nullable Object value) {
        if (!(last instanceof MySqlJsonPath.Index index)) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "This JSON path must end with an index into an array");
        } else if (!(parent instanceof List)) {
            return parent;
        }
        List<@Nullable Object> items = new ArrayList<>((List<?>) parent);
        items.add(Math.max(0, Math.min(items.size(), index.in(items.size()))), value);
        return items;
    }

    private static @Nullable Object removed(@Nullable Object parent, MySqlJsonPath.Step last) {
        if (last instanceof MySqlJsonPath.Key key && parent instanceof Map<?, ?> object) {
            Map<String, @Nullable Object> fields = Json.sorted(object);
            fields.remove(Objects.requireNonNull(key.name()));
            return fields;
        } else if (last instanceof MySqlJsonPath.Index index && parent instanceof List<?> items) {
            return IntStream.range(0, items.size())
                    .filter(i -> i != index.in(items.size()))
                    .mapToObj(items::get)
                    .toList();
        }
        return parent;
    }

    /** RFC 7396. */
    private static @Nullable Object patched(@Nullable Object target, @Nullable Object patch) {
        if (!(patch instanceof Map<?, ?> changes)) {
            return patch;
        }
        Map<String, @Nullable Object> fields = Json.sorted(target instanceof Map<?, ?> object ? object : Map.of());
        changes.forEach((key, value) -> {
            if (value == null) {
                fields.remove((String) key);
            } else {
                fields.put((String) key, patched(fields.get((String) key), value));
            }
        });
        return fields;
    }

    private static Object merged(@Nullable Object first, @Nullable Object second) {
        if (first instanceof Map<?, ?> a && second instanceof Map<?, ?> b) {
            Map<String, @Nullable Object> fields = Json.sorted(a);
            b.forEach((key, value) -> fields.put((String) key, a.containsKey(key) ? merged(a.get(key), value) : value));
            return fields;
        }
        List<@Nullable Object> items = new ArrayList<>(JsonEdits.asArray(first));
        items.addAll(JsonEdits.asArray(second));
        return items;
    }
}
