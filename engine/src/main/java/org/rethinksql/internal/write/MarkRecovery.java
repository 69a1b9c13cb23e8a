package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lock.LockTable;
import org.rethinksql.internal.log.ConnectionLog;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Storage;

/**
 * Finishes the commits that release 1 left. It stored an intent record, marked each row with its pending change, and
 * then set the record to committed. docs/commit-protocol.md has those formats.
 *
 * <p>Only a record makes a mark mean anything. An application can save back an old copy of a marked document at any
 * time, so a mark without a record is left alone.
 */
final class MarkRecovery {
    private static final String KIND = "commit";
    private static final int FORMAT = 1;
    private static final Term NOW = Reql.op(TermType.NOW).call(TermType.TO_EPOCH_TIME);

    private final WriteQueries queries;
    private final Runnable checkCancelled;

    MarkRecovery(WriteQueries queries, Runnable checkCancelled) {
        this.queries = queries;
        this.checkCancelled = checkCancelled;
    }

    void recover(String database) {
        Term records = WriteQueries.table(SystemTable.in(database))
                .call(TermType.BETWEEN, List.of(KIND, ""), List.of(KIND, "~"))
                .call(TermType.PLUCK, "id", "format", "databases");
        for (Object datum : Datums.list(queries.read(records))) {
            Map<String, @Nullable Object> copy = Datums.object(datum);
            String id = Datums.text(Datums.list(copy.get("id")).get(1));
            if (!LockTable.ID.equals(copy.get("id"))) {
                SystemTable.requireFormat(copy, FORMAT, "The record of commit " + id);
                List<String> databases = Lists.map(Datums.list(copy.get("databases")), Datums::text);
                finish(databases.get(0), id);
                databases.forEach(each -> ifPresent(
                        SystemTable.in(each), SystemTable.get(each, KIND, id).call(TermType.DELETE)));
            }
        }
    }

    /** The copy of the record in its first database is the one that counts. */
    private void finish(String home, String id) {
        Term abortIfLapsed = Reql.func(
                "record",
                record -> Reql.branch(
                        record.field("state")
                                .eq("open")
                                .call(TermType.AND, record.field("expires").call(TermType.LE, NOW)),
                        Map.of("state", "aborted"),
                        Map.of()));
        Term update = SystemTable.get(home, KIND, id)
                .call(TermType.UPDATE, abortIfLapsed)
                .with("return_changes", "always");
        RetryBackoff backoff = new RetryBackoff(checkCancelled, queries.log());
        while (true) {
            List<Map<String, @Nullable Object>> changes =
                    ifPresent(SystemTable.in(home), update).changes();
            Map<String, @Nullable Object> record = changes.isEmpty()
                    ? null
                    : Datums.objectOrNull(changes.get(0).get("new_val"));
            if (record == null) {
                return;
            } else if (!"open".equals(record.get("state"))) {
                Datums.list(record.get("rows"))
                        .forEach(rows -> unmark(id, Datums.object(rows), "committed".equals(record.get("state"))));
                return;
            }
            backoff.pause("a client of release 1 is in the middle of a commit");
        }
    }

    /** Removes a commit's marks from one table, and applies their changes if it was committed. */
    private void unmark(String id, Map<String, @Nullable Object> rows, boolean committed) {
        TableName table = new TableName(Datums.text(rows.get("database")), Datums.text(rows.get("table")));
        UnaryOperator<Term> isOurs =
                row -> row.field(Storage.MARK_FIELD).field("commit").eq(id).orElse(false);
        Term replacement = Reql.func("row", row -> {
            Term mark = row.field(Storage.MARK_FIELD);
            Term op = mark.field("op");
            Term plain = row.call(TermType.WITHOUT, Storage.MARK_FIELD);
            Term kept = committed ? Reql.branch(op.eq("update"), Patch.apply(plain, mark), plain) : plain;
            return Reql.op(
                    TermType.BRANCH, isOurs.apply(row).not(), row, op.eq(committed ? "delete" : "insert"), null, kept);
        });
        Chunks.each(Datums.list(rows.get("keys")), HeapSize::of, keys -> {
            Term write = WriteQueries.getAll(table, Reql.expr(keys))
                    .call(TermType.FILTER, Reql.func("row", isOurs))
                    .call(TermType.REPLACE, replacement);
            if (committed) {
                applyCommitted(table, write);
            } else {
                WriteBatch.pastHook(options -> ifPresent(table, options.apply(write)));
            }
        });
    }

    /** The record has no old values, so a commit that a write hook refuses cannot be undone. It is finished past the hook. */
    private void applyCommitted(TableName table, Term write) {
        try {
            ifPresent(table, write);
        } catch (SqlError e) {
            if (e.state() != SqlState.DATA_EXCEPTION) {
                throw e;
            }
            applyPastHook(table, write);
            queries.log()
                    .warn(
                            ConnectionLog.Topic.COMMIT,
                            "Release 1 left half of a commit. The rest was written to table " + table
                                    + " although its write hook refused it. " + e.reason());
        }
    }

    private void applyPastHook(TableName table, Term write) {
        try {
            WriteBatch.pastHook(options -> ifPresent(table, options.apply(write)));
        } catch (SqlError e) {
            if (e.state() != SqlState.DATA_EXCEPTION) {
                throw e;
            }
            throw new SqlError(
                    e.state(),
                    "Release 1 left half of a commit, which must be finished before any write. If a write hook refuses it, write once with an account that has config permission. "
                            + e.reason(),
                    e);
        }
    }

    private WriteResult ifPresent(TableName table, Term write) {
        try {
            return queries.write(write).check(table);
        } catch (SqlError e) {
            if (!WriteQueries.isMissing(e)) {
                throw e;
            }
            return new WriteResult(Map.of());
        }
    }
}
