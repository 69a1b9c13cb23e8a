package org.rethinksql.benchmarks;

import com.rethinkdb.ast.ReqlAst;
import com.rethinkdb.model.OptArgs;
import com.rethinkdb.net.Connection;
import com.rethinkdb.net.Result;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Hand-written ReQL through rethinkdb-driver, under a watchdog, since its cursor can wait for ever. */
final class OfficialDriver implements AutoCloseable {
    private static final int STALL_SECONDS = 20;

    private final Address address;
    private Connection connection;

    OfficialDriver(Address address) {
        this.address = address;
        this.connection = address.official().connect();
    }

    /** An unindexed {@code orderBy} fails past 100,000 rows without this. */
    static OptArgs options() {
        return OptArgs.of("array_limit", 1_000_000_000);
    }

    /** Sends each query in turn. The result is a {@link Digest} of their rows. */
    Race.Preparation reading(List<? extends ReqlAst> queries) {
        return Race.timing(() -> {
            Digest digest = new Digest();
            send(queries.iterator(), digest::addDatum);
            return digest;
        });
    }

    /** Gives up on an open cursor that yields nothing for a while. The first reply may take any time. */
    void send(Iterator<? extends ReqlAst> queries, Consumer<Object> rows) throws Exception {
        AtomicLong read = new AtomicLong();
        AtomicBoolean inCursor = new AtomicBoolean();
        Callable<Void> work = () -> {
            while (queries.hasNext()) {
                try (Result<Object> result = queries.next().run(connection, options())) {
                    inCursor.set(true);
                    for (Object row : result) {
                        rows.accept(row);
                        read.lazySet(read.get() + 1);
                    }
                } catch (NoSuchElementException end) {
                    // The cursor's hasNext() is true before an empty last batch. The digest shows whether all rows
                    // came.
                } finally {
                    inCursor.set(false);
                }
            }
            return null;
        };
        FutureTask<Void> task = new FutureTask<>(work);
        Thread thread = new Thread(task, "official driver");
        thread.setDaemon(true);
        thread.start();
        for (long before = -1; !task.isDone(); ) {
            thread.join(STALL_SECONDS * 1000L);
            if (!task.isDone() && inCursor.get() && read.get() == before) {
                task.cancel(true);
                close();
                connection = address.official().connect();
                throw new TimeoutException();
            }
            before = inCursor.get() ? read.get() : -1;
        }
        task.get();
    }

    @Override
    public void close() {
        connection.close(false);
    }
}
