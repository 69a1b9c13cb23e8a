package org.rethinksql.internal.wire;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.value.Cursor;

/** One connection to a real or an embedded server. Several cursors may be open at once. */
public interface Server extends AutoCloseable {
    /** Runs a query and returns its whole result as a datum; a stream becomes a List. */
    @Nullable
    Object run(Term query);

    /** Runs a query whose result is a stream, an array or a changefeed, and decodes its items as they are read. */
    <T> Cursor<T> open(Term query, Decoder<T> decoder);

    /** From any thread: stops the queries under way, and makes a call that waits for one throw {@code reason}. */
    void interrupt(SqlError reason);

    /** The bytes of replies read so far. */
    long bytesRead();

    @Override
    void close();

    /** Reads one item. The parser is on its first token, and is left on its last. */
    @FunctionalInterface
    interface Decoder<T> {
        T decode(JsonParser parser) throws IOException;
    }
}
