package org.rethinksql.internal.wire;

import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/**
 * Carries the frames of several queries over one transport, on the threads that wait for them.
 *
 * <p>Silence alone does not tell a stalled server from a long query or an idle changefeed. So a server that has been
 * silent for a third of the timeout is sent a trivial query, and is lost only if that goes unanswered too.
 */
final class Channel {
    /** No query has this token, so the reply to a probe is dropped. */
    private static final long PROBE_TOKEN = 0;

    private static final long NO_TOKEN = -1;

    /** Fewer unanswered bytes than this fit the socket's buffer, so that writing them cannot block. */
    private static final int BUFFERED_BYTES = 8192;

    private static final int CHUNK_BYTES = 65_536;

    /** The timeout after a cancel. The caller may still have to wait for a write's result, but not for long. */
    private static final long TIMEOUT_AFTER_CANCEL_NANOS = TimeUnit.SECONDS.toNanos(3);

    /** The state of one open query. At most one of its replies is outstanding. */
    static final class Query {
        final long token;
        final QueryEffect effect;
        final @Nullable Object owner;
        final boolean interruptible;
        private volatile FrameReader.@Nullable Frame reply;
        private volatile @Nullable SqlError stopped;

        private Query(long token, QueryEffect effect, @Nullable Object owner, boolean interruptible) {
            this.token = token;
            this.effect = effect;
            this.owner = owner;
            this.interruptible = interruptible;
        }

        void throwIfStopped() {
            SqlError reason = stopped;
            if (reason != null) {
                throw reason;
            }
        }
    }

    private final Transport transport;
    private final FrameReader frames;
    private final Map<Long, Query> queries = new ConcurrentHashMap<>();
    private final Queue<Long> tokensToStop = new ConcurrentLinkedQueue<>();
    private final AtomicLong lastToken = new AtomicLong(PROBE_TOKEN);
    private final AtomicLong unansweredBytes = new AtomicLong();
    private final AtomicReference<@Nullable SqlError> failure = new AtomicReference<>();
    private final ReentrantLock reading = new ReentrantLock();
    private final ReentrantLock writing = new ReentrantLock();

    /** The last request too large for the socket's buffer, until its reply shows that the server has read it. */
    private final AtomicLong largeRequest = new AtomicLong(NO_TOKEN);

    private volatile Duration timeout;
    private volatile boolean cancelled;

    Channel(Transport transport, Duration timeout) {
        this.transport = transport;
        this.frames = new FrameReader(transport.input());
        this.timeout = timeout;
    }

    Query register(QueryEffect effect, @Nullable Object owner, boolean interruptible) {
        throwIfClosed();
        Query query = new Query(lastToken.incrementAndGet(), effect, owner, interruptible);
        queries.put(query.token, query);
        return query;
    }

    Collection<Query> openQueries() {
        return queries.values();
    }

    /** Forgets a query that the server has finished. */
    void forget(Query query) {
        queries.remove(query.token);
    }

    /** From any thread, without blocking: ends a query on the server, and makes its reader throw. */
    void stop(Query query, SqlError reason) {
        // The server answers a stop as if the result had ended. Unregister the query, so that no reader sees that end.
        query.stopped = reason;
        if (queries.remove(query.token) != null) {
            tokensToStop.add(query.token);
            sendStops();
        }
    }

    private void sendStops() {
        while (!tokensToStop.isEmpty() && writing.tryLock()) {
            try {
                Long token = tokensToStop.poll();
                if (token != null && unansweredBytes.get() < BUFFERED_BYTES / 2) {
                    write(token, Request.stop());
                } else if (token != null) {
                    // The socket's buffer may be full of a large query. Send from another thread, so that the caller
                    // never blocks.
                    Query stop = new Query(token, QueryEffect.READS, null, false);
                    Thread sender = new Thread(() -> send(stop, Request.stop()), "rethinksql-stop");
                    sender.setDaemon(true);
                    sender.start();
                }
            } finally {
                writing.unlock();
            }
        }
    }

    /** A failure to send closes the channel, and is thrown when the reply is awaited. */
    void send(Query query, Request request) {
        writing.lock();
        try {
            if (query.stopped == null) {
                write(query.token, request);
            }
        } finally {
            writing.unlock();
        }
        sendStops();
    }

    private void write(long token, Request request) {
        byte[] frame = request.frame(token);
        int size = request.size();
        if (size >= BUFFERED_BYTES) {
            largeRequest.set(token);
        }
        AtomicLong lastProgress = new AtomicLong(System.nanoTime());
        // Sockets have no timeout for writing, so a timer closes the channel if a large write stalls.
        Future<?> watchdog = unansweredBytes.addAndGet(size) < BUFFERED_BYTES
                ? null
                : Timers.every(Transport.POLL, () -> closeIfSilentSince(lastProgress.get(), 1));
        try {
            for (int offset = 0; offset < size; offset += CHUNK_BYTES) {
                transport.output().write(frame, offset, Math.min(CHUNK_BYTES, size - offset));
                lastProgress.set(System.nanoTime());
            }
            transport.output().flush();
        } catch (IOException e) {
            lose(String.valueOf(e.getMessage()), e);
        } finally {
            if (watchdog != null) {
                watchdog.cancel(false);
            }
        }
    }

    /** Waits for a query's next reply. Interrupting the thread stops the query, unless it is a write. */
    FrameReader.Frame await(Query query) {
        boolean interrupted = Thread.interrupted();
        try {
            FrameReader.Frame reply = awaitUnlessInterrupted(query);
            while (reply == null) {
                interrupted = true;
                if (query.interruptible) {
                    stop(query, new SqlError(SqlState.CANCELLED, "The thread was interrupted"));
                }
                reply = awaitUnlessInterrupted(query);
            }
            return reply;
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private FrameReader.@Nullable Frame awaitUnlessInterrupted(Query query) {
        long heard = frames.bytesRead();
        long silentSince = System.nanoTime();
        boolean probed = false;
        while (!Thread.interrupted()) {
            FrameReader.Frame reply = query.reply;
            query.throwIfStopped();
            if (reply != null) {
                query.reply = null;
                return reply;
            }
            throwIfClosed();
            readFor(query);
            if (frames.bytesRead() != heard) {
                heard = frames.bytesRead();
                silentSince = System.nanoTime();
                probed = false;
            } else if (probed) {
                closeIfSilentSince(silentSince, 2.0 / 3);
            } else if (System.nanoTime() - silentSince > timeoutNanos() / 3) {
                send(new Query(PROBE_TOKEN, QueryEffect.READS, null, false), Request.probe());
                silentSince = System.nanoTime();
                probed = true;
            }
        }
        return null;
    }

    private void readFor(Query waiting) {
        if (!reading.tryLock()) {
            // Another thread is reading, and delivers our reply too.
            LockSupport.parkNanos(TimeUnit.MICROSECONDS.toNanos(200));
            return;
        }
        try {
            FrameReader.Frame frame = waiting.reply == null && waiting.stopped == null ? frames.poll() : null;
            if (frame != null) {
                deliver(frame);
            }
        } catch (IOException e) {
            lose(String.valueOf(e.getMessage()), e);
        } finally {
            reading.unlock();
        }
    }

    private void deliver(FrameReader.Frame frame) throws IOException {
        largeRequest.compareAndSet(frame.token(), NO_TOKEN);
        if (largeRequest.get() == NO_TOKEN) {
            unansweredBytes.set(0);
        }
        Query query = queries.get(frame.token());
        if (frame.token() < PROBE_TOKEN
                || frame.token() > lastToken.get()
                || (query != null && query.reply != null && query.stopped == null)) {
            throw new IOException("the server sent a reply that no query asked for");
        }
        if (query != null) {
            query.reply = frame;
        }
    }

    private long timeoutNanos() {
        long nanos = timeout.isZero() ? Long.MAX_VALUE : timeout.toNanos();
        return cancelled ? Math.min(nanos, TIMEOUT_AFTER_CANCEL_NANOS) : nanos;
    }

    private void closeIfSilentSince(long start, double shareOfTimeout) {
        long timeoutNanos = timeoutNanos();
        if (System.nanoTime() - start > timeoutNanos * shareOfTimeout) {
            lose("the server gave no sign of life for " + TimeUnit.NANOSECONDS.toMillis(timeoutNanos) + " ms", null);
        }
    }

    /** Closes the channel because it can no longer be trusted. */
    void lose(String why, @Nullable Throwable cause) {
        close(new SqlError(
                SqlState.CONNECTION_FAILURE, "Lost the connection to " + transport.name() + ": " + why, cause));
    }

    /** From any thread. The server stops a closed connection's queries by itself. */
    void close(SqlError reason) {
        if (failure.compareAndSet(null, reason)) {
            transport.close();
            queries.clear();
        }
    }

    boolean isClosed() {
        return failure.get() != null;
    }

    void throwIfClosed() {
        SqlError reason = failure.get();
        if (reason != null) {
            throw new SqlError(reason.state(), reason.reason(), reason.getCause());
        }
    }

    Duration timeout() {
        return timeout;
    }

    void setTimeout(Duration timeout) {
        this.timeout = timeout;
    }

    void setCancelled(boolean cancelled) {
        this.cancelled = cancelled;
    }

    long bytesRead() {
        return frames.bytesRead();
    }
}
