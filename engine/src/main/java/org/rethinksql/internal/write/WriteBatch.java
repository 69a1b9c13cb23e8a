package org.rethinksql.internal.write;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Storage;

/** The writes of one query. They are to one table, and are either all inserts or all to existing rows. */
record WriteBatch(TableName table, String keyField, List<RowWrite> rows) {
    private static final String IGNORE_HOOK = "ignore_write_hook";

    /**
     * What a batch did.
     *
     * @param made how many rows were as expected, and were written
     * @param diverged whether a row was neither as expected nor already written
     * @param undo the writes that would take the changed rows back, with whatever a write hook did to them
     * @param refusal the first row that a write hook or the server refused
     */
    record Result(
            long made,
            boolean diverged,
            List<RowWrite> undo,
            @Nullable SqlError refusal) {}

    /** The batches that make a commit's changes. */
    static List<WriteBatch> of(Collection<Change> changes) {
        List<WriteBatch> batches = new ArrayList<>();
        for (List<Change> ofTable : Change.byTable(Lists.filter(changes, Change::writes))) {
            TableSchema table = ofTable.get(0).table();
            List<RowWrite> rows = new ArrayList<>();
            List<RowWrite> unmarks = new ArrayList<>();
            for (Change change : ofTable) {
                Map<String, @Nullable Object> after = change.after();
                if (after != null && change.changesOnlyOffsets()) {
                    // RethinkDB would find the two documents equal and store nothing, so they must differ for a moment.
                    Map<String, @Nullable Object> marked = new LinkedHashMap<>(after);
                    marked.put(Storage.MARK_FIELD, UUID.randomUUID().toString());
                    rows.add(RowWrite.between(table.keyField(), change.before(), marked));
                    unmarks.add(RowWrite.between(table.keyField(), marked, after));
                } else {
                    rows.add(
                            after == null
                                    ? RowWrite.ifAsRead(change)
                                    : RowWrite.between(table.keyField(), change.before(), after));
                }
            }
            batches.addAll(of(table.name(), table.keyField(), rows));
            batches.addAll(of(table.name(), table.keyField(), unmarks));
        }
        return batches;
    }

    static List<WriteBatch> of(TableName table, String keyField, List<RowWrite> rows) {
        List<WriteBatch> batches = new ArrayList<>();
        for (boolean inserts : List.of(true, false)) {
            Chunks.each(
                    Lists.filter(rows, row -> inserts == (row.before() == null)),
                    RowWrite::heapSize,
                    chunk -> batches.add(new WriteBatch(table, keyField, chunk)));
        }
        return batches;
    }

    Result apply(WriteQueries queries) {
        return apply(queries, write -> write);
    }

    /** Applies a batch that undoes writes. */
    Result applyAsUndo(WriteQueries queries) {
        return pastHook(options -> apply(queries, options));
    }

    /** Makes a write that goes past the table's write hook, if the account may. RethinkDB 2.3 lacks hooks and the option. */
    static <T> T pastHook(Function<UnaryOperator<Term>, T> writeWithOptions) {
        try {
            return writeWithOptions.apply(write -> write.with(IGNORE_HOOK, true));
        } catch (SqlError e) {
            if (e.state() != SqlState.PERMISSION_DENIED
                    && !e.reason().contains("Unrecognized optional argument `" + IGNORE_HOOK)) {
                throw e;
            }
            return writeWithOptions.apply(write -> write);
        }
    }

    private Result apply(WriteQueries queries, UnaryOperator<Term> options) {
        return rows.get(0).before() == null
                ? insert(queries, options)
                : resultOf(queries.write(replace(write -> options.apply(write.with("return_changes", "always")))));
    }

    /**
     * Asked for each row's outcome, RethinkDB fails the whole query if a hook refuses an insert, after it has written the other rows.
     * So this asks only for the rows written. A key in use can then hide a refusal, and the rows that are absent are tried again.
     */
    private Result insert(WriteQueries queries, UnaryOperator<Term> options) {
        Term insert = WriteQueries.table(table).call(TermType.INSERT, Lists.map(rows, RowWrite::after));
        Result first = resultOf(queries.write(options.apply(insert.with("return_changes", true))));
        if (first.refusal() != null || first.made() == rows.size()) {
            return first;
        }
        Set<Object> written = new HashSet<>(Lists.map(first.undo(), row -> row.key(keyField)));
        List<RowWrite> left = Lists.filter(rows, row -> !written.contains(row.key(keyField)));
        Map<Object, Map<String, @Nullable Object>> stored = new HashMap<>();
        Term found = WriteQueries.getAll(table, Reql.expr(Lists.map(left, row -> row.key(keyField))));
        Datums.list(queries.read(found)).forEach(row -> stored.put(keyOf(Datums.object(row)), Datums.object(row)));
        List<RowWrite> absent = Lists.filter(left, row -> !stored.containsKey(row.key(keyField)));
        Result again = absent.isEmpty()
                ? new Result(0, false, List.of(), null)
                : new WriteBatch(table, keyField, absent).insert(queries, options);
        return new Result(
                first.made() + again.made(),
                hasDiverged(left, stored) || again.diverged(),
                Lists.concat(first.undo(), again.undo()),
                again.refusal());
    }

    private Object keyOf(Map<String, @Nullable Object> document) {
        return Datums.canonical(Objects.requireNonNull(document.get(keyField)));
    }

    private boolean hasDiverged(List<RowWrite> writes, Map<Object, Map<String, @Nullable Object>> unexpected) {
        return !unexpected.isEmpty()
                && writes.stream()
                        .anyMatch(row -> unexpected.containsKey(row.key(keyField))
                                && !row.isDoneIn(unexpected.get(row.key(keyField))));
    }

    /** One batched write, in which each row finds its edit by its key. A {@code forEach} would sync once a row. */
    private Term replace(UnaryOperator<Term> finish) {
        Term selection = WriteQueries.getAll(table, Reql.expr(Lists.map(rows, row -> row.key(keyField))));
        UnaryOperator<Term> keyText = row -> row.field(keyField).call(TermType.TO_JSON_STRING);
        Term editsByKey = Reql.expr(Lists.map(rows, WriteBatch::edit))
                .call(TermType.MAP, Reql.func("edit", edit -> Reql.array(List.of(keyText.apply(nth(edit, 0)), edit))))
                .call(TermType.COERCE_TO, "object");
        return editsByKey.let(
                "edits",
                byKey -> finish.apply(selection.call(
                        TermType.REPLACE,
                        Reql.func(
                                "row",
                                row -> Reql.branch(
                                        row.eq(null),
                                        WriteQueries.CONFLICT,
                                        byKey.call(TermType.GET_FIELD, keyText.apply(row))
                                                .orElse(WriteQueries.CONFLICT)
                                                .let(
                                                        "edit",
                                                        edit -> edited(
                                                                row, nth(edit, 0), nth(edit, 1), nth(edit, 2))))))));
    }

    private static List<@Nullable Object> edit(RowWrite row) {
        Map<String, @Nullable Object> before = Objects.requireNonNull(row.before());
        return Arrays.asList(before, row.after() == null ? null : Patch.between(before, row.after()), row.compared());
    }

    private static Term edited(Term row, Term expected, Term patch, Term compared) {
        Term differs = Reql.branch(
                compared.eq(null),
                row.ne(expected),
                row.call(TermType.PLUCK, compared).ne(expected.call(TermType.PLUCK, compared)));
        return Reql.op(TermType.BRANCH, differs, WriteQueries.CONFLICT, patch.eq(null), null, Patch.apply(row, patch));
    }

    private static Term nth(Term array, int index) {
        return array.call(TermType.NTH, index);
    }

    Result resultOf(WriteResult result) {
        List<RowWrite> undo = new ArrayList<>();
        SqlError refusal = null;
        Map<Object, Map<String, @Nullable Object>> unexpected = new HashMap<>();
        for (Map<String, @Nullable Object> outcome : result.changes()) {
            Map<String, @Nullable Object> before = Datums.objectOrNull(outcome.get("old_val"));
            Map<String, @Nullable Object> after = Datums.objectOrNull(outcome.get("new_val"));
            if (outcome.get("error") instanceof String message) {
                if (!WriteResult.isConflict(message)) {
                    refusal = refusal == null ? WriteResult.error(table, message) : refusal;
                } else if (before != null) {
                    unexpected.put(keyOf(before), before);
                }
            } else if (!Objects.equals(before, after)) {
                undo.add(RowWrite.between(keyField, /* before= */ after, /* after= */ before));
            }
        }
        if (refusal == null
                && result.fields().get("first_error") instanceof String message
                && !WriteResult.isConflict(message)) {
            refusal = WriteResult.error(table, message);
        }
        return new Result(result.succeeded(), hasDiverged(rows, unexpected), undo, refusal);
    }

    /** Whether this batch sets or clears the marks of rows that change only in their offsets. */
    boolean changesMarks() {
        List<?> compared = rows.get(0).compared();
        return compared != null && compared.contains(Storage.MARK_FIELD);
    }

    long heapSize() {
        return rows.stream().mapToLong(RowWrite::heapSize).sum();
    }

    Map<String, Object> toDatum() {
        return Map.of(
                "database",
                table.database(),
                "table",
                table.name(),
                "key_field",
                keyField,
                "rows",
                Lists.map(rows, RowWrite::toDatum));
    }

    static WriteBatch fromDatum(@Nullable Object datum) {
        Map<String, @Nullable Object> fields = Datums.object(datum);
        return new WriteBatch(
                new TableName(Datums.text(fields.get("database")), Datums.text(fields.get("table"))),
                Datums.text(fields.get("key_field")),
                Lists.map(Datums.list(fields.get("rows")), RowWrite::fromDatum));
    }
}
