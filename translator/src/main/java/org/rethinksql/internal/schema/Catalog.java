package org.rethinksql.internal.schema;

import org.jspecify.annotations.Nullable;

/** The tables that a statement can name. */
public interface Catalog {
    /**
     * The table or view with this name.
     *
     * @param defaultDatabase where to look if the name has no database
     * @throws SqlError if there is none, suggesting the nearest name
     */
    TableSchema table(String defaultDatabase, QualifiedName name);

    /**
     * Looks through an inferred table for a field that its description lacks.
     *
     * @return the column, which later descriptions include, or null if no document has it
     */
    @Nullable
    ColumnSchema findMissedColumn(TableSchema table, Name column);

    /** False for a catalog with no server behind it, which takes every name as given. */
    default boolean knowsColumns() {
        return true;
    }
}
