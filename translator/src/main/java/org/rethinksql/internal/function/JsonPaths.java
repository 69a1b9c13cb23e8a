package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.value.ArrayText;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.Values;

/** Finds the parts of a JSON value. A step is a String for a key, or a Long for an index from 0. */
final class JsonPaths {
    private static final Pattern DOLLAR_STEP =
            Pattern.compile("\\.([^.\\[\\]\"*\\s]+)|\\.\"([^\"\\\\]*)\"|\\[(\\d{1,9})]");
    private static final Pattern INDEX = Pattern.compile("[+-]?\\d{1,9}");

    private JsonPaths() {}

    /** The part at one step, or null if there is none. A negative index counts from the end. */
    static @Nullable Json step(@Nullable Object datum, Object step) {
        if (datum instanceof Map<?, ?> object) {
            return step instanceof String && object.containsKey(step) ? new Json(object.get(step)) : null;
        } else if (datum instanceof List<?> items && step instanceof Long index) {
            long from0 = index < 0 ? items.size() + index : index;
            return from0 >= 0 && from0 < items.size() ? new Json(items.get((int) from0)) : null;
        }
        return null;
    }

    /** As {@link #step}, but a part of a value that has its own text has one too. */
    static @Nullable Json part(Json whole, Object step) {
        Json part = step(whole.exact(), step);
        if (part == null || whole.text() == null) {
            return part;
        }
        List<Map.Entry<String, Json>> members = members(whole);
        return step instanceof Long index
                ? members.get(Math.floorMod(index, members.size())).getValue()
                : members.stream()
                        .filter(field -> field.getKey().equals(step))
                        .reduce((first, last) -> last)
                        .orElseThrow()
                        .getValue();
    }

    /** The fields of an object or the elements of an array, in the order of its text if it has one. */
    static List<Map.Entry<String, Json>> members(Json container) {
        String text = container.text();
        if (text != null) {
            return JsonText.members(text);
        }
        return container.exact() instanceof Map<?, ?> object
                ? Json.inJsonbOrder(object).stream()
                        .map(field -> Map.entry(field.getKey(), new Json(field.getValue())))
                        .toList()
                : JsonEdits.asArray(container.exact()).stream()
                        .map(element -> Map.entry("", new Json(element)))
                        .toList();
    }

    static List<Map.Entry<String, Json>> fields(Json object) {
        if (!(object.exact() instanceof Map)) {
            throw Call.invalid(Values.excerpt(object) + " is not a JSON object");
        }
        return members(object);
    }

    static List<Json> elements(Json array) {
        if (!(array.exact() instanceof List)) {
            throw Call.invalid(Values.excerpt(array) + " is not a JSON array");
        }
        return members(array).stream().map(Map.Entry::getValue).toList();
    }

    /** The part at the end of a path, where text such as "2" serves as an index into an array. */
    static @Nullable Json follow(Json whole, List<?> path) {
        Json part = whole;
        for (int i = 0; part != null && i < path.size(); i++) {
            Object step = path.get(i);
            part = step == null ? null : part(part, stepInto(part.exact(), step));
        }
        return part;
    }

    static Object stepInto(@Nullable Object datum, Object step) {
        if (step instanceof Long) {
            return step;
        }
        String text = Values.text(step);
        return datum instanceof List && INDEX.matcher(text).matches() ? (Object) Long.valueOf(text) : text;
    }

    /** Reads PostgreSQL's {@code {a,0}} or the standard's {@code $.a[0]}. */
    static List<?> parse(String path) {
        if (ArrayText.isBraced(path)) {
            return ArrayText.parse(path).toList(step -> step);
        } else if (!path.startsWith("$")) {
            throw invalid(path);
        }
        String steps = path.substring(1);
        Matcher step = DOLLAR_STEP.matcher(steps);
        List<Object> parsed = new ArrayList<>();
        for (int at = 0; at < steps.length(); at = step.end()) {
            if (!step.region(at, steps.length()).lookingAt()) {
                throw invalid(path);
            }
            String key = step.group(1) != null ? step.group(1) : step.group(2);
            parsed.add(key != null ? key : Long.valueOf(step.group(3)));
        }
        return parsed;
    }

    /** PostgreSQL's {@code @>}, by which an array also contains a bare scalar that is one of its elements. */
    static boolean contains(@Nullable Object whole, @Nullable Object part) {
        boolean scalar = !(part instanceof Map || part instanceof List);
        return covers(whole, whole instanceof List && scalar ? Collections.singletonList(part) : part);
    }

    private static boolean covers(@Nullable Object whole, @Nullable Object part) {
        if (whole instanceof Map<?, ?> object && part instanceof Map<?, ?> wanted) {
            return wanted.entrySet().stream()
                    .allMatch(field ->
                            object.containsKey(field.getKey()) && covers(object.get(field.getKey()), field.getValue()));
        } else if (whole instanceof List<?> items && part instanceof List<?> wanted) {
            return wanted.stream().allMatch(one -> items.stream().anyMatch(item -> covers(item, one)));
        }
        return same(whole, part);
    }

    static boolean same(@Nullable Object a, @Nullable Object b) {
        return Values.compare(new Json(a), new Json(b)) == 0;
    }

    private static SqlError invalid(String path) {
        return Call.invalid("Cannot read the JSON path " + Values.excerpt(path)
                + ". Write it like $.a[0] or {a,0}, without wildcards");
    }
}
