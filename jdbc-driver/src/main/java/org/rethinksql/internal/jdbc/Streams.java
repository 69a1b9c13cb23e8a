package org.rethinksql.internal.jdbc;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Reads a parameter's stream, which must be as long as its caller said. */
final class Streams {
    /** The length of a stream whose caller gave none. */
    static final long ALL = Long.MIN_VALUE;

    private Streams() {}

    static byte[] bytes(InputStream stream, long length) {
        try {
            byte[] bytes = stream.readNBytes(limit(length));
            checkLength(bytes.length, length);
            return bytes;
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    static String ascii(InputStream stream, long length) {
        try {
            return StandardCharsets.US_ASCII
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes(stream, length)))
                    .toString();
        } catch (CharacterCodingException e) {
            throw new SqlError(SqlState.DATA_EXCEPTION, "The stream is not ASCII. Use setCharacterStream", e);
        }
    }

    static String text(Reader reader, long length) {
        int limit = limit(length);
        StringBuilder text = new StringBuilder();
        char[] buffer = new char[8192];
        try {
            for (int count = 0; count >= 0 && text.length() < limit; ) {
                count = reader.read(buffer, 0, Math.min(buffer.length, limit - text.length()));
                text.append(buffer, 0, Math.max(count, 0));
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
        checkLength(text.length(), length);
        return text.toString();
    }

    private static int limit(long length) {
        if (length != ALL && (length < 0 || length > Integer.MAX_VALUE)) {
            throw new SqlError(SqlState.INVALID_ARGUMENT, "A stream's length cannot be " + length);
        }
        return length == ALL ? Integer.MAX_VALUE : (int) length;
    }

    private static void checkLength(int actual, long stated) {
        if (stated != ALL && actual != stated) {
            throw new SqlError(
                    SqlState.DATA_EXCEPTION, "The stream ended after " + actual + " of its stated length of " + stated);
        }
    }

    private static SqlError unreadable(IOException cause) {
        return new SqlError(SqlState.IO_ERROR, "Cannot read a parameter's stream: " + cause.getMessage(), cause);
    }
}
