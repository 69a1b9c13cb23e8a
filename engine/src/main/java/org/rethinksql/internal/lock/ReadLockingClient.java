package org.rethinksql.internal.lock;

import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.log.ConnectionLog;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.ReqlClient;

/** A client that takes the {@link ReadLocks} of each query before it sends it. */
public final class ReadLockingClient implements ReqlClient {
    private final ReqlClient client;
    private final Set<TableName> targets;
    private final Consumer<List<Lock>> locker;

    public ReadLockingClient(ReqlClient client, Set<TableName> targets, Consumer<List<Lock>> locker) {
        this.targets = targets;
        this.client = client;
        this.locker = locker;
    }

    private Term locked(Term query) {
        locker.accept(ReadLocks.of(query, targets));
        return query;
    }

    @Override
    public @Nullable Object run(Term query) {
        return client.readingLatest(() -> client.run(locked(query)));
    }

    @Override
    public <T> Cursor<T> open(Term query, Decoder<T> decoder) {
        return client.readingLatest(() -> client.open(locked(query), decoder));
    }

    @Override
    public <T> Cursor<T> openInHalfBatches(Term query, Decoder<T> decoder) {
        return client.readingLatest(() -> client.openInHalfBatches(locked(query), decoder));
    }

    @Override
    public Supplier<@Nullable Object> startToEnd(Term query) {
        return client.startToEnd(locked(query));
    }

    @Override
    public @Nullable Object runAside(Term query) {
        return client.runAside(query);
    }

    @Override
    public void awaitAside(Term feed, BooleanSupplier givesUp) {
        client.awaitAside(feed, givesUp);
    }

    @Override
    public void interrupt(SqlError reason) {
        client.interrupt(reason);
    }

    @Override
    public <T extends @Nullable Object> T readingLatest(Supplier<T> work) {
        return client.readingLatest(work);
    }

    @Override
    public <T> T stoppable(Supplier<T> step) {
        return client.stoppable(step);
    }

    @Override
    public ConnectionLog log() {
        return client.log();
    }

    @Override
    public long bytesRead() {
        return client.bytesRead();
    }

    @Override
    public void close() {
        client.close();
    }
}
