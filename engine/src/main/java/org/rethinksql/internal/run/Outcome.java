package org.rethinksql.internal.run;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Mixed;

/** What a statement gives: rows, or a count. */
public sealed interface Outcome {
    /**
     * A result. Each value has the Java class that its column's {@link Kind} names, unless it comes from an inferred
     * field and has another type. See {@link Mixed#fits}.
     *
     * @param live whether it follows changes, and so has no end
     */
    record Rows(List<ResultColumn> columns, Cursor<@Nullable Object[]> cursor, boolean live) implements Outcome {
        public Rows(List<ResultColumn> columns, Cursor<@Nullable Object[]> cursor) {
            this(columns, cursor, false);
        }
    }

    /** The number of rows that a statement matched, and their generated keys if those were asked for. */
    record Count(long rows, @Nullable Rows keys) implements Outcome {}
}
