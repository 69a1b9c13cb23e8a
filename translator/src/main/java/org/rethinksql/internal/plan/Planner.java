package org.rethinksql.internal.plan;

import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.bind.BoundChange;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.parse.Nesting;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;

/** Plans one statement. */
public final class Planner {
    private static final int MOST_COPIES = 200;

    private PlannerOptions options;
    private final IdentityHashMap<Rel, String> reasons = new IdentityHashMap<>();
    private final Fragments fragments;
    private int copies;

    public Planner(PlannerOptions options) {
        this.options = options;
        this.fragments = new Fragments(options, this::optimize, reasons);
    }

    /** Lets terms refer to these slots as named variables, for ReQL that is shown with its parameters unbound. */
    public void naming(List<Slot> parameters) {
        parameters.forEach(fragments::name);
    }

    /** Returns the tree that the client runs: ReQL queries at the leaves, and local operators above them. */
    public Rel plan(Rel rel) {
        return Nesting.bounded(() -> {
            noteTemporary(TemporaryReads.in(rel));
            if (Trees.isLive(rel)) {
                requireStreaming(inlined(rel));
            }
            Rel plan = fragments.plan(rel);
            return options.pushdown() == Pushdown.AUTO ? ShareScans.apply(plan, reasons) : plan;
        });
    }

    /** Plans a change in which the client reads the rows and computes what to write. */
    public BoundChange plan(BoundChange change) {
        noteTemporary(TemporaryReads.in(change));
        Set<Slot> used = new HashSet<>();
        change.map(change.rows(), expr -> {
            Trees.addFreeSlots(expr, used);
            return expr;
        });
        used.add(change.document());
        if (Trees.isLive(change.rows())) {
            throw SqlError.unsupported("Writing the rows of CHANGES");
        }
        Rel rows = new Rel.Project(
                change.rows(), Lists.map(Lists.filter(change.rows().outputs(), used::contains), Binding::keep));
        return change.map(change.literalRows() ? change.rows() : plan(rows), fragments::plan);
    }

    /**
     * Plans an UPDATE or a DELETE as one ReQL write. If that is impossible it returns null, or fails under {@code
     * pushdown=require}.
     */
    public @Nullable PushedWrite onServer(BoundChange change) {
        noteTemporary(TemporaryReads.in(change));
        try {
            return options.pushdown() == Pushdown.OFF
                    ? null
                    : Nesting.bounded(() -> WriteRule.apply(change, optimize(change.rows()), fragments.root()));
        } catch (NotPushable notPushable) {
            if (options.required()) {
                throw refused(change.actions().get(0).verb().name(), notPushable.reason());
            }
            return null;
        }
    }

    /** Writes an INSERT as one ReQL query, for display only. */
    public Term insertion(BoundChange insert) {
        try {
            return Nesting.bounded(() -> InsertRule.apply(insert, fragments.root()));
        } catch (NotPushable notPushable) {
            throw refused("INSERT", notPushable.reason());
        }
    }

    /** No one ReQL query can read both kinds of table, so {@code pushdown=require} does not apply to such a statement. */
    private void noteTemporary(boolean reads) {
        if (reads) {
            options = options.required()
                    ? new PlannerOptions(
                            Pushdown.AUTO,
                            options.guarded(),
                            options.statistics(),
                            options.assumesTypes(),
                            options.keepsPairsTogether())
                    : options;
            fragments.keepTemporaryApart(options);
        }
    }

    /** Why an operator of a finished plan runs in the client. */
    public @Nullable String reason(Rel operator) {
        return reasons.get(operator);
    }

    public static SqlError refused(String part, String reason) {
        return new SqlError(
                SqlState.UNSUPPORTED,
                "pushdown=require: one ReQL query cannot do the step \"" + part + "\": " + reason);
    }

    private static void requireStreaming(Rel rel) {
        boolean streams = rel instanceof Rel.Filter
                || rel instanceof Rel.Project
                || rel instanceof Rel.Limit
                || rel instanceof Rel.Remote;
        if (!streams || Trees.subqueries(rel).stream().anyMatch(Trees::isLive)) {
            throw new SqlError(
                    SqlState.UNSUPPORTED,
                    "CHANGES never ends, so it can only be filtered, limited and selected from, not: "
                            + PlanText.operator(rel));
        }
        Trees.inputs(rel).forEach(Planner::requireStreaming);
    }

    private Rel optimize(Rel rel) {
        return PruneColumns.apply(new PushFilters(options.required()).apply(withRowCounts(inlined(rel))));
    }

    /** Gives each scanned table the row count from the statistics, so that every rule sees the same estimate. */
    private Rel withRowCounts(Rel rel) {
        if (rel instanceof Rel.Scan scan) {
            return new Rel.Scan(
                    scan.table().withEstimatedRows(options.statistics().rows(scan.table())), scan.columns());
        }
        return rel.mapInputs(this::withRowCounts);
    }

    /** Inlines each WITH query that is read only once, or that must become part of a single ReQL query. */
    private Rel inlined(Rel rel) {
        if (rel instanceof Rel.Shared shared
                && (shared.query().readers() == 1 || (options.required() && ++copies < MOST_COPIES))) {
            return Trees.renamed(inlined(shared.query().body()), shared.outputs());
        }
        return rel.mapInputs(this::inlined);
    }
}
