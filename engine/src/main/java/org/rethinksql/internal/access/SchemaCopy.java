package org.rethinksql.internal.access;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.rethinksql.internal.catalog.CatalogTable;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.DeclarationStore;
import org.rethinksql.internal.catalog.Sequence;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Constraint;
import org.rethinksql.internal.schema.IndexSchema;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.EnumType;

/** Carries indexes, declarations and sequences from one RethinkDB database to the copies of its tables in another. */
final class SchemaCopy {
    private final ServerDocuments target;
    private final DeclaredSchema source;
    private final Consumer<String> warnings;
    private final Map<String, DocumentAccess.CopiedTable> bySourceName = new LinkedHashMap<>();
    private final Map<String, Declaration> declarations = new TreeMap<>();
    private final List<Sequence> sequences = new ArrayList<>();

    SchemaCopy(
            ServerDocuments target,
            DeclaredSchema source,
            List<DocumentAccess.CopiedTable> tables,
            Consumer<String> warnings) {
        this.target = target;
        this.source = source;
        this.warnings = warnings;
        tables.forEach(table -> bySourceName.put(table.source().name().name(), table));
    }

    /** It may be repeated after a crash: indexes that exist are skipped, and the rest is overwritten. */
    void run(DeclarationStore store, boolean withViews) {
        for (DocumentAccess.CopiedTable table : bySourceName.values()) {
            TableInfo copy = target.describe(table.target());
            addIndexes(table.source(), copy);
            Declaration.OfTable declaration = source.declaration(table.source());
            if (declaration instanceof Declaration.Table declared) {
                declaration = forCopy(declared, table);
            }
            if (declaration != null) {
                declarations.put(table.target(), declaration.withTableId(copy.id()));
            }
        }
        Map<String, Declaration> types = source.typesAndDefaults();
        if (!withViews) {
            types.keySet().retainAll(usedTypes());
        }
        if (withViews) {
            declarations.putAll(source.views());
            sequences.addAll(source.standaloneSequences());
        }
        if (!declarations.isEmpty() || !sequences.isEmpty() || !types.isEmpty()) {
            store.change(target.database(), (byName, tables) -> {
                types.forEach(byName::putIfAbsent);
                byName.putAll(declarations);
            });
            target.upsert(
                    CatalogTable.NAME,
                    sequences.stream().map(Sequence::toDocument).toList());
        }
    }

    /** The entries of the enums that the copied tables have columns of. */
    private List<String> usedTypes() {
        return declarations.values().stream()
                .flatMap(each -> each instanceof Declaration.Table table ? table.columns().stream() : Stream.empty())
                .map(column -> EnumType.of(column.type()))
                .filter(Objects::nonNull)
                .map(type -> Declaration.Enumeration.PREFIX + type.name())
                .toList();
    }

    private void addIndexes(TableInfo original, TableInfo copy) {
        Term table = DefinitionTerms.table(copy.name());
        List<String> existing =
                copy.indexes().stream().map(index -> index.schema().name()).toList();
        for (TableInfo.Index index : original.indexes()) {
            IndexSchema schema = index.schema();
            if (existing.contains(schema.name())) {
                continue;
            }
            try {
                target.run(
                        schema.paths().isEmpty()
                                ? table.call(TermType.INDEX_CREATE, schema.name(), index.function())
                                        .with("multi", schema.multi())
                                        .with("geo", index.geo())
                                : DefinitionTerms.createIndex(copy.name(), schema));
            } catch (SqlError e) {
                if (e.state().code().startsWith("08") || e.state() == SqlState.UNAVAILABLE) {
                    throw e;
                }
                warnings.accept(copy.name().name() + ": the index " + schema.name() + " is left out. " + e.reason());
            }
        }
        target.run(table.call(TermType.INDEX_WAIT));
    }

    private Declaration.Table forCopy(Declaration.Table declared, DocumentAccess.CopiedTable table) {
        List<ColumnSchema> columns = new ArrayList<>();
        declared.ownedSequences().keySet().stream()
                .map(source::sequence)
                .filter(Objects::nonNull)
                .forEach(sequences::add);
        declared.columns().forEach(column -> columns.add(withCopiedSequence(column, table)));
        return new Declaration.Table(
                null,
                declared.keyField(),
                columns,
                declared.primaryKey(),
                declared.keyName(),
                constraintsForCopy(declared, table.target()),
                declared.comment(),
                null,
                declared.onCommit(),
                declared.ownedSequences(),
                declared.options());
    }

    /** A renamed table's sequence is renamed too, because the target may have the original table as well. */
    private ColumnSchema withCopiedSequence(ColumnSchema column, DocumentAccess.CopiedTable table) {
        Sequence old = source.sequence(column.sequence());
        if (old == null) {
            return column;
        }
        String name = table.target().equals(table.source().name().name())
                ? old.name()
                : DefinitionTerms.generatedName(table.target(), List.of(column.name()), "seq");
        sequences.add(new Sequence(name, old.start(), old.increment(), old.min(), old.max(), old.cycle(), old.next()));
        return new ColumnSchema(
                column.name(),
                column.type(),
                column.path(),
                column.nullable(),
                column.isIdentity() ? null : StoredSql.nextValueOf(name),
                name,
                column.comment(),
                column.generatedAlways(),
                column.options());
    }

    /** Each foreign key is pointed at its parent's copy, or left out if that copy lacks rows. */
    private List<Constraint> constraintsForCopy(Declaration.Table declared, String name) {
        List<Constraint> constraints = new ArrayList<>();
        for (Constraint constraint : declared.constraints()) {
            if (!(constraint instanceof Constraint.ForeignKey key)) {
                constraints.add(constraint);
                continue;
            }
            DocumentAccess.CopiedTable parent = bySourceName.get(key.parent().name());
            if (parent == null || !parent.allRows()) {
                warnings.accept(name + ": the foreign key " + key.name() + " is left out, since not all of "
                        + key.parent().name() + " is copied");
            } else {
                constraints.add(new Constraint.ForeignKey(
                        key.name(),
                        key.columns(),
                        new TableName(target.database(), parent.target()),
                        key.parentColumns(),
                        key.onDelete(),
                        key.onUpdate(),
                        false,
                        key.deferral()));
            }
        }
        return constraints;
    }
}
