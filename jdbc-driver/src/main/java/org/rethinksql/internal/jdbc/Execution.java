package org.rethinksql.internal.jdbc;

import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.run.Session;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.Timers;
import org.rethinksql.internal.wire.WireClient;

/**
 * One statement's run, from its start to its last row, which any thread may stop. Its timeout counts the time spent
 * inside the driver, so that a slow reader is not taken for a slow query.
 */
final class Execution {

    private final Session session;
    private final WireClient client;
    private final ReentrantLock connectionLock;
    private final int timeoutSeconds;

    private volatile @Nullable SqlError stopped;
    private long nanosLeft;
    private long callStart;
    private boolean inCall;
    private boolean holdsSession;
    private volatile boolean hasWritten;
    private boolean finished;
    private @Nullable Cursor<?> result;
    private @Nullable Future<?> alarm;

    Execution(Session session, WireClient client, ReentrantLock connectionLock, int timeoutSeconds) {
        this.session = session;
        this.client = client;
        this.connectionLock = connectionLock;
        this.timeoutSeconds = timeoutSeconds;
        this.nanosLeft = TimeUnit.SECONDS.toNanos(timeoutSeconds);
    }

    static SqlError resultClosed() {
        return new SqlError(SqlState.CANCELLED, "The result set was closed");
    }

    /** Does one step with the session to itself. */
    <T extends @Nullable Object> T call(Supplier<T> step) throws SQLException {
        try {
            if (timeoutSeconds > 0) {
                startClock();
            }
            while (!connectionLock.tryLock()) {
                // Another statement may hold the connection for ever, waiting for a change.
                throwIfStopped();
                LockSupport.parkNanos(TimeUnit.MICROSECONDS.toNanos(500));
            }
            try {
                enter();
                return step.get();
            } finally {
                leave();
                connectionLock.unlock();
            }
        } catch (RuntimeException e) {
            throw Exceptions.of(e);
        } finally {
            if (timeoutSeconds > 0) {
                stopClock();
            }
        }
    }

    private synchronized void enter() {
        throwIfStopped();
        if (finished) {
            throw resultClosed();
        }
        client.throwIfClosed();
        client.workFor(this);
        holdsSession = true;
    }

    private synchronized void leave() {
        holdsSession = false;
        if (result == null && client.workHasWritten()) {
            // The rows of a write that went through must be readable, or its caller would take it for cancelled.
            hasWritten = true;
        }
        client.workFor(null);
        releaseResult();
    }

    private void throwIfStopped() {
        if (!hasWritten) {
            throwIfStopRequested();
        }
    }

    void throwIfStopRequested() {
        SqlError reason = stopped;
        if (reason != null) {
            throw reason;
        }
    }

    /** From any thread: makes the step under way, and any later one, throw {@code reason}. */
    synchronized void stop(SqlError reason) {
        if (stopped == null) {
            stopped = reason;
            cancelStep(reason);
            releaseResult();
        }
    }

    /** Repeats until the step returns, since a step that is just beginning clears the session's last cancel. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private synchronized void cancelStep(SqlError reason) {
        if (holdsSession && !hasWritten) {
            session.cancel(reason);
            Timers.after(Duration.ofMillis(20), () -> cancelStep(reason));
        }
    }

    private synchronized void startClock() {
        inCall = true;
        callStart = System.nanoTime();
        if (alarm == null) {
            alarm = Timers.after(Duration.ofNanos(nanosLeft), this::ring);
        }
    }

    private synchronized void stopClock() {
        inCall = false;
        nanosLeft -= System.nanoTime() - callStart;
        if (nanosLeft <= 0) {
            timeOut();
        }
    }

    private synchronized void ring() {
        alarm = null;
        long left = nanosLeft - (System.nanoTime() - callStart);
        if (inCall && left > 0) {
            alarm = Timers.after(Duration.ofNanos(left), this::ring);
        } else if (inCall) {
            timeOut();
        }
    }

    private void timeOut() {
        stop(new SqlError(SqlState.TIMEOUT, "The statement ran past its timeout of " + timeoutSeconds + " s"));
    }

    /** Gives it the result to release when it finishes. */
    synchronized void own(Cursor<?> cursor) {
        result = cursor;
    }

    synchronized boolean isFinished() {
        return finished;
    }

    /** From any thread: ends the run. */
    synchronized void finish() {
        finished = true;
        if (alarm != null) {
            alarm.cancel(false);
            alarm = null;
        }
        releaseResult();
    }

    /** A result that a step is reading is released when that step returns. */
    private void releaseResult() {
        Cursor<?> open = result;
        if (open != null && !holdsSession && (finished || (stopped != null && !hasWritten))) {
            result = null;
            open.close();
        }
    }
}
