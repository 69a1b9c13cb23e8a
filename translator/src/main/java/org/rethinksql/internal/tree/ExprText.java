package org.rethinksql.internal.tree;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Values;

/** Writes expressions in a form close to SQL, for EXPLAIN and for messages. It is never parsed. */
public final class ExprText {
    private static final int MOST_ITEMS = 8;
    private static final int MOST_CHARACTERS = 60;

    private ExprText() {}

    public static String of(Expr expr) {
        if (expr instanceof Expr.Const constant) {
            return constant.value() == null ? "NULL" : literal(constant.value());
        } else if (expr instanceof Expr.Ref ref) {
            return ref.slot().name();
        } else if (expr instanceof Expr.Call call) {
            String name = call.function().name();
            boolean infix =
                    call.arguments().size() == 2 && (!Character.isLetter(name.charAt(0)) || name.endsWith("like"));
            return infix
                    ? joined(call.arguments(), " " + name.toUpperCase(Locale.ROOT) + " ")
                    : name + "(" + list(call.arguments()) + ")";
        } else if (expr instanceof Expr.Condition condition) {
            return condition(condition);
        } else if (expr instanceof Expr.Cast cast) {
            return cast.mode() == Casts.Mode.IMPLICIT
                    ? of(cast.operand())
                    : "CAST(" + of(cast.operand()) + " AS " + cast.type() + ")";
        } else if (expr instanceof Expr.Narrow narrow) {
            return of(narrow.operand());
        } else if (expr instanceof Expr.Field field) {
            return of(field.operand())
                    + field.path().stream().map(name -> "." + name).collect(Collectors.joining());
        } else if (expr instanceof Expr.Coalesce coalesce) {
            return "COALESCE(" + list(coalesce.operands()) + ")";
        }
        return expr instanceof Expr.Case cases
                ? "CASE WHEN " + of(cases.conditions().get(0)) + " THEN ... END"
                : "(subquery)";
    }

    private static String literal(Object value) {
        String text = Values.text(value);
        if (value instanceof Number || value instanceof Boolean) {
            return value instanceof Boolean ? text.toUpperCase(Locale.ROOT) : text;
        }
        boolean cut = text.codePointCount(0, text.length()) > MOST_CHARACTERS;
        return "'"
                + (cut ? text.substring(0, text.offsetByCodePoints(0, MOST_CHARACTERS)) + "..." : text)
                        .replace("'", "''")
                + "'";
    }

    private static String condition(Expr.Condition condition) {
        if (condition instanceof Expr.And and) {
            return joined(and.operands(), " AND ");
        } else if (condition instanceof Expr.Or or) {
            return joined(or.operands(), " OR ");
        } else if (condition instanceof Expr.Not not) {
            return "NOT " + nested(not.operand());
        } else if (condition instanceof Expr.Compare compare) {
            return of(compare.left()) + " " + compare.operator().symbol() + " " + of(compare.right());
        } else if (condition instanceof Expr.IsNull test) {
            return nested(test.operand()) + " IS NULL";
        } else if (condition instanceof Expr.In in) {
            return nested(in.operand()) + " IN (" + shortened(in.values(), ExprText::literal, ", ") + ")";
        }
        return condition instanceof Expr.Any any
                ? list(any.operands()) + " " + any.operator().symbol() + " ANY (subquery)"
                : "EXISTS (subquery)";
    }

    public static String of(AggregateCall call) {
        return call.function().name() + "(" + (call.distinct() ? "DISTINCT " : "")
                + (call.arguments().isEmpty() ? "*" : list(call.arguments())) + ")"
                + (call.filter().equals(Expr.TRUE) ? "" : " FILTER (WHERE " + of(call.filter()) + ")");
    }

    public static String list(List<Expr> exprs) {
        return shortened(exprs, ExprText::of, ", ");
    }

    public static String keys(List<SortKey> keys) {
        return shortened(keys, key -> of(key.value()) + (key.descending() ? " DESC" : ""), ", ");
    }

    private static String joined(List<Expr> operands, String separator) {
        return shortened(operands, ExprText::nested, separator);
    }

    private static String nested(Expr expr) {
        boolean loose = expr instanceof Expr.And
                || expr instanceof Expr.Or
                || (expr instanceof Expr.Call call
                        && !Character.isLetter(call.function().name().charAt(0)));
        return loose ? "(" + of(expr) + ")" : of(expr);
    }

    private static <T> String shortened(List<T> items, Function<T, String> text, String separator) {
        return items.stream().limit(MOST_ITEMS).map(text).collect(Collectors.joining(separator))
                + (items.size() > MOST_ITEMS ? separator + "..." : "");
    }
}
