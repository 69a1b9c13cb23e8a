package org.rethinksql.internal.run;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.Binder;
import org.rethinksql.internal.bind.BoundCompound;
import org.rethinksql.internal.emit.SourceText;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.parse.Parser;
import org.rethinksql.internal.plan.PlanTemplate;
import org.rethinksql.internal.plan.PlannerOptions;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.StatementDescription;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.syntax.VariableName;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.TypedValue;
import org.rethinksql.translator.Language;

/** A parsed statement. Unless its plan is kept, each execution binds and plans it with its parameters as constants. */
public final class PreparedSql {
    private static final int BATCH_ROWS = 5000;

    private final SessionState session;
    private final Statement statement;
    private final int parameterCount;
    private final boolean assigns;
    private final boolean readsOutcomes;
    private final @Nullable PlanCache cache;

    PreparedSql(SessionState session, Parser.Parsed parsed) {
        this.session = session;
        this.statement = parsed.statement();
        this.parameterCount = parsed.parameterCount();
        this.assigns = parsed.assigns();
        this.readsOutcomes = parsed.readsOutcomes();
        this.cache = statement instanceof Query query && !changesRows() && PlanTemplate.fits(query, parameterCount)
                ? new PlanCache(query, session)
                : null;
    }

    public Statement statement() {
        return statement;
    }

    public int parameterCount() {
        return parameterCount;
    }

    public boolean returnsRows() {
        PreparedSql executed = session.named().executedBy(statement);
        if (executed != null) {
            return executed.returnsRows();
        }
        return statement instanceof Statement.Change change
                ? !change.target().returning().isEmpty()
                : statement instanceof Query
                        || statement instanceof Statement.Explain
                        || statement instanceof Statement.Listing
                        || statement instanceof Statement.ShowState;
    }

    /** Whether the statement, or a part of its WITH, is an INSERT, UPDATE, DELETE or MERGE. */
    public boolean changesRows() {
        PreparedSql executed = session.named().executedBy(statement);
        if (executed != null) {
            return executed.changesRows();
        }
        return statement instanceof Statement.Change || statement.with().changesRows();
    }

    private boolean writes() {
        return changesRows() || !returnsRows() || (statement instanceof Query query && query.forUpdate());
    }

    private Statement resolved(Statement written, String database) {
        if (written instanceof Statement.ShowState show) {
            return VariableCommands.listing(show, session.values());
        } else if (written instanceof Statement.Assign assign) {
            return assign.values();
        }
        return written instanceof Statement.Listing listing
                ? listing.forDatabase().apply(database)
                : written;
    }

    public StatementDescription describe() {
        return describe(session.database(), true);
    }

    /** Describes the query of a definition, such as a view's. It may not change rows. */
    StatementDescription describe(String database) {
        return describe(database, false);
    }

    private StatementDescription describe(String database, boolean mayChangeRows) {
        Binder binder = new Attempt(session, database, null, session.plannerOptions()).binder;
        Statement target =
                resolved(statement instanceof Statement.Explain explain ? explain.statement() : statement, database);
        List<ResultColumn> columns = List.of();
        if (mayChangeRows && target.with().changesRows()) {
            columns = binder.compound(target).columns();
        } else if (target instanceof Query query) {
            columns = binder.query(query).columns();
        } else if (target instanceof Statement.Change change) {
            columns = binder.change(change).columns();
        }
        return new StatementDescription(
                IntStream.range(0, parameterCount)
                        .mapToObj(binder::parameterType)
                        .toList(),
                statement instanceof Statement.Explain ? Explanations.COLUMNS : returnsRows() ? columns : List.of());
    }

    public String nativeSql(Language language) {
        Attempt attempt = new Attempt(session, session.database(), null, session.plannerOptions());
        if (parameterCount > 0) {
            attempt.planner.naming(attempt.binder.nameParameters(describe().parameters()));
        }
        return String.join(
                "\n",
                Lists.map(
                        Explanations.terms(resolved(statement, session.database()), attempt),
                        term -> SourceText.render(term, language)));
    }

    public Outcome execute(List<TypedValue> parameters, RunOptions options) {
        return running(
                options,
                noted -> session.values()
                        .finished(execute(parameters, noted, session.database(), session.plannerOptions())));
    }

    /** Runs the statement as one of the user's own, whose warnings and error later statements can ask for. */
    private <T> T running(RunOptions options, Function<RunOptions, T> work) {
        try {
            return session.running(writes(), () -> work.apply(session.values().begin(statement, options)));
        } catch (SqlError e) {
            session.values().failed(e);
            if (session.variables().dialect().abortsOnError()) {
                session.transaction().control(Statement.Action.ROLLBACK, null);
            }
            throw e;
        }
    }

    /** Runs a statement that changes only the session's state, and returns false for any other. */
    private boolean changeState(Statement step, String database) {
        if (step instanceof Statement.Several several) {
            several.steps().forEach(each -> changeState(each, database));
        } else if (step instanceof Statement.Control control) {
            session.control(control);
        } else if (step instanceof Statement.SetVariable set) {
            session.variables().run(set.name(), set.value(), set.local());
        } else if (step instanceof Statement.HoldTables hold) {
            session.locks().holdTables(hold, database);
        } else {
            return false;
        }
        return true;
    }

    /** Whether the statement can read a table, and so fixes the isolation level. In MySQL, one that only shows variables does not. */
    private boolean beginsReading() {
        Statement read = statement instanceof Statement.Assign assign ? assign.values() : statement;
        boolean onlyValues = read instanceof Query query
                && query.body() instanceof Query.Select select
                && select.from() == null
                && (statement instanceof Statement.Assign || session.mode().has(SqlMode.Choice.MYSQL_STATEMENTS))
                && select.items().stream()
                        .allMatch(item -> item.value() instanceof Node.Literal
                                || (item.value() instanceof Node.Call call
                                        && call.lowerName().equals(VariableName.READ)));
        return !onlyValues && !(statement instanceof Statement.Listing) && !(statement instanceof Statement.ShowState);
    }

    Outcome execute(List<TypedValue> parameters, RunOptions options, String database, PlannerOptions plannerOptions) {
        if (changeState(statement, database)) {
            return new Outcome.Count(0, null);
        } else if (statement instanceof Statement.Named named) {
            return session.named().run(named, options, database, plannerOptions);
        } else if (!beginsReading()) {
            return run(parameters, options, database, plannerOptions);
        }
        session.beginReading();
        try {
            return run(parameters, options, database, plannerOptions);
        } finally {
            session.endReading();
        }
    }

    private Outcome run(
            List<TypedValue> parameters, RunOptions options, String database, PlannerOptions plannerOptions) {
        if (statement instanceof Statement.LockTables lock) {
            session.locks().lockTables(lock, database);
            return new Outcome.Count(0, null);
        } else if (statement instanceof Statement.Truncate truncate) {
            return new Outcome.Count(new Truncation(session, database).run(truncate, options.warnings()), null);
        } else if (statement instanceof Statement.Define define) {
            return new Outcome.Count(session.define(define.definition(), options.warnings()), null);
        }
        StatementRetries retries = new StatementRetries(session.catalog(), session.log(), plannerOptions);
        Runnable undoAdvisoryLocks = session.locks().undoFromHere();
        Runnable undoAssignments = session.values().undoFromHere();
        Outcome cached =
                cache == null || session.locksEachQuery() ? null : cache.run(parameters, options, database, retries);
        if (cached != null) {
            return cached;
        }
        while (true) {
            undoAdvisoryLocks.run();
            undoAssignments.run();
            Attempt attempt = new Attempt(session, database, parameters, retries.plannerOptions());
            try {
                Outcome outcome = attempt(attempt, options, retries);
                attempt.binder.warnings().forEach(options.warnings());
                return outcome;
            } catch (SqlError e) {
                boolean raced = statement instanceof Statement.Merge
                        && session.transaction().autoCommit()
                        && retries.lostMergeRace(e);
                if (!raced && !retries.shouldRetry(e, attempt.binder.tables())) {
                    throw e;
                }
            }
        }
    }

    private Outcome attempt(Attempt attempt, RunOptions options, StatementRetries retries) {
        String database = attempt.environment.database();
        if (statement instanceof Statement.Explain explain) {
            return Explanations.explain(resolved(explain.statement(), database), explain.analyze(), attempt);
        } else if (statement.with().changesRows()) {
            session.refuseIfReadOnly();
            BoundCompound plan = CompoundWrite.plan(statement, attempt, options.maxRows());
            if (plan.change() != null && !plan.change().others().isEmpty()) {
                throw SqlError.unsupported("A change of several tables after a WITH that changes data");
            }
            Outcome outcome = CompoundWrite.run(plan, attempt, options);
            WriteReports.note(session);
            return outcome;
        } else if (statement instanceof Statement.Change change) {
            session.refuseIfReadOnly();
            return new Changes(change, attempt).run(options);
        } else if (statement instanceof Statement.Assign assign) {
            RunOptions allRows = new RunOptions(0, null, options.warnings());
            return VariableCommands.assign(
                    assign, Queries.run(assign.values(), allRows, attempt, retries), session, options);
        }
        Outcome.Rows rows = Queries.run((Query) resolved(statement, database), options, attempt, retries);
        // Every assignment is made before the statement ends, whether or not the caller reads its rows.
        return assigns ? CompoundWrite.buffered(rows) : rows;
    }

    /**
     * Runs the statement once for each list, in bulk where it can, reporting each outcome in order. A failure is
     * thrown after the outcomes of all that came before it.
     */
    public void executeBatch(List<List<TypedValue>> batch, RunOptions given, Consumer<Outcome> reported) {
        Consumer<Outcome> outcomes = outcome -> reported.accept(session.values().finished(outcome));
        running(given, options -> {
            session.beginReading();
            for (int start = 0; start < batch.size(); start += BATCH_ROWS) {
                List<List<TypedValue>> part = batch.subList(start, Math.min(batch.size(), start + BATCH_ROWS));
                List<Outcome> together = statement instanceof Statement.Insert insert
                                && !insert.with().changesRows()
                                && !assigns
                                && !readsOutcomes
                        ? BulkInsert.attempt(insert, part, options, session)
                        : null;
                if (together != null) {
                    together.forEach(outcomes);
                } else {
                    part.forEach(parameters -> outcomes.accept(
                            execute(parameters, options, session.database(), session.plannerOptions())));
                }
            }
            return batch;
        });
    }
}
