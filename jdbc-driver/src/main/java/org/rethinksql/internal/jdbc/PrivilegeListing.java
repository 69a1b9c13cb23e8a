package org.rethinksql.internal.jdbc;

import java.sql.ResultSet;
import java.util.List;
import java.util.function.Predicate;
import org.rethinksql.internal.schema.TableSchema;

/** What the connection's own account may do with tables, as far as it can see. Tools offer editing by this. */
final class PrivilegeListing {
    private PrivilegeListing() {}

    static ResultSet of(Namespaces names, List<TableSchema> tables, Predicate<TableSchema> writable, String user) {
        Listing listing = new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
        for (TableSchema table : tables) {
            boolean writes = writable.test(table);
            for (String privilege : writes ? List.of("DELETE", "INSERT", "SELECT", "UPDATE") : List.of("SELECT")) {
                listing.add(
                        names.catalog(table.name().database()),
                        names.schema(table.name().database()),
                        table.name().name(),
                        null,
                        user,
                        privilege,
                        null);
            }
        }
        return listing.sortedBy("TABLE_CAT", "TABLE_SCHEM", "TABLE_NAME", "PRIVILEGE");
    }
}
