package org.rethinksql.internal.access;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.OffsetDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.value.PseudoTypes;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.Values;
import org.rethinksql.internal.wire.DatumReader;

/** JSON as {@code rethinkdb export} writes it, in which times and binary values keep their type. */
public final class ExportJson {
    private ExportJson() {}

    public static String write(@Nullable Object value) {
        return JsonText.write(plain(value));
    }

    /** Converts a value to one that has only JSON's own types. */
    public static @Nullable Object plain(@Nullable Object value) {
        if (value == null || value instanceof String || value instanceof Boolean) {
            return value;
        } else if (value instanceof Map<?, ?> object) {
            Map<Object, @Nullable Object> fields = new LinkedHashMap<>();
            object.forEach((name, field) -> fields.put(name, plain(field)));
            return fields;
        } else if (value instanceof List<?> items) {
            return items.stream().map(ExportJson::plain).toList();
        } else if (value instanceof OffsetDateTime time) {
            return PseudoTypes.of(time);
        } else if (value instanceof Bytes bytes) {
            return PseudoTypes.of(bytes);
        } else if (value instanceof Json json) {
            return plain(json.datum());
        } else if (value instanceof SqlArray) {
            return plain(Json.datumOf(value));
        }
        boolean finite = value instanceof Number number && !(number instanceof Double real && !Double.isFinite(real));
        return finite ? value : Values.text(value);
    }

    /** Reads the document that starts at the parser's current token. */
    public static Map<?, ?> readDocument(JsonParser parser) throws IOException {
        return (Map<?, ?>) Objects.requireNonNull(DatumReader.read(parser));
    }

    /** The reverse of {@link #write}. */
    public static @Nullable Object read(String json) {
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            parser.nextToken();
            return DatumReader.read(parser);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
