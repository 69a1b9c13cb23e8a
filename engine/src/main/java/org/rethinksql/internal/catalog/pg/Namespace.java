package org.rethinksql.internal.catalog.pg;

import org.rethinksql.internal.schema.StoredSql;

/** A schema. {@code database} is RethinkDB's name for it. */
record Namespace(long oid, String name, String database) {
    static final Namespace CATALOG = new Namespace(11, PgCatalog.NAME, PgCatalog.NAME);
    static final long PUBLIC = 2200;

    String qualified(String object) {
        return StoredSql.written(name) + "." + StoredSql.written(object);
    }
}
