package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.rethinksql.internal.catalog.CatalogTable;
import org.rethinksql.internal.catalog.Sequence;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.wire.ReqlClient;
import org.rethinksql.internal.wire.TemporaryStore;

/**
 * Commits and undoes changes to a connection's temporary tables.
 *
 * <p>Their rows are buffered like any others. But no other client could recover a redo record that named them, so they
 * are committed apart: first, and under the private server's journal, which undoes them if the rest fails. The same
 * journal makes their DDL part of the transaction.
 */
final class TemporaryWrites {
    private final ReqlClient client;
    private final ServerCatalog catalog;
    private final WriteQueries queries;
    private boolean recording;

    TemporaryWrites(ReqlClient client, ServerCatalog catalog, WriteQueries queries) {
        this.client = client;
        this.catalog = catalog;
        this.queries = queries;
    }

    /** Commits a write set, which may hold both kinds of table. */
    void commit(WriteSet changes, Committer committer, RowLocks locks) {
        if (client.temporaryStore() == null) {
            committer.commit(changes, locks);
            return;
        }
        boolean inTransaction = recording;
        try {
            undoneOnFailure(() -> {
                flush(changes, committer);
                committer.commit(changes, locks);
                return true;
            });
        } finally {
            if (!inTransaction) {
                keep();
            }
        }
    }

    /** Moves the buffered rows of temporary tables to the private server. */
    void flush(WriteSet changes, Committer committer) {
        WriteSet temporary = changes.removeTemporary();
        long growth = temporary.all().stream()
                .mapToLong(change -> HeapSize.of(change.after()) - HeapSize.of(change.before()))
                .sum();
        if (growth > 0) {
            requireRoom(growth);
        }
        committer.applyTemporary(temporary);
    }

    void requireRoom(long more) {
        TemporaryStore store = client.temporaryStore();
        if (store != null) {
            store.requireRoom(more);
        }
    }

    <T> T undoneOnFailure(Supplier<T> work) {
        int start = mark();
        try {
            return work.get();
        } catch (RuntimeException e) {
            undoTo(start);
            throw e;
        }
    }

    /** The position that {@link #undoTo} comes back to. The start of the transaction is 0. */
    int mark() {
        TemporaryStore store = client.temporaryStore();
        recording |= store != null;
        return store == null ? 0 : store.mark();
    }

    /** Undoes all since a mark, except that no sequence gives a value twice. */
    void undoTo(int mark) {
        TemporaryStore store = client.temporaryStore();
        if (store == null || store.isClosed() || !recording || store.mark() <= mark) {
            return;
        }
        List<Sequence> drawn = sequences();
        store.undoTo(mark);
        catalog.snapshots().expire(TableName.TEMPORARY);
        for (Sequence restored : sequences()) {
            for (Sequence later : drawn) {
                if (later.name().equals(restored.name())
                        && Long.signum(later.next() - restored.next()) == Long.signum(restored.increment())) {
                    Term record = SystemTable.get(TableName.TEMPORARY, "sequence", later.name());
                    queries.write(record.call(TermType.UPDATE, Map.of("next", later.next(), Sequence.DRAWN, true)));
                }
            }
        }
    }

    /** A cancelled statement must still be undone, so nothing interrupts this read. */
    private List<Sequence> sequences() {
        Term exists = DefinitionTerms.tableList(TableName.TEMPORARY).call(TermType.CONTAINS, CatalogTable.NAME);
        Term all = Reql.branch(exists, Sequence.all(TableName.TEMPORARY).call(TermType.COERCE_TO, "array"), List.of());
        return Lists.map(
                Datums.list(client.runToEnd(all)),
                record -> Objects.requireNonNull(Sequence.of(Datums.object(record))));
    }

    /** Ends the transaction, and keeps what it did. */
    void keep() {
        TemporaryStore store = client.temporaryStore();
        recording = false;
        if (store != null) {
            store.forgetMarks();
            store.recount();
        }
    }
}
