package org.rethinksql.internal.write;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lock.CommitId;
import org.rethinksql.internal.lock.LockOwner;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;

/** Makes the writes of a decided commit, as its owner or as the client that has adopted it. */
final class RedoRun {
    private final WriteQueries queries;
    private final RedoRecords records;
    private final CommitId commit;
    private final boolean isOwner;
    private boolean sawConflict;

    /** Every write of the run fails once {@code locks} are lost, so two clients never work on one commit. */
    RedoRun(WriteQueries queries, LockOwner locks, CommitId commit, boolean isOwner) {
        this.queries = queries.guardedBy(write -> locks.whileHeld(commit.database(), write));
        this.records = new RedoRecords(this.queries);
        this.commit = commit;
        this.isOwner = isOwner;
    }

    RedoRecords records() {
        return records;
    }

    /** Whether the owner met a row that a ReQL application had changed. Another client would take that row for written. */
    boolean sawConflict() {
        return sawConflict;
    }

    /** Makes the writes of one batch. */
    interface BatchWriter {
        WriteBatch.Result write(WriteBatch batch, WriteQueries guarded);
    }

    /** Applies the batches. If one is refused, it undoes all and returns the reason. */
    @Nullable
    SqlError apply(BatchSpool batches, BatchWriter writer) {
        try (Cursor<WriteBatch> all = batches.read();
                UndoBatches undo = new UndoBatches()) {
            for (WriteBatch batch = all.next(); batch != null; batch = all.next()) {
                WriteBatch.Result result = apply(batch, writer);
                undo.add(batch, isOwner ? result.undo() : undoOfAll(batch, result));
                SqlError reason = result.refusal();
                if (reason == null && isOwner && result.made() < batch.rows().size()) {
                    sawConflict = true;
                    reason = new SqlError(
                            SqlState.SERIALIZATION_FAILURE,
                            "another client has written a row of table " + batch.table() + " during the commit");
                }
                if (reason != null) {
                    RedoRecords.Redo undoing = new RedoRecords.Redo(RedoRecords.State.UNDOING, reason);
                    records.replace(commit, records.prepare(commit, undoing, undo.read()));
                    return undo(undo.read(), reason);
                }
            }
        }
        return null;
    }

    /** The owner may have written the batch's other rows before it died. */
    private static List<RowWrite> undoOfAll(WriteBatch batch, WriteBatch.Result result) {
        List<RowWrite> reversed = new ArrayList<>(result.undo());
        Set<Object> keys = new HashSet<>(Lists.map(reversed, row -> row.key(batch.keyField())));
        batch.rows().stream()
                .filter(row -> !keys.contains(row.key(batch.keyField())))
                .forEach(row -> reversed.add(row.reversed()));
        return reversed;
    }

    private WriteBatch.Result apply(WriteBatch batch, BatchWriter writer) {
        try {
            return writer.write(batch, queries);
        } catch (SqlError e) {
            boolean isAboutTheRows = e.state() == SqlState.DATA_EXCEPTION || e.state() == SqlState.LIMIT_EXCEEDED;
            if (isAboutTheRows || (isOwner && (WriteQueries.isMissing(e) || e.state() == SqlState.PERMISSION_DENIED))) {
                return new WriteBatch.Result(0, false, List.of(), e);
            }
            return unlessDropped(e);
        }
    }

    private static WriteBatch.Result unlessDropped(SqlError error) {
        if (!WriteQueries.isMissing(error)) {
            throw error;
        }
        return new WriteBatch.Result(0, false, List.of(), null);
    }

    /** Applies the batches that undo a commit, and returns the error to report for it. */
    SqlError undo(Cursor<WriteBatch> batches, SqlError reason) {
        for (WriteBatch batch = batches.next(); batch != null; batch = batches.next()) {
            WriteBatch.Result result;
            try {
                result = batch.applyAsUndo(queries);
            } catch (SqlError e) {
                result = unlessDropped(e);
            }
            SqlError refusal = result.refusal();
            if (refusal != null
                    || result.diverged()
                    || (isOwner && result.made() < batch.rows().size())) {
                reason = new SqlError(
                        SqlState.OUTCOME_UNKNOWN,
                        "The commit failed (" + reason.reason() + "), and some of its changes to table " + batch.table()
                                + " could not be undone: "
                                + (refusal == null
                                        ? "a write hook or another client has changed them"
                                        : refusal.reason()));
            }
        }
        return reason;
    }
}
