package org.rethinksql.internal.run;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.plan.PlannerOptions;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Statement;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.TypedValue;

/** The statements that MySQL's PREPARE has named in one session. */
final class NamedStatements {
    private static final int MOST_STATEMENTS = 1000;

    private final SessionState session;
    private final Map<String, PreparedSql> prepared = new ConcurrentHashMap<>();

    NamedStatements(SessionState session) {
        this.session = session;
    }

    /** What a statement would run now, if it is an EXECUTE of a known name. */
    @Nullable
    PreparedSql executedBy(Statement statement) {
        return statement instanceof Statement.Named named && named.step() == Statement.NamedStep.EXECUTE
                ? prepared.get(named.name())
                : null;
    }

    Outcome run(Statement.Named statement, RunOptions options, String database, PlannerOptions plannerOptions) {
        List<TypedValue> values = Lists.map(statement.variables(), session.values()::user);
        PreparedSql known = statement.step() == Statement.NamedStep.EXECUTE
                ? prepared.get(statement.name())
                : prepared.remove(statement.name());
        if (statement.step() == Statement.NamedStep.PREPARE) {
            String text = statement.text();
            prepare(
                    statement.name(),
                    text == null ? String.valueOf(values.get(0).value()) : text);
        } else if (known == null) {
            throw new SqlError(
                    SqlState.UNKNOWN_STATEMENT, "There is no prepared statement " + Name.quote(statement.name()));
        } else if (statement.step() == Statement.NamedStep.EXECUTE) {
            if (values.size() != known.parameterCount()) {
                throw new SqlError(
                        SqlState.INVALID_ARGUMENT,
                        "The statement has " + known.parameterCount() + " parameters, but USING gives "
                                + values.size());
            }
            return known.execute(values, options, database, plannerOptions);
        }
        return new Outcome.Count(0, null);
    }

    private void prepare(String name, String sql) {
        PreparedSql parsed = session.prepare(sql);
        if (parsed.statement() instanceof Statement.Named) {
            throw SqlError.unsupported("Preparing a PREPARE, an EXECUTE or a DEALLOCATE");
        } else if (prepared.size() >= MOST_STATEMENTS) {
            throw new SqlError(
                    SqlState.LIMIT_EXCEEDED, "A session can name at most " + MOST_STATEMENTS + " statements");
        }
        prepared.put(name, parsed);
    }
}
