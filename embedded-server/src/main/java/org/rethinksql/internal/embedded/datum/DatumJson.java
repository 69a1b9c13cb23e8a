package org.rethinksql.internal.embedded.datum;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Function;

/** Reads and writes datums as JSON. */
public final class DatumJson {
    /** The deepest nesting that is read or written. */
    public static final int MAX_DEPTH = 20_000;

    public static final JsonFactory FACTORY = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .maxNestingDepth(MAX_DEPTH)
                    .build())
            .streamWriteConstraints(
                    StreamWriteConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
            .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
            .build();

    private DatumJson() {}

    /** Reads the datum that starts at the parser's current token. */
    public static Object read(JsonParser parser) throws IOException {
        return read(parser, Datums::interpret);
    }

    /** Reads a whole JSON text. {@code finish} converts each object, for example a pseudo-type to its value. */
    public static Object parse(byte[] json, Function<Obj, Object> finish) throws IOException {
        try (JsonParser parser = FACTORY.createParser(json)) {
            parser.nextToken();
            Object datum = read(parser, finish);
            if (parser.nextToken() != null) {
                throw new JsonParseException(parser, "More follows the value");
            }
            return datum;
        }
    }

    private static Object read(JsonParser parser, Function<Obj, Object> finish) throws IOException {
        if (!parser.hasCurrentToken()) {
            throw new JsonParseException(parser, "The document is empty");
        }
        return switch (parser.currentToken()) {
            case START_OBJECT -> {
                SortedMap<String, Object> fields = Obj.fields();
                while (parser.nextToken() != JsonToken.END_OBJECT) {
                    String key = parser.currentName();
                    parser.nextToken();
                    if (fields.put(key, read(parser, finish)) != null) {
                        throw new JsonParseException(parser, "Duplicate key \"" + key + "\"");
                    }
                }
                yield finish.apply(Obj.from(fields));
            }
            case START_ARRAY -> {
                List<Object> items = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    items.add(read(parser, finish));
                }
                yield List.copyOf(items);
            }
            case VALUE_STRING -> parser.getText();
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> Datums.finite(parser.getDoubleValue());
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            default -> Special.NULL;
        };
    }

    public static void write(Object datum, JsonGenerator out) throws IOException {
        if (datum instanceof String text) {
            out.writeString(text);
        } else if (datum instanceof Double number) {
            if (number == Math.rint(number) && Math.abs(number) <= 0x1p53 && !number.equals(-0.0)) {
                out.writeNumber(number.longValue());
            } else {
                out.writeNumber(number);
            }
        } else if (datum instanceof Boolean flag) {
            out.writeBoolean(flag);
        } else if (datum instanceof List<?> items) {
            out.writeStartArray();
            for (Object item : items) {
                write(item, out);
            }
            out.writeEndArray();
        } else if (Datums.plain(datum) instanceof Obj object) {
            out.writeStartObject();
            for (int i = 0; i < object.size(); i++) {
                out.writeFieldName(object.key(i));
                write(object.value(i), out);
            }
            out.writeEndObject();
        } else {
            out.writeNull();
        }
    }
}
