package org.rethinksql.internal.run;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BindContext;
import org.rethinksql.internal.bind.BoundQuery;
import org.rethinksql.internal.config.SessionVariables;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.log.ConnectionLog;
import org.rethinksql.internal.plan.PlanTemplate;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.TypedValue;

/** Caches the plan of a prepared query that runs often. The plan is dropped when a table that it names changes. */
final class PlanCache {
    /** Making a template costs an extra planning, which a statement that runs once or twice would not recover. */
    private static final int RUNS_BEFORE_CACHING = 2;

    /** {@code template} is null if the query cannot be cached, so that we do not try again at each run. */
    private record Entry(
            String database,
            SessionVariables.State variables,
            long maxRows,
            List<Boolean> texts,
            RecordedCatalog catalog,
            List<TableSchema> tables,
            @Nullable PlanTemplate template,
            boolean comparesBits,
            List<ResultColumn> columns,
            List<String> warnings) {}

    private final Query query;
    private final SessionState session;
    private int runs;
    private @Nullable Entry entry;

    PlanCache(Query query, SessionState session) {
        this.query = query;
        this.session = session;
    }

    /** Runs the cached plan. Returns null if the caller must plan the query for these values instead. */
    @Nullable
    Outcome run(List<TypedValue> parameters, RunOptions options, String database, StatementRetries retries) {
        runs = Math.min(runs + 1, RUNS_BEFORE_CACHING + 1);
        if (runs <= RUNS_BEFORE_CACHING || !PlanTemplate.arePlain(parameters)) {
            return null;
        }
        List<Boolean> texts = Lists.map(parameters, each -> each.value() instanceof String);
        long maxRows = options.maxRows();
        Entry known = entry;
        if (known == null
                || !known.database().equals(database)
                || !known.variables().equals(session.variables().state())
                || known.maxRows() != maxRows
                || !known.texts().equals(texts)
                || !isCurrent(known)) {
            session.log().debug(ConnectionLog.Topic.SQL, () -> "planning for the cache");
            known = plan(parameters, maxRows, database, texts);
            entry = known;
        }
        Collection<TableSchema> tables = known.tables();
        if (known.template() == null || hasUncommittedRows(tables) || (known.comparesBits() && hasBit(parameters))) {
            return null;
        }
        try {
            session.log().debug(ConnectionLog.Topic.SQL, () -> "using the cached plan");
            BoundQuery filled = new BoundQuery(known.template().fill(parameters), known.columns(), List.of());
            Outcome.Rows rows = Queries.run(
                    filled,
                    known.template().isGuarded(),
                    session.stage(session.environment(database)),
                    session,
                    options,
                    retries,
                    tables);
            known.warnings().forEach(options.warnings());
            return rows;
        } catch (SqlError e) {
            entry = null;
            if (!retries.shouldRetry(e, tables)) {
                throw e;
            }
            return null;
        }
    }

    private static boolean hasBit(List<TypedValue> parameters) {
        return parameters.stream()
                .anyMatch(each -> each.value() instanceof Long number && (number == 0 || number == 1));
    }

    private boolean hasUncommittedRows(Collection<TableSchema> tables) {
        for (TableSchema table : tables) {
            if (!session.transaction().pending(table.name()).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    private static boolean isCurrent(Entry known) {
        try {
            return known.catalog().isCurrent();
        } catch (SqlError e) {
            throwIfStopped(e);
            return false;
        }
    }

    private static void throwIfStopped(SqlError error) {
        if (error.state() == SqlState.CANCELLED || error.state() == SqlState.TIMEOUT) {
            throw error;
        }
    }

    private Entry plan(List<TypedValue> parameters, long maxRows, String database, List<Boolean> texts) {
        List<TypedValue> standIns = PlanTemplate.standIns(parameters);
        RecordedCatalog catalog = new RecordedCatalog(session.catalog());
        Attempt attempt = new Attempt(
                session,
                new BindContext(catalog, session.environment(database), standIns, table -> Map.of()),
                session.plannerOptions());
        PlanTemplate template = null;
        List<ResultColumn> columns = List.of();
        try {
            BoundQuery bound = attempt.binder.query(query);
            Collection<TableSchema> tables = attempt.binder.tables();
            if (attempt.binder.isReusable()
                    && tables.stream().noneMatch(table -> table.origin() instanceof Origin.Computed)) {
                template = PlanTemplate.of(attempt.planner.plan(Queries.limited(bound.rel(), maxRows)), standIns);
                columns = bound.columns();
            }
        } catch (SqlError e) {
            // A placeholder may not fit its type, such as a date. A real error comes again with the real values.
            throwIfStopped(e);
        }
        return new Entry(
                database,
                session.variables().state(),
                maxRows,
                texts,
                catalog,
                List.copyOf(attempt.binder.tables()),
                template,
                attempt.binder.comparesBits(),
                columns,
                List.copyOf(attempt.binder.warnings()));
    }
}
