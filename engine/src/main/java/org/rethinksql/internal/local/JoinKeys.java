package org.rethinksql.internal.local;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Lists;

/** A condition split into equalities between two sides, by which rows can be hashed, and the rest. */
record JoinKeys(List<Expr.Compare> equalities, Expr residual) {
    /** Each equality has its left operand over {@code left} and its right over {@code right}. */
    static JoinKeys of(Expr condition, Collection<Slot> left, Collection<Slot> right) {
        List<Expr.Compare> equalities = new ArrayList<>();
        List<Expr> rest = new ArrayList<>();
        for (Expr conjunct : Logic.conjuncts(condition)) {
            Optional<Expr.Compare> key = conjunct instanceof Expr.Compare compare
                            && (compare.operator() == Comparison.EQ || compare.operator() == Comparison.SAME)
                            && !Trees.isVolatile(compare)
                    ? Stream.of(compare, compare.mirrored())
                            .filter(each -> isOver(each.left(), left) && isOver(each.right(), right))
                            .findFirst()
                    : Optional.empty();
            key.ifPresentOrElse(equalities::add, () -> rest.add(conjunct));
        }
        return new JoinKeys(equalities, Logic.and(rest));
    }

    private static boolean isOver(Expr expr, Collection<Slot> side) {
        Set<Slot> slots = Trees.freeSlots(expr);
        return !slots.isEmpty() && side.containsAll(slots);
    }

    boolean isEmpty() {
        return equalities.isEmpty();
    }

    List<Expr> left() {
        return Lists.map(equalities, Expr.Compare::left);
    }

    List<Expr> right() {
        return Lists.map(equalities, Expr.Compare::right);
    }

    /** Whether a key can match a row. A NULL in it matches only under IS NOT DISTINCT FROM. */
    boolean canMatch(@Nullable Object[] key) {
        for (int i = 0; i < key.length; i++) {
            if (key[i] == null && equalities.get(i).operator() == Comparison.EQ) {
                return false;
            }
        }
        return true;
    }
}
