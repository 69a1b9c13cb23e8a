package org.rethinksql.internal.local;

import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Cursor;

/** A compiled operator. Inside a correlated subquery, it is opened once for each outer row. */
@FunctionalInterface
interface RowSource {
    Cursor<@Nullable Object[]> open();
}
