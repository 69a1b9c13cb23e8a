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

    /** Applies the batches. If one is refused, it undoes all and returns the reason. */
    @Nullable
    SqlError apply(List<WriteBatch> batches) {
        List<WriteBatch> undo = new ArrayList<>();
        for (WriteBatch batch : batches) {
            WriteBatch.Result result = apply(batch);
            List<RowWrite> reversed = new ArrayList<>(result.undo());
            if (!isOwner) {
                // The owner may have written the other rows before it died.
                Set<Object> keys = new HashSet<>(Lists.map(reversed, row -> row.key(batch.keyField())));
                batch.rows().stream()
                        .filter(row -> !keys.contains(row.key(batch.keyField())))
                        .forEach(row -> reversed.add(row.reversed()));
            }
            undo.addAll(0, WriteBatch.of(batch.table(), batch.keyField(), reversed));
            SqlError reason = result.refusal();
            if (reason == null && isOwner && result.made() < batch.rows().size()) {
                sawConflict = true;
                reason = new SqlError(
                        SqlState.SERIALIZATION_FAILURE,
                        "another client has written a row of table " + batch.table() + " during the commit");
            }
            if (reason != null) {
                records.replace(
                        commit, records.prepare(commit, new RedoRecords.Redo(RedoRecords.State.UNDOING, undo, reason)));
                return undo(undo, reason);
            }
        }
        return null;
    }

    private WriteBatch.Result apply(WriteBatch batch) {
        try {
            return batch.apply(queries);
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
    SqlError undo(List<WriteBatch> batches, SqlError reason) {
        for (WriteBatch batch : batches) {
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
