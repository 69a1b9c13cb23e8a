package org.rethinksql.internal.jdbc;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Product;

/**
 * How JDBC's catalogs and schemas map to RethinkDB's databases.
 *
 * <p>Natively a database is a schema. To MySQL's driver it is a catalog. To PostgreSQL's, the current database is the
 * only catalog and also the schema {@code public}, and the other databases are further schemas.
 *
 * @param current the session's database
 */
record Namespaces(Product product, String current) {
    private static final String PUBLIC = "public";

    @Nullable
    String catalog(String database) {
        return switch (product) {
            case RETHINKDB -> null;
            case POSTGRESQL -> current;
            case MYSQL -> database;
        };
    }

    @Nullable
    String schema(String database) {
        return switch (product) {
            case RETHINKDB -> database;
            case POSTGRESQL -> database.equals(current) ? PUBLIC : database;
            case MYSQL -> null;
        };
    }

    /** The databases that a catalog and a schema select. Null selects all, and MySQL's driver ignores the schema. */
    NameFilter select(@Nullable String catalog, NameFilter schema) {
        boolean anyCatalog = catalog == null || catalog.isEmpty() || catalog.equals("%");
        if (product == Product.MYSQL) {
            return anyCatalog ? NameFilter.ALL : NameFilter.exact(catalog);
        } else if (!anyCatalog && !Objects.equals(catalog, catalog(current))) {
            return NameFilter.NONE;
        } else if (product == Product.RETHINKDB) {
            return schema;
        }
        return schema.spells(PUBLIC)
                ? NameFilter.exact(current)
                : new NameFilter(
                        schema.start(),
                        schema.open(),
                        schema.exact(),
                        name -> schema.matches(name) || (name.equals(current) && schema.matches(PUBLIC)));
    }
}
