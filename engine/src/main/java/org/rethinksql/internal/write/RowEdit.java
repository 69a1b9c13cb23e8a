package org.rethinksql.internal.write;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.value.TypedValue;

/** A statement's change to one row. In a declared table, each value already has its column's kind. */
public sealed interface RowEdit {
    /** Columns that are left out take their defaults. */
    record Insert(Map<ColumnSchema, TypedValue> values) implements RowEdit {}

    /** Sets columns of a document, given as it was read.
     *
     * @param fieldsRead the top-level fields that the statement read, or null if it may have read all */
    record Update(
            Map<String, @Nullable Object> document,
            Map<ColumnSchema, TypedValue> values,
            @Nullable Set<String> fieldsRead)
            implements RowEdit {}

    record Delete(Map<String, @Nullable Object> document) implements RowEdit {}
}
