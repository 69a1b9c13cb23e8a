package org.rethinksql.internal.access;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.CatalogTable;
import org.rethinksql.internal.value.Storage;

/**
 * Reads past the marks that release 1 put on the documents of a commit. A mark counts only while the commit's record
 * exists. An instance remembers the records, so it serves one scan.
 */
public final class CommitMarks {
    public static final String FIELD = Storage.MARK_FIELD;

    private final DocumentSource source;
    private final Map<String, State> states = new HashMap<>();
    private boolean sawUndecided;

    public enum State {
        NO_RECORD,
        NOT_COMMITTED,
        COMMITTED
    }

    public CommitMarks(DocumentSource source) {
        this.source = source;
    }

    /** The document as its last commit left it, or null if there is no such row. */
    public @Nullable Map<?, ?> committed(Map<?, ?> document) {
        if (!document.containsKey(FIELD)) {
            return document;
        }
        Map<Object, @Nullable Object> plain = new LinkedHashMap<>(document);
        if (!(plain.remove(FIELD) instanceof Map<?, ?> mark && mark.get("commit") instanceof String commit)) {
            return plain;
        }
        return switch (stateOf(commit)) {
            case NO_RECORD -> plain;
            case NOT_COMMITTED -> {
                sawUndecided = true;
                yield "insert".equals(mark.get("op")) ? null : plain;
            }
            case COMMITTED -> {
                if (mark.get("unset") instanceof List<?> unset && mark.get("set") instanceof Map<?, ?> set) {
                    unset.forEach(plain::remove);
                    plain.putAll(set);
                }
                yield "delete".equals(mark.get("op")) ? null : plain;
            }
        };
    }

    /** Whether any document was given as it was before a commit that is not known to be committed. */
    public boolean sawUndecided() {
        return sawUndecided;
    }

    /** A record is stored before its marks, so a server is asked again for each commit that is new. A dump is read once. */
    public State stateOf(String commit) {
        if (!states.containsKey(commit) && (states.isEmpty() || !(source instanceof DumpDocuments))) {
            records(source, "commit")
                    .forEach((id, record) -> states.putIfAbsent(
                            id, "committed".equals(record.get("state")) ? State.COMMITTED : State.NOT_COMMITTED));
        }
        return states.computeIfAbsent(commit, id -> State.NO_RECORD);
    }

    /** The tables that may hold only some of the writes of a redo record. */
    public static Set<String> partlyWrittenTables(DocumentSource source) {
        Set<String> tables = new HashSet<>();
        for (Map<?, ?> record : records(source, "redo").values()) {
            if (record.get("batches") instanceof List<?> batches) {
                for (Object batch : batches) {
                    if (batch instanceof Map<?, ?> fields && source.database().equals(fields.get("database"))) {
                        tables.add(String.valueOf(fields.get("table")));
                    }
                }
            }
        }
        return tables;
    }

    /** The driver's records of one kind, by the rest of their ids. */
    private static Map<String, Map<?, ?>> records(DocumentSource source, String kind) {
        Map<String, Map<?, ?>> records = new HashMap<>();
        if (source.tables().contains(CatalogTable.NAME)) {
            source.scan(CatalogTable.NAME).drain(record -> {
                if (record.get("id") instanceof List<?> id && id.size() > 1 && kind.equals(id.get(0))) {
                    records.put(String.valueOf(id.size() == 2 ? id.get(1) : id), record);
                }
            });
        }
        return records;
    }
}
