package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.schema.TableName;

/**
 * Stores intent records, whose state decides the outcome of each commit. A record starts as open, and changes state
 * once, in one atomic write. Only its owner can set it to committed, but any client can set it to aborted.
 *
 * <p>An open record has a lease, and other clients abort it only after that expires. A lease that expires too soon
 * costs a retry but no data, so correctness does not depend on any clock. A committed record must be deleted only after
 * all its marks are gone, because a mark with no record is treated as uncommitted.
 */
final class Intents {
    static final String KIND = "commit";

    private static final Term NOW = Reql.op(TermType.NOW).call(TermType.TO_EPOCH_TIME);
    /** How long an aborted record is kept, so that recovery also finds a mark whose write was still in flight. */
    private static final int ABORTED_RETENTION_SECONDS = 60;

    private final WriteQueries queries;
    private final Consumer<String> ensureSystemTable;

    Intents(WriteQueries queries, Consumer<String> ensureSystemTable) {
        this.queries = queries;
        this.ensureSystemTable = ensureSystemTable;
    }

    enum State {
        OPEN,
        COMMITTED,
        ABORTED;

        String stored() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A record as it was read in one database, without its rows. */
    record Status(String database, Intent intent, State state, double expires, boolean expired) {}

    void open(Intent intent, double leaseSeconds) {
        intent.databases().forEach(ensureSystemTable);
        Term record = Reql.expr(intent.toDatum()).call(TermType.MERGE, state(State.OPEN, leaseSeconds));
        for (String database : intent.databases()) {
            TableName table = SystemTable.in(database);
            queries.write(WriteQueries.table(table).call(TermType.INSERT, record))
                    .check(table);
        }
    }

    /** Extends the lease. Like {@link #commit} and {@link #abort}, it returns false if the record is no longer open. */
    boolean renew(Mark mark, double leaseSeconds) {
        return updateIfOpen(mark, State.OPEN, leaseSeconds);
    }

    boolean commit(Mark mark) {
        return updateIfOpen(mark, State.COMMITTED, 0);
    }

    boolean abort(Mark mark) {
        return updateIfOpen(mark, State.ABORTED, ABORTED_RETENTION_SECONDS);
    }

    private boolean updateIfOpen(Mark mark, State next, double seconds) {
        Term change =
                Reql.func("intent", intent -> Reql.branch(isOpen(intent), state(next, seconds), WriteQueries.CONFLICT));
        WriteResult result = queries.write(record(mark).call(TermType.UPDATE, change));
        return result.checkApartFromConflicts(SystemTable.in(mark.database())).succeeded() == 1;
    }

    /** Makes a write conditional on the record being open, so that a stalled client places no marks after an abort. */
    static Term whileOpen(Mark mark, Term write) {
        return Reql.branch(isOpen(record(mark)).orElse(false), write, Map.of());
    }

    @Nullable
    Status status(Mark mark) {
        List<Status> found = read(mark.database(), authoritativeCopy(mark));
        return found.isEmpty() ? null : found.get(0);
    }

    List<Status> all(String database) {
        return read(
                database,
                WriteQueries.table(SystemTable.in(database))
                        .call(TermType.BETWEEN, List.of(KIND, ""), List.of(KIND, "~")));
    }

    private List<Status> read(String database, Term records) {
        Term query = records.call(TermType.WITHOUT, "rows").call(TermType.COERCE_TO, "array");
        List<?> reply;
        try {
            reply = Datums.list(queries.read(Reql.array(List.of(NOW, query))));
        } catch (SqlError e) {
            if (WriteQueries.isMissing(e)) {
                return List.of();
            }
            throw e;
        }
        List<Status> found = new ArrayList<>();
        for (Object datum : Datums.list(reply.get(1))) {
            Map<String, @Nullable Object> record = Datums.object(datum);
            Intent intent = Intent.fromDatum(record);
            State state = State.valueOf(Datums.text(record.get("state")).toUpperCase(Locale.ROOT));
            double expires = Datums.number(record.get("expires"));
            found.add(new Status(database, intent, state, expires, expires <= Datums.number(reply.get(0))));
        }
        return found;
    }

    /** The whole record, or null if it is gone. */
    @Nullable
    Intent load(Mark mark) {
        List<?> found = Datums.list(queries.read(authoritativeCopy(mark)));
        return found.isEmpty() ? null : Intent.fromDatum(Datums.object(found.get(0)));
    }

    /** Removes a commit's marks from its rows, and applies their changes if it was committed. */
    void unmark(Intent intent, boolean committed) {
        intent.rows()
                .forEach((table, keys) -> Chunks.each(
                        keys,
                        HeapSize::of,
                        chunk -> writeIfPresent(table, intent.mark().unmark(table, chunk, committed))));
    }

    /** Deletes every copy. A committed record must have no marks left, since a mark with no record is undone. */
    void delete(Intent intent) {
        intent.databases().forEach(database -> delete(database, intent.id()));
    }

    void delete(String database, String id) {
        // Soft durability is enough: if a crash of the server restores the record, recovery repeats harmlessly.
        Term delete = SystemTable.get(database, KIND, id).call(TermType.DELETE).with("durability", "soft");
        writeIfPresent(SystemTable.in(database), delete);
    }

    void writeIfPresent(TableName table, Term write) {
        try {
            queries.write(write).check(table);
        } catch (SqlError e) {
            if (!WriteQueries.isMissing(e)) {
                throw e;
            }
        }
    }

    /** Reads the authoritative copy with a majority read. Recovery acts on it, so it must never be stale. */
    private static Term authoritativeCopy(Mark mark) {
        return WriteQueries.table(SystemTable.in(mark.database()))
                .with("read_mode", "majority")
                .call(TermType.GET_ALL, List.of(KIND, mark.commit()));
    }

    private static Term record(Mark mark) {
        return SystemTable.get(mark.database(), KIND, mark.commit());
    }

    private static Term isOpen(Term record) {
        return record.field("state").eq(State.OPEN.stored());
    }

    private static Term state(State state, double seconds) {
        return Reql.object(Map.of("state", Reql.expr(state.stored()), "expires", NOW.call(TermType.ADD, seconds)));
    }
}
