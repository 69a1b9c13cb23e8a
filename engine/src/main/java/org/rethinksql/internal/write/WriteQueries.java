package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.log.ConnectionLog;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.DatumReader;
import org.rethinksql.internal.wire.ReqlClient;

/** The basic queries that all writes use, such as a batched insert. */
final class WriteQueries {
    /** Fails the write of one row, because the row is no longer what the writer read. */
    static final Term CONFLICT = Reql.raise(SqlState.SERIALIZATION_FAILURE, "the row has changed");

    private final ReqlClient client;
    private final UnaryOperator<Term> guard;

    WriteQueries(ReqlClient client) {
        this(client, write -> write);
    }

    private WriteQueries(ReqlClient client, UnaryOperator<Term> guard) {
        this.client = client;
        this.guard = guard;
    }

    /** The same queries, with each write wrapped in a test. */
    WriteQueries guardedBy(UnaryOperator<Term> test) {
        return new WriteQueries(client, test);
    }

    ConnectionLog log() {
        return client.log();
    }

    static Term table(TableName name) {
        return Reql.table(name.database(), name.name());
    }

    static Term getAll(TableName table, Term keys) {
        return table(table).call(TermType.GET_ALL, Reql.op(TermType.ARGS, keys));
    }

    static boolean isMissing(SqlError error) {
        return error.state() == SqlState.UNKNOWN_TABLE || error.state() == SqlState.UNKNOWN_DATABASE;
    }

    /** Whether the connection is gone, or a write may yet take effect. */
    static boolean isOutcomeUnknown(RuntimeException error) {
        return error instanceof SqlError known && known.state().code().startsWith("08");
    }

    void readingLatest(Runnable work) {
        client.readingLatest(() -> {
            work.run();
            return null;
        });
    }

    @Nullable
    Object read(Term query) {
        return client.run(query);
    }

    Cursor<Object> stream(Term query) {
        return client.open(query, parser -> Objects.requireNonNull(DatumReader.read(parser)));
    }

    /** Runs a write to completion even if the statement is cancelled, because undoing it needs its result. */
    WriteResult write(Term query) {
        return new WriteResult(Datums.object(client.runToEnd(guard.apply(query))));
    }

    /** Starts an insert, and the caller must then get its result. That lists the changes only if a document failed. */
    Supplier<WriteResult> startInsert(TableName table, List<?> documents) {
        Term insert = table(table).call(TermType.INSERT, Reql.expr(documents));
        Supplier<@Nullable Object> result =
                client.startToEnd(guard.apply(documents.size() == 1 ? insert : withChangesIfFailed(insert)));
        return () -> new WriteResult(Datums.object(result.get()));
    }

    private static Term withChangesIfFailed(Term write) {
        return write.with("return_changes", true)
                .let(
                        "result",
                        result -> Reql.branch(
                                result.field("errors").eq(0), result.call(TermType.WITHOUT, "changes"), result));
    }
}
