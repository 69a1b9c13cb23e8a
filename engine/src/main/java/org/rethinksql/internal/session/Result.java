package org.rethinksql.internal.session;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.value.Kind;

/**
 * What a statement gives: its rows, if it has any, and then its {@link Completion}. Each value has the Java class that
 * its column's {@link Kind} names.
 *
 * <p>A failure is final. Every later fetch throws it again, so a result that is cut short never looks complete.
 */
public interface Result extends AutoCloseable {
    /** The columns, of which a statement that returns no rows has none. */
    List<ResultColumn> columns();

    /** The next row, or null at the end. */
    @Nullable
    Object @Nullable [] next();

    /** The next {@code count} rows. It gives fewer only at the end. */
    default List<@Nullable Object[]> fetch(int count) {
        List<@Nullable Object[]> rows = new ArrayList<>();
        while (rows.size() < count) {
            @Nullable Object[] row = next();
            if (row == null) {
                break;
            }
            rows.add(row);
        }
        return rows;
    }

    /** Whether it follows changes, so that it has no end and a fetch may wait for ever. */
    default boolean isLive() {
        return false;
    }

    /** The statement's kind and count, or null until a query has been fetched to its end. */
    @Nullable
    Completion completion();

    /** From any thread: releases the rows that are left. A fetch that is waiting throws. */
    @Override
    void close();
}
