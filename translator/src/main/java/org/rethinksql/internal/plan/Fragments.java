package org.rethinksql.internal.plan;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.SharedQuery;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;

/**
 * Pushes a tree down to ReQL. It applies each operator's rule, from the tables upwards. An operator that its rule
 * rejects runs in the client, and so does everything above it.
 */
final class Fragments {
    /** A planned operator. The server runs {@code fragment} if there is one; otherwise the client runs {@code rel}. */
    private record Step(Rel rel, @Nullable Fragment fragment) {}

    private static final int MOST_STEPS = 100_000;
    private static final String TEMPORARY = "a temporary table is in the client";

    private PlannerOptions options;
    private final UnaryOperator<Rel> optimizer;
    private final IdentityHashMap<Rel, String> reasons;
    private ReqlValues root = new ReqlValues(this);
    private final IdentityHashMap<Rel, Rel> optimized = new IdentityHashMap<>();
    private final Map<SharedQuery, SharedQuery> shared = new HashMap<>();
    private final Set<String> subqueryAccess = new LinkedHashSet<>();
    private final Set<Rel> limitedSorts = Collections.newSetFromMap(new IdentityHashMap<>(2));
    private int steps;
    private boolean readsTemporary;

    /** {@code reasons} receives, for each operator that stays in the client, the reason that EXPLAIN shows. */
    Fragments(PlannerOptions options, UnaryOperator<Rel> optimizer, IdentityHashMap<Rel, String> reasons) {
        this.options = options;
        this.optimizer = optimizer;
        this.reasons = reasons;
    }

    PlannerOptions options() {
        return options;
    }

    /**
     * Limits the planning work. Nested conditions and subqueries are emitted repeatedly, so it can grow exponentially.
     */
    void countStep() {
        if (++steps > MOST_STEPS) {
            throw new NotPushable("its ReQL would be too large");
        }
    }

    /** From now on, no ReQL query that reads a temporary table reads another table. */
    void keepTemporaryApart(PlannerOptions relaxed) {
        options = relaxed;
        readsTemporary = true;
    }

    ReqlValues root() {
        return root;
    }

    void name(Slot parameter) {
        root = root.over(Map.of(parameter, SlotLocation.computed(List.of(), false)), Reql.variable(parameter.name()));
    }

    /** Returns the tree that the client runs. Its leaves are ReQL queries. */
    Rel plan(Rel rel) {
        // A changefeed cannot be run again without losing changes, so no guard may fail it.
        options = Trees.isLive(rel) && !options.required() ? options.unguarded() : options;
        return local(step(optimized(rel), root, false));
    }

    Expr plan(Expr expr) {
        return Trees.hasSubquery(expr) ? Trees.mapSubqueries(expr, this::plan) : expr;
    }

    /** Plans a subquery inside a ReQL term. It is rejected unless the server can run all of it. */
    Fragment nested(Rel query, ReqlValues scope) {
        if (readsTemporary) {
            throw new NotPushable(TEMPORARY);
        }
        Fragment fragment =
                Objects.requireNonNull(step(optimized(query), scope, true).fragment());
        if (fragment.reads().scans() && !options.required()) {
            throw new NotPushable("the server would scan a table for each row");
        }
        subqueryAccess.addAll(fragment.reads().access());
        return fragment.keyedBy(null);
    }

    private Rel optimized(Rel rel) {
        Rel known = optimized.get(rel);
        if (known == null) {
            known = optimizer.apply(rel);
            optimized.put(rel, known);
        }
        return known;
    }

    private Step step(Rel rel, ReqlValues scope, boolean serverOnly) {
        if (rel instanceof Rel.Scan scan) {
            return new Step(rel, FilterRule.onTable(scan, List.of(), scope).fragment());
        } else if (rel instanceof Rel.Remote feed) {
            return new Step(
                    rel,
                    new Fragment(
                            feed.query().term(),
                            FilterRule.locations(feed, null),
                            feed.query().rows(),
                            new ScanSummary(feed.query().access(), List.of(), true),
                            null,
                            null,
                            Set.of()));
        } else if (rel instanceof Rel.Filter filter
                && filter.input() instanceof Rel.Scan scan
                && options.pushdown() != Pushdown.OFF) {
            return filtered(scan, FilterRule.onTable(scan, Logic.conjuncts(filter.condition()), scope), serverOnly);
        }
        if (rel instanceof Rel.Limit limit && limit.input() instanceof Rel.Sort && limit.end() <= CostModel.FEW_ROWS) {
            limitedSorts.add(limit.input());
        }
        List<Step> inputs = Lists.map(Trees.inputs(rel), input -> step(input, scope, serverOnly));
        String reason = options.pushdown() == Pushdown.OFF ? "pushdown is off" : "its input is in the client";
        if (options.pushdown() != Pushdown.OFF && inputs.stream().allMatch(input -> input.fragment() != null)) {
            List<Fragment> fragments = Lists.map(inputs, input -> Objects.requireNonNull(input.fragment()));
            if (rel instanceof Rel.Filter filter) {
                return filtered(
                        filter.input(),
                        FilterRule.on(fragments.get(0), Logic.conjuncts(filter.condition()), scope),
                        serverOnly);
            }
            try {
                Fragment pushed = apply(rel, fragments, scope);
                // A sort that follows an index under a limit is worth any filter, because it reads only a few rows.
                if (fragments.size() == 1
                        && CostModel.hasCostlyFilter(fragments.get(0))
                        && pushed.residualFilter() == null
                        && !limitedSorts.contains(rel)) {
                    throw NotPushable.slower();
                }
                return new Step(rel, pushed);
            } catch (NotPushable notPushable) {
                reason = notPushable.reason();
            }
        }
        return leaveToClient(rel, inputs, reason, serverOnly);
    }

    private Fragment apply(Rel rel, List<Fragment> inputs, ReqlValues scope) {
        if (rel instanceof Rel.Project project) {
            return ProjectRule.apply(inputs.get(0), project.bindings(), scope);
        } else if (rel instanceof Rel.Sort sort) {
            return SortRule.apply(inputs.get(0), sort.keys(), limitedSorts.contains(sort), scope);
        } else if (rel instanceof Rel.Limit limit) {
            return LimitRule.apply(inputs.get(0), limit);
        } else if (rel instanceof Rel.Aggregate aggregate) {
            return AggregateRule.apply(inputs.get(0), aggregate, scope);
        } else if (rel instanceof Rel.Join && readsTemporary && TemporaryReads.in(rel)) {
            throw new NotPushable(TEMPORARY);
        } else if (rel instanceof Rel.Join join) {
            return JoinRule.apply(inputs.get(0), inputs.get(1), join, RowEstimates.rows(join), scope);
        } else if (rel instanceof Rel.Union union && options.required()) {
            return UnionRule.apply(union, inputs, scope);
        } else if (rel instanceof Rel.Values values && options.required()) {
            return UnionRule.values(values, scope);
        }
        throw rel instanceof Rel.Union || rel instanceof Rel.Values
                ? NotPushable.slower()
                : new NotPushable("it has no form in ReQL");
    }

    private Step filtered(Rel input, FilterPushdownResult result, boolean serverOnly) {
        Step pushed = new Step(input, result.fragment());
        return result.remaining().isEmpty()
                ? pushed
                : leaveToClient(
                        input.filter(Logic.and(result.remaining())), List.of(pushed), result.reason(), serverOnly);
    }

    /** Leaves an operator to the client. */
    private Step leaveToClient(Rel rel, List<Step> inputs, String reason, boolean serverOnly) {
        if (serverOnly) {
            throw new NotPushable(reason);
        } else if (options.required()) {
            throw Planner.refused(PlanText.operator(rel), reason);
        }
        Iterator<Step> next =
                (rel instanceof Rel.Aggregate ? List.of(narrowed(inputs.get(0), rel)) : inputs).iterator();
        Rel result = rel.map(input -> local(next.next()), this::plan);
        if (result instanceof Rel.Shared reader) {
            SharedQuery planned = shared.get(reader.query());
            if (planned == null) {
                planned = new SharedQuery(
                        reader.query().name(), plan(reader.query().body()));
                shared.put(reader.query(), planned);
            }
            result = new Rel.Shared(reader.outputs(), planned);
        } else if (result instanceof Rel.Join join
                && rel instanceof Rel.Join before
                && !before.isLateral()
                && RowEstimates.rows(before.left()) < RowEstimates.rows(before.right())) {
            // A local join holds its right side in memory, so the smaller side goes there.
            Rel swapped = join.swapped();
            reasons.put(swapped, reason);
            return new Step(new Rel.Project(swapped, Lists.map(join.outputs(), Binding::keep)), null);
        }
        reasons.put(result, reason);
        return new Step(result, null);
    }

    /** Drops the columns that only the fragment's own filter reads, so that they are neither sent nor decoded. */
    private static Step narrowed(Step input, Rel reader) {
        if (input.fragment() == null) {
            return input;
        }
        Set<Slot> read = new HashSet<>();
        Trees.expressions(reader).forEach(expr -> Trees.addFreeSlots(expr, read));
        List<Slot> kept = Lists.filter(input.rel().outputs(), read::contains);
        return new Step(new Rel.Project(input.rel(), Lists.map(kept, Binding::keep)), input.fragment());
    }

    private Rel local(Step step) {
        Fragment fragment = step.fragment();
        if (fragment == null) {
            return step.rel();
        }
        Fragment described =
                fragment.reading(fragment.reads().and(new ScanSummary(List.copyOf(subqueryAccess), List.of(), false)));
        subqueryAccess.clear();
        return Requests.of(described, step.rel().outputs(), Trees.isLive(step.rel()), root);
    }
}
