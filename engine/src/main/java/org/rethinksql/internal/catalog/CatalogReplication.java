package org.rethinksql.internal.catalog;

import com.rethinkdb.gen.proto.TermType;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.log.ConnectionLog;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.wire.ReqlClient;

/**
 * Gives the {@link CatalogTable} as many voting replicas as the best-replicated table of its database. All SQL needs that
 * table, and RethinkDB creates every table with one replica. Replicas are only ever added.
 */
final class CatalogReplication {
    private static final Duration CHECK_INTERVAL = Duration.ofMinutes(1);
    private static final int BACKFILL_SECONDS = 10;

    private final ReqlClient client;
    private final Map<String, Long> checkedAt = new HashMap<>();

    CatalogReplication(ReqlClient client) {
        this.client = client;
    }

    private record Shard(String primary, List<String> voters) {
        static Shard of(Fields shard) {
            List<String> nonvoting = shard.texts("nonvoting_replicas");
            return new Shard(
                    shard.text("primary_replica"),
                    shard.texts("replicas").stream()
                            .filter(server -> !nonvoting.contains(server))
                            .toList());
        }

        int size() {
            return voters.size();
        }
    }

    /** Like {@link #match}, unless this connection has lately done that. */
    void matchIfDue(String database) {
        Long last = checkedAt.get(database);
        if (last == null || System.nanoTime() - last > CHECK_INTERVAL.toNanos()) {
            match(database);
        }
    }

    /** The statement at hand does not need this, so it goes on if the server refuses. */
    void match(String database) {
        if (database.equals(TableName.TEMPORARY)) {
            return;
        }
        checkedAt.put(database, System.nanoTime());
        try {
            Map<String, Shard> shards = weakestShards(database);
            Shard own = shards.get(CatalogTable.NAME);
            if (own != null) {
                shards.values().stream()
                        .max(Comparator.comparingInt(Shard::size))
                        .filter(best -> best.size() > own.size())
                        .ifPresent(best -> replicate(CatalogTable.term(database), own, best));
            }
        } catch (SqlError e) {
            client.log()
                    .debug(
                            ConnectionLog.Topic.COMMIT,
                            () -> "the replicas of " + database + "." + CatalogTable.NAME + " were not checked: "
                                    + e.reason());
        }
    }

    /** Each table's shard with the fewest voters. */
    private Map<String, Shard> weakestShards(String database) {
        Term configs = DefinitionTerms.tableList(database)
                .call(
                        TermType.MAP,
                        Reql.func(
                                "name",
                                name -> Reql.db(database)
                                        .call(TermType.TABLE, name)
                                        .call(TermType.CONFIG)
                                        .call(TermType.PLUCK, "name", "shards")));
        Map<String, Shard> shards = new HashMap<>();
        for (Fields config : Fields.objectsOf(client.runAside(configs))) {
            config.objects("shards").stream()
                    .map(Shard::of)
                    .min(Comparator.comparingInt(Shard::size))
                    .ifPresent(shard -> shards.put(config.text("name"), shard));
        }
        return shards;
    }

    private void replicate(Term table, Shard own, Shard model) {
        // A new primary would interrupt other clients.
        String primary = model.voters().contains(own.primary()) ? own.primary() : model.primary();
        Map<String, Object> shard = Map.of("primary_replica", primary, "replicas", model.voters());
        try {
            Fields.ofWrite(client.runAside(
                    table.call(TermType.CONFIG).call(TermType.UPDATE, Map.of("shards", List.of(shard)))));
        } catch (SqlError e) {
            if (e.state() != SqlState.PERMISSION_DENIED) {
                throw e;
            }
            // Naming the servers needs a grant on the system tables. Without it, the server picks them.
            client.runAside(table.call(TermType.RECONFIGURE).with("shards", 1).with("replicas", model.size()));
        }
        client.runAside(
                table.call(TermType.WAIT).with("wait_for", "all_replicas_ready").with("timeout", BACKFILL_SECONDS));
    }
}
