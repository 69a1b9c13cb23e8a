package org.rethinksql.internal.schema;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.SqlType;

/**
 * A column, and where a document keeps it.
 *
 * @param path the field, or the fields that lead to it through nested objects
 * @param defaultSql the DEFAULT expression
 * @param sequence the sequence, in the table's database, that numbers an identity column
 */
public record ColumnSchema(
        String name,
        SqlType type,
        List<String> path,
        boolean nullable,
        @Nullable String defaultSql,
        @Nullable String sequence,
        @Nullable String comment) {

    /** A nullable column with no default. */
    public static ColumnSchema of(String name, SqlType type, List<String> path) {
        return new ColumnSchema(name, type, path, true, null, null, null);
    }
}
