package org.rethinksql.conformance.writes;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Properties;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.run.RunOptions;
import org.rethinksql.internal.run.SessionState;
import org.rethinksql.internal.wire.Connector;
import org.rethinksql.internal.wire.ReqlClient;

/** A client that a test can hold up, cancel or cut off just before any one of its writes. */
final class SteppedClient implements AutoCloseable {
    private final ReqlClient server;
    private final SessionState session;
    private int writes;
    private int stopAt = -1;
    private Runnable interlude = () -> {};

    SteppedClient(TestDatabase database) {
        Settings settings = Settings.parse(database.url(), new Properties());
        server = Connector.connect(settings);
        ReqlClient stepped = (ReqlClient) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {ReqlClient.class}, (proxy, method, arguments) -> {
                    if (method.getName().endsWith("ToEnd") && writes++ == stopAt) {
                        interlude.run();
                    }
                    try {
                        return method.invoke(server, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
        session = new SessionState(settings, stepped, new ServerCatalog(server, settings));
    }

    /** Runs something before the write with this number, counted from 0 and from now. */
    void before(int write, Runnable action) {
        writes = 0;
        stopAt = write;
        interlude = action;
    }

    int writes() {
        return writes;
    }

    boolean wasStopped() {
        return writes > stopAt;
    }

    void die() {
        server.close();
    }

    void cancel() {
        session.cancel(new SqlError(SqlState.CANCELLED, "Cancelled"));
    }

    /** Runs statements, and returns the SQLState of the first that fails, or "" if none does. */
    String run(String... statements) {
        try {
            for (String sql : statements) {
                session.prepare(sql).execute(List.of(), RunOptions.PLAIN);
            }
            return "";
        } catch (SqlError e) {
            return e.state().code();
        }
    }

    @Override
    public void close() {
        server.close();
    }
}
