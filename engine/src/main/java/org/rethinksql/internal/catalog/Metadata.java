package org.rethinksql.internal.catalog;

import java.util.List;
import java.util.function.Predicate;
import org.rethinksql.internal.schema.Catalog;
import org.rethinksql.internal.schema.Constraint;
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

    /** The declared tables with a foreign key to this one. Cheap enough to ask for every write. */
    List<TableSchema> referrers(TableName table);

    /** Drops what is cached about a table, because it has proved wrong. */
    void forget(TableName table);

    /** Infers an undeclared table's schema again, from all of its documents. */
    void analyze(TableName table);
}
