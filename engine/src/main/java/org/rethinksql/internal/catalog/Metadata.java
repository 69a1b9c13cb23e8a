package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Catalog;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.TableIndex;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;

/** Everything that can be listed about a server's tables. Reading it never writes. */
public interface Metadata extends Catalog {
    List<String> databases();

    /** The tables, views and child tables of a database, in name order, without the driver's own. */
    default List<TableSchema> tables(String database) {
        return tables(database, name -> true);
    }

    /** Lists the tables and views whose names match, with their child tables. No other table is sampled. */
    List<TableSchema> tables(String database, Predicate<String> wanted);

    /** A table's foreign keys: the declared ones, or those that names suggest and sampled data confirms. */
    List<Constraint.ForeignKey> foreignKeys(TableSchema table);

    /** The name of a table's primary key constraint. */
    String primaryKeyName(TableSchema table);

    /** The primary key as listings show it, which may be a deferrable one. It has no parts if there is none. */
    default TableIndex primaryKey(TableSchema table) {
        return new TableIndex(
                TableIndexes.primaryKeyName(this, table), true, new ArrayList<>(TableIndexes.primaryKey(table)), null);
    }

    /** A table's keys and indexes, with the primary key first and under this name. */
    default List<TableIndex> indexes(TableSchema table, String primaryKeyName) {
        return TableIndexes.of(table, primaryKeyName);
    }

    /** A column's default as MySQL lists it, where a constant has no quotes. */
    static @Nullable String mysqlDefault(ColumnSchema column) {
        return MySqlColumns.defaultText(column);
    }

    /** The declared tables with a foreign key to this one. Cheap enough to ask for every write. */
    List<TableSchema> referrers(TableName table);

    /** Drops what is cached about a table, because it has proved wrong. */
    void forget(TableName table);

    /** Infers an undeclared table's schema again, from all of its documents. */
    void analyze(TableName table);
}
