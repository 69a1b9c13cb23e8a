package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.DatumReader;
import org.rethinksql.internal.wire.ReqlClient;

/** The basic queries that all writes use, such as batched insert and compare-and-set. */
final class WriteQueries {
    /** Fails the write of one row, because the row is no longer what the writer read. */
    static final Term CONFLICT = Reql.raise(SqlState.SERIALIZATION_FAILURE, "the row has changed");

    private final ReqlClient client;

    WriteQueries(ReqlClient client) {
        this.client = client;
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
        return new WriteResult(Datums.object(client.runToEnd(query)));
    }

    /** Starts an insert, and the caller must then get its result. That lists the changes only if a document failed. */
    Supplier<WriteResult> startInsert(TableName table, List<?> documents) {
        Term insert = table(table).call(TermType.INSERT, Reql.expr(documents));
        Supplier<@Nullable Object> result =
                client.startToEnd(documents.size() == 1 ? insert : withChangesIfFailed(insert));
        return () -> new WriteResult(Datums.object(result.get()));
    }

    private static Term withChangesIfFailed(Term write) {
        return write.with("return_changes", true)
                .let(
                        "result",
                        result -> Reql.branch(
                                result.field("errors").eq(0), result.call(TermType.WITHOUT, "changes"), result));
    }

    /**
     * Applies each change whose row still equals its {@code before}. All the changes must be to one table.
     *
     * @return how many were made
     */
    long compareAndSet(List<Change> changes) {
        return compareAndSet(changes, UnaryOperator.identity());
    }

    long compareAndSet(List<Change> changes, UnaryOperator<Term> guard) {
        TableSchema table = changes.get(0).table();
        List<Object> inserts = new ArrayList<>();
        List<Object> keys = new ArrayList<>();
        List<Object> edits = new ArrayList<>();
        for (Change change : changes) {
            Map<String, @Nullable Object> before = change.before();
            Map<String, @Nullable Object> after = change.after();
            if (before == null) {
                inserts.add(Objects.requireNonNull(after));
            } else {
                keys.add(change.key());
                edits.add(Arrays.asList(before, after == null ? null : Patch.between(before, after)));
            }
        }
        long made = 0;
        if (!inserts.isEmpty()) {
            Term insert = table(table.name()).call(TermType.INSERT, inserts);
            made += write(guard.apply(insert))
                    .checkApartFromConflicts(table.name())
                    .succeeded();
        }
        if (!edits.isEmpty()) {
            made += write(guard.apply(replace(table, keys, edits)))
                    .checkApartFromConflicts(table.name())
                    .succeeded();
        }
        return made;
    }

    /** One batched write, in which each row finds its edit by its key. A {@code forEach} would sync once a row. */
    private static Term replace(TableSchema table, List<Object> keys, List<Object> edits) {
        UnaryOperator<Term> keyText = row -> row.field(table.keyField()).call(TermType.TO_JSON_STRING);
        Term editsByKey = Reql.expr(edits)
                .call(TermType.MAP, Reql.func("edit", edit -> Reql.array(List.of(keyText.apply(nth(edit, 0)), edit))))
                .call(TermType.COERCE_TO, "object");
        return editsByKey.let("edits", byKey -> {
            Term replacement = Reql.func(
                    "row",
                    row -> Reql.branch(
                            row.eq(null),
                            CONFLICT,
                            byKey.call(TermType.GET_FIELD, keyText.apply(row))
                                    .orElse(CONFLICT)
                                    .let("edit", edit -> edited(row, nth(edit, 0), nth(edit, 1)))));
            return getAll(table.name(), Reql.expr(keys)).call(TermType.REPLACE, replacement);
        });
    }

    private static Term edited(Term row, Term expected, Term patch) {
        return Reql.op(TermType.BRANCH, row.ne(expected), CONFLICT, patch.eq(null), null, Patch.apply(row, patch));
    }

    private static Term nth(Term array, int index) {
        return array.call(TermType.NTH, index);
    }
}
