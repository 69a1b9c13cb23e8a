package org.rethinksql.internal.catalog;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.function.Function;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.wire.ReqlClient;

/** Lists a server's databases, and resolves a name as written in SQL to the exact one. */
final class DatabaseNames {
    static final String SYSTEM = "rethinkdb";

    private final ReqlClient client;
    private final AccountCache cache;
    private final long lifetimeNanos;

    DatabaseNames(ReqlClient client, AccountCache cache, Settings settings) {
        this.client = client;
        this.cache = cache;
        this.lifetimeNanos = Snapshots.lifetimeNanos(settings);
    }

    /** Reads the names from the server, sorted, and updates the cache. */
    List<String> read() {
        AccountCache.Moment now = AccountCache.Moment.now();
        List<String> names = Fields.textsOf(client.run(Reql.op(TermType.DB_LIST))).stream()
                .sorted()
                .toList();
        cache.databases = new AccountCache.Dated<>(now, names);
        cache.retainDatabases(names);
        return names;
    }

    /** The names as they were a moment ago. */
    List<String> recent() {
        AccountCache.Dated<List<String>> known = cache.databases;
        return known != null && known.readAt().isWithin(lifetimeNanos) ? known.value() : read();
    }

    boolean hasTemporary() {
        return client.temporaryStore() != null;
    }

    String exact(Name name) {
        if (name.text().equalsIgnoreCase(InformationSchema.NAME)) {
            return InformationSchema.NAME;
        } else if (SearchPath.isTemporary(name) && hasTemporary()) {
            return TableName.TEMPORARY;
        }
        AccountCache.Dated<List<String>> known = cache.databases;
        boolean fresh = known != null && known.readAt().isWithin(lifetimeNanos);
        String found = known != null && fresh ? name.find(known.value(), Function.identity()) : null;
        if (found == null) {
            List<String> names = read();
            found = name.find(names, Function.identity());
            if (found == null) {
                String message = "There is no database " + name + Suggestions.nearest(name.text(), names);
                throw new SqlError(SqlState.UNKNOWN_DATABASE, message).at(name.position());
            }
        }
        return found;
    }
}
