package org.rethinksql.internal.value;

import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Writes a value as PostgreSQL sends it to a client. */
public final class PostgresText {
    private static final Pattern NEEDS_QUOTES = Pattern.compile("(?i)^(?:null)?\\z|[{},\"\\\\\\s]");

    private PostgresText() {}

    /** Unlike a cast to text, this pads a CHAR and writes a boolean as t or f. */
    public static String of(Object value, SqlType type, ZoneId zone) {
        String own = value instanceof SqlArray && type.variant() != Variant.VECTOR ? null : Variants.text(value, type);
        if (own != null) {
            return own;
        } else if (value instanceof SqlArray array) {
            return array(array, type.scalar(), zone);
        } else if (value instanceof Boolean truth) {
            return truth ? "t" : "f";
        } else if (value instanceof Json json) {
            return json.postgresText();
        } else if (value instanceof List || value instanceof Map) {
            return JsonText.jsonb(Json.ofStored(value).datum());
        } else if (value instanceof OffsetDateTime time) {
            return Casts.text(time, Kind.TIMESTAMPTZ, zone);
        }
        return Casts.text(value, type.kind(), zone);
    }

    private static String array(SqlArray array, SqlType element, ZoneId zone) {
        StringJoiner text = new StringJoiner(",", "{", "}");
        for (Object item : array.items()) {
            String written = item == null ? "NULL" : of(item, element, zone);
            boolean quoted = item != null
                    && !(item instanceof SqlArray)
                    && NEEDS_QUOTES.matcher(written).find();
            text.add(quoted ? '"' + written.replace("\\", "\\\\").replace("\"", "\\\"") + '"' : written);
        }
        return text.toString();
    }
}
