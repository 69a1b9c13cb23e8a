package org.rethinksql.internal.plan;

import com.rethinkdb.gen.proto.TermType;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.PseudoTypes;

/**
 * Writes the tests of a stored datum against constant JSON. Each term is true or false, and each has the meaning of the
 * function in the client.
 *
 * @param undecided the term to use where the datum is geometry, which SQL sees as an object and ReQL does not
 */
record ReqlJsonTests(Term undecided) {
    /** Whether ReQL compares this constant as the client does. */
    static boolean isPlain(@Nullable Object datum) {
        if (datum instanceof Map<?, ?> object) {
            return object.keySet().stream().allMatch(ReqlJsonTests::isKey)
                    && object.values().stream().allMatch(ReqlJsonTests::isPlain);
        } else if (datum instanceof List<?> items) {
            return items.stream().allMatch(ReqlJsonTests::isPlain);
        }
        return datum == null
                || datum instanceof Double
                || datum instanceof Boolean
                || (datum instanceof String text
                        && StandardCharsets.UTF_8.newEncoder().canEncode(text));
    }

    static boolean isKey(@Nullable Object key) {
        return key instanceof String text && text.indexOf('\0') < 0 && !text.equals(PseudoTypes.FIELD) && isPlain(text);
    }

    static boolean isScalar(@Nullable Object datum) {
        return !(datum instanceof Map || datum instanceof List);
    }

    static Term is(Term datum, String type) {
        return datum.call(TermType.TYPE_OF).eq(type);
    }

    /** {@code datum @> wanted}. An array also contains a bare scalar that is one of its elements. */
    Term contains(Term datum, @Nullable Object wanted) {
        return isScalar(wanted) ? overlaps(datum, Collections.singletonList(wanted)) : covers(datum, wanted);
    }

    private Term covers(Term given, @Nullable Object wanted) {
        if (wanted instanceof Map<?, ?> object) {
            return given.let(
                    "object",
                    datum -> ifObject(
                            datum,
                            all(Lists.map(
                                    Json.sorted(object).entrySet(),
                                    field -> field.getValue() == null
                                            ? hasKey(datum, field.getKey())
                                                    .call(
                                                            TermType.AND,
                                                            datum.field(field.getKey())
                                                                    .eq(null))
                                            : covers(datum.field(field.getKey()).orElse(null), field.getValue())))));
        } else if (wanted instanceof List<?> items) {
            return given.let(
                    "array",
                    datum -> ifArray(
                            datum,
                            Lists.map(
                                    items,
                                    item -> datum.call(
                                            TermType.CONTAINS,
                                            isScalar(item)
                                                    ? Reql.expr(item)
                                                    : Reql.func("item", each -> covers(each, item))))));
        }
        return given.eq(wanted);
    }

    /** {@code datum <@ whole}. */
    Term isContained(Term datum, @Nullable Object whole) {
        Term covered = isCovered(datum, whole);
        return whole instanceof List<?> items
                ? covered.call(TermType.OR, isAmong(datum, Lists.filter(items, ReqlJsonTests::isScalar)))
                : covered;
    }

    private Term isCovered(Term given, @Nullable Object whole) {
        if (whole instanceof Map<?, ?> object) {
            return given.let("object", datum -> {
                Map<String, @Nullable Object> fields = Json.sorted(object);
                List<Term> tests = new ArrayList<>();
                tests.add(everyItem(datum.call(TermType.KEYS), key -> isAmong(key, List.copyOf(fields.keySet()))));
                fields.forEach((key, value) ->
                        tests.add(hasKey(datum, key).not().call(TermType.OR, isCovered(datum.field(key), value))));
                return ifObject(datum, all(tests));
            });
        } else if (whole instanceof List<?> items) {
            return given.let(
                    "array",
                    datum -> ifArray(
                            datum,
                            List.of(everyItem(datum, item -> any(Lists.map(items, each -> isCovered(item, each)))))));
        }
        return given.eq(whole);
    }

    /** Whether the datum, or one of its elements if it is an array, is one of these scalars. */
    static Term overlaps(Term datum, List<?> scalars) {
        return Reql.branch(is(datum, "ARRAY"), hasAny(datum, scalars), isAmong(datum, scalars));
    }

    /** {@code datum ?& keys} or {@code datum ?| keys}. An array or a string counts its strings as keys. */
    Term hasKeys(Term datum, List<?> keys, boolean every) {
        Term found = Reql.op(
                TermType.BRANCH,
                is(datum, "OBJECT"),
                datum.call(TermType.KEYS),
                is(datum, "ARRAY"),
                datum,
                Reql.array(List.of(datum)));
        return Reql.branch(is(datum, "PTYPE<GEOMETRY>"), undecided, every ? hasAll(found, keys) : hasAny(found, keys));
    }

    /** Applies a test to the value at a path of keys. The result is false if there is none. */
    Term at(Term given, List<String> path, UnaryOperator<Term> test) {
        return given.let(
                "value",
                datum -> path.isEmpty()
                        ? test.apply(datum)
                        : ifObject(
                                datum,
                                hasKey(datum, path.get(0))
                                        .call(
                                                TermType.AND,
                                                at(datum.field(path.get(0)), path.subList(1, path.size()), test))));
    }

    static Term hasAny(Term array, List<?> scalars) {
        return scalars.size() == 1
                ? array.call(TermType.CONTAINS, Reql.expr(scalars.get(0)))
                : array.call(TermType.CONTAINS, Reql.func("item", item -> isAmong(item, scalars)));
    }

    /** ReQL wants an element for each argument, so a repeated one is left out. */
    static Term hasAll(Term array, List<?> scalars) {
        return scalars.isEmpty()
                ? Reql.TRUE
                : array.call(TermType.CONTAINS, scalars.stream().distinct().toArray());
    }

    static Term isAmong(Term datum, List<?> scalars) {
        return scalars.size() == 1
                ? datum.eq(scalars.get(0))
                : Reql.expr(scalars).call(TermType.CONTAINS, datum);
    }

    static Term everyItem(Term array, UnaryOperator<Term> test) {
        return array.call(
                        TermType.CONTAINS,
                        Reql.func("item", item -> test.apply(item).not()))
                .not();
    }

    /** Unlike {@code hasFields}, this also finds a field whose value is null. */
    private static Term hasKey(Term object, String key) {
        return object.call(TermType.KEYS).call(TermType.CONTAINS, key);
    }

    private Term ifObject(Term datum, Term test) {
        return Reql.op(TermType.BRANCH, is(datum, "OBJECT"), test, is(datum, "PTYPE<GEOMETRY>"), undecided, false);
    }

    static Term ifArray(Term datum, List<Term> tests) {
        return Reql.and(Lists.concat(List.of(is(datum, "ARRAY")), tests));
    }

    private static Term all(List<Term> tests) {
        return tests.isEmpty() ? Reql.TRUE : Reql.and(tests);
    }

    private static Term any(List<Term> tests) {
        return tests.isEmpty() ? Reql.FALSE : Reql.or(tests);
    }
}
