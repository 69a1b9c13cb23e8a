package org.rethinksql.internal.wire;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.WireJson;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.PseudoTypes;
import org.rethinksql.internal.value.Times;

/** Reads datums from a reply's JSON. */
public final class DatumReader {
    private DatumReader() {}

    /** Reads the datum that starts at the current token, and leaves the parser on its last token. */
    public static @Nullable Object read(JsonParser parser) throws IOException {
        JsonToken token = parser.currentToken();
        if (token == null) {
            throw new JsonParseException(parser, "A value is missing");
        }
        return switch (token) {
            case VALUE_STRING -> parser.getText();
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
            case VALUE_TRUE -> true;
            case VALUE_FALSE -> false;
            case VALUE_NULL -> null;
            case START_ARRAY -> array(parser);
            case START_OBJECT -> object(parser);
            default -> throw new JsonParseException(parser, "A value cannot start with " + token);
        };
    }

    private static List<@Nullable Object> array(JsonParser parser) throws IOException {
        List<@Nullable Object> items = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            items.add(read(parser));
        }
        return items;
    }

    private static Object object(JsonParser parser) throws IOException {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            parser.nextToken();
            fields.put(name, read(parser));
        }
        Object type = fields.get(WireJson.PSEUDO_TYPE);
        if ("TIME".equals(type)
                && fields.get("epoch_time") instanceof Double seconds
                && fields.get("timezone") instanceof String zone) {
            return time(seconds, zone);
        }
        if ("BINARY".equals(type) && fields.get("data") instanceof String base64) {
            try {
                // The server breaks long Base64 into lines.
                return new Bytes(Base64.getMimeDecoder().decode(base64));
            } catch (IllegalArgumentException e) {
                throw new JsonParseException(parser, "A binary value is not Base64", e);
            }
        }
        return fields;
    }

    private static OffsetDateTime time(double seconds, String zone) {
        if (Math.abs(seconds) == (double) PseudoTypes.INFINITE_SECONDS) {
            return (OffsetDateTime) Times.infinite(seconds > 0 ? 1 : -1, Kind.TIMESTAMPTZ);
        }
        if (Math.abs(seconds) >= Long.MAX_VALUE / 1000.0) {
            throw new SqlError(
                    SqlState.DATETIME_OUT_OF_RANGE,
                    "A stored time, " + seconds + " seconds from 1970, is out of range");
        }
        double whole = Math.floor(seconds);
        long millis = ((long) whole) * 1000 + Math.round((seconds - whole) * 1000);
        return OffsetDateTime.ofInstant(Instant.ofEpochMilli(millis), offset(zone));
    }

    private static ZoneOffset offset(String zone) {
        try {
            return zone.equals("+00:00") ? ZoneOffset.UTC : ZoneOffset.of(zone);
        } catch (DateTimeException e) {
            // RethinkDB allows offsets beyond Java's 18 hours. The instant is the same.
            return ZoneOffset.UTC;
        }
    }
}
