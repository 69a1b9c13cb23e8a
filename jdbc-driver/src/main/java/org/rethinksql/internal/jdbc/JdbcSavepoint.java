package org.rethinksql.internal.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlState;

/** A mark in a transaction. It has a name if its maker gave one, and otherwise an id. */
record JdbcSavepoint(Connection owner, int id, @Nullable String name) implements Savepoint {
    /** A unique name for the session, since JDBC allows several savepoints with one name. */
    String mark() {
        return Objects.requireNonNullElse(name, "savepoint") + " #" + id;
    }

    @Override
    public int getSavepointId() throws SQLException {
        if (name != null) {
            throw Exceptions.of(SqlState.INVALID_SAVEPOINT, "A named savepoint has no id");
        }
        return id;
    }

    @Override
    public String getSavepointName() throws SQLException {
        if (name == null) {
            throw Exceptions.of(SqlState.INVALID_SAVEPOINT, "This savepoint has no name");
        }
        return name;
    }
}
