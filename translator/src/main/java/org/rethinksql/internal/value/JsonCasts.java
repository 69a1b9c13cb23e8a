package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.SqlMode.Choice;

/** Converts SQL values to JSON as a session's mode has it. */
public final class JsonCasts {
    private static final Pattern WHOLE_HOUR_OFFSET = Pattern.compile("(T[\\d:.]+[+-]\\d\\d)( BC)?$");

    private JsonCasts() {}

    /** The last step of a cast to JSON. The type {@code json} keeps the text that it was read from, and no other does. */
    static Json finish(Json converted, Object source, SqlType from, SqlType to, CastSettings settings) {
        if (to.variant() != Variant.JSON || !settings.mode().has(Choice.POSTGRESQL_TEXT)) {
            return converted.text() == null || converted.row() != null ? converted : new Json(converted.exact());
        }
        return source instanceof String text && from.kind() != Kind.MIXED
                ? new Json(converted.exact(), text, null)
                : converted;
    }

    /** The {@linkplain Json#exact exact} datum that stands for a value inside JSON. */
    public static @Nullable Object datum(@Nullable Object value, SqlType type, CastSettings settings) {
        if (value == null || type.kind() == Kind.MIXED || !settings.mode().has(Choice.POSTGRESQL_TEXT)) {
            return Json.datumOf(value);
        } else if (value instanceof Json json) {
            return json.exact();
        } else if (value instanceof SqlArray array) {
            return array.toList(element -> datum(element, type.scalar(), settings));
        } else if (value instanceof Boolean || value instanceof Long || type.kind() == Kind.WHOLE) {
            return Json.datumOf(value);
        }
        String text = output(value, type, settings);
        if (isNumber(value, type)) {
            return Json.number(new BigDecimal(text));
        } else if (type.kind() == Kind.TIMESTAMP || type.kind() == Kind.TIMESTAMPTZ) {
            return WHOLE_HOUR_OFFSET.matcher(text.replaceFirst(" ", "T")).replaceFirst("$1:00$2");
        }
        return text;
    }

    /** The text that PostgreSQL's {@code to_json} gives a value. */
    public static String text(@Nullable Object value, SqlType type, CastSettings settings) {
        if (value instanceof Json json && json.text() != null) {
            return json.text();
        } else if (value instanceof SqlArray array) {
            return array.items().stream()
                    .map(item -> text(item, item instanceof SqlArray ? type : type.scalar(), settings))
                    .collect(Collectors.joining(",", "[", "]"));
        }
        return value != null && isNumber(value, type) && type.kind() == Kind.DOUBLE
                ? output(value, type, settings)
                : JsonText.jsonb(datum(value, type, settings));
    }

    /** A part of JSON as {@code ->>} gives it: a string without its quotes, and NULL for JSON's null. */
    public static @Nullable String unquoted(@Nullable Json part, CastSettings settings) {
        Object datum = part == null ? null : part.exact();
        if (part == null || datum == null) {
            return null;
        }
        boolean printed = datum instanceof Map || datum instanceof List || datum instanceof Number;
        return printed && settings.mode().has(Choice.POSTGRESQL_TEXT) ? part.postgresText() : JsonText.unquoted(datum);
    }

    /** A value's text inside a row or an array, where a boolean is t or f in every mode. */
    public static String output(Object value, SqlType type, CastSettings settings) {
        if (settings.mode().has(Choice.POSTGRESQL_TEXT)) {
            return PostgresText.of(value, type, settings.zone());
        } else if (value instanceof Boolean truth) {
            return truth ? "t" : "f";
        }
        return (String) Casts.cast(value, type, SqlType.VARCHAR, Casts.Mode.EXPLICIT, settings);
    }

    private static boolean isNumber(Object value, SqlType type) {
        return value instanceof Double number
                ? Double.isFinite(number)
                : value instanceof BigDecimal && type.variant() != Variant.MONEY;
    }
}
