package org.rethinksql.internal.migration.sync;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import org.rethinksql.internal.access.DocumentAccess;
import org.rethinksql.internal.access.ExportJson;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.migration.message.Messages;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.rethink.ServerDocuments;
import org.rethinksql.internal.value.Cursor;

/**
 * Reads one table's changefeed, on its own connection and thread. It sees every change after its constructor returns.
 */
final class ChangeReader implements AutoCloseable {
    private final Connection connection;
    private final DocumentAccess access;
    private volatile boolean closed;

    ChangeReader(ServerDocuments documents, Mapping mapping, ChangeQueue queue) throws SQLException {
        String table = mapping.source().name();
        connection = documents.connections().connect();
        access = connection.unwrap(DocumentAccess.class);
        Cursor<DocumentAccess.Change> changes;
        try {
            changes = access.changes(table);
        } catch (SqlError e) {
            connection.close();
            throw e;
        }
        Thread thread = new Thread(() -> listen(changes, table, mapping.keyField(), queue), "rethinksql-feed");
        thread.setDaemon(true);
        thread.start();
    }

    private void listen(Cursor<DocumentAccess.Change> changes, String table, String keyField, ChangeQueue queue) {
        try {
            for (DocumentAccess.Change change = changes.next(); change != null; change = changes.next()) {
                Map<?, ?> document = change.after() != null ? change.after() : change.before();
                if (document != null) {
                    queue.add(table, ExportJson.write(document.get(keyField)));
                } else {
                    // The server's queue overflowed, and it dropped some changes.
                    queue.markStale(table);
                }
            }
            throw new SqlError(SqlState.UNAVAILABLE, "The changefeed of " + table + " ended");
        } catch (RuntimeException | OutOfMemoryError e) {
            if (!closed) {
                queue.fail(new FeedFailure(e));
            }
        }
    }

    /** The changefeed has ended, so changes may have been missed. */
    static final class FeedFailure extends RuntimeException {
        private static final long serialVersionUID = 1;

        FeedFailure(Throwable cause) {
            super(Messages.of(cause), cause);
        }
    }

    @Override
    public void close() throws SQLException {
        closed = true;
        access.cancel();
        connection.close();
    }
}
