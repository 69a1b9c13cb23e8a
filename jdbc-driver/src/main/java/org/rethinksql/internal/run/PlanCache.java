package org.rethinksql.internal.run;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BoundQuery;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.plan.PlanTemplate;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.value.TypedValue;

/** Keeps the plan of a prepared query that runs again and again, for as long as its tables stay as they are. */
final class PlanCache {
    /** A statement that runs once should not pay for a template. */
    private static final int RUNS_BEFORE_CACHING = 2;

    /** {@code template} is null where the query has proved not to have one. */
    private record Entry(
            String database,
            long maxRows,
            List<Boolean> texts,
            List<TableSchema> tables,
            @Nullable PlanTemplate template,
            List<ResultColumn> columns) {}

    private final Query query;
    private final ServerSession session;
    private int runs;
    private @Nullable Entry entry;

    PlanCache(Query query, ServerSession session) {
        this.query = query;
        this.session = session;
    }

    /** The query's rows, or null if it must be planned for these values, which also reports any failure. */
    Session.@Nullable Outcome run(List<TypedValue> parameters, long maxRows, String database, Retries retries) {
        runs = Math.min(runs + 1, RUNS_BEFORE_CACHING + 1);
        if (runs <= RUNS_BEFORE_CACHING || !PlanTemplate.arePlain(parameters)) {
            return null;
        }
        List<Boolean> texts = Lists.map(parameters, each -> each.value() instanceof String);
        Entry known = entry;
        if (known == null
                || !known.database().equals(database)
                || known.maxRows() != maxRows
                || !known.texts().equals(texts)
                || !isCurrent(known)) {
            known = plan(parameters, maxRows, database, texts);
            entry = known;
        }
        Collection<TableSchema> tables = known.tables();
        if (known.template() == null || hasUncommittedRows(tables)) {
            return null;
        }
        try {
            BoundQuery filled = new BoundQuery(known.template().fill(parameters), known.columns(), List.of());
            return Queries.run(
                    filled,
                    session.stage(session.environment(database)),
                    session,
                    error -> retries.tooLate(error, tables));
        } catch (SqlError e) {
            entry = null;
            if (!retries.learn(e, tables)) {
                throw e;
            }
            return null;
        }
    }

    private boolean hasUncommittedRows(Collection<TableSchema> tables) {
        for (TableSchema table : tables) {
            if (!session.transaction().pending(table.name()).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    private boolean isCurrent(Entry known) {
        try {
            for (TableSchema table : known.tables()) {
                if (!session.catalog()
                        .table(known.database(), QualifiedName.exact(table.name()))
                        .equals(table)) {
                    return false;
                }
            }
            return true;
        } catch (SqlError goneOrUnreachable) {
            return false;
        }
    }

    private Entry plan(List<TypedValue> parameters, long maxRows, String database, List<Boolean> texts) {
        List<TypedValue> standIns = PlanTemplate.standIns(parameters);
        Attempt attempt = new Attempt(session, database, standIns, session.strategy(), table -> Map.of());
        PlanTemplate template = null;
        List<ResultColumn> columns = List.of();
        try {
            BoundQuery bound = attempt.binder.query(query);
            Collection<TableSchema> tables = attempt.binder.tables();
            if (attempt.binder.isTimeless()
                    && attempt.binder.warnings().isEmpty()
                    && tables.stream().noneMatch(table -> table.origin() instanceof Origin.Computed)) {
                template = PlanTemplate.of(attempt.planner.plan(Queries.limited(bound.rel(), maxRows)), standIns);
                columns = bound.columns();
            }
        } catch (SqlError e) {
            // A stand-in is no date, say. Any other failure comes again when the query is planned for its real values.
            if (e.state() == SqlState.CANCELLED || e.state() == SqlState.TIMEOUT) {
                throw e;
            }
        }
        return new Entry(database, maxRows, texts, List.copyOf(attempt.binder.tables()), template, columns);
    }
}
