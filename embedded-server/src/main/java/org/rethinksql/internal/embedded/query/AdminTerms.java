package org.rethinksql.internal.embedded.query;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.stream.Stream;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;
import org.rethinksql.internal.embedded.store.Database;
import org.rethinksql.internal.embedded.store.SystemTables;
import org.rethinksql.internal.embedded.store.Table;

/** Terms that create, list, describe and drop databases and tables. */
final class AdminTerms {
    private AdminTerms() {}

    static void define(Terms terms) {
        terms.add(TermType.DB_CREATE, 1, 1, AdminTerms::createDatabase).effect(Definition.Effect.WRITES);
        terms.add(TermType.DB_DROP, 1, 1, AdminTerms::dropDatabase).effect(Definition.Effect.WRITES);
        terms.add(TermType.DB_LIST, 0, 0, AdminTerms::listDatabases).effect(Definition.Effect.READS);
        terms.add(TermType.TABLE_CREATE, 1, 2, AdminTerms::createTable)
                .options("primary_key", "durability", "shards", "replicas")
                .effect(Definition.Effect.WRITES);
        terms.add(TermType.TABLE_DROP, 1, 2, AdminTerms::dropTable).effect(Definition.Effect.WRITES);
        terms.add(TermType.TABLE_LIST, 0, 1, AdminTerms::listTables).effect(Definition.Effect.READS);
        terms.add(
                TermType.CONFIG,
                1,
                1,
                call -> call.value(0) instanceof Database database
                        ? systemRow(call, "db_config", database.id())
                        : systemRow(call, "table_config", call.table(0).id()));
        terms.add(
                TermType.STATUS,
                1,
                1,
                call -> systemRow(call, "table_status", call.table(0).id()));
        terms.add(
                        TermType.WAIT,
                        1,
                        1,
                        call -> Obj.of("ready", (double) tables(call).size()))
                .options("wait_for", "timeout");
        terms.add(
                TermType.SYNC,
                1,
                1,
                call -> Obj.of("synced", (double) List.of(call.table(0)).size()));
    }

    /** The database given before the last {@code others} arguments, else the connection's. */
    private static Database database(Call call, int others) {
        return call.count() > others
                ? Values.database(call.value(0))
                : call.context().defaultDatabase();
    }

    static Table namedTable(Call call) {
        return call.store().table(database(call, 1), call.string(call.count() - 1));
    }

    private static List<Table> tables(Call call) {
        return call.value(0) instanceof Database database ? call.store().tables(database) : List.of(call.table(0));
    }

    private static Row systemRow(Call call, String table, String id) {
        return new Row(call.store().table(call.store().database("rethinkdb"), table), id);
    }

    private static Obj report(String counter, Object before, Object after) {
        return Obj.of(counter, 1.0, "config_changes", List.of(Obj.of("old_val", before, "new_val", after)));
    }

    private static Object createDatabase(Call call) {
        return report(
                "dbs_created", Special.NULL, SystemTables.config(call.store().createDatabase(call.string(0))));
    }

    private static Object dropDatabase(Call call) {
        Database database = call.store().database(call.string(0));
        double tables = call.store().dropDatabase(database);
        return report("dbs_dropped", SystemTables.config(database), Special.NULL)
                .with("tables_dropped", tables);
    }

    private static Object listDatabases(Call call) {
        return Stream.concat(
                        Stream.of("rethinkdb"),
                        call.store().databases().stream().map(Database::name))
                .sorted()
                .toList();
    }

    private static Object createTable(Call call) {
        if (!call.option("replicas", 1.0).equals(1.0)) {
            throw ReqlError.failed("The embedded server is one server, so a table has one replica.");
        }
        String durability = WriteResult.durability(call);
        Table table = call.store()
                .createTable(database(call, 1), call.string(call.count() - 1), call.text("primary_key", "id"));
        table.setDurability(durability);
        return report("tables_created", Special.NULL, SystemTables.config(table));
    }

    private static Object dropTable(Call call) {
        Table table = namedTable(call);
        call.store().dropTable(table);
        return report("tables_dropped", SystemTables.config(table), Special.NULL);
    }

    private static Object listTables(Call call) {
        Database database = database(call, 0);
        return call.store().isSystem(database)
                ? SystemTables.NAMES
                : call.store().tables(database).stream().map(Table::name).toList();
    }
}
