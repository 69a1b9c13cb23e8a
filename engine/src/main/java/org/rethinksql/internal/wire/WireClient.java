package org.rethinksql.internal.wire;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.config.Option;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.log.ConnectionLog;
import org.rethinksql.internal.log.ReqlText;
import org.rethinksql.internal.value.Cursor;

/** The {@link ReqlClient} that speaks RethinkDB's wire protocol. It decides which queries an interrupt may stop. */
public final class WireClient implements ReqlClient {
    private record Started(Channel channel, Channel.Query query) {
        <T> Results<T> results(Decoder<T> decoder) {
            return new Results<>(channel, query, decoder);
        }
    }

    private final Channel channel;
    private final ConnectionLog log = new ConnectionLog();
    private final String readMode;
    private final String durability;

    private volatile boolean readsLatest;
    private volatile @Nullable TemporaryStore temporary;

    // The piece of work under way, guarded by this object's monitor.
    private @Nullable Object owner;
    private @Nullable SqlError interruption;
    private boolean wrote;

    WireClient(Transport transport, Settings settings) {
        channel = new Channel(transport, settings.timeout(Option.SOCKET_TIMEOUT));
        readMode = settings.get(Option.READ_MODE);
        durability = settings.get(Option.DURABILITY);
    }

    @Override
    public @Nullable Object run(Term query) {
        return whole(start(query, true));
    }

    @Override
    public Supplier<@Nullable Object> startToEnd(Term query) {
        Started started = start(query, false);
        return () -> whole(started);
    }

    @Override
    public @Nullable Object runAside(Term query) {
        return whole(startAside(query));
    }

    @Override
    public void awaitAside(Term feed, BooleanSupplier givesUp) {
        Started started = startAside(feed);

        AtomicBoolean gaveUp = new AtomicBoolean();
        Future<?> alarm = Timers.every(Transport.POLL, () -> {
            if (givesUp.getAsBoolean()) {
                gaveUp.set(true);
                channel.stop(started.query(), new SqlError(SqlState.CANCELLED, "The wait was given up"));
            }
        });
        try (Cursor<Boolean> items = started.results(parser -> true)) {
            items.next();
        } catch (SqlError e) {
            if (!gaveUp.get()) {
                throw e;
            }
        } finally {
            alarm.cancel(false);
        }
    }

    private Started startAside(Term term) {
        QueryEffect effect = QueryEffect.of(term);
        Channel.Query query = channel.register(effect, null, false);
        log.trace(ConnectionLog.Topic.COMMIT, () -> ReqlText.withValues(term));
        channel.send(query, Request.start(term, effect, "single", durability, false));
        return new Started(channel, query);
    }

    @Override
    public <T> Cursor<T> open(Term query, Decoder<T> decoder) {
        return start(query, true).results(decoder);
    }

    @Override
    public <T> Cursor<T> openInHalfBatches(Term query, Decoder<T> decoder) {
        return start(query, true, true).results(decoder);
    }

    @Override
    public <T extends @Nullable Object> T readingLatest(Supplier<T> work) {
        boolean before = readsLatest;
        readsLatest = true;
        try {
            return work.get();
        } finally {
            readsLatest = before;
        }
    }

    private @Nullable Object whole(Started query) {
        return query.results(parser -> parser).whole();
    }

    private Started start(Term term, boolean interruptible) {
        return start(term, interruptible, false);
    }

    private Started start(Term term, boolean interruptible, boolean halfBatches) {
        TemporaryStore store = temporary;
        Channel target = store != null && TemporaryStore.serves(term) ? store.channel() : channel;
        QueryEffect effect = QueryEffect.of(term);
        Request request = Request.start(
                term,
                effect,
                readsLatest && readMode.equals("outdated") ? "single" : readMode,
                durability,
                halfBatches);
        Channel.Query query = register(target, effect, interruptible);
        if (ConnectionLog.Topic.REQL.isTraceOn()) {
            log.trace(ConnectionLog.Topic.REQL, () -> ReqlText.withValues(term));
        } else {
            log.debug(ConnectionLog.Topic.REQL, () -> ReqlText.withoutValues(term));
        }
        target.send(query, request);
        return new Started(target, query);
    }

    private synchronized Channel.Query register(Channel target, QueryEffect effect, boolean interruptible) {
        if (interruption != null && interruptible) {
            throw interruption;
        }
        if (owner == null) {
            target.setCancelled(false);
        } else {
            wrote |= effect != QueryEffect.READS;
        }
        return target.register(effect, owner, interruptible && effect == QueryEffect.READS && !wrote);
    }

    @Override
    public synchronized void workFor(@Nullable Object owner) {
        this.owner = owner;
        interruption = null;
        wrote = false;
        channel.setCancelled(false);
    }

    @Override
    public <T> T stoppable(Supplier<T> step) {
        boolean wroteBefore = forgetWrites();
        try {
            return step.get();
        } finally {
            recallWrites(wroteBefore);
        }
    }

    private synchronized boolean forgetWrites() {
        boolean before = wrote;
        wrote = false;
        return before;
    }

    private synchronized void recallWrites(boolean before) {
        wrote |= before;
        if (wrote) {
            // Drop the interrupt, so that the queries that complete or undo those writes can run.
            interruption = null;
        }
    }

    /** Whether the piece of work under way has sent a write. */
    public synchronized boolean workHasWritten() {
        return wrote;
    }

    @Override
    public synchronized void interrupt(SqlError reason) {
        channel.setCancelled(true);
        if (wrote) {
            return;
        }
        if (owner != null) {
            interruption = reason;
        }
        stopQueries(channel, reason);
        TemporaryStore store = temporary;
        if (store != null) {
            stopQueries(store.channel(), reason);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void stopQueries(Channel target, SqlError reason) {
        for (Channel.Query query : target.openQueries()) {
            if (query.interruptible && (owner == null || query.owner == owner)) {
                target.stop(query, reason);
            }
        }
    }

    @Override
    public @Nullable TemporaryStore temporaryStore() {
        return temporary;
    }

    @Override
    public void startTemporaryStore() {
        if (temporary == null) {
            temporary = new TemporaryStore();
            if (isClosed()) {
                close();
            }
        }
    }

    /** Whether the server answers within the timeout, of which zero sets no limit. If not, the connection is closed. */
    public boolean answers(Duration timeout) {
        Future<?> alarm =
                timeout.isZero() ? null : Timers.after(timeout, () -> channel.lose("it failed a validity check", null));
        try {
            Channel.Query query = channel.register(QueryEffect.READS, null, false);
            channel.send(query, Request.probe());
            channel.await(query);
            channel.forget(query);
            return true;
        } catch (SqlError e) {
            return !channel.isClosed();
        } finally {
            if (alarm != null) {
                alarm.cancel(false);
            }
        }
    }

    /** How long the server may give no sign of life, or zero for no limit. */
    public Duration socketTimeout() {
        return channel.timeout();
    }

    public void setSocketTimeout(Duration timeout) {
        channel.setTimeout(timeout);
    }

    /** Whether the connection is closed or lost. */
    public boolean isClosed() {
        return channel.isClosed();
    }

    /** Throws what closed the connection, if anything has. */
    public void throwIfClosed() {
        channel.throwIfClosed();
    }

    @Override
    public ConnectionLog log() {
        return log;
    }

    @Override
    public long bytesRead() {
        TemporaryStore store = temporary;
        return channel.bytesRead() + (store == null ? 0 : store.channel().bytesRead());
    }

    /** From any thread. A call that waits is woken. */
    @Override
    public void close() {
        SqlError reason = new SqlError(SqlState.CONNECTION_CLOSED, "The connection is closed");
        channel.close(reason);
        TemporaryStore store = temporary;
        if (store != null) {
            temporary = null;
            store.close(reason);
        }
    }
}
