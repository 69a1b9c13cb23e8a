package org.rethinksql.internal.access;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.CatalogTable;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.Declarations;
import org.rethinksql.internal.catalog.PendingDdl;
import org.rethinksql.internal.catalog.Sequence;
import org.rethinksql.internal.schema.TableSchema;

/** The tables, views and sequences that SQL has declared in one database, as they were when this was read. */
public final class DeclaredSchema {
    private final Map<String, Sequence> sequences = new TreeMap<>();
    private final Map<String, Declaration> declarations = new TreeMap<>();

    /** A restore from a dump gives every table a new id, so the ids in the declarations cannot be compared. */
    private boolean restored;

    /** Where a sequence stands: the value that it gives next, and its step. */
    public record Counter(long next, long increment) {}

    DeclaredSchema(DocumentSource source) {
        if (source.tables().contains(CatalogTable.NAME)) {
            TableInfo catalog = source.describe(CatalogTable.NAME);
            source.scan(CatalogTable.NAME).drain(document -> add(document, catalog));
        }
    }

    private void add(Map<?, ?> document, TableInfo catalog) {
        Sequence sequence = Sequence.of(document);
        if (sequence != null) {
            sequences.put(sequence.name(), sequence);
        } else if (Declarations.ID.equals(document.get("id"))) {
            Declarations all = Declarations.of(catalog.name().database(), document);
            declarations.putAll(all.byName());
            restored = !all.catalogId().equals(catalog.id());
        }
    }

    /** The table's columns and constraints, without its indexes, or null if CREATE TABLE did not make it. */
    public @Nullable TableSchema table(TableInfo table) {
        return declaration(table) instanceof Declaration.Table declared
                ? declared.schema(table.name(), List.of(), 0)
                : null;
    }

    public List<String> viewNames() {
        return List.copyOf(views().keySet());
    }

    /** The names of the sequences that belong to no identity column. */
    public List<String> standaloneSequenceNames() {
        return standaloneSequences().stream().map(Sequence::name).toList();
    }

    /** Every sequence, by name. */
    public Map<String, Counter> counters() {
        Map<String, Counter> counters = new TreeMap<>();
        sequences.forEach((name, sequence) -> counters.put(name, new Counter(sequence.next(), sequence.increment())));
        return counters;
    }

    @Nullable
    Sequence sequence(@Nullable String name) {
        return name == null ? null : sequences.get(name);
    }

    List<Sequence> standaloneSequences() {
        Map<String, Sequence> standalone = new TreeMap<>(sequences);
        for (Declaration declaration : declarations.values()) {
            if (declaration instanceof Declaration.Table table) {
                table.sequences().forEach(standalone::remove);
            }
        }
        return List.copyOf(standalone.values());
    }

    Map<String, Declaration> views() {
        Map<String, Declaration> views = new TreeMap<>(declarations);
        views.values().removeIf(declaration -> !(declaration instanceof Declaration.View));
        return views;
    }

    /** The enums, and the collation of the database. */
    Map<String, Declaration> typesAndDefaults() {
        Map<String, Declaration> found = new TreeMap<>(declarations);
        found.values()
                .removeIf(each -> !(each instanceof Declaration.Enumeration || each instanceof Declaration.Defaults));
        return found;
    }

    /** A table's declaration. One that was made for an earlier table of the same name does not count. */
    Declaration.@Nullable OfTable declaration(TableInfo table) {
        if (!(declarations.get(table.name().name()) instanceof Declaration.OfTable declaration)
                || !declaration.keyField().equals(table.keyField())) {
            return null;
        }
        if (declaration instanceof Declaration.Table declared
                && declared.unfinished() != null
                && declared.unfinished().blocksUse()) {
            throw PendingDdl.refusal(table.name());
        }
        return restored || table.id().equals(declaration.tableId()) ? declaration : null;
    }
}
