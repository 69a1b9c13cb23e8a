package org.rethinksql.internal.flyway;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.rethinksql.internal.access.SchemaAccess;
import org.rethinksql.internal.error.SqlError;

/** Calls the engine behind a JDBC connection. */
final class EngineCalls {
    private EngineCalls() {}

    /** Turns the engine's unchecked errors into the SQLException that Flyway reports. */
    static <T> T call(Connection connection, Function<SchemaAccess, T> call) throws SQLException {
        try {
            return call.apply(connection.unwrap(SchemaAccess.class));
        } catch (SqlError e) {
            throw new SQLException(e.getMessage(), e.state().code(), e);
        }
    }

    static void run(Connection connection, Consumer<SchemaAccess> call) throws SQLException {
        call(connection, schemas -> {
            call.accept(schemas);
            return true;
        });
    }
}
