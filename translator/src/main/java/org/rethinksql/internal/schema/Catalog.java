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
     * Searches a whole inferred table for a field that the sample missed.
     *
     * @return the column, which later descriptions include, or null if no document has it
     */
    @Nullable
    ColumnSchema findMissedColumn(TableSchema table, Name column);

    /** False for an offline catalog, which accepts every column name. */
    default boolean knowsColumns() {
        return true;
    }
}
