package org.rethinksql.internal.write;

import java.util.List;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.schema.TableSchema;

/**
 * The fast path for writes that need no intent record: a single document, or an INSERT in auto-commit. They must not
 * add a UNIQUE value or remove a referenced key. A failure is undone from an {@link UndoLog}.
 */
final class DirectWrites {
    private final WriteQueries queries;
    private final RelatedConstraints constraints;
    private final Recovery recovery;
    private final TemporaryWrites temporary;
    private final Runnable checkCancelled;

    DirectWrites(
            WriteQueries queries,
            RelatedConstraints constraints,
            Recovery recovery,
            TemporaryWrites temporary,
            Runnable checkCancelled) {
        this.temporary = temporary;
        this.queries = queries;
        this.constraints = constraints;
        this.recovery = recovery;
        this.checkCancelled = checkCancelled;
    }

    /** Whether rows can be inserted independently: the table has no UNIQUE constraint and no foreign key to itself. */
    boolean canInsert(TableSchema table) {
        return constraints.uniques(table).isEmpty()
                && constraints.from(table).stream().noneMatch(RelatedConstraints.Reference::withinOneTable);
    }

    void change(Change change, IntegrityChecks integrity, WriteSet set) {
        UndoLog.guard(queries, change.table(), undo -> {
            if (queries.compareAndSet(List.of(change)) == 0) {
                throw WriteConflict.onRow();
            }
            undo.add(change.before(), change.after());
            confirmParents(integrity, set);
        });
    }

    void insert(TableSchema table, Spool documents) {
        boolean hasParents = !constraints.from(table).isEmpty();
        if (hasParents) {
            Chunks.each(documents.read(), HeapSize::of, chunk -> {
                checkCancelled.run();
                List<Change> inserts = inserts(table, chunk);
                new IntegrityChecks(constraints, inserts).check(pendingWrites(writeSetOf(inserts)));
            });
        }
        UndoLog.guard(
                queries,
                table,
                undo -> Chunks.each(documents.read(), HeapSize::of, chunk -> {
                    checkCancelled.run();
                    if (table.name().isTemporary()) {
                        temporary.requireRoom(HeapSize.of(chunk));
                    }
                    insertChunk(table, chunk, undo);
                    if (hasParents) {
                        List<Change> inserts = inserts(table, chunk);
                        confirmParents(new IntegrityChecks(constraints, inserts), writeSetOf(inserts));
                    }
                }));
    }

    private void insertChunk(TableSchema table, List<Object> chunk, UndoLog undo) {
        RetryBackoff backoff = new RetryBackoff(checkCancelled, queries.log());
        List<Object> left = OverlappedInsert.run(queries, table, chunk, undo);
        while (!left.isEmpty()) {
            // The key may belong to a commit that is later undone. This waits for such commits, and throws if the key
            // is really in use.
            pendingWrites(new WriteSet()).apply(inserts(table, left));
            backoff.pause("other clients keep inserting the same keys into table " + table.name());
            left = OverlappedInsert.run(queries, table, left, undo);
        }
    }

    /**
     * Checks the parent rows again after their children are written. A commit that removes a parent claims it before it
     * looks for children. So either that commit sees these children, or this check sees its claim or its deletion.
     */
    private void confirmParents(IntegrityChecks integrity, WriteSet written) {
        recovery.conflictingCommits(integrity.claims(), null).forEach(recovery::await);
        integrity.check(pendingWrites(written));
    }

    private PendingWrites pendingWrites(WriteSet changes) {
        return new PendingWrites(queries, changes, recovery::awaitRow);
    }

    private static WriteSet writeSetOf(List<Change> changes) {
        WriteSet set = new WriteSet();
        changes.forEach(set::put);
        return set;
    }

    private static List<Change> inserts(TableSchema table, List<Object> documents) {
        return documents.stream()
                .map(document -> new Change(table, null, Datums.object(document)))
                .toList();
    }
}
