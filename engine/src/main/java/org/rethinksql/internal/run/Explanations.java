package org.rethinksql.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.rethinksql.internal.bind.BoundChange;
import org.rethinksql.internal.bind.BoundCompound;
import org.rethinksql.internal.bind.BoundQuery;
import org.rethinksql.internal.define.DefinitionTerms;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.local.LocalStage;
import org.rethinksql.internal.local.OperatorStatistics;
import org.rethinksql.internal.plan.PlanText;
import org.rethinksql.internal.plan.PushedWrite;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.SqlType;

/** Shows what a statement would do: its plan for EXPLAIN, and its ReQL for {@code nativeSQL}. */
final class Explanations {
    static final List<ResultColumn> COLUMNS = List.of(ResultColumn.computed("plan", SqlType.VARCHAR));

    private Explanations() {}

    static Outcome.Rows explain(Statement statement, boolean analyze, Attempt attempt) {
        if (analyze && (!(statement instanceof Query) || statement.with().changesRows())) {
            throw SqlError.unsupported("EXPLAIN ANALYZE of anything but a query that changes nothing");
        }
        return new Outcome.Rows(
                COLUMNS, Cursor.of(lines(statement, analyze, attempt)).map(line -> new Object[] {line}));
    }

    private static List<String> lines(Statement statement, boolean analyze, Attempt attempt) {
        if (statement.with().changesRows()) {
            return lines(CompoundWrite.plan(statement, attempt, 0), attempt);
        } else if (statement instanceof Query query) {
            Rel plan = attempt.planner.plan(attempt.binder.query(query).rel());
            return new PlanText(attempt.planner, analyze ? measured(plan, attempt)::describe : operator -> "")
                    .lines(plan);
        } else if (statement instanceof Statement.Change change) {
            Changes changes = new Changes(change, attempt);
            PushedWrite write = changes.onServer();
            if (write != null) {
                return PlanText.request(write.access(), "", write.plain(), "");
            }
            BoundChange plan = attempt.planner.plan(changes.change());
            if (!isPlainInsert(plan)) {
                return lines(plan, "", attempt);
            }
        }
        return terms(statement, attempt).stream()
                .flatMap(term -> PlanText.request(List.of(), "", term, "").stream())
                .toList();
    }

    /** The parts in the order in which they run. */
    private static List<String> lines(BoundCompound plan, Attempt attempt) {
        List<String> lines = new ArrayList<>();
        Consumer<BoundCompound.Part> add =
                part -> lines.addAll(lines(part.change(), " as " + part.handle().name(), attempt));
        plan.before().forEach(add);
        BoundQuery query = plan.query();
        lines.addAll(
                query != null
                        ? new PlanText(attempt.planner, operator -> "").lines(query.rel())
                        : lines(Objects.requireNonNull(plan.change()), "", attempt));
        plan.after().forEach(add);
        return lines;
    }

    private static List<String> lines(BoundChange plan, String label, Attempt attempt) {
        List<String> lines = new ArrayList<>(List.of(
                "Local write to " + plan.table().name() + label + " (the client computes and checks each row)"));
        new PlanText(attempt.planner, operator -> "").lines(plan.rows()).forEach(line -> lines.add("  " + line));
        return lines;
    }

    private static OperatorStatistics measured(Rel plan, Attempt attempt) {
        if (Trees.isLive(plan)) {
            throw SqlError.unsupported("EXPLAIN ANALYZE of CHANGES, which never ends,");
        }
        try (LocalStage stage = attempt.stage()) {
            OperatorStatistics measurements = stage.measure();
            stage.open(plan).drain(row -> {});
            return measurements;
        }
    }

    private static boolean isPlainInsert(BoundChange change) {
        return change.literalRows()
                && change.conflict() == null
                && change.returning() == null
                && change.actions().stream()
                        .flatMap(action -> action.values().values().stream())
                        .allMatch(value -> value instanceof Expr.Const || value instanceof Expr.Ref);
    }

    static List<Term> terms(Statement statement, Attempt attempt) {
        if (statement.with().changesRows()) {
            return CompoundWrite.plan(statement, attempt, 0).reads().stream()
                    .flatMap(rows -> PlanText.requests(rows).stream())
                    .toList();
        } else if (statement instanceof Query query) {
            return PlanText.requests(
                    attempt.planner.plan(attempt.binder.query(query).rel()));
        } else if (statement instanceof Statement.Truncate truncate) {
            return truncate.tables().stream()
                    .flatMap(table -> terms(Statement.Truncate.deleting(table), attempt).stream())
                    .toList();
        } else if (statement instanceof Statement.Define define) {
            return List.of(DefinitionTerms.of(define.definition(), attempt.environment.database()));
        } else if (statement instanceof Statement.Change change) {
            Changes changes = new Changes(change, attempt);
            PushedWrite write = changes.onServer();
            if (write != null || isPlainInsert(changes.change())) {
                return List.of(write != null ? write.plain() : attempt.planner.insertion(changes.change()));
            }
            return PlanText.requests(attempt.planner.plan(changes.change()).rows());
        }
        return List.of();
    }
}
