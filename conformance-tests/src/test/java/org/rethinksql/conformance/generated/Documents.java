package org.rethinksql.conformance.generated;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rethinksql.conformance.generated.ValueRule.Type;

/**
 * The generated documents of one collection.
 *
 * <p>The fields {@code a} to {@code d}, {@code o.p}, {@code o.q}, the elements of {@code tags} and the field {@code k}
 * in the elements of {@code items} each get a type. {@code n} numbers the documents, and only transactions use
 * {@code visits}.
 *
 * @param all the documents, in the order of their keys if there are more than 100
 * @param withoutStrays the same documents before any value was replaced
 */
record Documents(String table, List<Map<String, Object>> all, List<Map<String, Object>> withoutStrays) {
    static final List<String> PLAIN_FIELDS = List.of("a", "b", "c", "d");

    /** The documents at each end of the primary key that decide a field's usual type. */
    private static final int END = 50;

    private static final List<Object> STRAY_KEYS = List.of("5", "b", 2.5, true, List.of(1.0));

    static Documents generate(Dice dice, String table, int size, boolean strays) {
        Map<String, Type> types = new HashMap<>();
        Stream.of("a", "b", "c", "d", "p", "q", "k").forEach(field -> types.put(field, ValuePool.type(dice)));
        types.put("tags", dice.of(List.of(Type.NUMBER, Type.TEXT, Type.NUMBER, Type.TEXT, Type.TIME)));
        if (dice.oneIn(2)) {
            types.put("d", types.get("a"));
        }
        // This field has values only near the middle, where a small sample does not look.
        String sparse = dice.of("a", "c", "d", "p", "none");
        List<Map<String, Object>> clean = new ArrayList<>();
        for (int n = 0; n < size; n++) {
            boolean nearMiddle = Math.abs(n - size / 2) <= size / 8;
            clean.add(document(dice, types, n, n == size / 2, nearMiddle ? "none" : sparse));
        }
        List<Map<String, Object>> all = new ArrayList<>(clean);
        if (strays) {
            addStrays(dice, all);
        }
        return new Documents(table, all, clean);
    }

    /** A complete document has a value in every field, so that each column exists. */
    private static Map<String, Object> document(
            Dice dice, Map<String, Type> types, int n, boolean complete, String absent) {
        Function<String, Object> value = field -> ValuePool.value(dice, types.get(field));
        Map<String, Object> nested = new TreeMap<>();
        Map<String, Object> document = new TreeMap<>();
        List.of("p", "q").forEach(field -> nested.put(field, value.apply(field)));
        PLAIN_FIELDS.forEach(field -> document.put(field, value.apply(field)));
        document.put("o", nested);
        document.put("tags", dice.some(3, () -> value.apply("tags")));
        document.put("items", dice.some(2, () -> Map.of("k", value.apply("k"))));
        for (Map<String, Object> fields : complete ? List.<Map<String, Object>>of() : List.of(nested, document)) {
            for (String field : List.copyOf(fields.keySet())) {
                if (field.equals(absent) || dice.oneIn(7)) {
                    fields.put(field, null);
                    if (dice.oneIn(2)) {
                        fields.remove(field);
                    }
                }
            }
        }
        document.putAll(Map.of("id", (double) n, "n", (double) n, "visits", 0.0));
        return document;
    }

    private static void addStrays(Dice dice, List<Map<String, Object>> documents) {
        int size = documents.size();
        for (String field : List.of("a", "b", "c", "d", "o", "p", "q", "tags", "tag", "items", "k")) {
            int count = dice.of(List.of(0, 1, 1, 2, 3, 6));
            for (int i = 0; i < count; i++) {
                // A sample of the default size reads a sixth of the largest collection at each end.
                int place = size > 1000 ? size / 4 + dice.below(size / 2) : dice.below(size);
                if (place != size / 2) {
                    documents.set(place, withStray(dice, documents.get(place), field));
                }
            }
        }
        if (size <= 2 * END && dice.oneIn(3)) {
            for (Object key :
                    dice.some(3, () -> dice.of(STRAY_KEYS)).stream().distinct().toList()) {
                int place = dice.below(size);
                documents.set(place, with(documents.get(place), "id", key));
            }
        }
    }

    private static Map<String, Object> withStray(Dice dice, Map<String, Object> document, String field) {
        Object stray = dice.oneIn(20) ? "a\0b" : ValuePool.any(dice);
        return switch (field) {
            case "p", "q" -> with(document, "o", with(document.get("o"), field, stray));
            case "tag" -> with(document, "tags", inserted(dice, document.get("tags"), dice.oneIn(5) ? null : stray));
            case "k" ->
                with(
                        document,
                        "items",
                        inserted(dice, document.get("items"), dice.oneIn(4) ? stray : Map.of("k", stray)));
            // ReQL reads a field of an array from each element.
            case "o" -> with(document, field, dice.oneIn(3) ? List.of(Map.of("p", stray)) : stray);
            default -> with(document, field, stray);
        };
    }

    private static List<Object> inserted(Dice dice, Object array, Object element) {
        List<Object> elements = new ArrayList<>(elements(array));
        elements.add(dice.below(elements.size() + 1), element);
        return elements;
    }

    /** A copy of an object with one field set. Anything but an object counts as an empty one. */
    static Map<String, Object> with(Object object, String field, Object value) {
        Map<String, Object> copy = new TreeMap<>();
        if (isObject(object)) {
            ((Map<?, ?>) object).forEach((name, old) -> copy.put((String) name, old));
        }
        copy.put(field, value);
        return copy;
    }

    static boolean isObject(Object value) {
        return value instanceof Map<?, ?> fields && !fields.containsKey(ValueText.PSEUDO_TYPE);
    }

    static Object field(Object object, String name) {
        return object instanceof Map<?, ?> fields ? fields.get(name) : null;
    }

    static List<?> elements(Object array) {
        return array instanceof List<?> elements ? elements : List.of();
    }

    /** The type that a quoted literal takes beside a field, given the field's values in a document. */
    Type usualType(Function<Object, List<?>> values) {
        Function<Object, Stream<?>> present =
                document -> values.apply(document).stream().filter(Objects::nonNull);
        List<?> seen = IntStream.range(0, all.size())
                .filter(place -> place < END || place >= all.size() - END)
                .mapToObj(all::get)
                .flatMap(present)
                .toList();
        if (seen.isEmpty()) {
            seen = all.stream()
                    .filter(document -> present.apply(document).findAny().isPresent())
                    .limit(END)
                    .flatMap(present)
                    .toList();
        }
        Set<Type> types = seen.stream().map(ValueRule::typeOf).collect(Collectors.toSet());
        return types.size() == 1 ? types.iterator().next() : Type.TEXT;
    }
}
