package org.rethinksql.internal.tree;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Readings;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** Builds conditions in a normal form: nested ANDs and ORs are flattened, and NOT is pushed as far in as it can go. */
public final class Logic {
    private Logic() {}

    public static List<Expr> conjuncts(Expr condition) {
        if (condition instanceof Expr.And and) {
            return and.operands();
        }
        return condition.equals(Expr.TRUE) ? List.of() : List.of(condition);
    }

    public static Expr and(Expr... operands) {
        return and(List.of(operands));
    }

    public static Expr and(List<Expr> operands) {
        List<Expr> flat = new ArrayList<>();
        operands.forEach(operand -> flat.addAll(conjuncts(operand)));
        if (flat.isEmpty() || flat.contains(Expr.FALSE)) {
            return flat.isEmpty() ? Expr.TRUE : Expr.FALSE;
        }
        return flat.size() == 1 ? flat.get(0) : new Expr.And(flat);
    }

    /** Equalities of one operand with constants become one IN, which an index can serve. */
    public static Expr or(List<Expr> operands) {
        List<Expr> flat = new ArrayList<>();
        Map<Expr, List<Object>> wanted = new LinkedHashMap<>();
        for (Expr operand : operands) {
            for (Expr each : operand instanceof Expr.Or or ? or.operands() : List.of(operand)) {
                Expr.In in = asIn(each);
                if (in != null && !Trees.isVolatile(in)) {
                    if (!wanted.containsKey(in.operand())) {
                        flat.add(in);
                    }
                    wanted.computeIfAbsent(in.operand(), key -> new ArrayList<>())
                            .addAll(in.values());
                } else if (!each.equals(Expr.FALSE)) {
                    flat.add(each);
                }
            }
        }
        flat.replaceAll(each ->
                each instanceof Expr.In in ? in(in.operand(), wanted.getOrDefault(in.operand(), in.values())) : each);
        if (flat.isEmpty() || flat.contains(Expr.TRUE)) {
            return flat.isEmpty() ? Expr.FALSE : Expr.TRUE;
        }
        return flat.size() == 1 ? flat.get(0) : new Expr.Or(flat);
    }

    /** Views an IN, or an equality with a constant, as an IN. Returns null for any other condition. */
    public static Expr.@Nullable In asIn(Expr condition) {
        if (condition instanceof Expr.Compare compare
                && compare.operator() == Comparison.EQ
                && compare.right() instanceof Expr.Const constant
                && constant.value() != null
                && !(constant.value() instanceof Readings)) {
            return new Expr.In(compare.left(), List.of(constant.value()));
        }
        return condition instanceof Expr.In in ? in : null;
    }

    public static Expr in(Expr operand, List<Object> values) {
        Set<Object> seen = new HashSet<>();
        List<Object> distinct = Lists.filter(values, value -> seen.add(Values.key(value)));
        return distinct.size() == 1
                ? new Expr.Compare(
                        Comparison.EQ,
                        operand,
                        new Expr.Const(distinct.get(0), operand.type().unconstrained()))
                : new Expr.In(operand, distinct);
    }

    public static Expr not(Expr condition) {
        if (condition instanceof Expr.Const constant) {
            return constant.value() instanceof Boolean truth ? new Expr.Const(!truth, SqlType.BOOLEAN) : Expr.UNKNOWN;
        } else if (condition instanceof Expr.Not not) {
            return not.operand();
        } else if (condition instanceof Expr.And and) {
            return or(Lists.map(and.operands(), Logic::not));
        } else if (condition instanceof Expr.Or or) {
            return and(Lists.map(or.operands(), Logic::not));
        } else if (condition instanceof Expr.Compare compare && compare.operator() != Comparison.SAME) {
            return new Expr.Compare(compare.operator().negated(), compare.left(), compare.right());
        }
        return new Expr.Not(condition);
    }

    public static Expr isNull(Expr operand) {
        if (operand instanceof Expr.Const constant) {
            return constant.value() == null ? Expr.TRUE : Expr.FALSE;
        }
        return new Expr.IsNull(operand);
    }
}
