package org.rethinksql.internal.wire;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.rethinkdb.gen.proto.ResponseType;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.rethinksql.internal.emit.WireJson;
import org.rethinksql.internal.error.SqlError;

/** A successful reply, whose parser stands just inside its array of results. */
record Reply(ResponseType type, JsonParser parser) {
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(WireJson.MAX_DEPTH)
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .build())
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .disable(JsonFactory.Feature.CHARSET_DETECTION)
            // Documents that use objects as maps can have any number of distinct field names.
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
            .build();

    /** Throws the server's error, if the reply is one. */
    static Reply open(byte[] json, QueryEffect effect) throws IOException {
        JsonParser parser = JSON.createParser(json);
        if (!seek(parser, "t")) {
            throw new JsonParseException(parser, "The reply has no type");
        }
        int type = parser.getIntValue();
        ResponseType success = switch (type) {
            case 1 -> ResponseType.SUCCESS_ATOM;
            case 2 -> ResponseType.SUCCESS_SEQUENCE;
            case 3 -> ResponseType.SUCCESS_PARTIAL;
            default -> null;
        };
        if (success == null) {
            parser.close();
            throw error(json, effect);
        }
        if (!seek(parser, "r")) {
            parser.close();
            parser = JSON.createParser(json);
            seek(parser, "r");
        }
        if (parser.currentToken() != JsonToken.START_ARRAY) {
            throw new JsonParseException(parser, "The reply has no results");
        }
        return new Reply(success, parser);
    }

    /** Moves on to the value of one of the reply's fields. */
    private static boolean seek(JsonParser parser, String field) throws IOException {
        if (!parser.hasCurrentToken()) {
            parser.nextToken();
        }
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            parser.nextToken();
            if (name.equals(field)) {
                return true;
            }
            parser.skipChildren();
        }
        return false;
    }

    private static SqlError error(byte[] json, QueryEffect effect) throws IOException {
        try (JsonParser parser = JSON.createParser(json)) {
            parser.nextToken();
            if (DatumReader.read(parser) instanceof Map<?, ?> reply
                    && reply.get("r") instanceof List<?> results
                    && results.size() == 1
                    && results.get(0) instanceof String message) {
                return ServerErrors.translate(
                        reply.get("e") instanceof Double code ? code.intValue() : 0, message, effect);
            }
            throw new JsonParseException(parser, "The reply is neither a result nor an error");
        }
    }
}
