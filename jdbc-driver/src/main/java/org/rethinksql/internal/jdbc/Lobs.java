package org.rethinksql.internal.jdbc;

import java.sql.SQLException;
import org.rethinksql.internal.error.SqlState;

/** Positions in large objects and arrays, which JDBC counts from 1. */
final class Lobs {
    private Lobs() {}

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
}
