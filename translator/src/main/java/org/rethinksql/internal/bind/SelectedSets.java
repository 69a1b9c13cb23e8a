package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** The set-returning functions in one SELECT's expressions. Each repeats the rows that the query has so far. */
final class SelectedSets {
    private final Map<List<Object>, SetCalls.Bound> known = new HashMap<>();

    /** The calls that are not yet part of the tree. A call comes after those in its arguments. */
    private final List<Rel> pending = new ArrayList<>();

    private int calls;

    /** Returns an earlier call if it is the same, so that ORDER BY and GROUP BY can repeat a select item. */
    SetCalls.Bound add(String name, SetCalls.Bound call) {
        calls++;
        List<Object> key = List.of(name, Trees.isVolatile(call.rel()) ? calls : Trees.expressions(call.rel()));
        return known.computeIfAbsent(key, unknown -> {
            pending.add(call.rel());
            return call;
        });
    }

    /** How many calls have been bound. */
    int calls() {
        return calls;
    }

    boolean isEmpty() {
        return pending.isEmpty();
    }

    boolean areUsedBy(List<Expr> exprs) {
        return !usedBy(exprs).isEmpty();
    }

    /** Changes the arguments of the calls that remain. */
    void rewrite(UnaryOperator<Expr> change) {
        pending.replaceAll(call -> call.map(UnaryOperator.identity(), change));
    }

    /** Expands the input by the calls that these expressions need. */
    Rel expand(Rel input, List<Expr> exprs) {
        return expandBy(input, usedBy(exprs));
    }

    Rel expandAll(Rel input) {
        return expandBy(input, List.copyOf(pending));
    }

    private List<Rel> usedBy(List<Expr> exprs) {
        Set<Slot> needed = new HashSet<>();
        exprs.forEach(expr -> Trees.addFreeSlots(expr, needed));
        List<Rel> used = new ArrayList<>();
        for (int i = pending.size() - 1; i >= 0; i--) {
            if (!Collections.disjoint(pending.get(i).outputs(), needed)) {
                used.add(0, pending.get(i));
                needed.addAll(Trees.freeSlots(pending.get(i)));
            }
        }
        return used;
    }

    /** As in PostgreSQL, calls of one depth run in step, and a call runs after those in its arguments. */
    private Rel expandBy(Rel input, List<Rel> wanted) {
        pending.removeAll(wanted);
        List<Rel> left = new ArrayList<>(wanted);
        Rel rel = input;
        while (!left.isEmpty()) {
            Set<Slot> missing = new HashSet<>();
            left.forEach(call -> missing.addAll(call.outputs()));
            List<Rel> ready = Lists.filter(left, call -> Collections.disjoint(Trees.freeSlots(call), missing));
            rel = new Rel.ProjectSet(rel, ready, new Slot("step", SqlType.BIGINT));
            left.removeAll(ready);
        }
        return rel;
    }
}
