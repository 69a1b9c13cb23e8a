package org.rethinksql.internal.migration.rethink;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.rethinksql.internal.access.DeclaredSchema;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.store.Database;
import org.rethinksql.internal.migration.store.ExistingTables;
import org.rethinksql.internal.migration.store.Target;
import org.rethinksql.internal.schema.CollatedIndex;
import org.rethinksql.internal.schema.TableSchema;

/** A RethinkDB database that a copy writes to. */
public final class RethinkTarget implements Target {
    private final ServerDocuments documents;

    public RethinkTarget(Database database) throws SQLException {
        documents = new ServerDocuments(database);
    }

    public ServerDocuments documents() {
        return documents;
    }

    @Override
    public Database database() {
        return documents.connections();
    }

    @Override
    public EntryStore entries() {
        return new EntryDocuments(documents);
    }

    @Override
    public List<String> tables() {
        return documents.main().databaseExists() ? documents.tables() : List.of();
    }

    @Override
    public Table constraints(String table) {
        TableSchema schema = documents.main().schema(table);
        Table constraints = TableSchemas.table(schema, Map.of(), warning -> {});
        List<Table.Index> indexes = new ArrayList<>(constraints.indexes());
        schema.indexes().stream()
                .filter(index -> constraints.indexes().stream()
                        .noneMatch(unique -> unique.name().equals(index.name())))
                .forEach(index -> indexes.add(new Table.Index(index.name(), List.of(), false)));
        return constraints.withConstraints(indexes, constraints.foreignKeys(), constraints.checks());
    }

    @Override
    public Mapping adapt(Mapping mapping) {
        TableSchema schema = documents.main().schema(mapping.target().name());
        boolean raw = mapping.flow() == Mapping.Flow.DOCUMENTS || !schema.isDeclared();
        if (raw && !schema.keyField().equals(mapping.keyField())) {
            throw new Failure("The target's table " + schema.name().name() + " is keyed by " + schema.keyField()
                    + ", not by " + mapping.keyField());
        } else if (raw) {
            return mapping;
        }
        Map<String, DeclaredSchema.Counter> counters = documents.declarations().counters();
        Mapping adapted = mapping.withTargets(
                table -> ExistingTables.adapt(table, TableSchemas.table(schema, counters, warning -> {})));
        if (!adapted.target().primaryKey().equals(schema.primaryKey())) {
            throw new Failure("The target's table " + schema.name().name() + " has the primary key "
                    + schema.primaryKey() + ", not " + mapping.target().primaryKey());
        }
        return adapted.withKeyField(schema.keyField());
    }

    @Override
    public synchronized Loader<?> loader(Entry entry) throws SQLException {
        boolean throughSql = false;
        if (entry.job().appends() || entry.mapping().flow() == Mapping.Flow.FROM_ROWS) {
            TableSchema schema = documents.main().schema(entry.name());
            if (schema.isDeclared() && entry.mapping().flow() == Mapping.Flow.DOCUMENTS) {
                throw new Failure(
                        "Documents cannot be appended to " + entry.name() + ", whose declaration they would bypass");
            }
            throughSql = schema.isDeclared()
                    && (!schema.constraints().isEmpty()
                            || CollatedIndex.hasCollation(schema.columns())
                            || schema.columns().size()
                                    > entry.mapping().target().columns().size());
        }
        return new DocumentLoader(documents, entry, throughSql);
    }
}
