package org.rethinksql.internal.migration.rethink;

import com.rethinkdb.gen.proto.TermType;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rethinksql.internal.catalog.Fields;
import org.rethinksql.internal.catalog.Sequence;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.console.Failure;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.StoredJson;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.store.Database;
import org.rethinksql.internal.migration.store.ExistingTables;
import org.rethinksql.internal.migration.store.Target;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;

public final class RethinkTarget implements Target, Target.Ledger {
    private final ServerDocuments documents;
    private final ServerCatalog catalog;

    public RethinkTarget(Database database) throws SQLException {
        documents = new ServerDocuments(database);
        catalog = database.main().unwrap(ServerCatalog.class);
    }

    public ServerDocuments documents() {
        return documents;
    }

    ServerCatalog catalog() {
        return catalog;
    }

    @Override
    public Database database() {
        return documents.connections();
    }

    @Override
    public Ledger ledger() {
        return this;
    }

    private boolean exists() {
        return Fields.textsOf(documents.run(Reql.op(TermType.DB_LIST))).contains(documents.database());
    }

    @Override
    public List<String> tables() {
        return exists() ? documents.tables() : List.of();
    }

    @Override
    public List<Entry> read() throws SQLException {
        return exists() ? StoredCatalog.entries(documents) : List.of();
    }

    @Override
    public void save(List<Entry> entries) {
        if (!exists()) {
            documents.run(Reql.op(TermType.DB_CREATE, documents.database()));
        }
        if (!tables().contains(StoredJson.TABLE)) {
            documents.run(DefinitionTerms.createTable(name(StoredJson.TABLE), "name"));
        }
        List<Map<String, String>> rows = entries.stream()
                .map(entry -> Map.of(
                        "name", entry.name(),
                        "mapping", StoredJson.mapping(entry),
                        "checkpoint", StoredJson.checkpoint(entry.checkpoint())))
                .toList();
        Fields.ofWrite(documents.run(
                documents.table(StoredJson.TABLE).call(TermType.INSERT, rows).with("conflict", "replace")));
    }

    TableName name(String table) {
        return new TableName(documents.database(), table);
    }

    TableSchema schema(String table) {
        catalog.refresh(documents.database());
        return catalog.table(documents.database(), QualifiedName.exact(name(table)));
    }

    @Override
    public Table rules(String table) {
        TableSchema schema = schema(table);
        Table rules = DriverTables.table(schema, Map.of(), warning -> {});
        List<Table.Index> indexes = new ArrayList<>(rules.indexes());
        schema.indexes().stream()
                .filter(index -> rules.indexes().stream()
                        .noneMatch(unique -> unique.name().equals(index.name())))
                .forEach(index -> indexes.add(new Table.Index(index.name(), List.of(), false)));
        return rules.withRules(indexes, rules.foreignKeys(), rules.checks());
    }

    @Override
    public Mapping adapt(Mapping mapping) {
        TableSchema schema = schema(mapping.target().name());
        boolean raw = mapping.flow() == Mapping.Flow.DOCUMENTS || !schema.isDeclared();
        if (raw && !schema.keyField().equals(mapping.keyField())) {
            throw new Failure("The target's table " + schema.name().name() + " is keyed by " + schema.keyField()
                    + ", not by " + mapping.keyField());
        } else if (raw) {
            return mapping;
        }
        Map<String, Sequence> sequences = new HashMap<>();
        catalog.sequences(documents.database()).forEach(sequence -> sequences.put(sequence.name(), sequence));
        Mapping adapted = mapping.withTargets(
                table -> ExistingTables.adapt(table, DriverTables.table(schema, sequences, warning -> {})));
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
            TableSchema schema = schema(entry.name());
            if (schema.isDeclared() && entry.mapping().flow() == Mapping.Flow.DOCUMENTS) {
                throw new Failure(
                        "Documents cannot be appended to " + entry.name() + ", whose declaration they would bypass");
            }
            throughSql = schema.isDeclared()
                    && (!schema.constraints().isEmpty()
                            || schema.columns().size()
                                    > entry.mapping().target().columns().size());
        }
        return new DocumentLoader(documents, entry, throughSql);
    }
}
