package org.rethinksql.internal.schema;

import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.SqlType;

/**
 * A column of a statement's result.
 *
 * @param table the table it is read from unchanged, if any
 * @param source its column in that table
 */
public record ResultColumn(
        String label,
        SqlType type,
        boolean nullable,
        @Nullable TableSchema table,
        @Nullable ColumnSchema source) {
    public static ResultColumn computed(String label, SqlType type) {
        return new ResultColumn(label, type, true, null, null);
    }
}
