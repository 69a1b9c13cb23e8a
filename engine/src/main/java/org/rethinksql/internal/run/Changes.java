package org.rethinksql.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BoundChange;
import org.rethinksql.internal.bind.BoundCompound;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.local.LocalStage;
import org.rethinksql.internal.plan.FieldsRead;
import org.rethinksql.internal.plan.PushedWrite;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.write.RowEdit;
import org.rethinksql.internal.write.TableWriter;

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
        if (change.document() == null) {
            return null;
        }
        if (!change.others().isEmpty()
                || !action.steps().isEmpty()
                || (!change.merge() && !action.condition().equals(Expr.TRUE))) {
            attempt.refuseIfPushdownRequired(
                    action.verb().name(), "it changes the tables of a join, or reads a value that it has set");
            return null;
        }
        if (!action.rowQueries().isEmpty()) {
            attempt.refuseIfPushdownRequired(action.verb().name(), "a write with a subquery is not atomic in ReQL");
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
        try {
            return WriteReports.of(write(options), change, attempt.session, options);
        } catch (SqlError e) {
            throw WriteReports.explained(e, change);
        }
    }

    private Outcome write(RunOptions options) {
        // MySQL has no key to report for each row of an UPDATE or a DELETE.
        List<String> keyColumns = change.document() != null && attempt.environment.has(Choice.MYSQL_STATEMENTS)
                ? null
                : options.keyColumns();
        PushedWrite write = keyColumns == null ? onServer() : null;
        if (write != null) {
            long count = writer.applyOnServer(table, write.selection(), write.condition(), write.change());
            if (changesAType()) {
                attempt.session.catalog().forget(table.name());
            }
            return new Outcome.Count(count, null);
        }
        BoundChange plan = attempt.planner.plan(change);
        if (!plan.others().isEmpty()) {
            return new Outcome.Count(MultiTableWrite.run(plan, attempt), null);
        } else if (returnsBeforeWriting() || !attempt.binder.lockedReads().isEmpty()) {
            return CompoundWrite.run(new BoundCompound(List.of(), null, plan, List.of()), attempt, options);
        }
        GeneratedKeys keys = keyColumns == null ? null : new GeneratedKeys(table, keyColumns);
        List<Map<String, @Nullable Object>> written = new ArrayList<>();
        BoundChange.Returning returning = plan.returning();
        try (LocalStage stage = attempt.stage(List.of(plan))) {
            RowEdits edits = new RowEdits(plan, stage, Set.of(), keys == null ? FieldsRead.by(change) : null);
            long count = writer.apply(
                    table,
                    () -> {
                        stage.reset();
                        return edits.open();
                    },
                    edits.upsert(),
                    keys == null && returning == null ? null : written::add);
            if (returning == null) {
                return new Outcome.Count(count, keys == null ? null : keys.of(written));
            }
            return rows(returning, returnedAfterWrite(edits, written), options, attempt);
        }
    }

    /**
     * Whether RETURNING is computed before the rows are stored. A subquery must not see them, and PostgreSQL stores
     * nothing if RETURNING fails. It cannot fail on the bare columns of new rows, so those keep the faster write.
     */
    private boolean returnsBeforeWriting() {
        BoundChange.Returning returning = change.returning();
        if (returning == null) {
            return false;
        }
        boolean cannotFail = change.document() == null
                && change.conflict() == null
                && returning.values().stream().allMatch(Expr.Ref.class::isInstance);
        return returning.values().stream().anyMatch(Trees::hasSubquery)
                || (!cannotFail && attempt.environment.has(Choice.POSTGRESQL_ERRORS));
    }

    /** The result of a RETURNING clause. */
    static Outcome.Rows rows(
            BoundChange.Returning returning, List<@Nullable Object[]> rows, RunOptions options, Attempt attempt) {
        List<ResultColumn> columns = returning.shown();
        attempt.session.setFoundRows(rows.size());
        ShownValues shown = new ShownValues(
                columns,
                Lists.map(returning.values(), Expr::type),
                attempt.session,
                options.warnings(),
                attempt.binder.tables());
        return new Outcome.Rows(columns, shown.of(Cursor.of(rows)));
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

    private static List<@Nullable Object[]> returnedAfterWrite(
            RowEdits edits, List<Map<String, @Nullable Object>> written) {
        try {
            return edits.returned(written);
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
            return new RowEdits(change, stage, Set.of()).open().toList();
        }
    }
}
