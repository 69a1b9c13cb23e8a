package org.rethinksql.internal.catalog;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.infer.Inference;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.wire.ReqlClient;

/**
 * The table in which each database keeps the driver's own documents.
 *
 * <p>Two racing {@code tableCreate} calls both succeed and leave the name unusable. So a client first creates a table
 * with a name of its own, as a flag, and goes on only when it sees no other flag. Of several, the first by name stays.
 */
public final class CatalogTable {
    public static final String NAME = Inference.RESERVED_PREFIX;

    private static final String FLAG = NAME + "_new_";
    private static final Duration ABANDONED_AFTER = Duration.ofSeconds(60);

    private final ReqlClient client;
    private final String database;

    private CatalogTable(ReqlClient client, String database) {
        this.client = client;
        this.database = database;
    }

    public static Term term(String database) {
        return Reql.table(database, NAME);
    }

    /** Creates the table unless it exists. */
    static void ensure(ReqlClient client, String database) {
        new CatalogTable(client, database).ensure();
    }

    private void ensure() {
        Polling polling = new Polling(ABANDONED_AFTER.multipliedBy(2));
        Map<String, Polling> rivals = new HashMap<>();
        String own = null;
        while (true) {
            List<String> tables = Fields.textsOf(client.run(DefinitionTerms.tableList(database)));
            List<String> flags = tables.stream()
                    .filter(name -> name.startsWith(FLAG))
                    .sorted()
                    .toList();
            if (tables.contains(NAME)) {
                drop(own);
                return;
            } else if (flags.isEmpty()) {
                own = FLAG + UUID.randomUUID();
                client.run(DefinitionTerms.createTable(new TableName(database, own), "id"));
            } else if (own != null && flags.equals(List.of(own))) {
                promote(own);
                return;
            } else if (own != null && !flags.get(0).equals(own)) {
                drop(own);
                own = null;
            } else {
                String rival = flags.get(own == null ? 0 : 1);
                if (!rivals.computeIfAbsent(rival, name -> new Polling(ABANDONED_AFTER))
                        .pause()) {
                    drop(rival);
                }
                if (!polling.pause()) {
                    drop(own);
                    throw new SqlError(SqlState.UNAVAILABLE, "Other clients keep creating " + database + "." + NAME);
                }
            }
        }
    }

    private void promote(String flag) {
        try {
            Fields.ofWrite(client.run(DefinitionTerms.renameTable(new TableName(database, flag), NAME)));
        } catch (SqlError e) {
            if (e.state() != SqlState.PERMISSION_DENIED) {
                throw e;
            }
            // Renaming is quicker, but needs a grant on the system tables.
            client.run(DefinitionTerms.createTable(new TableName(database, NAME), "id"));
            drop(flag);
        }
    }

    private void drop(@Nullable String flag) {
        if (flag != null) {
            client.run(DefinitionTerms.dropTable(new TableName(database, flag), true));
        }
    }
}
