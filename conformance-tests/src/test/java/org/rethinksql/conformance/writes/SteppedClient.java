package org.rethinksql.conformance.writes;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.run.RunOptions;
import org.rethinksql.internal.run.SessionState;
import org.rethinksql.internal.wire.Connector;
import org.rethinksql.internal.wire.ReqlClient;

/** A client that a test can hold up, cancel or cut off just before any one of its queries. */
final class SteppedClient implements AutoCloseable {
    /** A query that is about to be sent by this method of {@link ReqlClient}. */
    record Step(String method, Term query, Supplier<Object> send) {
        /** Whether it writes rows or a record. Queries on the lock table do not count. */
        boolean writes() {
            return method.endsWith("ToEnd");
        }

        boolean isOnLocks() {
            return method.equals("runAside");
        }

        boolean waits() {
            return method.equals("awaitAside");
        }
    }

    /** Sends a query, or does something else in its place, and returns the result. */
    interface Network {
        Object carry(Step step);
    }

    private final ReqlClient server;
    private final SessionState session;
    private Network network = step -> step.send().get();
    private volatile Thread runner;
    private boolean heldUp;
    private int steps;
    private int stopAt = -1;

    SteppedClient(TestDatabase database, String... options) {
        Settings settings = Settings.parse(database.url(options), new Properties());
        server = Connector.connect(settings);
        ReqlClient stepped = (ReqlClient) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ReqlClient.class},
                (proxy, method, arguments) -> intercept(method, arguments));
        session = new SessionState(settings, stepped, new ServerCatalog(server, settings));
    }

    private Object intercept(Method method, Object[] arguments) {
        if (arguments == null || !(arguments[0] instanceof Term query)) {
            return invoke(method, arguments);
        } else if (Thread.currentThread().equals(runner)) {
            return network.carry(new Step(method.getName(), query, () -> invoke(method, arguments)));
        }
        synchronized (this) {
            if (heldUp) {
                throw new SqlError(SqlState.CANCELLED, "A client that is held up renews no lease");
            }
            return invoke(method, arguments);
        }
    }

    private Object invoke(Method method, Object[] arguments) {
        try {
            return method.invoke(server, arguments);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) e.getCause();
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private synchronized void setHeldUp(boolean heldUp) {
        this.heldUp = heldUp;
    }

    /** Gives every query to a network. Leases are no longer renewed in the background. */
    void connectThrough(Network network) {
        this.network = network;
        setHeldUp(true);
    }

    /** Runs something before the write with this number, counted from 0 and from now. */
    void beforeWrite(int write, Runnable action) {
        before(Step::writes, write, step -> action.run());
    }

    /** Like {@link #beforeWrite}, but queries on the lock table count too. */
    void beforeStep(int number, Runnable action) {
        before(step -> step.writes() || step.isOnLocks(), number, step -> action.run());
    }

    /** Sends the write with this number, and loses the reply. */
    void loseReplyTo(int write) {
        before(Step::writes, write, step -> {
            step.send().get();
            throw new SqlError(SqlState.OUTCOME_UNKNOWN, "The reply was lost");
        });
    }

    private void before(Predicate<Step> counts, int number, Consumer<Step> action) {
        steps = 0;
        stopAt = number;
        network = step -> {
            if (counts.test(step) && steps++ == stopAt) {
                setHeldUp(true);
                try {
                    action.accept(step);
                } finally {
                    setHeldUp(false);
                }
            }
            return step.send().get();
        };
    }

    /** How many steps have been counted. */
    int steps() {
        return steps;
    }

    boolean wasStopped() {
        return steps > stopAt;
    }

    void die() {
        server.close();
    }

    void cancel() {
        session.cancel(new SqlError(SqlState.CANCELLED, "Cancelled"));
    }

    /** Runs statements, and returns the SQLState of the first that fails, or "" if none does. */
    String run(String... statements) {
        runner = Thread.currentThread();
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
