package org.rethinksql.internal.migration.sync;

import com.rethinkdb.gen.proto.TermType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import org.rethinksql.internal.console.Messages;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.migration.convert.ExportJson;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.rethink.Documents;
import org.rethinksql.internal.migration.rethink.ServerDocuments;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.ReqlClient;

/** One table's changefeed, on a connection and a thread of its own. It hears every change after its construction. */
final class Feed implements AutoCloseable {
    private final Connection connection;
    private final ReqlClient client;
    private volatile boolean closed;

    Feed(ServerDocuments documents, Mapping mapping, Backlog backlog) throws SQLException {
        String table = mapping.source().name();
        connection = documents.connections().connect();
        client = connection.unwrap(ReqlClient.class);
        Cursor<Map<?, ?>> changes;
        try {
            changes = client.open(documents.table(table).call(TermType.CHANGES), Documents::decode);
        } catch (SqlError e) {
            connection.close();
            throw e;
        }
        Thread thread = new Thread(() -> listen(changes, table, mapping.keyField(), backlog), "rethinksql-feed");
        thread.setDaemon(true);
        thread.start();
    }

    private void listen(Cursor<Map<?, ?>> changes, String table, String keyField, Backlog backlog) {
        try {
            for (Map<?, ?> change = changes.next(); change != null; change = changes.next()) {
                Object document = change.get("new_val") != null ? change.get("new_val") : change.get("old_val");
                if (document instanceof Map<?, ?> fields) {
                    backlog.add(table, ExportJson.write(fields.get(keyField)));
                } else {
                    // The server's queue ran over, and it says that it dropped changes.
                    backlog.markStale(table);
                }
            }
            throw new SqlError(SqlState.UNAVAILABLE, "The changefeed of " + table + " ended");
        } catch (RuntimeException | OutOfMemoryError e) {
            if (!closed) {
                backlog.fail(new Gap(e));
            }
        }
    }

    /** Changes may have been missed. */
    static final class Gap extends RuntimeException {
        private static final long serialVersionUID = 1;

        Gap(Throwable cause) {
            super(Messages.of(cause), cause);
        }
    }

    @Override
    public void close() throws SQLException {
        closed = true;
        client.interrupt(new SqlError(SqlState.CANCELLED, "The changefeed is closed"));
        connection.close();
    }
}
