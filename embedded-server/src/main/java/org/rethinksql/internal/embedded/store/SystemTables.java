package org.rethinksql.internal.embedded.store;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;

/** The tables of the {@code rethinkdb} database. Each is a snapshot that passes its writes on to the store. */
public final class SystemTables {
    public static final List<Object> NAMES = List.of("db_config", "server_status", "table_config", "table_status");

    private static final String SERVER = "embedded";

    private final String serverId = UUID.randomUUID().toString();
    private final Store store;
    private final Database system;

    SystemTables(Store store, Database system) {
        this.store = store;
        this.system = system;
    }

    public Obj serverInfo() {
        return Obj.of("id", serverId, "name", SERVER, "proxy", false);
    }

    public static Obj config(Database database) {
        return Obj.of("id", database.id(), "name", database.name());
    }

    public static Obj config(Table table) {
        Obj shard = Obj.of("primary_replica", SERVER, "replicas", List.of(SERVER), "nonvoting_replicas", List.of());
        return identity(table)
                .with("primary_key", table.primaryKey())
                .with("indexes", table.indexNames())
                .with("shards", List.of(shard))
                .with("durability", table.durability())
                .with("write_acks", "majority")
                .with("write_hook", Special.NULL);
    }

    private static Obj status(Table table) {
        Obj replica = Obj.of("server", SERVER, "state", "ready");
        Obj ready = Obj.of("all_replicas_ready", true, "ready_for_outdated_reads", true)
                .with("ready_for_reads", true)
                .with("ready_for_writes", true);
        return identity(table)
                .with("raft_leader", SERVER)
                .with("shards", List.of(Obj.of("primary_replicas", List.of(SERVER), "replicas", List.of(replica))))
                .with("status", ready);
    }

    private static Obj identity(Table table) {
        return Obj.of("id", table.id(), "db", table.database().name(), "name", table.name());
    }

    Optional<Table> find(String name) {
        Obj process = Obj.of("version", "rethinkdb 2.4.4 (rethinksql embedded server)");
        return Optional.of(
                switch (name) {
                    case "db_config" ->
                        snapshot(name, store.databases().stream().map(SystemTables::config), this::writeDatabase);
                    case "table_config" ->
                        snapshot(name, store.tables().stream().map(SystemTables::config), this::writeTable);
                    case "table_status" ->
                        snapshot(name, store.tables().stream().map(SystemTables::status), refuse(name));
                    case "server_status" ->
                        snapshot(
                                name,
                                Stream.of(Obj.of("id", serverId, "name", SERVER, "process", process)),
                                refuse(name));
                    default ->
                        throw ReqlError.failed("Table `rethinkdb." + name
                                + "` does not exist. The embedded server has only " + NAMES + ".");
                });
    }

    private Table snapshot(String name, Stream<Obj> rows, BiConsumer<Object, Object> write) {
        Table table = new Table(system, name, "id");
        rows.forEach(row -> table.replace(row.get("id"), none -> row));
        table.beforeWrite(write);
        return table;
    }

    private static BiConsumer<Object, Object> refuse(String name) {
        return (before, after) -> {
            throw ReqlError.failed("It's illegal to write to the `rethinkdb." + name + "` table.");
        };
    }

    private void writeDatabase(Object before, Object after) {
        Database database = byId(store.databases(), Database::id, before);
        if (after instanceof Obj row) {
            requireOnly(before, row, "name");
            store.renameDatabase(database, Datums.string(row.get("name")));
        } else {
            store.dropDatabase(database);
        }
    }

    private void writeTable(Object before, Object after) {
        Table table = byId(store.tables(), Table::id, before);
        if (after instanceof Obj row) {
            requireOnly(before, row, "db", "name");
            store.moveTable(table, store.database(Datums.string(row.get("db"))), Datums.string(row.get("name")));
        } else {
            store.dropTable(table);
        }
    }

    private static <V> V byId(List<V> candidates, Function<V, String> id, Object row) {
        if (!(row instanceof Obj existing)) {
            throw ReqlError.unsupported("inserting into a system table");
        }
        return candidates.stream()
                .filter(candidate -> id.apply(candidate).equals(existing.get("id")))
                .findAny()
                .orElseThrow(() -> ReqlError.failed("`" + existing.get("name") + "` does not exist."));
    }

    private static void requireOnly(Object before, Obj after, String... changeable) {
        Obj expected = Datums.object(before);
        for (String field : changeable) {
            expected = expected.with(field, after.get(field));
        }
        if (!Datums.equal(expected, after)) {
            throw ReqlError.unsupported("changing any configuration but " + String.join(" and ", changeable));
        }
    }
}
