package org.rethinksql.internal.jdbc;

import java.sql.SQLWarning;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The chain of warnings of a connection or a statement. */
final class Warnings {
    private static final String STATE = "01000";

    /** Drops duplicates, because every row of a batch can give the same warning. */
    private final Set<String> messages = new HashSet<>();

    private @Nullable SQLWarning first;

    synchronized void add(String message) {
        if (!messages.add(message)) {
            return;
        }
        if (first == null) {
            first = new SQLWarning(message, STATE);
        } else {
            first.setNextWarning(new SQLWarning(message, STATE));
        }
    }

    synchronized @Nullable SQLWarning first() {
        return first;
    }

    synchronized void clear() {
        messages.clear();
        first = null;
    }
}
