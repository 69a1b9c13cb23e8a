package org.rethinksql.internal.run;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BindContext;
import org.rethinksql.internal.bind.Binder;
import org.rethinksql.internal.function.Environment;
import org.rethinksql.internal.local.LocalStage;
import org.rethinksql.internal.plan.Planner;
import org.rethinksql.internal.plan.Strategy;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.value.TypedValue;

/** One try at a statement: its own binder, planner and clock. */
final class Attempt {
    final ServerSession session;
    final Environment environment;
    final Binder binder;
    final Planner planner;

    /** {@code parameters} is null to find only types. */
    Attempt(ServerSession session, String database, @Nullable List<TypedValue> parameters, Strategy strategy) {
        this(session, database, parameters, strategy, session.transaction()::pending);
    }

    Attempt(
            ServerSession session,
            String database,
            @Nullable List<TypedValue> parameters,
            Strategy strategy,
            Function<TableName, Map<Object, @Nullable Map<String, @Nullable Object>>> pending) {
        this.session = session;
        this.environment = session.environment(database);
        this.binder = new Binder(new BindContext(session.catalog(), environment, parameters, pending));
        this.planner = new Planner(strategy);
    }

    LocalStage stage() {
        return session.stage(environment);
    }
}
