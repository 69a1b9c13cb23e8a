package org.rethinksql.internal.schema;

import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.SqlType;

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

    /**
     * The one type that a field of an inferred table has in a fixed choice of its documents, or MIXED if there is none.
     * Unlike the column's type, it does not depend on the sample.
     */
    default SqlType usualType(TableSchema table, ColumnSchema column) {
        return column.type();
    }

    /** The type that a field of an inferred table had a moment ago. It is the column's type, unless that is pinned. */
    default SqlType recentType(TableSchema table, ColumnSchema column) {
        return column.type();
    }

    /** The enum with this name, or null. */
    default @Nullable EnumType enumType(String defaultDatabase, QualifiedName name) {
        return null;
    }

    /** False for an offline catalog, which accepts every column name. */
    default boolean knowsColumns() {
        return true;
    }
}
