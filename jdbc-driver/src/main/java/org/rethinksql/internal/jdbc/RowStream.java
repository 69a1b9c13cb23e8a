package org.rethinksql.internal.jdbc;

import java.sql.SQLException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Cursor;

/** The rows of a running statement. A failure is final: it is thrown again, and never turns into the end. */
final class RowStream {
    private final Execution execution;
    private final Supplier<@Nullable Object @Nullable []> step;
    private long rowsLeft;
    private boolean ended;
    private @Nullable SQLException failure;

    RowStream(Cursor<@Nullable Object[]> cursor, Execution execution, long maxRows) {
        this.execution = execution;
        this.step = cursor::next;
        this.rowsLeft = maxRows == 0 ? Long.MAX_VALUE : maxRows;
        execution.own(cursor);
    }

    @Nullable
    Object @Nullable [] next() throws SQLException {
        if (failure != null) {
            throw failure;
        }
        if (ended) {
            return null;
        }
        try {
            @Nullable Object[] row = execution.call(step);
            if (row == null || --rowsLeft == 0) {
                ended = true;
                execution.finish();
            }
            return row;
        } catch (SQLException e) {
            failure = e;
            execution.finish();
            throw e;
        } catch (Error e) {
            // A caller that survives running out of memory must not read on past the row that was lost.
            failure = Exceptions.of(SqlState.INVALID_CURSOR_STATE, "Reading the result failed earlier: " + e);
            execution.finish();
            throw e;
        }
    }

    /** From any thread. One that waits in {@link #next} is woken. */
    void close() {
        if (!execution.isFinished()) {
            execution.stop(Execution.resultClosed());
            execution.finish();
        }
    }
}
