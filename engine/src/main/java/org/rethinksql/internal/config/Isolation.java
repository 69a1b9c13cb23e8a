package org.rethinksql.internal.config;

import java.util.Locale;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** A transaction's isolation level. */
public enum Isolation {
    READ_COMMITTED,
    REPEATABLE_READ,
    SERIALIZABLE;

    /** As in PostgreSQL, READ UNCOMMITTED gives READ COMMITTED. */
    static Isolation named(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "read committed", "read uncommitted" -> READ_COMMITTED;
            case "repeatable read" -> REPEATABLE_READ;
            case "serializable" -> SERIALIZABLE;
            default -> throw new SqlError(SqlState.INVALID_ARGUMENT, "There is no isolation level \"" + name + "\"");
        };
    }

    String sqlName() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
