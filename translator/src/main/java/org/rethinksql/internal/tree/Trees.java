package org.rethinksql.internal.tree;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Lists;

/** Inspects and rewrites whole trees. */
public final class Trees {
    private Trees() {}

    public static List<Rel> inputs(Rel rel) {
        List<Rel> inputs = new ArrayList<>(2);
        rel.mapInputs(collectingInto(inputs));
        return inputs;
    }

    public static List<Expr> expressions(Rel rel) {
        List<Expr> expressions = new ArrayList<>();
        rel.map(UnaryOperator.identity(), collectingInto(expressions));
        return expressions;
    }

    public static List<Expr> operands(Expr expr) {
        if (expr instanceof Expr.Ref || expr instanceof Expr.Const) {
            return List.of();
        }
        List<Expr> operands = new ArrayList<>(2);
        expr.map(collectingInto(operands));
        return operands;
    }

    public static <T> UnaryOperator<T> collectingInto(Collection<T> collected) {
        return item -> {
            collected.add(item);
            return item;
        };
    }

    /** The slots that an expression needs from outside itself. */
    public static Set<Slot> freeSlots(Expr expr) {
        Set<Slot> slots = new LinkedHashSet<>();
        addFreeSlots(expr, slots);
        return slots;
    }

    public static void addFreeSlots(Expr expr, Set<Slot> slots) {
        if (expr instanceof Expr.Ref ref) {
            slots.add(ref.slot());
        } else if (expr instanceof Expr.Subquery subquery) {
            slots.addAll(freeSlots(subquery.query()));
        }
        for (Expr operand : operands(expr)) {
            addFreeSlots(operand, slots);
        }
    }

    /** The slots that an operator needs from an enclosing query. */
    public static Set<Slot> freeSlots(Rel rel) {
        Set<Slot> slots = new LinkedHashSet<>();
        List<Rel> inputs = inputs(rel);
        expressions(rel).forEach(expr -> addFreeSlots(expr, slots));
        inputs.forEach(input -> slots.addAll(freeSlots(input)));
        for (int i = 0; i < inputs.size() && !slots.isEmpty(); i++) {
            inputs.get(i).outputs().forEach(slots::remove);
        }
        if (rel instanceof Rel.Previous previous) {
            slots.add(previous.handle());
        } else if (rel instanceof Rel.Recursive recursive) {
            slots.remove(recursive.handle());
        }
        return slots;
    }

    /** Whether the test holds for any part of an expression, outside its subqueries' own trees. */
    public static boolean contains(Expr expr, Predicate<Expr> test) {
        if (test.test(expr)) {
            return true;
        }
        for (Expr operand : operands(expr)) {
            if (contains(operand, test)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Whether an expression has more than this many nodes. It stops early, as shared subtrees can make the total huge.
     */
    public static boolean isLargerThan(Expr expr, int parts) {
        int[] seen = {0};
        return contains(expr, part -> ++seen[0] > parts);
    }

    /** The subqueries directly within an operator's expressions. */
    public static List<Rel> subqueries(Rel rel) {
        List<Rel> found = new ArrayList<>();
        expressions(rel).forEach(expr -> mapSubqueries(expr, collectingInto(found)));
        return found;
    }

    /** Whether any of a tree's rows come from a changefeed, and so never end. */
    public static boolean isLive(Rel rel) {
        if (rel instanceof Rel.Remote remote) {
            return remote.query().shape() == RemoteQuery.Shape.FEED;
        } else if (rel instanceof Rel.Shared shared) {
            return shared.query().isLive();
        }
        return Lists.concat(inputs(rel), subqueries(rel)).stream().anyMatch(Trees::isLive);
    }

    /** Whether evaluating it twice may give two values, so that it must be neither moved nor copied. */
    public static boolean isVolatile(Expr expr) {
        return contains(
                expr,
                part -> (part instanceof Expr.Call call && !call.function().stable())
                        || (part instanceof Expr.Subquery subquery && isVolatile(subquery.query())));
    }

    public static boolean isVolatile(Rel rel) {
        return expressions(rel).stream().anyMatch(Trees::isVolatile)
                || inputs(rel).stream().anyMatch(Trees::isVolatile);
    }

    public static boolean hasSubquery(Expr expr) {
        return contains(expr, Expr.Subquery.class::isInstance);
    }

    public static Expr mapSubqueries(Expr expr, UnaryOperator<Rel> change) {
        Expr mapped = expr.map(operand -> mapSubqueries(operand, change));
        return mapped instanceof Expr.Subquery subquery ? subquery.with(change.apply(subquery.query())) : mapped;
    }

    /**
     * Replaces each node for which {@code replacement} returns a value. It works from the top down, and enters
     * subqueries.
     */
    public static Expr replace(Expr expr, Function<Expr, @Nullable Expr> replacement) {
        Expr replaced = replacement.apply(expr);
        if (replaced != null) {
            return replaced;
        }
        Expr mapped = expr.map(operand -> replace(operand, replacement));
        return mapped instanceof Expr.Subquery subquery
                ? subquery.with(replaceIn(subquery.query(), replacement))
                : mapped;
    }

    private static Rel replaceIn(Rel rel, Function<Expr, @Nullable Expr> replacement) {
        return rel.map(input -> replaceIn(input, replacement), expr -> replace(expr, replacement));
    }

    /** Puts each binding's value in the place of its slot. */
    public static Expr substitute(Expr expr, List<Binding> bindings) {
        return replace(expr, part -> {
            if (part instanceof Expr.Ref ref) {
                for (Binding binding : bindings) {
                    if (binding.slot() == ref.slot()) {
                        return binding.value();
                    }
                }
            }
            return null;
        });
    }

    /** The same rows under other slots. */
    public static Rel renamed(Rel rel, List<Slot> outputs) {
        return new Rel.Project(rel, pair(outputs, rel.outputs()));
    }

    public static List<Binding> pair(List<Slot> targets, List<Slot> sources) {
        List<Binding> bindings = new ArrayList<>(targets.size());
        for (int i = 0; i < targets.size(); i++) {
            bindings.add(new Binding(targets.get(i), sources.get(i).ref()));
        }
        return bindings;
    }

    /** The same rows with more columns. */
    public static Rel extended(Rel rel, List<Binding> more) {
        return more.isEmpty() ? rel : new Rel.Project(rel, Lists.concat(Lists.map(rel.outputs(), Binding::keep), more));
    }
}
