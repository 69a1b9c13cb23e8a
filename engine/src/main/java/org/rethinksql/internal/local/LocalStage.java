package org.rethinksql.internal.local;

import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.function.Environment;
import org.rethinksql.internal.memory.MemoryBudget;
import org.rethinksql.internal.memory.Reservation;
import org.rethinksql.internal.parse.Nesting;
import org.rethinksql.internal.spill.ExternalSorter;
import org.rethinksql.internal.spill.Resource;
import org.rethinksql.internal.syntax.JoinKind;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.SharedQuery;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.wire.ReqlClient;

/** One run of a plan. Closing it releases every cursor and temporary file that the run still has. */
public final class LocalStage implements AutoCloseable {

    private final ReqlClient client;
    private final Environment environment;
    private final long memory;
    private final Runnable checkCancelled;
    private final Set<Resource> resources = Collections.newSetFromMap(new IdentityHashMap<>(4));
    private final Map<SharedQuery, RowSource> shared = new HashMap<>();
    private final Map<Slot, List<@Nullable Object[]>> returned = new HashMap<>();

    /** The joins whose order of rows reaches the application. */
    private final Set<Rel> visibleJoins = Collections.newSetFromMap(new IdentityHashMap<>(2));

    private @Nullable OperatorStatistics measurements;

    /** {@code memory} is what one operator may hold before it spills. */
    public LocalStage(ReqlClient client, Environment environment, long memory, Runnable checkCancelled) {
        this.client = client;
        this.environment = environment;
        this.memory = memory;
        this.checkCancelled = checkCancelled;
    }

    /** Counts rows, bytes and time for each operator that is opened from now on. */
    public OperatorStatistics measure() {
        measurements = new OperatorStatistics(client);
        return measurements;
    }

    /** Drops the cached rows of WITH queries, so that a retry reads them again. */
    public LocalStage reset() {
        shared.clear();
        return this;
    }

    public Cursor<@Nullable Object[]> open(Rel plan) {
        return Nesting.bounded(() -> {
            if (environment.has(SqlMode.Choice.MYSQL_VERSION) || environment.has(SqlMode.Choice.POSTGRESQL_VERSION)) {
                noteVisibleJoins(plan);
            }
            return new Operators(this).compile(plan).open();
        });
    }

    private void noteVisibleJoins(Rel rel) {
        if (rel instanceof Rel.Join join) {
            visibleJoins.add(join);
            noteVisibleJoins(join.kind() == JoinKind.RIGHT ? join.right() : join.left());
        } else if (rel instanceof Rel.Project
                || rel instanceof Rel.Filter
                || rel instanceof Rel.Limit
                || rel instanceof Rel.Union) {
            Trees.inputs(rel).forEach(this::noteVisibleJoins);
        }
    }

    /**
     * Whether an outer join must give the pairs of each row of its kept side one after another. Applications that were written for
     * nested loops build one object from such a run of rows, with no ORDER BY.
     */
    boolean keepsPairsTogether(Rel.Join join) {
        return visibleJoins.contains(join);
    }

    /** Compiles an expression, whose subqueries are planned, over rows with these columns. */
    public Evaluator compile(Expr expr, List<Slot> columns) {
        return new Operators(this).over(columns).compile(expr);
    }

    /** Compiles a subquery that gives at most one row. The function returns that row, or NULLs if there is none. */
    public UnaryOperator<@Nullable Object[]> compileRow(Rel query, List<Slot> columns) {
        return Subqueries.row(query, columns, new Operators(this));
    }

    /** Supplies the rows of the {@link Rel.Returned} operators that have this handle. */
    public void provide(Slot handle, List<@Nullable Object[]> rows) {
        returned.put(handle, rows);
    }

    List<@Nullable Object[]> returned(Slot handle) {
        return Objects.requireNonNull(returned.get(handle));
    }

    ReqlClient client() {
        return client;
    }

    Environment environment() {
        return environment;
    }

    /** Memory for one operator. Whatever the operator does not release goes back when the stage closes. */
    Reservation reserve() {
        return MemoryBudget.PROCESS.spillable(memory, reservation -> resources.add(reservation::release));
    }

    /** A sort of rows that end with their keys, of which only the first {@code wanted} are needed. */
    ExternalSorter sorter(List<SortKey> keys, long wanted) {
        return new ExternalSorter(new RowOrder(keys), wanted, reserve(), checkCancelled, this::own);
    }

    /** Throws if the statement was cancelled. Every loop that can run long without the server calls it. */
    void check() {
        checkCancelled.run();
    }

    Map<SharedQuery, RowSource> shared() {
        return shared;
    }

    RowSource measured(Rel operator, RowSource source) {
        return measurements == null ? source : measurements.of(operator, source);
    }

    <T extends Resource> T own(T resource) {
        resources.add(resource);
        return resource;
    }

    void release(Resource resource) {
        if (resources.remove(resource)) {
            resource.close();
        }
    }

    @Override
    public void close() {
        RuntimeException failure = null;
        for (Resource resource : List.copyOf(resources)) {
            try {
                release(resource);
            } catch (RuntimeException e) {
                failure = e;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }
}
