package org.rethinksql.internal.migration.rethink;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.access.DocumentAccess;
import org.rethinksql.internal.access.DocumentSource;
import org.rethinksql.internal.access.TableInfo;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.migration.store.Database;
import org.rethinksql.internal.value.Cursor;

/** A database on a RethinkDB server. Each scan borrows a pooled connection, so several threads may scan at once. */
public final class ServerDocuments implements DocumentSource {
    private final Database connections;
    private final DocumentAccess main;

    public ServerDocuments(Database connections) throws SQLException {
        this.connections = connections;
        main = connections.main().unwrap(DocumentAccess.class);
    }

    public Database connections() {
        return connections;
    }

    /** The main connection, for everything but scans. */
    public DocumentAccess main() {
        return main;
    }

    @Override
    public String database() {
        return main.database();
    }

    @Override
    public List<String> tables() {
        return main.tables();
    }

    @Override
    public TableInfo describe(String table) {
        return main.describe(table);
    }

    @Override
    public <T> Cursor<T> scan(String table, Decoder<T> decoder) {
        return borrowing((access, release) -> {
            Cursor<T> cursor = access.scan(table, decoder);
            return Cursor.from(cursor::next, () -> closeThen(cursor, release));
        });
    }

    @Override
    public OrderedScan scanFrom(String table, String keyField, @Nullable String position) {
        return borrowing((access, release) -> {
            OrderedScan scan = Objects.requireNonNull(access.scanFrom(table, keyField, position));
            return new OrderedScan() {
                @Override
                public @Nullable Map<?, ?> next() {
                    return scan.next();
                }

                @Override
                public @Nullable String position() {
                    return scan.position();
                }

                @Override
                public void close() {
                    closeThen(scan, release);
                }
            };
        });
    }

    /** Opens a cursor on a pooled connection. {@code open} is also given the action that returns the connection. */
    private <C> C borrowing(BiFunction<DocumentAccess, Runnable, C> open) {
        try {
            Connection connection = connections.borrow();
            try {
                return open.apply(connection.unwrap(DocumentAccess.class), () -> release(connection));
            } catch (SQLException | RuntimeException e) {
                connection.close();
                throw e;
            }
        } catch (SQLException e) {
            throw new SqlError(SqlState.CANNOT_CONNECT, Messages.of(e), e);
        }
    }

    private static void closeThen(Cursor<?> cursor, Runnable release) {
        try {
            cursor.close();
        } finally {
            release.run();
        }
    }

    private static void release(Connection connection) {
        try {
            connection.close();
        } catch (SQLException e) {
            throw new Failure("Cannot close a connection", e);
        }
    }
}
