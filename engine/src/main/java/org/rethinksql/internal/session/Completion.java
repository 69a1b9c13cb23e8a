package org.rethinksql.internal.session;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.run.Outcome;
import org.rethinksql.internal.schema.ResultColumn;

/**
 * The report of a finished statement.
 *
 * @param count the rows that a change matched, or that were fetched from a query
 * @param keys a row of {@code keyColumns} for each written row, if {@link ExecutionOptions#keyColumns} asked for them
 */
public record Completion(CommandKind kind, long count, List<ResultColumn> keyColumns, List<@Nullable Object[]> keys) {
    static Completion of(CommandKind kind, long count) {
        return new Completion(kind, count, List.of(), List.of());
    }

    /** Reads an outcome to its end. The rows of a RETURNING clause become the keys. */
    static Completion of(CommandKind kind, Outcome outcome) {
        if (outcome instanceof Outcome.Rows rows) {
            List<@Nullable Object[]> returned = rows.cursor().toList();
            return new Completion(kind, returned.size(), rows.columns(), returned);
        }
        Outcome.Count count = (Outcome.Count) outcome;
        Outcome.Rows keys = count.keys();
        return keys == null
                ? of(kind, count.rows())
                : new Completion(
                        kind, count.rows(), keys.columns(), keys.cursor().toList());
    }
}
