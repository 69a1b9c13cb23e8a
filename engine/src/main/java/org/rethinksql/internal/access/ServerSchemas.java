package org.rethinksql.internal.access;

import com.rethinkdb.gen.proto.TermType;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.catalog.CatalogTable;
import org.rethinksql.internal.catalog.Fields;
import org.rethinksql.internal.catalog.Sequence;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.wire.ReqlClient;

/** {@link SchemaAccess} on one connection. A lock is one document in the catalog table, as docs/flyway.md shows. */
final class ServerSchemas implements SchemaAccess {
    private static final int LOCK_FORMAT = 1;
    private static final Term NOW = Reql.op(TermType.NOW).call(TermType.TO_EPOCH_TIME);

    private final ReqlClient client;
    private final ServerCatalog catalog;

    ServerSchemas(ReqlClient client, ServerCatalog catalog) {
        this.client = client;
        this.catalog = catalog;
    }

    @Override
    public void refresh(String database) {
        catalog.refresh(database);
    }

    @Override
    public boolean databaseExists(String database) {
        refresh(database);
        return catalog.databases().contains(database);
    }

    @Override
    public boolean tableExists(TableName table) {
        refresh(table.database());
        try {
            catalog.table(table.database(), QualifiedName.exact(table));
            return true;
        } catch (SqlError e) {
            if (e.state() == SqlState.UNKNOWN_TABLE || e.state() == SqlState.UNKNOWN_DATABASE) {
                return false;
            }
            throw e;
        }
    }

    @Override
    public Contents contents(String database) {
        if (!databaseExists(database)) {
            return new Contents(List.of(), List.of(), List.of(), List.of());
        }
        List<TableSchema> all = catalog.tables(database);
        return new Contents(
                names(all, TableSchema::isStored),
                names(all, table -> table.origin() instanceof Origin.View),
                catalog.sequences(database).stream().map(Sequence::name).toList(),
                Lists.map(catalog.snapshots().recent(database).declarations().enumTypes(), EnumType::name));
    }

    private static List<String> names(List<TableSchema> tables, Predicate<TableSchema> wanted) {
        return tables.stream().filter(wanted).map(table -> table.name().name()).toList();
    }

    @Override
    public boolean tryLock(TableName table, String holder, Duration lease) {
        catalog.ensureSystemTable(table.database());
        UnaryOperator<Term> isFree = lock ->
                Reql.op(TermType.OR, lock.eq(null), lock.field("expires").call(TermType.LE, NOW));
        return replaceLock(table, isFree, lock(table, holder, lease));
    }

    @Override
    public boolean renewLock(TableName table, String holder, Duration lease) {
        return replaceLock(table, isHeldBy(holder), lock(table, holder, lease));
    }

    @Override
    public void unlock(TableName table, String holder) {
        replaceLock(table, isHeldBy(holder), Reql.NULL);
    }

    private static UnaryOperator<Term> isHeldBy(String holder) {
        return lock -> lock.field("holder").eq(holder).orElse(false);
    }

    private static Term lock(TableName table, String holder, Duration lease) {
        return Reql.expr(Map.of("id", key(table), "format", LOCK_FORMAT, "holder", holder))
                .call(TermType.MERGE, Reql.object(Map.of("expires", NOW.call(TermType.ADD, lease.toSeconds()))));
    }

    private static List<String> key(TableName table) {
        return List.of("lock", table.name());
    }

    /** Atomically replaces the lock's document if it meets a condition, and returns whether it did. */
    private boolean replaceLock(TableName table, UnaryOperator<Term> condition, Term replacement) {
        Term newer = Reql.raise(
                SqlState.NEWER_FORMAT, "The lock on " + table + " was taken by a newer release of rethinksql");
        Term change = Reql.func(
                "lock",
                lock -> Reql.op(
                        TermType.BRANCH,
                        lock.field("format").orElse(LOCK_FORMAT).call(TermType.GT, LOCK_FORMAT),
                        newer,
                        condition.apply(lock),
                        replacement,
                        Reql.raise(SqlState.SERIALIZATION_FAILURE, "held by another")));
        Term query = CatalogTable.term(table.database())
                .call(TermType.GET, key(table))
                .call(TermType.REPLACE, change);
        try {
            Fields.ofWrite(client.runToEnd(query));
            return true;
        } catch (SqlError e) {
            if (e.state() != SqlState.SERIALIZATION_FAILURE) {
                throw e;
            }
            return false;
        }
    }
}
