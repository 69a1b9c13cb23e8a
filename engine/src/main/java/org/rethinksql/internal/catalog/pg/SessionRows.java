package org.rethinksql.internal.catalog.pg;

import org.rethinksql.internal.function.CatalogAccess;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Lists;

/** The rows that describe the server and the session: schemas, the database, the account and the variables. */
final class SessionRows {
    static final long HEAP = 2;
    static final long BTREE = 403;
    private static final long DEFAULT_TABLESPACE = 1663;
    private static final int UTF8 = 6;

    private SessionRows() {}

    static void namespaces(PgObjects objects, Rows rows) {
        objects.namespaces()
                .forEach(namespace -> rows.add()
                        .set("oid", namespace.oid())
                        .set("nspname", namespace.name())
                        .set("nspowner", CatalogAccess.OWNER));
    }

    /** A connection can be opened to each database. */
    static void database(PgObjects objects, Rows rows) {
        Oids oids = new Oids(Oids.Sort.DATABASE);
        for (String name : Lists.filter(objects.source().databases(), each -> !each.equals(TableName.TEMPORARY))) {
            rows.add()
                    .set("oid", oids.next(name))
                    .set("datname", name)
                    .set("datdba", CatalogAccess.OWNER)
                    .set("encoding", UTF8)
                    .set("datlocprovider", 'c')
                    .set("datallowconn", true)
                    .set("datconnlimit", -1)
                    .set("dattablespace", DEFAULT_TABLESPACE)
                    .set("datcollate", "C")
                    .set("datctype", "C.UTF-8");
        }
    }

    static void roles(PgObjects objects, Rows rows) {
        boolean admin = isAdmin(objects);
        rows.add()
                .set("oid", CatalogAccess.OWNER)
                .set("rolname", objects.source().user())
                .set("rolsuper", admin)
                .set("rolinherit", true)
                .set("rolcreaterole", admin)
                .set("rolcreatedb", admin)
                .set("rolcanlogin", true)
                .set("rolconnlimit", -1)
                .set("rolpassword", "********");
    }

    static void users(PgObjects objects, Rows rows) {
        rows.add()
                .set("usesysid", CatalogAccess.OWNER)
                .set("usename", objects.source().user())
                .set("usesuper", isAdmin(objects))
                .set("usecreatedb", isAdmin(objects))
                .set("passwd", "********");
    }

    private static boolean isAdmin(PgObjects objects) {
        return objects.source().user().equals("admin");
    }

    /** Each value is as SHOW gives it, with its unit. */
    static void settings(PgObjects objects, Rows rows) {
        objects.source()
                .settings()
                .forEach((name, value) -> rows.add()
                        .set("name", name)
                        .set("setting", value)
                        .set("vartype", value.equals("on") || value.equals("off") ? "bool" : "string")
                        .set("sourceline", null));
    }

    static void accessMethods(PgObjects objects, Rows rows) {
        rows.add().set("oid", HEAP).set("amname", "heap").set("amtype", 't');
        rows.add().set("oid", BTREE).set("amname", "btree").set("amtype", 'i');
    }

    static void tablespaces(PgObjects objects, Rows rows) {
        rows.add().set("oid", DEFAULT_TABLESPACE).set("spcname", "pg_default").set("spcowner", CatalogAccess.OWNER);
    }
}
