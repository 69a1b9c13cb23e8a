package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.lock.Lock;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Lists;

/**
 * Inserts under auto-commit that need no redo record, since they take no UNIQUE value. All is checked before the first
 * write, so only a write hook or a ReQL application can fail a row, and an {@link UndoLog} then takes the others back.
 */
final class DirectWrites {
    private final WriteQueries queries;
    private final RelatedConstraints constraints;
    private final TemporaryWrites temporary;
    private final Runnable checkCancelled;

    DirectWrites(
            WriteQueries queries, RelatedConstraints constraints, TemporaryWrites temporary, Runnable checkCancelled) {
        this.temporary = temporary;
        this.queries = queries;
        this.constraints = constraints;
        this.checkCancelled = checkCancelled;
    }

    /** Whether rows can be inserted independently: the table has no UNIQUE constraint and no foreign key to itself. */
    boolean canInsert(TableSchema table) {
        return constraints.uniques(table).isEmpty()
                && constraints.from(table).stream().noneMatch(RelatedConstraints.Reference::withinOneTable);
    }

    void insert(TableSchema table, Spool documents, RowLocks locks) {
        boolean hasParents = !constraints.from(table).isEmpty();
        LongStream.Builder keys = LongStream.builder();
        documents.read().drain(document -> keys.add(Lock.hash(Change.keyOf(table, Datums.object(document)))));
        locks.lock(table, List.of(Lock.onRows(table.name(), true, keys.build())), locks.policy());
        Chunks.each(documents.read(), HeapSize::of, chunk -> {
            checkCancelled.run();
            if (documents.size() > 1) {
                requireFreeKeys(table, chunk);
            }
            if (hasParents) {
                locks.lock(table, new IntegrityChecks(constraints, inserts(table, chunk)).locks(), locks.policy());
                checkParents(table, chunk);
            }
        });
        boolean unlocked = !locks.owner().databases().contains(table.name().database());
        UndoLog.guard(
                queries,
                table,
                undo -> Chunks.each(documents.read(), HeapSize::of, chunk -> {
                    checkCancelled.run();
                    if (table.name().isTemporary()) {
                        temporary.requireRoom(HeapSize.of(chunk));
                    }
                    List<Object> taken = OverlappedInsert.run(locks.guarded(table), table, chunk, undo);
                    if (!taken.isEmpty()) {
                        throw KeyColumns.duplicatePrimary(table, Datums.object(taken.get(0)));
                    }
                    if (hasParents && unlocked) {
                        checkParents(table, chunk);
                    }
                }));
    }

    /** Counting the keys in use is cheap, so the rows are read only to name a duplicate. */
    private void requireFreeKeys(TableSchema table, List<Object> chunk) {
        if (table.primaryKey().isEmpty()) {
            return;
        }
        Set<Object> keys = new HashSet<>(Lists.map(chunk, document -> Change.keyOf(table, Datums.object(document))));
        Term inUse =
                WriteQueries.getAll(table.name(), Reql.expr(List.copyOf(keys))).call(TermType.COUNT);
        if (keys.size() < chunk.size() || Datums.number(queries.read(inUse)) > 0) {
            new PendingWrites(queries, new WriteSet()).apply(inserts(table, chunk));
        }
    }

    private void checkParents(TableSchema table, List<Object> chunk) {
        List<Change> inserts = inserts(table, chunk);
        WriteSet set = new WriteSet();
        inserts.forEach(set::put);
        new IntegrityChecks(constraints, inserts).check(new PendingWrites(queries, set));
    }

    private static List<Change> inserts(TableSchema table, List<Object> documents) {
        return Lists.map(documents, document -> new Change(table, null, Datums.object(document)));
    }
}
