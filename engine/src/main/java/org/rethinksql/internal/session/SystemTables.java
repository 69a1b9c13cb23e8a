package org.rethinksql.internal.session;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Storage;
import org.rethinksql.internal.wire.ReqlClient;

/** Reads the server's system tables. Many accounts may not, and then get an empty answer in place of an error. */
final class SystemTables {
    private SystemTables() {}

    static String version(ReqlClient client) {
        Term status = Reql.table("rethinkdb", "server_status").call(TermType.NTH, 0);
        return String.valueOf(read(client, status.field("process").field("version"), ""));
    }

    /** Tells which tables an account has been granted the right to write. */
    static Predicate<TableName> writeGrants(ReqlClient client, String user) {
        if (user.equals("admin")) {
            return table -> true;
        }
        Term own = Reql.table("rethinkdb", "permissions")
                .call(
                        TermType.FILTER,
                        Reql.func("grant", grant -> grant.field("user").eq(user)));
        List<?> grants = (List<?>) read(client, own, List.of());
        return table -> mayWrite(grants, table);
    }

    private static Object read(ReqlClient client, Term query, Object ifDenied) {
        try {
            return Objects.requireNonNull(client.run(query));
        } catch (SqlError e) {
            if (e.state() != SqlState.PERMISSION_DENIED) {
                throw e;
            }
            return ifDenied;
        }
    }

    /** A table's grant overrides its database's, and that overrides the global one. */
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
