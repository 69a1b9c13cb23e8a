package org.rethinksql.internal.migration.rethink;

import com.rethinkdb.gen.proto.TermType;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.rethinksql.internal.catalog.CatalogTable;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.Fields;
import org.rethinksql.internal.catalog.IndexDefinitions;
import org.rethinksql.internal.catalog.Sequence;
import org.rethinksql.internal.console.Failure;
import org.rethinksql.internal.console.FlywaySetup;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.dialect.Queries;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.migration.model.Table;
import org.rethinksql.internal.migration.store.Observer;
import org.rethinksql.internal.migration.store.SchemaWork;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.IndexSchema;

/** From RethinkDB to RethinkDB: tables, indexes and declarations are carried over as they are. */
public final class DocumentSchema implements SchemaWork {
    private final RethinkSource source;
    private final RethinkTarget target;
    private final ServerDocuments documents;
    private final Observer observer;

    public DocumentSchema(RethinkSource source, RethinkTarget target, Observer observer) {
        this.source = source;
        this.target = target;
        this.observer = observer;
        documents = target.documents();
    }

    /** Replacing a table with itself would destroy it. Names cannot tell, since one server has many addresses. */
    public static void requireDistinct(RethinkSource source, RethinkTarget target, List<Mapping> mappings) {
        if (source.documents() instanceof ServerDocuments) {
            Set<String> read = mappings.stream()
                    .map(mapping ->
                            source.documents().describe(mapping.source().name()).id())
                    .collect(Collectors.toSet());
            List<String> existing = target.tables();
            for (Mapping mapping : mappings) {
                String name = mapping.target().name();
                if (existing.contains(name)
                        && read.contains(target.documents().describe(name).id())) {
                    throw new Failure("The table " + name
                            + " is both in the source and in the target. Use --rename, or another database");
                }
            }
        }
    }

    @Override
    public boolean createTables(List<Mapping> mappings, List<String> obsolete) throws SQLException {
        Dialect dialect = target.dialect();
        List<String> old = Mapping.targetTables(mappings).stream()
                .map(Table::name)
                .filter(target.tables()::contains)
                .toList();
        if (!old.isEmpty()) {
            Queries.execute(target.database().main(), List.of("DROP TABLE " + dialect.quote(old)));
        }
        for (Mapping mapping : mappings) {
            documents.run(
                    DefinitionTerms.createTable(target.name(mapping.target().name()), mapping.keyField()));
        }
        return false;
    }

    @Override
    public void complete(List<Mapping> mappings) {
        Map<String, Mapping> bySource = new HashMap<>();
        mappings.forEach(mapping -> bySource.put(mapping.source().name(), mapping));
        Map<String, Declaration> declarations = new TreeMap<>();
        List<Sequence> sequences = new ArrayList<>();
        for (Mapping mapping : mappings) {
            String name = mapping.target().name();
            Documents.Stored stored =
                    source.documents().describe(mapping.source().name());
            addIndexes(stored, name);
            Declaration.OfTable declaration =
                    source.catalog().of(mapping.source().name(), stored);
            if (declaration instanceof Declaration.Table table) {
                declaration = moved(table, mapping, bySource, sequences);
            }
            if (declaration != null) {
                declarations.put(
                        name, declaration.withTableId(documents.describe(name).id()));
            }
        }
        boolean whole = source.tables().stream()
                .allMatch(table -> table.equals(FlywaySetup.HISTORY)
                        || (bySource.containsKey(table)
                                && bySource.get(table).target().name().equals(table)));
        if (whole) {
            declarations.putAll(source.catalog().views());
            sequences.addAll(source.catalog().freeSequences());
        } else {
            source.notCopied().forEach(observer::warn);
        }
        if (!declarations.isEmpty() || !sequences.isEmpty()) {
            target.catalog().store().change(documents.database(), (byName, tables) -> byName.putAll(declarations));
            List<Map<String, Object>> rows =
                    sequences.stream().map(Sequence::toDocument).toList();
            Fields.ofWrite(documents.run(CatalogTable.term(documents.database())
                    .call(TermType.INSERT, rows)
                    .with("conflict", "replace")));
        }
    }

    private Declaration.Table moved(
            Declaration.Table table, Mapping mapping, Map<String, Mapping> bySource, List<Sequence> sequences) {
        String name = mapping.target().name();
        List<ColumnSchema> columns = new ArrayList<>();
        for (ColumnSchema column : table.columns()) {
            Sequence old = column.sequence() == null
                    ? null
                    : source.catalog().sequences().get(column.sequence());
            if (old == null) {
                columns.add(column);
            } else {
                String sequence = name.equals(mapping.source().name())
                        ? old.name()
                        : DefinitionTerms.generatedName(name, List.of(column.name()), "seq");
                sequences.add(new Sequence(
                        sequence, old.start(), old.increment(), old.min(), old.max(), old.cycle(), old.next()));
                columns.add(new ColumnSchema(
                        column.name(),
                        column.type(),
                        column.path(),
                        column.nullable(),
                        column.defaultSql(),
                        sequence,
                        column.comment()));
            }
        }
        List<Constraint> constraints = new ArrayList<>();
        for (Constraint constraint : table.constraints()) {
            if (constraint instanceof Constraint.ForeignKey key) {
                Mapping parent = bySource.get(key.parent().name());
                if (parent == null || parent.where() != null) {
                    observer.warn(name + ": the foreign key " + key.name() + " is left out, since not all of "
                            + key.parent().name() + " is copied");
                } else {
                    constraints.add(new Constraint.ForeignKey(
                            key.name(),
                            key.columns(),
                            target.name(parent.target().name()),
                            key.parentColumns(),
                            key.onDelete(),
                            key.onUpdate(),
                            false));
                }
            } else {
                constraints.add(constraint);
            }
        }
        return new Declaration.Table(
                null,
                table.keyField(),
                columns,
                table.generatedAlways(),
                table.primaryKey(),
                table.keyName(),
                constraints,
                table.comment(),
                null);
    }

    private void addIndexes(Documents.Stored stored, String name) {
        Term table = documents.table(name);
        List<String> existing = Fields.textsOf(documents.run(table.call(TermType.INDEX_LIST)));
        for (Map<?, ?> status : stored.indexes()) {
            IndexSchema index = IndexDefinitions.parse(status);
            Fields fields = new Fields(status);
            if (!existing.contains(index.name())) {
                try {
                    documents.run(
                            index.paths().isEmpty()
                                    ? table.call(TermType.INDEX_CREATE, index.name(), fields.get("function"))
                                            .with("multi", fields.flag("multi"))
                                            .with("geo", fields.flag("geo"))
                                    : DefinitionTerms.createIndex(target.name(name), index));
                } catch (SqlError e) {
                    if (e.state().code().startsWith("08") || e.state() == SqlState.UNAVAILABLE) {
                        throw e;
                    }
                    observer.warn(name + ": the index " + index.name() + " is left out. " + e.reason());
                }
            }
        }
        documents.run(table.call(TermType.INDEX_WAIT));
    }

    /** Counters travel with the declarations. */
    @Override
    public void advanceCounters(List<Entry> entries) {}

    @Override
    public void relax(List<Mapping> mappings) throws SQLException {
        createTables(mappings, List.of());
    }
}
