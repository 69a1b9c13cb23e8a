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
 * Creates {@code _rethinksql}, the table in which each database keeps the driver's own documents.
 *
 * <p>RethinkDB lets two concurrent {@code tableCreate} calls with one name both succeed, and that name is then
 * unusable. So clients elect one creator. Each creates a candidate table with a unique name, and renames it only when
 * it sees no other candidate. If there are several, all but the first in name order withdraw. A candidate that stays
 * for a minute is taken to belong to a dead client, and is dropped.
 */
public final class CatalogTable {
    public static final String NAME = Inference.RESERVED_PREFIX;

    private static final String CANDIDATE_PREFIX = NAME + "_new_";
    private static final Duration ABANDONED_AFTER = Duration.ofSeconds(60);

    private final ReqlClient client;
    private final String database;

    private CatalogTable(ReqlClient client, String database) {
        this.client = client;
        this.database = database;
    }

    /** Ends the name of a scratch table. RethinkDB 2.3 takes no hyphen there. */
    public static String uniqueSuffix() {
        return UUID.randomUUID().toString().replace("-", "");
    }

    public static Term term(String database) {
        return Reql.table(database, NAME);
    }

    /** Creates the table unless it exists. */
    static void ensure(ReqlClient client, String database) {
        new CatalogTable(client, database).ensure();
        new CatalogReplication(client).match(database);
    }

    private void ensure() {
        Polling polling = new Polling(ABANDONED_AFTER.multipliedBy(2));
        Map<String, Polling> rivals = new HashMap<>();
        String own = null;
        while (true) {
            List<String> tables = Fields.textsOf(client.run(DefinitionTerms.tableList(database)));
            List<String> candidates = tables.stream()
                    .filter(name -> name.startsWith(CANDIDATE_PREFIX))
                    .sorted()
                    .toList();
            if (tables.contains(NAME)) {
                drop(own);
                return;
            } else if (candidates.isEmpty()) {
                own = CANDIDATE_PREFIX + uniqueSuffix();
                client.run(DefinitionTerms.createTable(new TableName(database, own), "id"));
            } else if (own != null && candidates.equals(List.of(own))) {
                promote(own);
                return;
            } else if (own != null && !candidates.get(0).equals(own)) {
                drop(own);
                own = null;
            } else {
                String rival = candidates.get(own == null ? 0 : 1);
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

    private void promote(String candidate) {
        try {
            Fields.ofWrite(client.run(DefinitionTerms.renameTable(new TableName(database, candidate), NAME)));
        } catch (SqlError e) {
            if (e.state() != SqlState.PERMISSION_DENIED) {
                throw e;
            }
            // Renaming needs a grant on the system tables. Without it, create the table, which is slower.
            client.run(DefinitionTerms.createTable(new TableName(database, NAME), "id"));
            drop(candidate);
        }
    }

    private void drop(@Nullable String candidate) {
        if (candidate != null) {
            client.run(DefinitionTerms.dropTable(new TableName(database, candidate), true));
        }
    }
}
