package org.rethinksql.internal.run;

import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Cursor;

/** A query's rows. It tells the session how many there were, for FOUND_ROWS, if they end before its next statement. */
final class CountedRows implements Cursor<@Nullable Object[]> {
    private static final long UNKNOWN = -1;

    private final Cursor<@Nullable Object[]> rows;
    private final SessionState session;
    private final long statement;
    private long count;

    CountedRows(Cursor<@Nullable Object[]> rows, SessionState session) {
        this.rows = rows;
        this.session = session;
        this.statement = session.statementNumber();
        session.setFoundRows(UNKNOWN);
    }

    Cursor<@Nullable Object[]> uncounted() {
        return rows;
    }

    @Override
    public @Nullable Object @Nullable [] next() {
        @Nullable Object[] row = rows.next();
        if (row != null) {
            count++;
        } else if (session.statementNumber() == statement) {
            session.setFoundRows(count);
        }
        return row;
    }

    @Override
    public void close() {
        rows.close();
    }
}
