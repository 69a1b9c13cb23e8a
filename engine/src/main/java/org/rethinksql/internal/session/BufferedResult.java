package org.rethinksql.internal.session;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.value.Cursor;

/** The result of a statement that has finished, with its RETURNING rows in memory. */
record BufferedResult(
        @Override Completion completion, @Override List<ResultColumn> columns, Cursor<@Nullable Object[]> rows)
        implements Result {
    @Override
    public @Nullable Object @Nullable [] next() {
        return rows.next();
    }

    @Override
    public void close() {}
}
