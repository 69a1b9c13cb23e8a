package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonCasts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.PseudoTypes;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.value.Values;

/**
 * The functions behind {@code SET a[2] = x} and {@code SET j['key'] = x}. Each takes the old value, the new part and the
 * subscripts, and gives the whole new value.
 */
public final class PartEdits {
    /** The upper bound of a slice in which it is left out. */
    private static final long OPEN = Integer.MAX_VALUE;

    /** RethinkDB stores no longer array. */
    private static final int LONGEST = 100_000;

    /** Sets an element of a typed array. */
    public static final ScalarFunction ELEMENT = function("set_element", PartEdits::element);

    /** Sets a slice of a typed array. Each subscript is a pair of bounds. */
    public static final ScalarFunction SLICE = function("set_slice", PartEdits::slice);

    /** Sets a part of a JSON value, or of the value of an inferred field. */
    public static final ScalarFunction JSON = function("set_part", PartEdits::json);

    private PartEdits() {}

    private static ScalarFunction function(String name, Registry.Computation computation) {
        return new ScalarFunction(
                name,
                List.of(),
                types -> new Signature(types, types.get(0)),
                (signature, environment) -> {
                    Call call = new Call(signature, environment);
                    return arguments -> {
                        if (call.with(arguments).from(2).contains(null)) {
                            throw new SqlError(
                                    SqlState.NULL_VALUE_NOT_ALLOWED, "A subscript in an assignment cannot be NULL");
                        }
                        return computation.apply(call);
                    };
                },
                null,
                false,
                true);
    }

    private static Object element(Call call) {
        long[] at = IntStream.range(2, call.count()).mapToLong(call::integer).toArray();
        return assign(old(call), at, at, Collections.singletonList(call.orNull(1)));
    }

    /** As in PostgreSQL, assigning NULL to a slice changes nothing, and missing subscripts cover their dimension. */
    private static @Nullable Object slice(Call call) {
        SqlArray old = old(call);
        if (!(call.orNull(1) instanceof SqlArray source)) {
            return old;
        }
        int given = call.count() / 2 - 1;
        long[] from = new long[Math.max(given, old.dimensions())];
        long[] to = new long[from.length];
        for (int i = 0; i < from.length; i++) {
            from[i] = i < given ? call.integer(2 + 2 * i) : 1;
            to[i] = i < given ? call.integer(3 + 2 * i) : OPEN;
            if (to[i] == OPEN) {
                Long length = ArrayFunctions.length(old.items(), i + 1);
                if (length == null) {
                    throw badSubscript("A slice of an empty or NULL array needs both of its bounds");
                }
                to[i] = length;
            }
            if (from[i] > to[i]) {
                throw badSubscript("The upper bound of a slice cannot be below its lower bound");
            }
        }
        return assign(old, from, to, source.elements());
    }

    private static SqlArray old(Call call) {
        return call.orNull(0) instanceof SqlArray array ? array : SqlArray.EMPTY;
    }

    /** An empty array takes any shape. Otherwise only an array of one dimension grows, and NULLs fill its gap. */
    private static SqlArray assign(SqlArray old, long[] from, long[] to, List<?> source) {
        boolean empty = old.items().isEmpty();
        if (!empty && old.dimensions() != from.length) {
            throw badSubscript(
                    "The array has " + old.dimensions() + " dimensions, but " + from.length + " subscripts are given");
        }
        for (int i = 0; i < from.length; i++) {
            if (!empty
                    && from.length > 1
                    && (from[i] < 1
                            || to[i] > Objects.requireNonNullElse(ArrayFunctions.length(old.items(), i + 1), 0L))) {
                throw badSubscript("A subscript is out of range, and an array of several dimensions does not grow");
            } else if (from[i] < 1 || (empty && from[i] > 1)) {
                throw SqlError.unsupported("An assignment that makes an array start at " + from[i] + " and not at 1");
            }
        }
        return fill(old, from, to, 0, source.iterator());
    }

    private static SqlArray fill(SqlArray old, long[] from, long[] to, int dimension, Iterator<?> source) {
        List<@Nullable Object> items = padded(old.items(), to[dimension]);
        for (int i = (int) from[dimension] - 1; i < to[dimension]; i++) {
            if (dimension + 1 < from.length) {
                SqlArray inner = items.get(i) instanceof SqlArray row ? row : SqlArray.EMPTY;
                items.set(i, fill(inner, from, to, dimension + 1, source));
            } else if (source.hasNext()) {
                items.set(i, source.next());
            } else {
                throw badSubscript("The new value has fewer elements than the slice");
            }
        }
        return new SqlArray(items);
    }

    private static List<@Nullable Object> padded(List<?> items, long length) {
        if (length > Math.max(LONGEST, items.size())) {
            throw new SqlError(SqlState.LIMIT_EXCEEDED, "A stored array has at most " + LONGEST + " elements");
        }
        List<@Nullable Object> copy = new ArrayList<>(items);
        copy.addAll(Collections.nCopies((int) Math.max(0, length - items.size()), null));
        return copy;
    }

    private static SqlError badSubscript(String reason) {
        return new SqlError(SqlState.ARRAY_SUBSCRIPT_ERROR, reason);
    }

    /** The value of an inferred field stays a datum, so that the times and geometry beside the part stay as they are. */
    private static @Nullable Object json(Call call) {
        Object old = call.orNull(0);
        Object part = call.orNull(1);
        if (call.type(0).kind() != Kind.MIXED) {
            Object datum = old == null ? container(call, 2) : call.json(0);
            return new Json(set(
                    datum,
                    call,
                    2,
                    JsonCasts.datum(part, call.type(1), call.environment().casts())));
        }
        Object stored = part == null || (part instanceof Json json && json.datum() == null)
                ? null
                : Storage.encodeInferred(
                        part, call.type(1).kind() == Kind.MIXED ? Mixed.storedType(part) : call.type(1));
        return set(old == null ? container(call, 2) : old, call, 2, stored);
    }

    /** What a missing value becomes, so that the subscript in this argument can apply to it. */
    private static Object container(Call call, int argument) {
        Object step = call.value(argument);
        boolean isIndex =
                step instanceof Number || (argument > 2 && JsonSubscripts.index(step, call.environment()) != null);
        return isIndex ? List.of() : Map.of();
    }

    private static @Nullable Object set(@Nullable Object datum, Call call, int argument, @Nullable Object part) {
        if (argument == call.count()) {
            return part;
        }
        Object given = call.value(argument);
        boolean last = argument + 1 == call.count();
        if (datum instanceof Map<?, ?> object
                && !(call.type(0).kind() == Kind.MIXED && object.containsKey(PseudoTypes.FIELD))) {
            String key = Values.text(given);
            if (call.type(0).kind() == Kind.MIXED) {
                // This refuses a key that RethinkDB would misread.
                Storage.encodeInferred(new Json(Map.of(key, true)), SqlType.JSON);
            }
            Object inner = last || object.containsKey(key) ? object.get(key) : container(call, argument + 1);
            Map<String, @Nullable Object> changed = Json.sorted(object);
            changed.put(key, set(inner, call, argument + 1, part));
            return changed;
        } else if (datum instanceof List<?> items) {
            Long index = JsonSubscripts.index(given, call.environment());
            if (index == null || index < -items.size()) {
                throw Call.invalid("The subscript " + Values.excerpt(given) + " is no position in the array "
                        + Values.excerpt(items));
            }
            long place = index < 0 ? items.size() + index : index;
            List<@Nullable Object> changed = padded(items, place + 1);
            Object inner = last || place < items.size() ? changed.get((int) place) : container(call, argument + 1);
            changed.set((int) place, set(inner, call, argument + 1, part));
            return changed;
        }
        throw Call.invalid(
                "Cannot set a part of " + Values.excerpt(Json.ofStored(datum)) + ", which is no object or array");
    }
}
