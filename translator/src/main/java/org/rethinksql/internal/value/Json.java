package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A JSON value, held as a datum. A null datum is JSON's {@code null}, not SQL's.
 *
 * <p>It differs from a stored datum in two ways: a number that no double holds is a BigDecimal, and a {@code
 * $reql_type$} key is the user's own. Only {@link Storage} may send one to the server.
 *
 * <p>Three things may travel beside the datum, and are not stored: the trailing zeros of its numbers, the text of a
 * value of PostgreSQL's type {@code json}, and the fields of a row.
 */
public final class Json {
    /** A value that RethinkDB cannot hold is stored as text, in an object with only this key. */
    public static final String TEXT_FIELD = "$rethinksql_json$";

    static final String PSEUDO_TYPE = PseudoTypes.FIELD;

    private final @Nullable Object exact;
    private final @Nullable String text;
    private final @Nullable SqlRow row;

    /** Caches {@link #datum()}. Threads that share a constant may each compute it. */
    private volatile @Nullable Object datum;

    /** The datum may be an {@link #exact} one. */
    public Json(@Nullable Object datum) {
        this(datum, null, null);
    }

    public Json(@Nullable Object datum, @Nullable String text, @Nullable SqlRow row) {
        this.exact = datum;
        this.text = text;
        this.row = row;
    }

    /** The datum, in which every number that a double holds is a Double. */
    public @Nullable Object datum() {
        if (exact instanceof String || exact instanceof Double) {
            return exact;
        } else if (datum == null) {
            datum = any(exact, BigDecimal.class::isInstance) ? withoutZeros(exact) : exact;
        }
        return datum;
    }

    /** The datum, in which a number with trailing zeros, such as 1.50, is a BigDecimal. */
    public @Nullable Object exact() {
        return exact;
    }

    /** The text of a value of PostgreSQL's type {@code json}, which keeps its spacing and the order of its keys. */
    public @Nullable String text() {
        return text;
    }

    /** Set if this value is a row. Its datum is then the object that {@code to_json} makes of it. */
    public @Nullable SqlRow row() {
        return row;
    }

    /** The value as PostgreSQL prints it. */
    public String postgresText() {
        return row != null ? row.text() : (text != null ? text : JsonText.jsonb(exact));
    }

    /** The value as native mode prints it. */
    @Override
    public String toString() {
        return row != null ? row.text() : JsonText.write(exact);
    }

    /** Everything in this value, as values that a temporary file can hold. */
    public List<@Nullable Object> parts() {
        return row == null ? Arrays.asList(exact, text) : Arrays.asList(exact, text, row.values(), row.text());
    }

    /** The reverse of {@link #parts}. */
    public static Json ofParts(List<?> parts) {
        SqlRow row = parts.size() == 2 ? null : new SqlRow((List<?>) parts.get(2), () -> (String) parts.get(3));
        return new Json(parts.get(0), (String) parts.get(1), row);
    }

    /** Orders two rows as records, and any other values as {@code jsonb}. */
    static int compare(Json a, Json b) {
        if (a.row != null && b.row != null) {
            return SqlRow.compare(a.row, b.row);
        }
        Object x = a.datum();
        Object y = b.datum();
        return x == null || y == null ? Boolean.compare(x != null, y != null) : Values.compare(x, y);
    }

    /** See {@link Values#key}. */
    Object key() {
        if (row != null) {
            return row.key();
        }
        Object plain = datum();
        return new Json(plain == null ? null : Values.key(plain));
    }

    /** Equal values also print alike, so that two constants that differ in any way stay apart. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Json that
                && Objects.equals(exact, that.exact)
                && Objects.equals(text, that.text)
                && Objects.equals(row, that.row);
    }

    @Override
    public int hashCode() {
        return Objects.hashCode(exact);
    }

    /** A number as {@link #exact} has it. */
    public static Object number(BigDecimal number) {
        boolean hasZeros = number.scale() > 0 && Numbers.trimmed(number).scale() < number.scale();
        return hasZeros ? number : Objects.requireNonNullElse(Numbers.heldAsDouble(number), number);
    }

    private static @Nullable Object withoutZeros(@Nullable Object datum) {
        if (datum instanceof Map<?, ?> map) {
            Map<Object, @Nullable Object> fields = new LinkedHashMap<>();
            map.forEach((name, value) -> fields.put(name, withoutZeros(value)));
            return fields;
        } else if (datum instanceof List<?> list) {
            return list.stream().map(Json::withoutZeros).toList();
        }
        return datum instanceof BigDecimal ? datumOf(datum) : datum;
    }

    /** Converts a stored datum to JSON. Geometry becomes plain GeoJSON, and everything else stays the same. */
    public static Json ofStored(@Nullable Object datum) {
        return new Json(any(datum, Json::isPseudoType) ? withoutPseudoTypes(datum) : datum);
    }

    /** Converts a SQL value to the datum that represents it inside a JSON value. */
    public static @Nullable Object datumOf(@Nullable Object value) {
        if (value instanceof Json json) {
            return json.datum();
        } else if (value instanceof PaddedText) {
            return value.toString();
        } else if (value instanceof SqlArray array) {
            return array.toList(Json::datumOf);
        } else if (value instanceof Double number) {
            return Double.isFinite(number) ? value : Numbers.text(number);
        } else if (value instanceof Number number) {
            BigDecimal decimal = Numbers.decimal(number);
            return Objects.requireNonNullElse(Numbers.heldAsDouble(decimal), decimal);
        } else if (value != null && Times.isInfinite(value)) {
            return Values.text(value);
        } else if (value instanceof LocalDateTime time) {
            return TimeText.writeIso(time, DateTimeFormatter.ISO_LOCAL_DATE_TIME);
        } else if (value instanceof Interval || (value instanceof Temporal && !(value instanceof OffsetDateTime))) {
            return Values.text(value);
        }
        return ofStored(value).datum();
    }

    /** An object's fields in the order that RethinkDB keeps them. */
    public static SortedMap<String, @Nullable Object> sorted(Map<?, ?> object) {
        SortedMap<String, @Nullable Object> fields = new TreeMap<>(Values::compareText);
        object.forEach((name, value) -> fields.put((String) name, value));
        return fields;
    }

    /** An object's fields in the order of {@code jsonb}, with shorter keys first. */
    public static List<Map.Entry<String, @Nullable Object>> inJsonbOrder(Map<?, ?> object) {
        List<Map.Entry<String, @Nullable Object>> fields =
                new ArrayList<>(sorted(object).entrySet());
        fields.sort(Comparator.comparingInt(field -> field.getKey().getBytes(StandardCharsets.UTF_8).length));
        return fields;
    }

    /** Whether the datum, or anything inside it, passes the test. */
    static boolean any(@Nullable Object datum, Predicate<Object> test) {
        if (datum == null || test.test(datum)) {
            return datum != null;
        }
        Collection<?> parts =
                datum instanceof Map<?, ?> map ? map.values() : (datum instanceof List<?> list ? list : List.of());
        for (Object part : parts) {
            if (any(part, test)) {
                return true;
            }
        }
        return false;
    }

    static boolean isPseudoType(Object datum) {
        return datum instanceof Map<?, ?> map && map.containsKey(PSEUDO_TYPE);
    }

    private static @Nullable Object withoutPseudoTypes(@Nullable Object datum) {
        if (datum instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> fields = sorted(map);
            fields.remove(PSEUDO_TYPE);
            fields.replaceAll((name, value) -> withoutPseudoTypes(value));
            return fields;
        }
        return datum instanceof List<?> list
                ? list.stream().map(Json::withoutPseudoTypes).toList()
                : datum;
    }
}
