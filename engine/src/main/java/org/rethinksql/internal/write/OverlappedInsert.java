package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.TableSchema;

/**
 * Inserts documents with several concurrent queries. The server writes a query's documents 128 at a time and waits for
 * the disk after each batch, so overlapping queries keep it busy.
 */
final class OverlappedInsert {
    /** Smaller parts cost the server more time than they save. */
    private static final int PART_ROWS = 512;

    private record Part(List<Object> documents, Supplier<WriteResult> result) {}

    private final TableSchema table;
    private final UndoLog undo;
    private final List<Object> keysTaken = new ArrayList<>();
    private @Nullable RuntimeException failure;

    private OverlappedInsert(TableSchema table, UndoLog undo) {
        this.table = table;
        this.undo = undo;
    }

    /**
     * Inserts the documents, and returns those whose keys were already in use. Even after a failure, the undo log holds
     * every document that is known to be written.
     */
    static List<Object> run(WriteQueries queries, TableSchema table, List<Object> documents, UndoLog undo) {
        OverlappedInsert insert = new OverlappedInsert(table, undo);
        List<Part> sent = new ArrayList<>();
        insert.attempt(() -> {
            for (int from = 0; from < documents.size(); from += PART_ROWS) {
                List<Object> part = documents.subList(from, Math.min(documents.size(), from + PART_ROWS));
                sent.add(new Part(part, queries.startInsert(table.name(), part)));
            }
        });
        sent.forEach(part -> insert.attempt(() -> insert.recordResult(part)));
        if (insert.failure != null) {
            throw insert.failure;
        }
        return insert.keysTaken;
    }

    /**
     * Runs a step and keeps the first failure. One that leaves the outcome unknown replaces it, since it matters more.
     */
    private void attempt(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            if (failure == null || WriteQueries.isOutcomeUnknown(e)) {
                failure = e;
            }
        }
    }

    private void recordResult(Part part) {
        WriteResult result = part.result().get();
        if (result.succeeded() == part.documents().size()) {
            part.documents().forEach(document -> undo.add(null, document));
            return;
        }
        undo.addAll(result.changes());
        result.checkApartFromConflicts(table.name());
        Set<Object> inserted = new HashSet<>();
        result.changes().forEach(change -> inserted.add(Change.keyOf(table, Datums.object(change.get("new_val")))));
        for (Object document : part.documents()) {
            if (!inserted.remove(Change.keyOf(table, Datums.object(document)))) {
                keysTaken.add(document);
            }
        }
    }
}
