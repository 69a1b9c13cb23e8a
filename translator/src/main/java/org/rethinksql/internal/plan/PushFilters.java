package org.rethinksql.internal.plan;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.syntax.JoinKind;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Collated;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;

/**
 * Moves each condition as close to its table as it can go. A condition that refers to an enclosing query stays on top,
 * so that the operators below it run once and not for every outer row.
 */
final class PushFilters {
    private static final int MOST_PARTS = 500;

    private final boolean leftDeep;

    PushFilters(boolean leftDeep) {
        this.leftDeep = leftDeep;
    }

    Rel apply(Rel rel) {
        return push(rel, List.of());
    }

    Rel push(Rel rel, List<Expr> conjuncts) {
        if (rel instanceof Rel.Filter filter) {
            return push(filter.input(), Lists.concat(factored(filter.condition()), conjuncts));
        } else if (rel instanceof Rel.Join join && join.kind() == JoinKind.INNER && !join.isLateral()) {
            return new OrderJoins(this, leftDeep).apply(join, conjuncts);
        } else if (rel instanceof Rel.Join join) {
            return intoJoin(join, conjuncts);
        }
        List<Expr> kept = new ArrayList<>(conjuncts);
        Rel result;
        if (rel instanceof Rel.Project project) {
            result = new Rel.Project(through(project.bindings(), project.input(), kept), project.bindings());
        } else if (rel instanceof Rel.Aggregate aggregate && !aggregate.keys().isEmpty()) {
            // A condition could tell apart the texts that a collation puts in one group.
            List<Binding> exact = Lists.filter(aggregate.keys(), key -> Collated.in(key.value()) == null);
            result = new Rel.Aggregate(through(exact, aggregate.input(), kept), aggregate.keys(), aggregate.calls());
        } else if (rel instanceof Rel.Sort sort) {
            result = new Rel.Sort(push(sort.input(), extract(kept, sort.outputs())), sort.keys());
        } else if (rel instanceof Rel.ProjectSet expansion) {
            Rel input = push(expansion.input(), extract(kept, expansion.input().outputs()));
            result = new Rel.ProjectSet(input, Lists.map(expansion.sets(), this::apply), expansion.position());
        } else if (rel instanceof Rel.Union union) {
            List<Expr> extracted = extract(kept, union.outputs());
            result = union.mapInputs(input -> push(
                    input,
                    Lists.map(
                            extracted, each -> Trees.substitute(each, Trees.pair(union.outputs(), input.outputs())))));
        } else {
            result = rel.mapInputs(this::apply);
        }
        return result.filter(Logic.and(kept));
    }

    private Rel through(List<Binding> bindings, Rel input, List<Expr> conjuncts) {
        if (conjuncts.isEmpty()) {
            return apply(input);
        }
        List<Binding> copyable = Lists.filter(
                bindings, binding -> !Trees.isVolatile(binding.value()) && !Trees.hasSubquery(binding.value()));
        List<Expr> below = new ArrayList<>();
        for (Expr conjunct : extract(conjuncts, Binding.slots(copyable))) {
            Expr substituted = Trees.substitute(conjunct, copyable);
            // Substitution doubles a condition at each level that uses a column twice, so its size is limited.
            boolean tooLarge = Trees.isLargerThan(substituted, MOST_PARTS)
                    && !copyable.stream().allMatch(binding -> binding.value() instanceof Expr.Ref);
            (tooLarge ? conjuncts : below).add(tooLarge ? conjunct : substituted);
        }
        return push(input, below);
    }

    /** Removes and returns the conjuncts that can be evaluated on these slots alone. */
    static List<Expr> extract(List<Expr> conjuncts, Collection<Slot> available) {
        List<Expr> extracted = new ArrayList<>();
        Set<Slot> slots = conjuncts.isEmpty() ? Set.of() : new HashSet<>(available);
        conjuncts.removeIf(
                each -> slots.containsAll(Trees.freeSlots(each)) && !Trees.isVolatile(each) && extracted.add(each));
        return extracted;
    }

    private Rel intoJoin(Rel.Join join, List<Expr> conjuncts) {
        List<Slot> left = join.left().outputs();
        List<Slot> right = join.right().outputs();
        JoinKind kind = JoinKind.keeping(
                join.kind().keepsLeft() && !rejectNulls(conjuncts, right),
                join.kind().keepsRight() && !rejectNulls(conjuncts, left));
        if (kind != join.kind()) {
            return push(new Rel.Join(kind, join.left(), join.right(), join.condition()), conjuncts);
        }
        List<Expr> above = new ArrayList<>(conjuncts);
        List<Expr> on = factored(join.condition());
        List<Expr> toLeft = Lists.concat(
                kind.keepsRight() ? List.of() : extract(above, left), kind.keepsLeft() ? List.of() : extract(on, left));
        List<Expr> toRight = Lists.concat(
                kind.keepsLeft() ? List.of() : extract(above, right),
                kind.keepsRight() ? List.of() : extract(on, right));
        return new Rel.Join(kind, push(join.left(), toLeft), push(join.right(), toRight), Logic.and(on))
                .filter(Logic.and(above));
    }

    /** Whether the conjuncts reject every row in which the given slots are all NULL. */
    private static boolean rejectNulls(List<Expr> conjuncts, List<Slot> slots) {
        for (Expr conjunct : conjuncts) {
            Expr test = conjunct instanceof Expr.Not not ? not.operand() : conjunct;
            boolean strict = test instanceof Expr.In
                    || (test instanceof Expr.Compare compare && compare.operator() != Comparison.SAME)
                    || (test instanceof Expr.IsNull && conjunct instanceof Expr.Not);
            if (strict && Trees.operands(test).stream().anyMatch(operand -> isNullWith(operand, slots))) {
                return true;
            }
        }
        return false;
    }

    private static boolean isNullWith(Expr expr, List<Slot> slots) {
        if (expr instanceof Expr.Cast || expr instanceof Expr.Narrow || Collated.in(expr) != null) {
            return isNullWith(Trees.operands(expr).get(0), slots);
        }
        return expr instanceof Expr.Ref ref && slots.contains(ref.slot());
    }

    /** Splits a condition into conjuncts, and factors out any that all the branches of an OR share. */
    static List<Expr> factored(Expr condition) {
        List<Expr> conjuncts = new ArrayList<>();
        for (Expr conjunct : Logic.conjuncts(condition)) {
            if (conjunct instanceof Expr.Or or && !Trees.isVolatile(or)) {
                List<Expr> shared = Lists.filter(
                        Logic.conjuncts(or.operands().get(0)),
                        part -> or.operands().stream()
                                .allMatch(branch -> Logic.conjuncts(branch).contains(part)));
                conjuncts.addAll(shared);
                conjuncts.addAll(Logic.conjuncts(
                        shared.isEmpty()
                                ? or
                                : Logic.or(Lists.map(
                                        or.operands(),
                                        branch -> Logic.and(Lists.filter(
                                                Logic.conjuncts(branch), part -> !shared.contains(part)))))));
            } else {
                conjuncts.add(conjunct);
            }
        }
        return conjuncts;
    }
}
