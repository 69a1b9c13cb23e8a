package org.rethinksql.internal.bind;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.function.AggregateFunction;
import org.rethinksql.internal.function.EnumFunctions;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.DeclaredType;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/**
 * Makes what orders values follow the labels of their enum, which as text would order otherwise. PostgreSQL's enums do so
 * everywhere. MySQL's ENUM and SET do so only in ORDER BY.
 */
final class EnumOrder {
    private EnumOrder() {}

    static Expr sortKey(Expr value) {
        SqlType type = value.type();
        if (type.kind() == Kind.ARRAY && EnumType.of(type) != null) {
            throw SqlError.unsupported("Ordering arrays of an enum");
        }
        DeclaredType declared = type.declared();
        return declared == null || declared.labels().isEmpty() ? value : position(value, declared);
    }

    private static Expr position(Expr value, DeclaredType type) {
        return new Expr.Call(
                EnumFunctions.position(type), new Signature(List.of(value.type()), SqlType.BIGINT), List.of(value));
    }

    /** The enum of the first value that has one. */
    private static @Nullable EnumType among(List<Expr> values) {
        for (Expr value : values) {
            if (value.type().declared() instanceof EnumType type) {
                return type;
            }
        }
        return null;
    }

    static boolean isIn(List<Expr> values, List<Slot> columns) {
        return among(values) != null || among(Lists.map(columns, Slot::ref)) != null;
    }

    /** Compares two values of one kind. */
    static Expr compare(Comparison operator, Expr left, Expr right, Coercions coercions) {
        if (operator == Comparison.EQ || operator == Comparison.NE || operator == Comparison.SAME) {
            return new Expr.Compare(operator, left, right);
        }
        EnumType type = among(List.of(left, right));
        if (type == null) {
            return new Expr.Compare(
                    operator,
                    left.type().kind() == Kind.ARRAY ? sortKey(left) : coercions.mysql.ordered(left),
                    coercions.mysql.ordered(right));
        }
        return new Expr.Compare(operator, coercions.fold(position(left, type)), coercions.fold(position(right, type)));
    }

    /** A call of a function that depends on the order, or null for any other. */
    static @Nullable Expr call(String name, List<Expr> arguments, Coercions coercions) {
        EnumType type = among(arguments);
        if (type == null) {
            return null;
        }
        List<String> labels = type.labels();
        boolean single = arguments.size() == 1;
        if (single && (name.equals("enum_first") || name.equals("enum_last")) && !labels.isEmpty()) {
            return new Expr.Const(labels.get(name.equals("enum_first") ? 0 : labels.size() - 1), type.type());
        } else if (name.equals("enum_range") && arguments.size() <= 2) {
            return call(EnumFunctions.range(type), SqlType.arrayOf(type.type()), arguments, coercions);
        } else if (name.equals("greatest") || name.equals("least")) {
            return call(EnumFunctions.extreme(type, name.equals("greatest")), type.type(), arguments, coercions);
        }
        return null;
    }

    private static Expr call(ScalarFunction function, SqlType result, List<Expr> arguments, Coercions coercions) {
        List<Expr> labels = Lists.map(arguments, argument -> coercions.coerce(argument, result.scalar()));
        return coercions.fold(new Expr.Call(function, new Signature(Lists.map(labels, Expr::type), result), labels));
    }

    static AggregateFunction aggregate(AggregateFunction function, List<Expr> arguments) {
        EnumType type = among(arguments);
        boolean orders = function.name().equals("min") || function.name().equals("max");
        return type != null && orders
                ? EnumFunctions.aggregate(type, function.name().equals("max"))
                : function;
    }
}
