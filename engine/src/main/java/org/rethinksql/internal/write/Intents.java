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
 * Keeps intent records. A record starts open and changes state once, in one atomic write: to committed by its owner,
 * or to aborted by anyone. Leases only say when others may stop waiting, so no clock bears on correctness.
 */
final class Intents {
    static final String KIND = "commit";

    private static final Term NOW = Reql.op(TermType.NOW).call(TermType.TO_EPOCH_TIME);
    /** How long an aborted record stays, so that a mark which was still on its way gets found. */
    private static final int AFTERMATH_SECONDS = 60;

    private final WriteQueries store;
    private final Consumer<String> ensureSystemTable;

    Intents(WriteQueries store, Consumer<String> ensureSystemTable) {
        this.store = store;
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
            store.write(WriteQueries.table(table).call(TermType.INSERT, record)).check(table);
        }
    }

    /** Each of these three is false if the record is no longer open. */
    boolean renew(Mark mark, double leaseSeconds) {
        return leaveOpen(mark, State.OPEN, leaseSeconds);
    }

    boolean commit(Mark mark) {
        return leaveOpen(mark, State.COMMITTED, 0);
    }

    boolean abort(Mark mark) {
        return leaveOpen(mark, State.ABORTED, AFTERMATH_SECONDS);
    }

    private boolean leaveOpen(Mark mark, State next, double seconds) {
        Term change =
                Reql.func("intent", intent -> Reql.branch(isOpen(intent), state(next, seconds), WriteQueries.CONFLICT));
        WriteResult result = store.write(record(mark).call(TermType.UPDATE, change));
        return result.checkApartFromConflicts(SystemTable.in(mark.database())).succeeded() == 1;
    }

    /** Wraps a write so that it does nothing once the commit is aborted, however long its client was held up. */
    static Term whileOpen(Mark mark, Term write) {
        return Reql.branch(isOpen(record(mark)).orElse(false), write, Map.of());
    }

    @Nullable
    Status status(Mark mark) {
        List<Status> found = read(mark.database(), decisive(mark));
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
            reply = Datums.list(store.read(Reql.array(List.of(NOW, query))));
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
        List<?> found = Datums.list(store.read(decisive(mark)));
        return found.isEmpty() ? null : Intent.fromDatum(Datums.object(found.get(0)));
    }

    /** Takes a commit's marks off its rows. */
    void lift(Intent intent, boolean committed) {
        intent.rows()
                .forEach((table, keys) -> Chunks.each(
                        keys,
                        HeapSize::of,
                        chunk -> writeIfPresent(table, intent.mark().lift(table, chunk, committed))));
    }

    /** Deletes every copy. A committed record must have no marks left, since a mark with no record is undone. */
    void delete(Intent intent) {
        intent.databases().forEach(database -> delete(database, intent.id()));
    }

    void delete(String database, String id) {
        // A record that a crash of the server brings back is merely finished once more.
        Term delete = SystemTable.get(database, KIND, id).call(TermType.DELETE).with("durability", "soft");
        writeIfPresent(SystemTable.in(database), delete);
    }

    void writeIfPresent(TableName table, Term write) {
        try {
            store.write(write).check(table);
        } catch (SqlError e) {
            if (!WriteQueries.isMissing(e)) {
                throw e;
            }
        }
    }

    /** Recovery acts on what this reads, so it must not be stale, whatever the connection's read mode. */
    private static Term decisive(Mark mark) {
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
