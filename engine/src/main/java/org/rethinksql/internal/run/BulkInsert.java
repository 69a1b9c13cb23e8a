package org.rethinksql.internal.run;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BindContext;
import org.rethinksql.internal.bind.BoundChange;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Catalog;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.internal.write.InsertIds;
import org.rethinksql.internal.write.RowEdit;

/** Runs a batch of one INSERT … VALUES as a single write. */
final class BulkInsert {
    private BulkInsert() {}

    /** Returns each entry's outcome. Returns null, with nothing written, if the entries must run one by one. */
    static @Nullable List<Outcome> attempt(
            Statement.Insert insert, List<List<TypedValue>> batch, RunOptions options, SessionState session) {
        session.refuseIfReadOnly();
        try {
            List<RowEdit> edits = new ArrayList<>();
            Catalog catalog = new BatchCatalog(session.catalog());
            TableSchema table = null;
            List<ColumnSchema> direct = List.of();
            for (List<TypedValue> parameters : batch) {
                if (!direct.isEmpty() && fit(parameters, direct, Objects.requireNonNull(table), catalog)) {
                    edits.add(edit(direct, parameters));
                    continue;
                }
                BindContext context = new BindContext(
                        catalog, session.environment(session.database()), parameters, session.transaction()::pending);
                Attempt attempt = new Attempt(session, context, session.plannerOptions());
                Changes changes = new Changes(insert, attempt);
                if (table == null) {
                    if (!isIndependent(changes.change())) {
                        return null;
                    }
                    attempt.binder.warnings().forEach(options.warnings());
                }
                table = changes.change().table();
                direct = isParametersOnly(insert)
                        ? List.copyOf(changes.change().actions().get(0).values().keySet())
                        : direct;
                edits.addAll(changes.literalEdits());
            }
            return write(Objects.requireNonNull(table), edits, batch.size(), options, session);
        } catch (SqlError e) {
            // Run the entries one by one instead. That writes those before the bad one, and the counts identify it.
            if (e.state().code().startsWith("22")
                    || e.state().code().startsWith("23")
                    || e.state().code().startsWith("42")
                    || e.state() == SqlState.LIMIT_EXCEEDED) {
                return null;
            }
            throw e;
        }
    }

    /** Whether the statement is one row of bare parameters, so that later rows need no binding. */
    private static boolean isParametersOnly(Statement.Insert insert) {
        return (insert.columns() == null || insert.columns().stream().allMatch(Node.Identifier.class::isInstance))
                && insert.overriding() == Statement.Overriding.NONE
                && insert.rows().body() instanceof Query.Rows values
                && values.rows().size() == 1
                && values.rows().get(0).stream().allMatch(Node.Parameter.class::isInstance);
    }

    /** Whether the binder would accept these values unchanged. The writer then converts them to the columns' types. */
    private static boolean fit(
            List<TypedValue> parameters, List<ColumnSchema> columns, TableSchema table, Catalog catalog) {
        for (int i = 0; i < columns.size(); i++) {
            SqlType from = parameters.get(i).type();
            SqlType to = columns.get(i).type();
            boolean parsed = from.kind() == Kind.UNKNOWN
                    && parameters.get(i).value() != null
                    && to.kind() != Kind.VARCHAR
                    && to.kind() != Kind.MIXED;
            boolean unchanged = table.isDeclared()
                    ? !parsed && Casts.allowed(from, to, Casts.Mode.ASSIGNMENT)
                    : BoundChange.isStoredAsGiven(
                            parameters.get(i),
                            table,
                            columns.get(i),
                            catalog,
                            column -> catalog.usualType(table, column));
            if (!unchanged) {
                return false;
            }
        }
        return true;
    }

    private static RowEdit edit(List<ColumnSchema> columns, List<TypedValue> parameters) {
        Map<ColumnSchema, TypedValue> values = new LinkedHashMap<>();
        for (int i = 0; i < columns.size(); i++) {
            values.put(columns.get(i), parameters.get(i));
        }
        return new RowEdit.Insert(values);
    }

    /** Whether the entries are independent, so that none reads what an earlier one writes. */
    private static boolean isIndependent(BoundChange change) {
        return change.literalRows()
                && change.onViolation() == Statement.OnViolation.FAIL
                && change.conflict() == null
                && change.returning() == null
                && change.actions().stream()
                        .flatMap(action -> action.values().values().stream())
                        .noneMatch(Trees::hasSubquery);
    }

    private static List<Outcome> write(
            TableSchema table, List<RowEdit> edits, int statements, RunOptions options, SessionState session) {
        GeneratedKeys keys = options.keyColumns() == null ? null : new GeneratedKeys(table, options.keyColumns());
        List<Map<String, @Nullable Object>> written = new ArrayList<>();
        ColumnSchema identity = InsertIds.identityColumn(table);
        Consumer<Map<String, @Nullable Object>> listener = keys == null && identity == null ? null : written::add;
        int each = edits.size() / statements;
        if (each == 1) {
            session.writer().insertEach(table, edits, listener);
        } else {
            session.writer().apply(table, () -> Cursor.of(edits), null, listener);
        }
        WriteReports.note(session);
        // Each entry is a statement, so the last that has drawn a value decides LAST_INSERT_ID.
        for (int row = 0, noted = -1; identity != null && row < edits.size(); row++) {
            Long id = InsertIds.generated(identity, ((RowEdit.Insert) edits.get(row)).values(), written.get(row));
            if (id != null && row / each > noted) {
                noted = row / each;
                session.values().inserted(table, id, null);
            }
        }
        return IntStream.range(0, statements)
                .<Outcome>mapToObj(i -> new Outcome.Count(
                        each, keys == null ? null : keys.of(written.subList(i * each, (i + 1) * each))))
                .toList();
    }
}
