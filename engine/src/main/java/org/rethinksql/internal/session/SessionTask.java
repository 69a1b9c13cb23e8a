package org.rethinksql.internal.session;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Violation;
import org.rethinksql.internal.run.SessionState;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.Timers;
import org.rethinksql.internal.wire.WireClient;

/**
 * Work on a session that any thread may stop, such as a statement or a commit.
 *
 * <p>It runs in steps: one to execute, and one for each row. A step holds the session's lock, so threads that share a
 * session take turns. Once a task has changed rows it can no longer be stopped, because its caller would take the error
 * to mean that nothing was written.
 */
final class SessionTask {
    private static final long LOCK_POLL_NANOS = TimeUnit.MICROSECONDS.toNanos(500);
    private static final Duration CANCEL_INTERVAL = Duration.ofMillis(20);

    private final SessionState state;
    private final ServerCatalog catalog;
    private final WireClient client;
    private final ReentrantLock sessionLock;
    private final StatementTimer timer;
    private final Consumer<SessionTask> onFinish;

    private volatile @Nullable SqlError stopped;
    private volatile boolean hasWritten;
    private volatile boolean abandoned;
    private boolean inStep;
    private boolean finished;
    private @Nullable Cursor<?> result;

    SessionTask(
            SessionState state,
            ServerCatalog catalog,
            WireClient client,
            ReentrantLock sessionLock,
            Duration timeout,
            Consumer<SessionTask> onFinish) {
        this.state = state;
        this.catalog = catalog;
        this.client = client;
        this.sessionLock = sessionLock;
        this.timer = new StatementTimer(timeout, this::stop);
        this.onFinish = onFinish;
    }

    static SqlError resultClosed() {
        return new SqlError(SqlState.CANCELLED, "The result set was closed");
    }

    /** Runs one step while holding the session's lock. */
    <T extends @Nullable Object> T step(Supplier<T> work) {
        timer.resume();
        try {
            while (!sessionLock.tryLock()) {
                // A CHANGES query can hold the lock for ever, so this wait must notice a stop.
                SqlError reason = hasWritten ? null : stopped;
                if (reason != null) {
                    throw ErrorForms.reported(reason, state.mode());
                }
                LockSupport.parkNanos(LOCK_POLL_NANOS);
            }
            try {
                enter();
                return work.get();
            } catch (SqlError e) {
                state.transaction().rollBackIfLost(e);
                throw ErrorForms.reported(e, state.mode(), this::primaryKeyName);
            } finally {
                try {
                    leave();
                } finally {
                    sessionLock.unlock();
                }
            }

        } finally {
            timer.pause();
        }
    }

    private String primaryKeyName(Violation violation) {
        TableName name = new TableName(violation.database(), violation.table());
        try {
            return catalog.primaryKeyName(catalog.table(name.database(), QualifiedName.exact(name)));
        } catch (SqlError e) {
            // The violation is the error to report, even if its table is gone by now.
            return name.name() + "_pkey";
        }
    }

    /** Tells the transaction that this task's statement failed, unless its caller only closed it. */
    void noteFailure(Throwable failure) {
        if (!abandoned) {
            state.transaction().noteFailure(failure);
        }
    }

    /** From any thread: stops and ends a task whose result is no longer wanted. */
    void abandon(SqlError reason) {
        abandoned = true;
        stop(reason);
        finish();
    }

    private synchronized void enter() {
        throwIfStopped();
        if (finished) {
            throw resultClosed();
        }
        client.throwIfClosed();
        client.workFor(this);
        inStep = true;
    }

    private synchronized void leave() {
        inStep = false;
        if (result == null && client.workHasWritten()) {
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

    /** For the points at which even a task that has written can stop, such as between the entries of a batch. */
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

    /** From any thread: stops the task only if it is in a step now. */
    synchronized void stopIfRunning(SqlError reason) {
        if (inStep) {
            stop(reason);
        }
    }

    /** Repeats until the step returns, because a step that is just beginning clears the session's last cancel. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private synchronized void cancelStep(SqlError reason) {
        if (inStep && !hasWritten) {
            state.cancel(reason);
            Timers.after(CANCEL_INTERVAL, () -> cancelStep(reason));
        }
    }

    /** Gives the task a cursor to close when it finishes or is stopped. */
    synchronized void own(Cursor<?> cursor) {
        result = cursor;
        releaseResult();
    }

    synchronized boolean isFinished() {
        return finished;
    }

    /** From any thread: ends the task. */
    synchronized void finish() {
        if (!finished) {
            finished = true;
            timer.close();
            onFinish.accept(this);
        }
        releaseResult();
    }

    /** A cursor that a step is reading is closed when that step returns. */
    private void releaseResult() {
        Cursor<?> open = result;
        if (open != null && !inStep && (finished || (stopped != null && !hasWritten))) {
            result = null;
            open.close();
        }
    }
}
