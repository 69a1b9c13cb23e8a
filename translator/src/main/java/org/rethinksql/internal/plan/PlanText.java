package org.rethinksql.internal.plan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.SourceText;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.RemoteQuery;
import org.rethinksql.internal.tree.ResidualFilter;
import org.rethinksql.internal.tree.SharedQuery;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.translator.Language;

/** Describes plans, for EXPLAIN and for messages. */
public final class PlanText {
    private final Planner planner;
    private final Function<Rel, String> measured;
    private final Set<SharedQuery> shown = new HashSet<>();
    private final List<String> lines = new ArrayList<>();

    /** {@code measured} gives the text to append to an operator's line, such as its row count and time. */
    public PlanText(Planner planner, Function<Rel, String> measured) {
        this.planner = planner;
        this.measured = measured;
    }

    /** A line for each operator, with its inputs indented below it, and each request's ReQL. */
    public List<String> lines(Rel plan) {
        add(plan, "");
        return lines;
    }

    /** Whether a guard could fail the plan after its first row. */
    public static boolean isGuarded(Rel plan) {
        return !(plan instanceof Rel.Remote remote && remote.query().shape() == RemoteQuery.Shape.SINGLE)
                && requests(plan).stream().anyMatch(Reql::isGuarded);
    }

    /** The queries that a plan sends. */
    public static List<Term> requests(Rel plan) {
        return requests(plan, new HashSet<>());
    }

    private static List<Term> requests(Rel plan, Set<SharedQuery> seen) {
        List<Term> terms = new ArrayList<>();
        if (plan instanceof Rel.Remote remote) {
            terms.add(remote.query().sent());
        }
        below(plan, seen).forEach(part -> terms.addAll(requests(part, seen)));
        return terms;
    }

    public static List<String> request(List<String> access, String measured, Term term, String indent) {
        List<String> lines = new ArrayList<>(
                List.of(indent + "ReQL" + (access.isEmpty() ? "" : " using " + String.join(", ", access)) + measured));
        SourceText.render(term, Language.JS).lines().forEach(line -> lines.add(indent + "  " + line));
        return lines;
    }

    private void add(Rel rel, String indent) {
        String reason = planner.reason(rel);
        if (rel instanceof Rel.Remote remote) {
            addRemote(remote, indent);
        } else if (rel instanceof Rel.Project project
                && project.bindings().stream().allMatch(binding -> binding.value() instanceof Expr.Ref)
                && !indent.isEmpty()) {
            add(project.input(), indent);
        } else {
            lines.add(indent + "Local " + operator(rel) + (reason == null ? "" : " (" + reason + ")")
                    + measured.apply(rel));
            below(rel, shown).forEach(part -> add(part, indent + "  "));
        }
    }

    private void addRemote(Rel.Remote remote, String indent) {
        RemoteQuery query = remote.query();
        ResidualFilter residualFilter = query.residualFilter();
        String split = query.splitKey() == null ? "" : ", in two key ranges";
        if (residualFilter == null) {
            lines.addAll(request(query.access(), split + measured.apply(remote), query.sent(), indent));
        } else {
            lines.add(indent + "Local filter " + ExprText.of(residualFilter.condition()) + " ("
                    + NotPushable.slower().reason() + ")" + measured.apply(remote));
            lines.addAll(request(query.access(), split, query.sent(), indent + "  "));
        }
    }

    private static List<Rel> below(Rel rel, Set<SharedQuery> seen) {
        if (rel instanceof Rel.Shared reader) {
            return seen.add(reader.query()) ? List.of(reader.query().body()) : List.of();
        }
        return Lists.concat(Trees.inputs(rel), Trees.subqueries(rel));
    }

    static String operator(Rel rel) {
        if (rel instanceof Rel.Filter filter) {
            return "filter " + ExprText.of(filter.condition());
        } else if (rel instanceof Rel.Project project) {
            return "select " + ExprText.list(Lists.map(project.bindings(), Binding::value));
        } else if (rel instanceof Rel.Join join) {
            return (join.isLateral() ? "lateral " : "") + join.kind().name().toLowerCase(Locale.ROOT) + " join on "
                    + ExprText.of(join.condition());
        } else if (rel instanceof Rel.Aggregate aggregate) {
            String keys = ExprText.list(Lists.map(aggregate.keys(), Binding::value));
            String calls = String.join(", ", Lists.map(aggregate.calls(), each -> ExprText.of(each.call())));
            return calls.isEmpty() ? "distinct " + keys : "aggregate " + calls + (keys.isEmpty() ? "" : " by " + keys);
        } else if (rel instanceof Rel.Window window) {
            return "window "
                    + String.join(
                            ", ", Lists.map(window.calls(), each -> each.slot().name()));
        } else if (rel instanceof Rel.Sort sort) {
            return "sort by " + ExprText.keys(sort.keys());
        } else if (rel instanceof Rel.Limit limit) {
            return "limit " + (limit.count() == Rel.Limit.ALL ? "all" : limit.count())
                    + (limit.offset() == 0 ? "" : " offset " + limit.offset());
        } else if (rel instanceof Rel.Shared shared) {
            return "shared rows of " + shared.query().name();
        } else if (rel instanceof Rel.Unnest unnest) {
            return "unnest " + ExprText.of(unnest.array());
        } else if (rel instanceof Rel.SetCall set) {
            return "rows of " + ExprText.of(set.call());
        } else if (rel instanceof Rel.ProjectSet) {
            return "expansion of sets";
        } else if (rel instanceof Rel.Previous previous) {
            return "last round of " + previous.handle().name();
        } else if (rel instanceof Rel.Returned returned) {
            return "rows returned by " + returned.handle().name();
        }
        return rel instanceof Rel.Documents
                ? "uncommitted rows"
                : rel.getClass().getSimpleName().toLowerCase(Locale.ROOT);
    }
}
