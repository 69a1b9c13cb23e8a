package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonCasts;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/**
 * Collects the members of one JSON array or object. For PostgreSQL's type {@code json} it also writes the text, in
 * which keys keep their order and each function has its own spacing.
 */
final class JsonOutput {
    /** The spacing of a text: what comes after the opening bracket, between members and after a key. */
    record Spacing(String padding, String comma, String colon) {
        static final Spacing COMPACT = new Spacing("", ",", ":");
        static final Spacing LINES = new Spacing("", ",\n ", ":");
        static final Spacing BUILT = new Spacing("", ", ", " : ");
        static final Spacing AGGREGATED = new Spacing(" ", ", ", " : ");
    }

    private final CastSettings settings;
    private final @Nullable Spacing spacing;
    private final List<@Nullable Object> elements = new ArrayList<>();
    private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    private final StringBuilder text = new StringBuilder();

    /** {@code spacing} is null for {@code jsonb}, which has no text of its own. */
    JsonOutput(Call call, @Nullable Spacing spacing) {
        this.settings = call.environment().casts();
        this.spacing = call.environment().has(Choice.POSTGRESQL_TEXT) ? spacing : null;
    }

    JsonOutput element(@Nullable Object value, SqlType type) {
        if (spacing != null) {
            text.append(isEmpty() ? "" : spacing.comma()).append(JsonCasts.text(value, type, settings));
        }
        elements.add(JsonCasts.datum(value, type, settings));
        return this;
    }

    JsonOutput field(String key, @Nullable Object value, SqlType type) {
        if (spacing != null) {
            text.append(isEmpty() ? "" : spacing.comma())
                    .append(JsonText.jsonb(key))
                    .append(spacing.colon())
                    .append(JsonCasts.text(value, type, settings));
        }
        fields.put(key, JsonCasts.datum(value, type, settings));
        return this;
    }

    /** A key, from a value of any type but JSON and arrays. Native mode also takes a JSON scalar and a typed array. */
    String key(@Nullable Object value, SqlType type) {
        boolean asInPostgres = settings.mode().has(Choice.POSTGRESQL_TEXT);
        if (value == null) {
            throw new SqlError(SqlState.NULL_JSON_KEY, "A JSON object's key cannot be NULL");
        }
        Object datum = JsonCasts.datum(value, type, settings);
        if ((datum instanceof Map || datum instanceof List) && (asInPostgres || value instanceof Json)) {
            throw Call.invalid(
                    "A JSON object's key cannot be an object or an array, as " + Values.excerpt(value) + " is");
        } else if (asInPostgres && value instanceof Json) {
            throw Call.invalid("A JSON object's key cannot be JSON. Use ->> to get text");
        }
        return asInPostgres
                ? Objects.requireNonNull(JsonCasts.unquoted(new Json(datum), settings))
                : Values.text(value);
    }

    boolean isEmpty() {
        return elements.isEmpty() && fields.isEmpty();
    }

    Json array() {
        return finished(new ArrayList<>(elements), '[', ']');
    }

    Json object() {
        return finished(new LinkedHashMap<>(fields), '{', '}');
    }

    private Json finished(Object datum, char open, char close) {
        return new Json(
                datum, spacing == null ? null : open + spacing.padding() + text + spacing.padding() + close, null);
    }
}
