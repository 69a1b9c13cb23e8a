package org.rethinksql.internal.catalog;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.value.SqlMode;

/** A table of {@code information_schema}. */
interface SystemListing {
    String tableName();

    List<ColumnSchema> columns(SqlMode mode);

    /** Whether every row of a table has that table's name in the column {@code table_name}. */
    default boolean namesItsTable() {
        return true;
    }

    /** The rows that belong to no database. */
    default List<@Nullable Object[]> ofServer() {
        return List.of();
    }

    /** The rows of a database, for at least the tables that are wanted. {@code current} is the session's database. */
    List<@Nullable Object[]> ofDatabase(
            ServerCatalog catalog, String database, String current, Predicate<String> wanted);
}
