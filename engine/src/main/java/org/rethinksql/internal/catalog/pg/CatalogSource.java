package org.rethinksql.internal.catalog.pg;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.EnumType;

/** What {@code pg_catalog} shows, as one session sees it. Each database is a schema. */
public interface CatalogSource {
    /**
     * A table or a view.
     *
     * @param outline for an inferred table, only its key and its indexes. Reading it takes no sample.
     * @param keyName the name of the primary key constraint
     * @param sequences the column of each sequence that belongs to it
     */
    record Table(TableSchema outline, String keyName, Map<String, String> sequences) {}

    /** {@code last} is null until a value has been drawn. */
    record Counter(
            String name,
            long start,
            long increment,
            long min,
            long max,
            boolean cycle,
            @Nullable Long last) {}

    String currentDatabase();

    String user();

    /** In name order. */
    List<String> databases();

    /** Whether a database's tables and types are listed. */
    boolean isListed(String database);

    String schemaName(String database);

    /** The databases in which a name is looked for, in order. */
    List<String> searchPath();

    /** In name order. Those that the account may not read are left out, and so are child tables. */
    List<Table> tables(String database);

    /** A table's columns, for which an inferred table is sampled. */
    List<ColumnSchema> columns(TableSchema outline);

    /** The tables and views that a view names. */
    List<TableName> tablesReadBy(TableSchema view);

    List<Counter> sequences(String database);

    List<EnumType> enums(String database);

    Map<String, String> settings();
}
