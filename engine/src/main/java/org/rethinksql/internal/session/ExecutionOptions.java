package org.rethinksql.internal.session;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.run.GeneratedKeys;

/**
 * What a front end asks of one execution.
 *
 * @param timeout the time allowed inside the engine, or zero for no limit
 * @param maxRows the most rows wanted, or 0 for all
 * @param keyColumns the columns of written rows to report: null for none, empty for the generated and key columns
 */
public record ExecutionOptions(
        Duration timeout, long maxRows, @Nullable List<String> keyColumns) {
    /** As {@code keyColumns}, asks for whole rows. */
    public static final List<String> ALL_COLUMNS = List.of(GeneratedKeys.ALL);

    /** No timeout, all rows, and no keys. */
    public static final ExecutionOptions DEFAULT = new ExecutionOptions(Duration.ZERO, 0, null);
}
