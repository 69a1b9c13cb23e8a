package org.rethinksql.internal.write;

import java.util.List;
import org.rethinksql.internal.schema.TableSchema;

/**
 * The writes that need no intent record: one document, or an INSERT in auto-commit, where no UNIQUE value is taken and
 * no referenced key removed.
 */
final class DirectWrites {
    private final Store store;
    private final Rules rules;
    private final Recovery recovery;
    private final Runnable checkCancelled;

    DirectWrites(Store store, Rules rules, Recovery recovery, Runnable checkCancelled) {
        this.store = store;
        this.rules = rules;
        this.recovery = recovery;
        this.checkCancelled = checkCancelled;
    }

    /** Whether rows can go into this table without regard to each other. */
    boolean canInsert(TableSchema table) {
        return Rules.uniques(table).isEmpty() && rules.from(table).stream().noneMatch(Rules.Reference::withinOneTable);
    }

    void change(Change change, Integrity integrity, ChangeSet set) {
        UndoLog.guard(store, change.table(), undo -> {
            if (store.compareAndSet(List.of(change)) == 0) {
                throw GaveWay.toRow();
            }
            undo.add(change.before(), change.after());
            confirmParents(integrity, set);
        });
    }

    void insert(TableSchema table, Spool documents) {
        boolean hasParents = !rules.from(table).isEmpty();
        if (hasParents) {
            Chunks.each(documents.read(), Datums::weight, chunk -> {
                checkCancelled.run();
                List<Change> inserts = inserts(table, chunk);
                new Integrity(rules, inserts).check(draft(holding(inserts)));
            });
        }
        UndoLog.guard(
                store,
                table,
                undo -> Chunks.each(documents.read(), Datums::weight, chunk -> {
                    checkCancelled.run();
                    insertChunk(table, chunk, undo);
                    if (hasParents) {
                        List<Change> inserts = inserts(table, chunk);
                        confirmParents(new Integrity(rules, inserts), holding(inserts));
                    }
                }));
    }

    private void insertChunk(TableSchema table, List<Object> chunk, UndoLog undo) {
        Patience patience = new Patience(checkCancelled);
        List<Object> left = OverlappedInsert.run(store, table, chunk, undo);
        while (!left.isEmpty()) {
            // A key may be held only by a commit that is then undone. The draft waits for that, or reports it taken.
            draft(new ChangeSet()).apply(inserts(table, left));
            patience.pause("other clients keep inserting the same keys into table " + table.name());
            left = OverlappedInsert.run(store, table, left, undo);
        }
    }

    /**
     * Looks at the parents again once their children are written. Whoever removes a parent claims it before looking
     * for children, so either it sees these, or this sees its claim or its work.
     */
    private void confirmParents(Integrity integrity, ChangeSet written) {
        recovery.rivals(integrity.claims(), null).forEach(recovery::await);
        integrity.check(draft(written));
    }

    private Draft draft(ChangeSet changes) {
        return new Draft(store, changes, recovery::awaitRow);
    }

    private static ChangeSet holding(List<Change> changes) {
        ChangeSet set = new ChangeSet();
        changes.forEach(set::put);
        return set;
    }

    private static List<Change> inserts(TableSchema table, List<Object> documents) {
        return documents.stream()
                .map(document -> new Change(table, null, Datums.object(document)))
                .toList();
    }
}
