package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlType;

/** Builds comparisons, bringing both sides to one type. */
final class Comparisons {

    private final Coercions coercions;

    Comparisons(Coercions coercions) {
        this.coercions = coercions;
    }

    Expr compare(Comparison operator, Expr left, Expr right) {
        if (left instanceof Expr.Const && !(right instanceof Expr.Const)) {
            return compare(operator.mirrored(), right, left);
        }
        List<Expr> sides = align(left, right);
        if (sides.get(1) instanceof Expr.Const constant && constant.value() == null) {
            return operator == Comparison.SAME ? Logic.isNull(left) : Expr.UNKNOWN;
        }
        Expr comparison = coercions.fold(new Expr.Compare(operator, sides.get(0), sides.get(1)));
        if (operator != Comparison.SAME
                || right instanceof Expr.Const
                || sides.stream().noneMatch(Comparisons::skipsOtherTypes)) {
            return comparison;
        }
        // A datum of another type reads as NULL here, but IS NOT DISTINCT FROM must not match it with a real NULL.
        Expr bothNull = Logic.and(Logic.isNull(left), Logic.isNull(right));
        Expr neitherNull = Logic.and(Logic.not(Logic.isNull(left)), Logic.not(Logic.isNull(right)));
        return Logic.and(comparison, Logic.or(List.of(bothNull, neitherNull)));
    }

    private static boolean skipsOtherTypes(Expr side) {
        return (side instanceof Expr.Cast cast ? cast.operand() : side) instanceof Expr.Narrow narrow
                && narrow.lenient();
    }

    /** Converts both sides to the type in which they are compared. */
    List<Expr> align(Expr left, Expr given) {
        boolean isBit = given instanceof Expr.Const constant
                && (Objects.equals(constant.value(), 0L) || Objects.equals(constant.value(), 1L));
        Expr right = isBit && left.type().kind() == Kind.BOOLEAN ? coercions.cast(given, SqlType.BOOLEAN) : given;
        SqlType type = Casts.common(left.type(), right.type());
        if (type == null) {
            throw new SqlError(
                    SqlState.UNKNOWN_FUNCTION,
                    ExprText.of(left) + " (" + left.type().name() + ") cannot be compared with " + ExprText.of(right)
                            + " (" + right.type().name() + "); add a CAST");
        }
        if (type.kind().isFloating() && (wouldRound(left, right) || wouldRound(right, left))) {
            return List.of(exact(left), exact(right));
        }
        type = switch (type.kind()) {
            case UNKNOWN, MIXED -> SqlType.VARCHAR;
            case WHOLE -> right instanceof Expr.Const ? SqlType.DOUBLE : type;
            case BOOLEAN,
                    SMALLINT,
                    INTEGER,
                    BIGINT,
                    DECIMAL,
                    DOUBLE,
                    VARCHAR,
                    UUID,
                    VARBINARY,
                    DATE,
                    TIME,
                    TIMESTAMP,
                    TIMESTAMPTZ,
                    INTERVAL,
                    JSON -> type;
        };
        return List.of(side(left, right, type), side(right, left, type));
    }

    /**
     * Whether a BIGINT that is compared with an inferred number could be rounded as a double. Users see both as
     * integers, so they expect an exact comparison.
     */
    private static boolean wouldRound(Expr integer, Expr other) {
        boolean inferred = other.type().kind() == Kind.WHOLE || datum(other) != null;
        boolean small = integer instanceof Expr.Const constant
                && !(constant.value() instanceof Long number && !Numbers.isSafe(number));
        return inferred && integer.type().kind() == Kind.BIGINT && !small;
    }

    private Expr exact(Expr number) {
        Expr datum = datum(number);
        return coercions.fold(new Expr.Cast(
                datum == null ? number : new Expr.Narrow(datum, SqlType.WHOLE, true),
                SqlType.DECIMAL,
                Casts.Mode.IMPLICIT));
    }

    /**
     * Converts one side. If an inferred field is compared with a number, boolean or time, its other datums read as
     * NULL.
     */
    private Expr side(Expr side, Expr other, SqlType type) {
        Expr datum = datum(side);
        boolean selective = type.kind().isFloating() || type.kind() == Kind.BOOLEAN || type.kind() == Kind.TIMESTAMPTZ;
        if (datum != null && selective && (datum(other) == null || side.type().kind() == Kind.MIXED)) {
            return new Expr.Narrow(datum, type.kind().isFloating() ? SqlType.DOUBLE : type, true);
        }
        return side.type().kind().isFloating() && type.kind().isFloating() ? side : coercions.coerce(side, type);
    }

    private static @Nullable Expr datum(Expr expr) {
        if (expr instanceof Expr.Narrow narrow) {
            return narrow.operand();
        }
        return expr.type().kind() == Kind.MIXED && !(expr instanceof Expr.Const) ? expr : null;
    }

    /** Compares two rows of equal width. For an ordering operator, the first column that differs decides. */
    Expr compare(Comparison operator, List<Expr> left, List<Expr> right) {
        if (left.size() != right.size() || left.isEmpty()) {
            throw new SqlError(
                    SqlState.SYNTAX_ERROR,
                    "A row of " + left.size() + " values is compared with one of " + right.size());
        }
        int last = left.size() - 1;
        Expr result = compare(operator, left.get(last), right.get(last));
        Comparison strict = operator == Comparison.LT || operator == Comparison.LE ? Comparison.LT : Comparison.GT;
        for (int i = last - 1; i >= 0; i--) {
            Expr a = left.get(i);
            Expr b = right.get(i);
            result = switch (operator) {
                case EQ, SAME -> Logic.and(compare(operator, a, b), result);
                case NE -> Logic.or(List.of(compare(operator, a, b), result));
                default -> Logic.or(List.of(compare(strict, a, b), Logic.and(compare(Comparison.EQ, a, b), result)));
            };
        }
        return result;
    }

    /** {@code left operator ANY (query)}. */
    Expr any(List<Expr> left, Comparison operator, Rel query) {
        List<Slot> columns = query.outputs();
        if (left.size() != columns.size()) {
            throw new SqlError(
                    SqlState.SYNTAX_ERROR,
                    "The subquery has " + columns.size() + " columns, but " + left.size()
                            + " values are compared with it");
        } else if (left.size() > 1 && operator != Comparison.EQ) {
            throw SqlError.unsupported("Comparing a row with a subquery other than by IN or NOT IN");
        }
        List<Expr> operands = new ArrayList<>();
        List<Binding> candidates = new ArrayList<>();
        for (int i = 0; i < left.size(); i++) {
            List<Expr> sides = align(left.get(i), columns.get(i).ref());
            operands.add(sides.get(0));
            candidates.add(Binding.of(columns.get(i).name(), sides.get(1)));
        }
        return new Expr.Any(operands, operator, new Rel.Project(query, candidates));
    }
}
