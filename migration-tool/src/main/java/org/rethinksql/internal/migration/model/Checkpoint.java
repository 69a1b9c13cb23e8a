package org.rethinksql.internal.migration.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How much of a table is safely in the target.
 *
 * @param position where to resume in the source; null to start again
 * @param read the source rows that were written or rejected
 * @param written the rows written for each pair of the mapping
 */
public record Checkpoint(@Nullable String position, long read, List<Long> written, long rejected, boolean complete) {
    public static final Checkpoint START = new Checkpoint(null, 0, List.of(), 0, false);

    public long written(int pair) {
        return pair < written.size() ? written.get(pair) : 0;
    }
}
