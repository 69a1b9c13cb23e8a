package org.rethinksql.internal.function;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.TypedValue;

/** A session's variables, as functions see them. Names ignore case. */
public interface Variables {
    /** The name of the function that assigns a variable. It runs even if nothing reads its value. */
    String ASSIGNMENT = "set_variable";

    /** A number that the session's earlier statements have left, or that names the session. Each is the function of its name. */
    enum Counter {
        LAST_INSERT_ID,
        SCOPE_IDENTITY,
        LAST_INSERT_ROWID,
        ROW_COUNT,
        FOUND_ROWS,
        CONNECTION_ID
    }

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

    /** The value of {@code @name}. Here and below, a name is in lower case. */
    default TypedValue user(String name) {
        throw withoutConnection();
    }

    default void setUser(String name, TypedValue value) {
        throw withoutConnection();
    }

    /** The value of {@code @@name}. The global one is that of a new session. */
    default TypedValue system(String name, boolean global) {
        throw withoutConnection();
    }

    default @Nullable Long counter(Counter counter) {
        throw withoutConnection();
    }

    default void setLastInsertId(long id) {
        throw withoutConnection();
    }

    private static SqlError withoutConnection() {
        return SqlError.unsupported("A session's value without a connection");
    }

    static SqlError unknown(String name) {
        return new SqlError(SqlState.UNKNOWN_VARIABLE, "There is no variable \"" + name + "\"");
    }
}
