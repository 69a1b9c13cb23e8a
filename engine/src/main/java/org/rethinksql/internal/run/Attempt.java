package org.rethinksql.internal.run;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BindContext;
import org.rethinksql.internal.bind.Binder;
import org.rethinksql.internal.bind.BoundChange;
import org.rethinksql.internal.function.Environment;
import org.rethinksql.internal.local.LocalStage;
import org.rethinksql.internal.plan.Planner;
import org.rethinksql.internal.plan.PlannerOptions;
import org.rethinksql.internal.plan.Pushdown;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.syntax.RowLock;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.TypedValue;

/** One attempt at a statement. Each retry gets a new binder, planner and environment. */
final class Attempt {
    final SessionState session;
    final Environment environment;
    final Binder binder;
    final Planner planner;
    private final PlannerOptions plannerOptions;

    /** {@code parameters} is null to find only types. */
    Attempt(
            SessionState session,
            String database,
            @Nullable List<TypedValue> parameters,
            PlannerOptions plannerOptions) {
        this(
                session,
                new BindContext(
                        session.catalog(), session.environment(database), parameters, session.transaction()::pending),
                plannerOptions);
    }

    Attempt(SessionState session, BindContext context, PlannerOptions plannerOptions) {
        this.session = session;
        this.environment = context.environment();
        this.binder = new Binder(context);
        this.planner =
                new Planner(session.mode() == SqlMode.NATIVE ? plannerOptions : plannerOptions.keepingPairsTogether());
        this.plannerOptions = plannerOptions;
    }

    LocalStage stage() {
        return stage(List.of());
    }

    LocalStage stage(List<BoundChange> changes) {
        Set<TableName> targets =
                new HashSet<>(Lists.map(changes, change -> change.table().name()));
        binder.lockedReads().stream()
                .filter(read -> read.lock().exclusive())
                .forEach(read -> targets.add(read.table().name()));
        return session.stage(
                environment,
                targets,
                binder.lockedReads().stream().anyMatch(read -> read.lock().waits() == RowLock.Wait.NOWAIT));
    }

    /** Refuses a step that only the client can do, if the whole statement must be one ReQL query. */
    void refuseIfPushdownRequired(String step, String reason) {
        if (plannerOptions.pushdown() == Pushdown.REQUIRE) {
            throw Planner.refused(step, reason);
        }
    }
}
