package org.rethinksql.internal.schema;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Collation;

/**
 * The clauses of a table that few tables have.
 *
 * @param collation what a new text column gets if it names none. Null leaves that to the mode.
 * @param prefixes for a plain index, the length that was written after each column, or 0. The index holds whole values.
 * @param longKeys whether a row may have a primary key that is too long for RethinkDB's
 */
public record TableOptions(@Nullable Collation collation, Map<String, List<Integer>> prefixes, boolean longKeys) {
    public static final TableOptions NONE = new TableOptions(null, Map.of(), false);

    public static TableOptions of(TableSchema table) {
        return table.origin() instanceof Origin.Declared declared ? declared.options() : NONE;
    }
}
