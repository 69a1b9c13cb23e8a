package org.rethinksql.internal.catalog.pg;

import org.rethinksql.internal.function.CatalogAccess;

/** The rows that describe types. */
final class TypeRows {
    private TypeRows() {}

    static void types(PgObjects objects, Rows rows) {
        for (PgType type : objects.types().values()) {
            rows.add()
                    .set("oid", type.oid())
                    .set("typname", type.name())
                    .set("typnamespace", type.namespace().oid())
                    .set("typowner", CatalogAccess.OWNER)
                    .set("typlen", type.length())
                    .set("typbyval", type.isPassedByValue())
                    .set(
                            "typtype",
                            switch (type.category()) {
                                case 'E' -> 'e';
                                case 'P' -> 'p';
                                default -> 'b';
                            })
                    .set("typcategory", type.category())
                    .set("typisdefined", true)
                    .set("typdelim", ',')
                    .set("typelem", type.element())
                    .set("typarray", type.array())
                    .set("typtypmod", -1)
                    .set("typcollation", type.collation());
        }
    }

    static void labels(PgObjects objects, Rows rows) {
        Oids oids = new Oids(Oids.Sort.LABEL);
        for (PgType type : objects.types().values()) {
            double order = 0;
            for (String label : type.labels()) {
                rows.add()
                        .set("oid", oids.next(type.namespace().database(), type.name(), label))
                        .set("enumtypid", type.oid())
                        .set("enumsortorder", ++order)
                        .set("enumlabel", label);
            }
        }
    }

    static void collations(PgObjects objects, Rows rows) {
        collation(rows, PgType.DEFAULT_COLLATION, "default").set("collprovider", 'd');
        collation(rows, PgType.C_COLLATION, "C")
                .set("collprovider", 'c')
                .set("collcollate", "C")
                .set("collctype", "C");
    }

    private static Rows collation(Rows rows, long oid, String name) {
        return rows.add()
                .set("oid", oid)
                .set("collname", name)
                .set("collnamespace", Namespace.CATALOG.oid())
                .set("collowner", CatalogAccess.OWNER)
                .set("collisdeterministic", true)
                .set("collencoding", -1);
    }
}
