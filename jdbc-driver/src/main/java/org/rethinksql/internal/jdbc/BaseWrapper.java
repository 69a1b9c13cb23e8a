package org.rethinksql.internal.jdbc;

import java.sql.SQLException;
import java.sql.Wrapper;
import org.rethinksql.internal.error.SqlState;

/** A JDBC object that wraps no other. */
public abstract class BaseWrapper implements Wrapper {
    BaseWrapper() {}

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        return cast(this, type);
    }

    public static <T> T cast(Wrapper wrapper, Class<T> type) throws SQLException {
        if (!type.isInstance(wrapper)) {
            throw Exceptions.of(SqlState.INVALID_ARGUMENT, "This object does not wrap a " + type.getName());
        }
        return type.cast(wrapper);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type.isInstance(this);
    }
}
