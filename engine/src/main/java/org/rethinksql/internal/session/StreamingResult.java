package org.rethinksql.internal.session;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.run.Outcome;
import org.rethinksql.internal.schema.ResultColumn;

/** The result of a running query. Each row is read in a step of the query's task. */
final class StreamingResult implements Result {
    private final CommandKind kind;
    private final List<ResultColumn> columns;
    private final Supplier<@Nullable Object @Nullable []> nextRow;
    private final long maxRows;
    private final boolean live;
    private final SessionTask task;
    private final StatementLog log;
    private long count;
    private @Nullable Completion completion;
    private @Nullable RuntimeException failure;

    /** A {@code maxRows} of 0 sets no limit. */
    StreamingResult(CommandKind kind, Outcome.Rows rows, long maxRows, SessionTask task, StatementLog log) {
        this.kind = kind;
        this.live = rows.live();
        this.columns = rows.columns();
        this.nextRow = rows.cursor()::next;
        this.maxRows = maxRows;
        this.task = task;
        this.log = log;
    }

    @Override
    public List<ResultColumn> columns() {
        return columns;
    }

    @Override
    public @Nullable Object @Nullable [] next() {
        if (failure != null) {
            throw failure;
        }
        if (completion != null) {
            return null;
        }
        try {
            @Nullable Object[] row = task.step(nextRow);
            if (row == null || ++count == maxRows) {
                task.finish();
                completion = Completion.of(kind, count);
                log.end("done", count);
            }
            return row;
        } catch (RuntimeException | Error e) {
            // A caller that survives running out of memory must not read on past the row that was lost.
            failure = e instanceof RuntimeException ordinary
                    ? ordinary
                    : new SqlError(SqlState.INVALID_CURSOR_STATE, "Reading the result failed earlier: " + e);
            task.noteFailure(e);
            task.finish();
            log.failed(e, count);
            throw e;
        }
    }

    @Override
    public boolean isLive() {
        return live;
    }

    @Override
    public @Nullable Completion completion() {
        return completion;
    }

    @Override
    public void close() {
        if (!task.isFinished()) {
            task.abandon(SessionTask.resultClosed());
            log.end("closed", count);
        }
    }
}
