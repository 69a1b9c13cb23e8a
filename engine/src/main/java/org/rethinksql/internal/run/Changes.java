package org.rethinksql.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BoundChange;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.eval.Decoding;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.local.LocalStage;
import org.rethinksql.internal.plan.PushedWrite;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.internal.value.Values;
import org.rethinksql.internal.write.RowEdit;
import org.rethinksql.internal.write.TableWriter;
import org.rethinksql.internal.write.Upsert;

/** Runs one INSERT, UPDATE, DELETE or MERGE: on the server where it can, else by handing row edits to the writer. */
final class Changes {
    private final Attempt attempt;
    private final BoundChange change;
    private final TableSchema table;
    private final TableWriter writer;

    Changes(Statement.Change statement, Attempt attempt) {
        this.attempt = attempt;
        this.change = attempt.binder.change(statement);
        this.table = change.table();
        this.writer = attempt.session.writer();
    }

    BoundChange change() {
        return change;
    }

    /** The statement as one ReQL write, or null if the client must compute or check its rows. */
    @Nullable
    PushedWrite onServer() {
        BoundChange.Action action = change.actions().get(0);
        if (action.verb() == Statement.Verb.INSERT && !change.merge()) {
            return null;
        }
        PushedWrite write = attempt.planner.onServer(change);
        return write != null
                        && writer.leavesToServer(
                                table,
                                action.verb() == Statement.Verb.DELETE
                                        ? null
                                        : action.values().keySet())
                ? write
                : null;
    }

    Outcome run(RunOptions options) {
        List<String> keyColumns = options.keyColumns();
        PushedWrite write = keyColumns == null ? onServer() : null;
        if (write != null) {
            long count = writer.applyOnServer(table, write.selection(), write.condition(), write.change());
            if (changesAType()) {
                attempt.session.catalog().forget(table.name());
            }
            return new Outcome.Count(count, null);
        }
        BoundChange plan = attempt.planner.plan(change);
        GeneratedKeys keys = keyColumns == null ? null : new GeneratedKeys(table, keyColumns);
        List<Map<String, @Nullable Object>> written = new ArrayList<>();
        BoundChange.Returning returning = plan.returning();
        try (LocalStage stage = attempt.stage()) {
            long count = writer.apply(
                    table,
                    () -> edits(plan, stage.reset()),
                    plan.conflict() == null ? null : upsert(plan.conflict(), stage),
                    keys == null && returning == null ? null : written::add);
            if (returning == null) {
                return new Outcome.Count(count, keys == null ? null : keys.of(written));
            }
            List<Slot> columns = Lists.map(returning.document(), Rel.Column::slot);
            Evaluator[] values = Lists.map(returning.values(), value -> stage.compile(value, columns))
                    .toArray(new Evaluator[0]);
            return new Outcome.Rows(
                    returning.columns(),
                    new ShownValues(
                                    returning.columns(),
                                    Lists.map(returning.values(), Expr::type),
                                    attempt.session,
                                    options.warnings(),
                                    attempt.binder.tables())
                            .of(Cursor.of(returned(
                                    written,
                                    document -> Evaluator.all(values, Decoding.row(document, returning.document()))))));
        }
    }

    /** Whether it gives an inferred field a type that the sample did not see there. */
    private boolean changesAType() {
        return !table.isDeclared()
                && change.actions().get(0).values().entrySet().stream().anyMatch(assignment -> {
                    Kind field = Mixed.held(assignment.getKey().type().kind());
                    Expr value = assignment.getValue();
                    boolean isNull = value instanceof Expr.Const constant && constant.value() == null;
                    return !isNull
                            && field != Kind.MIXED
                            && field != Mixed.held(value.type().shown().kind());
                });
    }

    private static List<@Nullable Object[]> returned(
            List<Map<String, @Nullable Object>> written,
            Function<Map<String, @Nullable Object>, @Nullable Object[]> row) {
        try {
            return Lists.map(written, row);
        } catch (SqlError e) {
            // Replace the SQLState. The original one could cause a retry, or suggest that nothing was written.
            throw new SqlError(
                    SqlState.RETURNING_FAILED,
                    "The rows were written (" + written.size() + "), but RETURNING failed: " + e.reason(),
                    e);
        }
    }

    /** The edits of an INSERT … VALUES. */
    List<RowEdit> literalEdits() {
        try (LocalStage stage = attempt.stage()) {
            return edits(change, stage).toList();
        }
    }

    private Cursor<RowEdit> edits(BoundChange plan, LocalStage stage) {
        List<Slot> columns = plan.rows().outputs();
        List<Function<@Nullable Object[], @Nullable RowEdit>> actions = Lists.map(
                plan.actions(),
                action -> compile(
                        action, columns, plan.document() == null ? -1 : columns.indexOf(plan.document()), stage));
        if (plan.literalRows()) {
            return Cursor.of(actions).map(action -> action.apply(new Object[0]));
        }
        Set<Object> reached = new HashSet<>();
        return stage.open(plan.rows()).map(row -> {
            RowEdit edit = actions.stream()
                    .map(action -> action.apply(row))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
            if (plan.merge() && edit != null && !(edit instanceof RowEdit.Insert)) {
                Object key = Objects.requireNonNull(
                        document(row[columns.indexOf(plan.document())]).get(table.keyField()));
                if (!reached.add(Values.key(key))) {
                    throw new SqlError(
                            SqlState.CARDINALITY_VIOLATION,
                            "MERGE matches the row with key " + Values.excerpt(key) + " more than once");
                }
            }
            return edit;
        });
    }

    private static Function<@Nullable Object[], @Nullable RowEdit> compile(
            BoundChange.Action action, List<Slot> columns, int document, LocalStage stage) {
        Evaluator condition = stage.compile(action.condition(), columns);
        List<Evaluator> evaluators = Lists.map(action.values().values(), value -> stage.compile(value, columns));
        return row -> {
            if (!condition.holds(row)) {
                return null;
            }
            Map<ColumnSchema, TypedValue> values = new LinkedHashMap<>();
            Iterator<Evaluator> next = evaluators.iterator();
            action.values()
                    .forEach((column, value) ->
                            values.put(column, new TypedValue(next.next().evaluate(row), value.type())));
            return switch (action.verb()) {
                case INSERT -> new RowEdit.Insert(values);
                case UPDATE -> new RowEdit.Update(document(row[document]), values);
                case DELETE -> new RowEdit.Delete(document(row[document]));
            };
        };
    }

    private static Upsert upsert(BoundChange.Conflict conflict, LocalStage stage) {
        Slot document = new Slot("document", SqlType.MIXED);
        List<Rel.Column> existing = Lists.concat(List.of(new Rel.Column(document, List.of())), conflict.existing());
        Function<@Nullable Object[], @Nullable RowEdit> update = compile(
                conflict.update(), Lists.map(Lists.concat(existing, conflict.proposed()), Rel.Column::slot), 0, stage);
        return new Upsert(conflict.target(), (old, proposed) -> (RowEdit.Update) update.apply(Stream.concat(
                        Arrays.stream(Decoding.row(old, existing)),
                        Arrays.stream(Decoding.row(proposed, conflict.proposed())))
                .toArray()));
    }

    @SuppressWarnings("unchecked") // A document is a datum, whose maps have string keys.
    static Map<String, @Nullable Object> document(@Nullable Object datum) {
        return (Map<String, @Nullable Object>) Objects.requireNonNull(datum);
    }
}
