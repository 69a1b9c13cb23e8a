package org.rethinksql.internal.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.rethinksql.internal.syntax.JoinKind;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;

/** Orders adjacent inner joins greedily: the next join is the connected pair with the smallest estimated result. */
final class OrderJoins {
    private record Part(Rel rel, double rows, BitSet tables, int order) {}

    private record Edge(Expr condition, BitSet tables, double selectivity) {}

    private record Pair(Part first, Part second, double rows) {}

    private final PushFilters filters;
    private final boolean leftDeep;
    private final List<Part> parts = new ArrayList<>();
    private final List<Edge> edges = new ArrayList<>();

    /** {@code leftDeep} keeps a table on one side of every join, as ReQL needs to use its indexes. */
    OrderJoins(PushFilters filters, boolean leftDeep) {
        this.filters = filters;
        this.leftDeep = leftDeep;
    }

    Rel apply(Rel.Join join, List<Expr> given) {
        List<Rel> tables = new ArrayList<>();
        List<Expr> above = new ArrayList<>();
        flatten(join, tables, above);
        above.addAll(given);
        Map<Slot, Integer> owners = new HashMap<>();
        for (int i = 0; i < tables.size(); i++) {
            for (Slot slot : tables.get(i).outputs()) {
                owners.put(slot, i);
            }
        }
        for (Expr condition : PushFilters.extract(above, owners.keySet())) {
            BitSet used = new BitSet();
            Trees.freeSlots(condition).forEach(slot -> used.set(Objects.requireNonNull(owners.get(slot))));
            Rel sides =
                    new Rel.Union(List.of(), used.stream().mapToObj(tables::get).toList());
            edges.add(new Edge(condition, used, used.cardinality() > 1 ? RowEstimates.ofJoin(condition, sides) : 1));
        }
        for (int i = 0; i < tables.size(); i++) {
            BitSet self = new BitSet();
            self.set(i);
            Rel filtered = filters.push(tables.get(i), extractEdges(self));
            parts.add(new Part(filtered, RowEstimates.rows(filtered), self, i));
        }
        while (parts.size() > 1) {
            join(cheapest(tables.size()));
        }
        Rel ordered = parts.get(0).rel().filter(Logic.and(above));
        // An operator above may read columns by position.
        return ordered.outputs().equals(join.outputs())
                ? ordered
                : new Rel.Project(ordered, Lists.map(join.outputs(), Binding::keep));
    }

    private static void flatten(Rel rel, List<Rel> tables, List<Expr> conditions) {
        if (rel instanceof Rel.Join join && join.kind() == JoinKind.INNER && !join.isLateral()) {
            flatten(join.left(), tables, conditions);
            flatten(join.right(), tables, conditions);
            conditions.addAll(PushFilters.factored(join.condition()));
        } else {
            tables.add(rel);
        }
    }

    private Pair cheapest(int tableCount) {
        Part grown = leftDeep && parts.size() < tableCount ? parts.get(parts.size() - 1) : null;
        Pair best = null;
        for (Edge edge : edges) {
            List<Part> touched = Lists.filter(parts, part -> part.tables().intersects(edge.tables()));
            if (touched.size() == 2
                    && (grown == null || touched.stream().anyMatch(part -> part.order() == grown.order()))) {
                double rows = touched.get(0).rows() * touched.get(1).rows() * edge.selectivity();
                if (best == null || rows < best.rows()) {
                    best = new Pair(touched.get(0), touched.get(1), rows);
                }
            }
        }
        if (best != null) {
            return best;
        }
        List<Part> bySize = new ArrayList<>(parts);
        bySize.sort(Comparator.comparingDouble(Part::rows));
        return new Pair(
                bySize.get(0),
                bySize.get(1),
                bySize.get(0).rows() * bySize.get(1).rows());
    }

    private void join(Pair pair) {
        boolean inOrder = pair.first().order() < pair.second().order();
        Part left = inOrder ? pair.first() : pair.second();
        Part right = inOrder ? pair.second() : pair.first();
        BitSet both = (BitSet) left.tables().clone();
        both.or(right.tables());
        parts.removeIf(part -> part.tables().intersects(both));
        parts.add(new Part(
                new Rel.Join(JoinKind.INNER, left.rel(), right.rel(), Logic.and(extractEdges(both))),
                Math.max(1, pair.rows()),
                both,
                left.order()));
    }

    private List<Expr> extractEdges(BitSet available) {
        List<Expr> extracted = new ArrayList<>();
        edges.removeIf(edge -> edge.tables().stream().allMatch(available::get) && extracted.add(edge.condition()));
        return extracted;
    }
}
