package org.rethinksql.internal.write;

import java.util.List;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.schema.TableSchema;

/**
 * The writes that need no intent record: one document, or an INSERT in auto-commit, where no UNIQUE value is taken and
 * no referenced key removed.
 */
final class DirectWrites {
    private final WriteQueries store;
    private final RelatedConstraints rules;
    private final Recovery recovery;
    private final Runnable checkCancelled;

    DirectWrites(WriteQueries store, RelatedConstraints rules, Recovery recovery, Runnable checkCancelled) {
        this.store = store;
        this.rules = rules;
        this.recovery = recovery;
        this.checkCancelled = checkCancelled;
    }

    /** Whether rows can go into this table without regard to each other. */
    boolean canInsert(TableSchema table) {
        return RelatedConstraints.uniques(table).isEmpty()
                && rules.from(table).stream().noneMatch(RelatedConstraints.Reference::withinOneTable);
    }

    void change(Change change, IntegrityChecks integrity, WriteSet set) {
        UndoLog.guard(store, change.table(), undo -> {
            if (store.compareAndSet(List.of(change)) == 0) {
                throw WriteConflict.toRow();
            }
            undo.add(change.before(), change.after());
            confirmParents(integrity, set);
        });
    }

    void insert(TableSchema table, Spool documents) {
        boolean hasParents = !rules.from(table).isEmpty();
        if (hasParents) {
            Chunks.each(documents.read(), HeapSize::of, chunk -> {
                checkCancelled.run();
                List<Change> inserts = inserts(table, chunk);
                new IntegrityChecks(rules, inserts).check(pendingWrites(holding(inserts)));
            });
        }
        UndoLog.guard(
                store,
                table,
                undo -> Chunks.each(documents.read(), HeapSize::of, chunk -> {
                    checkCancelled.run();
                    insertChunk(table, chunk, undo);
                    if (hasParents) {
                        List<Change> inserts = inserts(table, chunk);
                        confirmParents(new IntegrityChecks(rules, inserts), holding(inserts));
                    }
                }));
    }

    private void insertChunk(TableSchema table, List<Object> chunk, UndoLog undo) {
        RetryBackoff backoff = new RetryBackoff(checkCancelled);
        List<Object> left = OverlappedInsert.run(store, table, chunk, undo);
        while (!left.isEmpty()) {
            // A key may be held only by a commit that is then undone. The draft waits for that, or reports it taken.
            pendingWrites(new WriteSet()).apply(inserts(table, left));
            backoff.pause("other clients keep inserting the same keys into table " + table.name());
            left = OverlappedInsert.run(store, table, left, undo);
        }
    }

    /**
     * Looks at the parents again once their children are written. Whoever removes a parent claims it before looking
     * for children, so either it sees these, or this sees its claim or its work.
     */
    private void confirmParents(IntegrityChecks integrity, WriteSet written) {
        recovery.rivals(integrity.claims(), null).forEach(recovery::await);
        integrity.check(pendingWrites(written));
    }

    private PendingWrites pendingWrites(WriteSet changes) {
        return new PendingWrites(store, changes, recovery::awaitRow);
    }

    private static WriteSet holding(List<Change> changes) {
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
