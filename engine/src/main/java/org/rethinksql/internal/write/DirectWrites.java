package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.lock.Lock;
import org.rethinksql.internal.lock.LockOwner;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Lists;

/**
 * Inserts under auto-commit whose rows can be checked a chunk at a time, so that there may be any number of them. All is checked
 * before the first write, and only a write hook or a ReQL application can fail a row after that.
 */
final class DirectWrites {
    private final WriteQueries queries;
    private final RelatedConstraints constraints;
    private final TemporaryWrites temporary;
    private final Committer committer;
    private final Runnable checkCancelled;

    DirectWrites(
            WriteQueries queries,
            RelatedConstraints constraints,
            TemporaryWrites temporary,
            Committer committer,
            Runnable checkCancelled) {
        this.committer = committer;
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

    /** With {@code asOne}, the rows are one commit. Otherwise each is a commit of its own, and needs no redo record. */
    void insert(TableSchema table, Spool documents, RowLocks locks, boolean asOne) {
        boolean wantsRecord = asOne && documents.size() > 1;
        boolean hasParents = !constraints.from(table).isEmpty();
        if (documents.size() == 1
                && !hasParents
                && insertIfFree(table, Datums.object(documents.read().next()), locks)) {
            return;
        }
        long[] keys = hashesOfDistinctKeys(table, documents);
        locks.lockKeys(table, LongStream.of(keys), wantsRecord ? LockOwner.Need.WANTED : LockOwner.Need.OPTIONAL);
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
        checkCancelled.run();
        if (wantsRecord && locks.areHeldOn(table)) {
            insertRecorded(table, documents, locks);
        } else {
            insertUnrecorded(table, documents, locks, hasParents && !locks.areHeldOn(table));
        }
    }

    /** Fails if two documents have one key. Only keys whose hashes are equal are held in memory and compared. */
    private static long[] hashesOfDistinctKeys(TableSchema table, Spool documents) {
        LongStream.Builder hashes = LongStream.builder();
        documents.read().drain(document -> hashes.add(Lock.hash(Change.keyOf(table, Datums.object(document)))));
        long[] sorted = hashes.build().sorted().toArray();
        long[] repeated = IntStream.range(1, sorted.length)
                .filter(i -> sorted[i] == sorted[i - 1])
                .mapToLong(i -> sorted[i])
                .toArray();
        if (repeated.length > 0) {
            Set<Object> seen = new HashSet<>();
            documents.read().map(Datums::object).drain(document -> {
                Object key = Change.keyOf(table, document);
                if (Arrays.binarySearch(repeated, Lock.hash(key)) >= 0 && !seen.add(key)) {
                    throw KeyColumns.duplicatePrimary(table, document);
                }
            });
        }
        return sorted;
    }

    private boolean insertIfFree(TableSchema table, Map<String, @Nullable Object> document, RowLocks locks) {
        checkCancelled.run();
        Term insert = WriteQueries.table(table.name()).call(TermType.INSERT, document);
        WriteResult result = locks.writeIfFree(table, Change.keyOf(table, document), insert);
        if (result != null && result.checkApartFromConflicts(table.name()).succeeded() == 0) {
            throw KeyColumns.duplicatePrimary(table, document);
        }
        return result != null;
    }

    private void insertRecorded(TableSchema table, Spool documents, RowLocks locks) {
        try (BatchSpool batches = new BatchSpool()) {
            Chunks.each(
                    documents.read(),
                    HeapSize::of,
                    chunk -> WriteBatch.of(inserts(table, chunk)).forEach(batches::add));
            committer.commitRecorded(table.name().database(), batches, locks.owner(), WriteBatch::apply);
        }
    }

    /** The first write is visible at once, so a cancel after it comes too late. */
    private void insertUnrecorded(TableSchema table, Spool documents, RowLocks locks, boolean checksParentsAgain) {
        UndoLog.guard(
                queries,
                table,
                undo -> Chunks.each(documents.read(), HeapSize::of, chunk -> {
                    if (table.name().isTemporary()) {
                        checkCancelled.run();
                        temporary.requireRoom(HeapSize.of(chunk));
                    }
                    List<Object> taken = OverlappedInsert.run(locks.guarded(table), table, chunk, undo);
                    if (!taken.isEmpty()) {
                        throw KeyColumns.duplicatePrimary(table, Datums.object(taken.get(0)));
                    }
                    if (checksParentsAgain) {
                        checkParents(table, chunk);
                    }
                }));
    }

    /** Counting the keys in use is cheap, so the rows are read only to name a duplicate. */
    private void requireFreeKeys(TableSchema table, List<Object> chunk) {
        if (table.primaryKey().isEmpty()) {
            return;
        }
        List<Object> keys = Lists.map(chunk, document -> Change.keyOf(table, Datums.object(document)));
        Term inUse = WriteQueries.getAll(table.name(), Reql.expr(keys)).call(TermType.COUNT);
        if (Datums.number(queries.read(inUse)) > 0) {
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
