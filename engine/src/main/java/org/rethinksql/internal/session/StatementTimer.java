package org.rethinksql.internal.session;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.wire.Timers;

/** A timeout that runs only while the caller is inside the engine, so that a slow reader does not time a query out. */
final class StatementTimer {
    private final Duration timeout;
    private final Consumer<SqlError> onTimeout;
    private long nanosLeft;
    private long resumedAt;
    private boolean running;
    private @Nullable Future<?> alarm;

    /** A timeout of zero never expires. {@code onTimeout} may be called on any thread, and more than once. */
    StatementTimer(Duration timeout, Consumer<SqlError> onTimeout) {
        this.timeout = timeout;
        this.onTimeout = onTimeout;
        this.nanosLeft = timeout.toNanos();
    }

    void resume() {
        if (timeout.isZero()) {
            return;
        }
        synchronized (this) {
            running = true;
            resumedAt = System.nanoTime();
            // One alarm serves many calls, because setting one for each row would be slow.
            if (alarm == null) {
                alarm = Timers.after(Duration.ofNanos(nanosLeft), this::onAlarm);
            }
        }
    }

    void pause() {
        if (!timeout.isZero() && pauseAndTestExpiry()) {
            expire();
        }
    }

    private synchronized boolean pauseAndTestExpiry() {
        running = false;
        nanosLeft -= System.nanoTime() - resumedAt;
        return nanosLeft <= 0;
    }

    private void onAlarm() {
        if (rearmOrTestExpiry()) {
            expire();
        }
    }

    /** The alarm is early if the timer was paused for part of the time. */
    private synchronized boolean rearmOrTestExpiry() {
        long left = nanosLeft - (System.nanoTime() - resumedAt);
        alarm = running && left > 0 ? Timers.after(Duration.ofNanos(left), this::onAlarm) : null;
        return running && left <= 0;
    }

    /** Called without this object's lock, because the listener takes a lock of its own. */
    private void expire() {
        String seconds =
                BigDecimal.valueOf(timeout.toMillis(), 3).stripTrailingZeros().toPlainString();
        onTimeout.accept(new SqlError(SqlState.TIMEOUT, "The statement ran past its timeout of " + seconds + " s"));
    }

    synchronized void close() {
        if (alarm != null) {
            alarm.cancel(false);
            alarm = null;
        }
    }
}
