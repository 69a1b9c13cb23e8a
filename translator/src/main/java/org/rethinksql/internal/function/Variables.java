package org.rethinksql.internal.function;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** A session's variables, as functions see them. Names ignore case. */
public interface Variables {
    /** For a statement outside any session. */
    Variables NONE = new Variables() {
        @Override
        public Map<String, String> all() {
            return Map.of();
        }

        @Override
        public String set(String name, @Nullable String value, boolean local) {
            throw SqlError.unsupported("Setting a variable without a connection");
        }
    };

    /** Each variable's value, by its name. */
    Map<String, String> all();

    /**
     * Sets a variable, and gives the value in its standard spelling.
     *
     * @param value null for the default
     * @param local whether the value lasts only until the transaction ends
     */
    String set(String name, @Nullable String value, boolean local);

    static SqlError unknown(String name) {
        return new SqlError(SqlState.UNKNOWN_OBJECT, "There is no variable \"" + name + "\"");
    }
}
