package org.rethinksql.internal.plan;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.rethinksql.internal.function.Variables;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;

/** Drops the columns that nothing reads, and the computations that only they need. */
final class PruneColumns {
    private PruneColumns() {}

    /** Returns a tree with the same outputs that reads only the columns they need. */
    static Rel apply(Rel rel) {
        return exactly(rel, rel.outputs());
    }

    static Rel exactly(Rel rel, List<Slot> wanted) {
        Rel pruned = prune(rel, new HashSet<>(wanted));
        return pruned.outputs().equals(wanted) ? pruned : new Rel.Project(pruned, Lists.map(wanted, Binding::keep));
    }

    private static Rel prune(Rel rel, Set<Slot> wanted) {
        if (rel instanceof Rel.Scan scan) {
            return new Rel.Scan(scan.table(), kept(scan, wanted));
        } else if (rel instanceof Rel.Documents documents) {
            return new Rel.Documents(documents.documents(), kept(documents, wanted));
        } else if (rel instanceof Rel.Remote remote) {
            return new Rel.Remote(remote.query(), kept(remote, wanted));
        } else if (rel instanceof Rel.Union union) {
            int[] positions = IntStream.range(0, union.outputs().size())
                    .filter(i -> wanted.contains(union.outputs().get(i)))
                    .toArray();
            return new Rel.Union(
                    at(union.outputs(), positions),
                    Lists.map(union.inputs(), input -> exactly(input, at(input.outputs(), positions))));
        } else if (rel instanceof Rel.Recursive) {
            return rel.mapInputs(PruneColumns::apply);
        }
        Rel withoutUnused = withoutUnused(rel, wanted);
        Set<Slot> needed = withoutUnused instanceof Rel.Project || withoutUnused instanceof Rel.Aggregate
                ? new HashSet<>()
                : new HashSet<>(wanted);
        Trees.expressions(withoutUnused).forEach(expr -> Trees.addFreeSlots(expr, needed));
        if (withoutUnused instanceof Rel.Join join) {
            needed.addAll(Trees.freeSlots(join.right()));
        } else if (withoutUnused instanceof Rel.ProjectSet expansion) {
            expansion.sets().forEach(set -> needed.addAll(Trees.freeSlots(set)));
        }
        return withoutUnused.mapInputs(input -> prune(input, needed));
    }

    private static Rel withoutUnused(Rel rel, Set<Slot> wanted) {
        if (rel instanceof Rel.Project project) {
            return new Rel.Project(
                    project.input(),
                    Lists.filter(
                            project.bindings(), binding -> wanted.contains(binding.slot()) || draws(binding.value())));
        } else if (rel instanceof Rel.Aggregate aggregate) {
            return new Rel.Aggregate(
                    aggregate.input(),
                    aggregate.keys(),
                    Lists.filter(aggregate.calls(), call -> wanted.contains(call.slot())));
        }
        return rel;
    }

    /** Whether it advances a sequence or assigns a variable, which it must do even if nothing reads the value. */
    private static boolean draws(Expr value) {
        return Trees.contains(
                value,
                part -> part instanceof Expr.Call call
                        && Set.of("nextval", Variables.ASSIGNMENT)
                                .contains(call.function().name()));
    }

    private static List<Rel.Column> kept(Rel.Leaf leaf, Set<Slot> wanted) {
        return Lists.filter(leaf.columns(), column -> wanted.contains(column.slot()));
    }

    private static List<Slot> at(List<Slot> slots, int[] positions) {
        return Arrays.stream(positions).mapToObj(slots::get).toList();
    }
}
