package org.rethinksql.internal.session;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.log.ConnectionLog;
import org.rethinksql.internal.log.ConnectionLog.Topic;
import org.rethinksql.internal.log.Passwords;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.internal.value.Values;
import org.rethinksql.internal.wire.ReqlClient;

/** Logs the start and the end of one execution. The time and the bytes run from the one to the other. */
final class StatementLog {
    private final ReqlClient client;
    private final ConnectionLog log;
    private final long bytesBefore;
    private final long started = System.nanoTime();
    private final AtomicBoolean ended = new AtomicBoolean();
    private boolean mayHoldPassword;

    StatementLog(ReqlClient client) {
        this.client = client;
        this.log = client.log();
        this.bytesBefore = client.bytesRead();
    }

    /** {@code batch} has a list of parameters for each run of the command. */
    void start(PreparedCommand command, List<List<TypedValue>> batch, String database) {
        if (!Topic.SQL.isDebugOn()) {
            // The level may be raised before the end, and this statement has not been looked at.
            mayHoldPassword = true;
            return;
        }
        String sql = command.sql();
        mayHoldPassword = Passwords.mayBeIn(sql, database);
        log.debug(
                Topic.SQL,
                () -> (batch.size() == 1 ? "" : "batch of " + batch.size() + ": ")
                        + (mayHoldPassword ? Passwords.hideConstants(sql) : sql));
        if (!mayHoldPassword && command.parameterCount() > 0) {
            batch.forEach(parameters ->
                    log.trace(Topic.SQL, () -> "parameters: " + Lists.map(parameters, StatementLog::text)));
        }
    }

    private static String text(TypedValue parameter) {
        Object value = parameter.value();
        return value == null ? "NULL" : Values.text(value);
    }

    /** {@code how} is a word such as "done" or "closed". Only the first end is logged. */
    void end(String how, long rows) {
        if (!ended.getAndSet(true)) {
            log.debug(
                    Topic.SQL,
                    () -> String.format(
                            Locale.ROOT,
                            "%s: %d rows, %d bytes read, %.1f ms",
                            how,
                            rows,
                            client.bytesRead() - bytesBefore,
                            (System.nanoTime() - started) / 1e6));
        }
    }

    /** An error's message can quote a value, so DEBUG shows only its state. */
    void failed(Throwable failure, long rows) {
        end(
                failure instanceof SqlError error
                        ? "failed with " + error.state().code() + " (" + error.state() + ")"
                        : "failed with " + failure.getClass().getName(),
                rows);
        if (!mayHoldPassword) {
            log.trace(Topic.SQL, () -> String.valueOf(failure.getMessage()));
        }
    }
}
