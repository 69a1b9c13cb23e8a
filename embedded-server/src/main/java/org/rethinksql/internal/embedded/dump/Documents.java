package org.rethinksql.internal.embedded.dump;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.DatumJson;
import org.rethinksql.internal.embedded.datum.ReqlError;

/** The documents of one table in a dump, read one at a time. */
public final class Documents implements AutoCloseable {
    /** Reads one document. The parser is on its first token, and is left on its last. */
    @FunctionalInterface
    public interface Decoder<T> {
        T decode(JsonParser parser) throws IOException;
    }

    private final Path dump;
    private final String file;
    private final JsonParser parser;
    private final Closeable source;
    private long position;
    private boolean inArray;
    private boolean ended;

    Documents(Path dump, String file, InputStream content, Closeable source) throws IOException {
        this.dump = dump;
        this.file = file;
        this.parser = DatumJson.FACTORY.createParser(content).disable(JsonParser.Feature.AUTO_CLOSE_SOURCE);
        this.source = source;
    }

    /** The next document, or null after the last. */
    public <T> @Nullable T next(Decoder<T> decoder) {
        try {
            return (!ended && advance()) ? decoder.decode(parser) : null;
        } catch (IOException | ReqlError | StackOverflowError e) {
            throw failure(e);
        }
    }

    /** A file is an array of documents, or documents one after another as in {@code export --format ndjson}. */
    private boolean advance() throws IOException {
        position++;
        JsonToken token = parser.nextToken();
        if (position == 1 && !file.endsWith(".ndjson")) {
            if (token != JsonToken.START_ARRAY) {
                throw new JsonParseException(parser, "The file does not start with [");
            }
            inArray = true;
            token = parser.nextToken();
        }
        ended = inArray ? token == JsonToken.END_ARRAY && parser.nextToken() == null : token == null;
        if (!ended && token != JsonToken.START_OBJECT) {
            throw new JsonParseException(parser, "Expected an object");
        }
        return !ended;
    }

    private DumpException failure(Throwable cause) {
        String problem = cause instanceof JsonProcessingException json
                ? json.getOriginalMessage()
                : cause instanceof StackOverflowError ? "it is nested too deeply" : cause.getMessage();
        return new DumpException(dump, "document " + position + " of " + file + ": " + problem, cause);
    }

    @Override
    public void close() {
        try (source) {
            parser.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }
}
