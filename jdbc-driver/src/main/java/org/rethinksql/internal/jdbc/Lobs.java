package org.rethinksql.internal.jdbc;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.function.Supplier;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Positions in large objects and arrays, which JDBC counts from 1. */
final class Lobs {
    private Lobs() {}

    /** Stores the new content of a large object. It may throw a {@link SqlError}. */
    interface Store {
        /** For a copy, whose changes go nowhere. */
        Store NONE = content -> {};

        void write(Supplier<byte[]> content);
    }

    /** Stores for a stream, which can throw only an IOException. */
    static void flush(Store store, Supplier<byte[]> content) throws IOException {
        try {
            store.write(content);
        } catch (SqlError e) {
            throw new IOException(e.getMessage(), Exceptions.of(e));
        }
    }

    /** The offset of a position, which may be just past the end. */
    static int offset(long position, int length) throws SQLException {
        if (position < 1 || position > length + 1L) {
            throw Exceptions.of(
                    SqlState.INVALID_ARGUMENT, "Position " + position + " is outside a length of " + length);
        }
        return (int) position - 1;
    }

    /** The offset after at most {@code count} items. */
    static int end(int start, long count, int length) throws SQLException {
        Exceptions.requireNotNegative(count, "A length");
        return start + (int) Math.min(count, length - start);
    }

    /** The text that an {@code oid} column holds. */
    static String text(byte[] content) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(content))
                    .toString();
        } catch (CharacterCodingException e) {
            throw new SqlError(
                    SqlState.INVALID_ENCODING, "The large object is not UTF-8 text. Read it with getBlob", e);
        }
    }
}
