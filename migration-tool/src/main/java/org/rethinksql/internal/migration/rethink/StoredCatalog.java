package org.rethinksql.internal.migration.rethink;

import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.CatalogTable;
import org.rethinksql.internal.catalog.Declaration;
import org.rethinksql.internal.catalog.Declarations;
import org.rethinksql.internal.catalog.Fields;
import org.rethinksql.internal.catalog.PendingDdl;
import org.rethinksql.internal.catalog.Sequence;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.StoredJson;
import org.rethinksql.internal.schema.TableName;

/** What the driver and earlier copies have recorded in a database, read the same way from a server and a dump. */
final class StoredCatalog {
    private final Documents documents;
    private final Map<String, Sequence> sequences = new TreeMap<>();
    private final Map<String, Declaration> declarations = new TreeMap<>();
    private boolean restored;

    StoredCatalog(Documents documents) throws SQLException {
        this.documents = documents;
        if (documents.tables().contains(CatalogTable.NAME)) {
            String id = documents.describe(CatalogTable.NAME).id();
            documents.scan(CatalogTable.NAME, Documents::decode).drain(document -> add(document, id));
        }
    }

    private void add(Map<?, ?> document, String catalogId) {
        Sequence sequence = Sequence.of(document);
        if (sequence != null) {
            sequences.put(sequence.name(), sequence);
        } else if (Declarations.ID.equals(document.get("id"))) {
            Declarations all = Declarations.of(documents.database(), document);
            declarations.putAll(all.byName());
            restored = !all.catalogId().equals(catalogId);
        }
    }

    Map<String, Sequence> sequences() {
        return sequences;
    }

    /** The sequences that number no column. */
    List<Sequence> freeSequences() {
        Map<String, Sequence> free = new TreeMap<>(sequences);
        declarations.values().forEach(declaration -> {
            if (declaration instanceof Declaration.Table table) {
                table.sequences().forEach(free::remove);
            }
        });
        return List.copyOf(free.values());
    }

    Map<String, Declaration> views() {
        Map<String, Declaration> views = new TreeMap<>(declarations);
        views.values().removeIf(declaration -> !(declaration instanceof Declaration.View));
        return views;
    }

    /** A table's declaration, unless it was for an earlier table of that name. */
    Declaration.@Nullable OfTable of(String name, Documents.Stored table) {
        if (!(declarations.get(name) instanceof Declaration.OfTable declaration)
                || !declaration.keyField().equals(table.keyField())) {
            return null;
        }
        if (declaration instanceof Declaration.Table declared
                && declared.unfinished() != null
                && declared.unfinished().blocksUse()) {
            throw PendingDdl.refusal(new TableName(documents.database(), name));
        }
        return restored || table.id().equals(declaration.tableId()) ? declaration : null;
    }

    static List<Entry> entries(Documents documents) throws SQLException {
        if (!documents.tables().contains(StoredJson.TABLE)) {
            return List.of();
        }
        return documents.scan(StoredJson.TABLE, Documents::decode).toList().stream()
                .map(Fields::new)
                .map(row -> StoredJson.read(row.text("mapping"), row.text("checkpoint")))
                .sorted(Comparator.comparing(Entry::name))
                .toList();
    }
}
