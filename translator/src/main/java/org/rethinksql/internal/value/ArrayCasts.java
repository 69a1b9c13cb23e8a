package org.rethinksql.internal.value;

import java.time.OffsetDateTime;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Casts.Mode;
import org.rethinksql.internal.value.SqlMode.Choice;

/** The part of {@link Casts} that converts arrays. A cast keeps an array's shape, and converts each element. */
final class ArrayCasts {
    private ArrayCasts() {}

    /** The first mode that allows a cast in which at least one of the types is an array, or null if none does. */
    static @Nullable Mode leastMode(SqlType from, SqlType to) {
        Kind source = from.kind();
        Kind target = to.kind();
        if (source == target) {
            SqlType element = from.scalar();
            // Text that goes to a column may come from quoted literals or from a String[] parameter.
            return element.kind() == Kind.VARCHAR && to.scalar().kind() != Kind.VARCHAR
                    ? Mode.ASSIGNMENT
                    : Casts.leastMode(element, to.scalar());
        } else if (source == Kind.UNKNOWN || target == Kind.JSON) {
            return Mode.IMPLICIT;
        }
        Kind other = source == Kind.ARRAY ? target : source;
        return other == Kind.JSON || other == Kind.MIXED || other == Kind.VARCHAR ? Mode.ASSIGNMENT : null;
    }

    /** Two arrays whose elements have no common type are united as JSON. */
    static SqlType common(SqlType a, SqlType b) {
        SqlType first = a.scalar();
        SqlType second = b.scalar();
        SqlType element = Casts.common(first, second);
        if (element == null && (first.kind() == Kind.VARCHAR || second.kind() == Kind.VARCHAR)) {
            // JSON would compare a time with its text by spelling, so the text is read as a time.
            SqlType other = first.kind() == Kind.VARCHAR ? second : first;
            element = other.kind().isTemporal() ? other.unconstrained() : null;
        }
        return element == null ? SqlType.JSON : (a.dimensions() < b.dimensions() ? b : a).withScalar(element);
    }

    /** Converts an array, its text, JSON or an inferred value to an array type. */
    static SqlArray toArray(Object value, SqlType from, SqlType to, Mode mode, CastSettings settings) {
        SqlType element = to.scalar();
        if (value instanceof SqlArray array) {
            SqlType source = from.scalar();
            return source.equals(element)
                    ? array
                    : array.map(each -> Casts.cast(each, source, element, mode, settings));
        }
        Object datum = value instanceof Json json ? json.datum() : value;
        boolean rectangular = settings.mode().has(Choice.POSTGRESQL_ARRAYS);
        if (value instanceof String text
                && ((rectangular && from.kind() != Kind.MIXED)
                        || ArrayText.hasBounds(text)
                        || !text.stripLeading().startsWith("["))) {
            SqlArray texts = ArrayText.parse(text);
            if (rectangular && texts.items().isEmpty() && text.contains(",")) {
                throw invalid(value, to);
            }
            if (element.kind() == Kind.JSON && texts.dimensions() > 1) {
                throw SqlError.unsupported("An array of JSON with several dimensions");
            }
            return texts.map(each -> Casts.cast(each, SqlType.UNKNOWN, element, mode, settings));
        } else if (value instanceof String text) {
            datum = JsonText.parseValue(text).datum();
        }
        if (datum instanceof Map<?, ?> object && object.isEmpty()) {
            // A JSON column holds the literal {} as an object.
            return SqlArray.EMPTY;
        }
        if (!(datum instanceof List<?> items)) {
            throw invalid(value, to);
        }
        SqlArray array = SqlArray.of(items, element, each -> fromDatum(each, element, mode, settings));
        if (rectangular && !array.isRectangular()) {
            throw invalid(value, to);
        }
        return rectangular && array.elements().isEmpty() ? SqlArray.EMPTY : array;
    }

    private static SqlError invalid(Object value, SqlType type) {
        return new SqlError(SqlState.INVALID_CAST, Values.excerpt(value) + " is not a valid " + type.name());
    }

    /** Converts an element of a JSON array. A string is read as a quoted literal is, except that JSON has binary in Base64. */
    private static Object fromDatum(Object datum, SqlType to, Mode mode, CastSettings settings) {
        if (to.kind() == Kind.JSON) {
            return Json.ofStored(datum);
        } else if (datum instanceof Map) {
            throw invalid(datum, to);
        } else if (datum instanceof String text && to.kind() == Kind.VARBINARY && !text.startsWith("\\x")) {
            return Casts.cast(base64(text), SqlType.VARBINARY, to, mode, settings);
        } else if (datum instanceof String || datum instanceof OffsetDateTime || datum instanceof Bytes) {
            return Casts.cast(datum, SqlType.of(Mixed.kindOf(datum)), to, mode, settings);
        }
        return Casts.cast(new Json(datum), SqlType.JSON, to, mode, settings);
    }

    private static Bytes base64(String text) {
        try {
            return new Bytes(Base64.getDecoder().decode(text));
        } catch (IllegalArgumentException e) {
            throw new SqlError(SqlState.INVALID_CAST, Values.excerpt(text) + " is not binary in Base64", e);
        }
    }
}
