package org.rethinksql.internal.jdbc;

import com.rethinkdb.gen.proto.TermType;
import java.sql.ResultSet;
import java.util.List;
import java.util.Objects;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.wire.ReqlClient;

/** What the connection's own account may do with tables, as far as it can see. Tools offer editing by this. */
final class PrivilegeListing {
    private static final String ADMIN = "admin";

    private PrivilegeListing() {}

    static ResultSet of(List<TableSchema> tables, ReqlClient client, String user, boolean readOnly) {
        Listing listing = new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
        List<?> grants = user.equals(ADMIN) ? List.of() : grants(client, user);
        for (TableSchema table : tables) {
            boolean writes = table.isStored() && !readOnly && (user.equals(ADMIN) || mayWrite(grants, table.name()));
            for (String privilege : writes ? List.of("DELETE", "INSERT", "SELECT", "UPDATE") : List.of("SELECT")) {
                listing.add(null, table.name().database(), table.name().name(), null, user, privilege, null);
            }
        }
        return listing.sortedBy("TABLE_SCHEM", "TABLE_NAME", "PRIVILEGE");
    }

    private static List<?> grants(ReqlClient client, String user) {
        try {
            Term own = Reql.table("rethinkdb", "permissions")
                    .call(
                            TermType.FILTER,
                            Reql.func("grant", grant -> grant.field("user").eq(user)));
            return (List<?>) Objects.requireNonNull(client.run(own));
        } catch (SqlError e) {
            if (e.state() != SqlState.PERMISSION_DENIED) {
                throw e;
            }
            return List.of();
        }
    }

    /** The narrowest grant that speaks of writing decides. */
    private static boolean mayWrite(List<?> grants, TableName table) {
        boolean allowed = false;
        int narrowest = -1;
        for (Object grant : grants) {
            Object database = Storage.read(grant, List.of("database"));
            Object name = Storage.read(grant, List.of("table"));
            int scope = (database == null ? 0 : 1) + (name == null ? 0 : 1);
            if ((database == null || database.equals(table.database()))
                    && (name == null || name.equals(table.name()))
                    && scope > narrowest
                    && Storage.read(grant, List.of("permissions", "write")) instanceof Boolean write) {
                allowed = write;
                narrowest = scope;
            }
        }
        return allowed;
    }
}
