package org.rethinksql.internal.run;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the caller asks of one run of a statement.
 *
 * @param maxRows the most rows wanted, or 0 for all
 * @param keyColumns the columns of written rows to report: null for none, empty for the generated and key columns
 */
public record RunOptions(long maxRows, @Nullable List<String> keyColumns, Consumer<String> warnings) {
    /** All rows, no keys, and warnings are dropped. */
    public static final RunOptions PLAIN = new RunOptions(0, null, warning -> {});
}
