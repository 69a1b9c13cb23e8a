package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lock.CommitId;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Cursor;

/**
 * Stores redo records, each of which lists the writes of one commit. The first write of a record decides its commit: the
 * owner writes it as committed, and a client that finds the owner dead writes it as aborted. RethinkDB lets only one
 * of them insert the key.
 */
final class RedoRecords {
    private static final String KIND = "redo";
    private static final int FORMAT = 2;
    private static final long PART_BYTES = 8 << 20;
    private static final Term NOW = Reql.op(TermType.NOW).call(TermType.TO_EPOCH_TIME);

    /** How long the outcome of a commit that another client finished is kept, for an owner that was only stalled. */
    static final Duration OUTCOME_LIFETIME = Duration.ofHours(1);

    private final WriteQueries queries;

    /** The writes go through these queries, which should guard them with the commit's locks. */
    RedoRecords(WriteQueries queries) {
        this.queries = queries;
    }

    enum State {
        /** Its writes must be made. */
        COMMITTED,
        /** A write was refused. The record now lists the writes that take the earlier ones back. */
        UNDOING,
        APPLIED,
        ABORTED;

        String stored() {
            return name().toLowerCase(Locale.ROOT);
        }

        boolean isFinal() {
            return this == APPLIED || this == ABORTED;
        }
    }

    /** {@code reason} is why a commit was undone. */
    record Redo(State state, @Nullable SqlError reason) {}

    /**
     * Stores all of a record but its head, which alone has effect.
     *
     * @return the head, for {@link #decide} or {@link #replace}
     */
    Map<String, Object> prepare(CommitId commit, Redo redo, Cursor<WriteBatch> batches) {
        Map<String, Object> head = head(commit, redo.state(), redo.reason());
        try (batches) {
            head.put("batches", nextPart(batches));
            int parts = 1;
            for (List<Object> part = nextPart(batches); !part.isEmpty(); part = nextPart(batches)) {
                List<Object> id = List.of(KIND, commit.id(), redo.state().stored(), parts++);
                replace(commit, Map.of("id", id, "format", FORMAT, "batches", part));
            }
            head.put("parts", parts);
        }
        return head;
    }

    private static List<Object> nextPart(Cursor<WriteBatch> batches) {
        List<Object> part = new ArrayList<>();
        long bytes = 0;
        for (WriteBatch batch; bytes < PART_BYTES && (batch = batches.next()) != null; bytes += batch.heapSize()) {
            part.add(batch.toDatum());
        }
        return part;
    }

    private static Map<String, Object> head(CommitId commit, State state, @Nullable SqlError reason) {
        Map<String, Object> head = new LinkedHashMap<>(
                Map.of("id", List.of(KIND, commit.id()), "format", FORMAT, "state", state.stored()));
        if (reason != null) {
            head.put("reason", List.of(reason.state().name(), reason.reason()));
        }
        return head;
    }

    /** Stores the head of a record, unless it has one. Returns whether it did. */
    boolean decide(CommitId commit, Map<String, Object> head) {
        return insert(commit, Reql.expr(head));
    }

    /** Decides that a commit is aborted, unless it is decided. */
    void abortIfUndecided(CommitId commit) {
        insert(commit, outcome(commit, State.ABORTED, null));
    }

    private boolean insert(CommitId commit, Term head) {
        TableName table = SystemTable.in(commit.database());
        return queries.write(WriteQueries.table(table).call(TermType.INSERT, head))
                        .checkApartFromConflicts(table)
                        .succeeded()
                == 1;
    }

    void replace(CommitId commit, Object document) {
        TableName table = SystemTable.in(commit.database());
        queries.write(WriteQueries.table(table).call(TermType.INSERT, document).with("conflict", "replace"))
                .check(table);
    }

    /** Leaves only the outcome of a commit that another client began. */
    void close(CommitId commit, State state, @Nullable SqlError reason) {
        replace(commit, outcome(commit, state, reason));
        deleteParts(commit);
    }

    private static Term outcome(CommitId commit, State state, @Nullable SqlError reason) {
        Term expires = NOW.call(TermType.ADD, OUTCOME_LIFETIME.toSeconds());
        return Reql.expr(head(commit, state, reason)).call(TermType.MERGE, Reql.object(Map.of("expires", expires)));
    }

    /** Deletes the owner's own record. It must be gone from the disk before the locks are free, or a crash could repeat it. */
    void delete(CommitId commit, boolean hasParts) {
        TableName table = SystemTable.in(commit.database());
        queries.write(SystemTable.get(commit.database(), KIND, commit.id()).call(TermType.DELETE))
                .check(table);
        if (hasParts) {
            deleteParts(commit);
        }
    }

    private void deleteParts(CommitId commit) {
        TableName table = SystemTable.in(commit.database());
        Term parts = WriteQueries.table(table)
                .call(TermType.BETWEEN, List.of(KIND, commit.id(), ""), List.of(KIND, commit.id(), "~"));
        queries.write(parts.call(TermType.DELETE)).check(table);
    }

    /** Reads a record from a majority of the replicas, since a stale one would mislead. Gives null if there is none.
     * @param batches gets the record's batches, or is null if they are not wanted */
    @Nullable
    Redo read(CommitId commit, @Nullable BatchSpool batches) {
        Term stored = WriteQueries.table(SystemTable.in(commit.database())).with("read_mode", "majority");
        Term all = stored.call(TermType.GET_ALL, List.of(KIND, commit.id()));
        List<?> found = Datums.list(queries.read(batches != null ? all : all.call(TermType.WITHOUT, "batches")));
        if (found.isEmpty()) {
            return null;
        }
        Map<String, @Nullable Object> head = Datums.object(found.get(0));
        SystemTable.requireFormat(head, FORMAT, "The record of commit " + commit.id());
        State state = State.valueOf(Datums.text(head.get("state")).toUpperCase(Locale.ROOT));
        for (int i = 0; batches != null && i < Datums.number(head.get("parts")); i++) {
            Object part = i == 0
                    ? head.get("batches")
                    : queries.read(stored.call(TermType.GET, List.of(KIND, commit.id(), state.stored(), i))
                            .field("batches"));
            Datums.list(part).forEach(batch -> batches.add(WriteBatch.fromDatum(batch)));
        }
        List<?> reason = Datums.list(head.get("reason"));
        return new Redo(
                state,
                reason.isEmpty()
                        ? null
                        : new SqlError(SqlState.valueOf(Datums.text(reason.get(0))), Datums.text(reason.get(1))));
    }

    /** The commits of a database that have left a record or a part of one, and have no outcome yet. Old outcomes are deleted. */
    List<CommitId> unfinished(String database) {
        Term all = WriteQueries.table(SystemTable.in(database))
                .call(TermType.BETWEEN, List.of(KIND, ""), List.of(KIND, "~"));
        Term isOld = Reql.func("record", record -> record.field("expires").call(TermType.LT, NOW));
        Term summary = all.call(
                TermType.MAP,
                Reql.func(
                        "record",
                        record -> Reql.array(List.of(
                                record.field("id").call(TermType.NTH, 1),
                                record.field("expires").call(TermType.LT, NOW).orElse(null)))));
        Set<CommitId> unfinished = new LinkedHashSet<>();
        boolean anyOld = false;
        for (Object row : Datums.list(queries.read(summary))) {
            Object old = Datums.list(row).get(1);
            anyOld |= Boolean.TRUE.equals(old);
            if (old == null) {
                unfinished.add(
                        new CommitId(database, Datums.text(Datums.list(row).get(0))));
            }
        }
        if (anyOld) {
            queries.write(all.call(TermType.FILTER, isOld).call(TermType.DELETE));
        }
        return List.copyOf(unfinished);
    }
}
