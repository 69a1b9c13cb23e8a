package org.rethinksql.internal.write;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.schema.TableSchema;

/**
 * What one change has done, beyond the rows that it reports.
 *
 * @param affected MySQL's count, in which a row that REPLACE has deleted or an upsert has changed counts once more
 * @param firstGenerated the first identity value that was drawn and stored
 * @param lastInserted the last new document
 * @param lastUpdated the last document that an upsert has made different
 * @param ignored the errors of the first rows that IGNORE has skipped
 */
public record WriteSummary(
        TableSchema table,
        long affected,
        @Nullable Long firstGenerated,
        @Nullable Map<String, @Nullable Object> lastInserted,
        @Nullable Map<String, @Nullable Object> lastUpdated,
        List<SqlError> ignored) {}
