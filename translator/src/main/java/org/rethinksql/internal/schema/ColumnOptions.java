package org.rethinksql.internal.schema;

import org.jspecify.annotations.Nullable;

/**
 * The clauses of a column that few databases have.
 *
 * @param onUpdate the value that it gets when an update changes its row and does not set it
 * @param virtual whether a computed column was declared VIRTUAL. It is stored all the same.
 * @param defaultName the name of its DEFAULT, which SQL Server counts as a constraint
 */
public record ColumnOptions(
        @Nullable StoredSql onUpdate,
        boolean virtual,
        @Nullable String defaultName) {
    public static final ColumnOptions NONE = new ColumnOptions(null, false, null);

    public ColumnOptions withDefaultName(@Nullable String name) {
        return new ColumnOptions(onUpdate, virtual, name);
    }
}
