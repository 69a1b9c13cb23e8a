package org.rethinksql.internal.migration.rethink;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.rethinksql.internal.access.DocumentAccess;
import org.rethinksql.internal.access.DocumentSource;
import org.rethinksql.internal.migration.model.Checkpoint;
import org.rethinksql.internal.migration.model.Entry;
import org.rethinksql.internal.migration.model.StoredJson;
import org.rethinksql.internal.migration.store.Target;

/** Keeps the entries of a RethinkDB target as documents, one for each copied table. */
record EntryDocuments(ServerDocuments documents) implements Target.EntryStore {
    /** The entries that earlier copies left in a database or in its dump. */
    static List<Entry> read(DocumentSource source) {
        if (!source.tables().contains(StoredJson.TABLE)) {
            return List.of();
        }
        return source.scan(StoredJson.TABLE).toList().stream()
                .map(row -> StoredJson.read(String.valueOf(row.get("mapping")), String.valueOf(row.get("checkpoint"))))
                .sorted(Comparator.comparing(Entry::name))
                .toList();
    }

    static void saveCheckpoint(DocumentAccess access, String table, Checkpoint checkpoint) {
        access.update(StoredJson.TABLE, table, Map.of("checkpoint", StoredJson.checkpoint(checkpoint)));
    }

    @Override
    public List<Entry> read() {
        return documents.main().databaseExists() ? read(documents) : List.of();
    }

    @Override
    public void save(List<Entry> entries) {
        DocumentAccess access = documents.main();
        if (!access.databaseExists() || !access.tables().contains(StoredJson.TABLE)) {
            access.createTable(StoredJson.TABLE, "name");
        }
        List<Map<String, String>> rows = entries.stream()
                .map(entry -> Map.of(
                        "name", entry.name(),
                        "mapping", StoredJson.mapping(entry),
                        "checkpoint", StoredJson.checkpoint(entry.checkpoint())))
                .toList();
        access.upsert(StoredJson.TABLE, rows);
    }
}
