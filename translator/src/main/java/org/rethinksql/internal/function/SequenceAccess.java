package org.rethinksql.internal.function;

import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;

/** A session's sequences, as functions see them. Each name is written as in SQL. */
@FunctionalInterface
public interface SequenceAccess {
    /** Draws the next value. */
    long next(String sequence);

    /** The value that this session last drew from a sequence or, given null, from any. */
    default long current(@Nullable String sequence) {
        throw SqlError.unsupported("Reading a sequence without a connection");
    }

    /** Makes a value the next one to be drawn, or the last one that was. */
    default void set(String sequence, long value, boolean drawn) {
        throw SqlError.unsupported("Setting a sequence without a connection");
    }

    /** The name of the sequence that belongs to a column, or null. The column's name is exact. */
    default @Nullable String of(String table, String column) {
        throw SqlError.unsupported("Finding a sequence without a connection");
    }
}
