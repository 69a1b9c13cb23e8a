package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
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
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.PostgresTypes;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;
import org.rethinksql.internal.value.Variants;

/** Builds comparisons, bringing both sides to one type. */
final class Comparisons {

    private final Binder binder;
    private final Coercions coercions;
    private final MixedComparisons mixed;

    Comparisons(Binder binder) {

        this.binder = binder;
        this.coercions = binder.coercions;
        this.mixed = new MixedComparisons(binder);
    }

    Expr compare(Comparison operator, Expr left, Expr right) {
        List<Expr> converted = coercions.comparable(left, right);
        return compareConverted(operator, converted.get(0), converted.get(1));
    }

    private Expr compareConverted(Comparison operator, Expr left, Expr right) {
        if (left instanceof Expr.Const && !(right instanceof Expr.Const)) {
            return compareConverted(operator.mirrored(), right, left);
        } else if (MixedComparisons.isLiteralBeside(right, left)) {
            return mixed.withLiteral(operator, left, (Expr.Const) right);
        } else if (MixedComparisons.isLiteralBeside(left, right)) {
            return mixed.withLiteral(operator.mirrored(), right, (Expr.Const) left);
        }
        List<Expr> sides = align(left, right);
        if (sides.get(1) instanceof Expr.Const constant && constant.value() == null) {
            return operator == Comparison.SAME ? Logic.isNull(left) : Expr.UNKNOWN;
        }
        Expr comparison = coercions.fold(EnumOrder.compare(operator, sides.get(0), sides.get(1), coercions));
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
    List<Expr> align(Expr left, Expr right) {
        if (ObjectIdentifiers.isInvolved(left.type(), right.type())) {
            return new ObjectIdentifiers(binder).align(left, right);
        }
        List<Expr> converted = coercions.comparable(left, right);
        return alignConverted(converted.get(0), converted.get(1));
    }

    private List<Expr> alignConverted(Expr left, Expr given) {
        Expr right = mixed.takesBit(left, given)
                        || (left.type().kind() == Kind.BOOLEAN
                                && isBit(given)
                                && !binder.has(SqlMode.Choice.STRICT_SPELLING))
                ? coercions.cast(given, SqlType.BOOLEAN)
                : given;
        SqlType type = left.type().kind() == Kind.MIXED || right.type().kind() == Kind.MIXED
                ? mixed.type(left, right)
                : common(left.type(), right.type());
        if (type == null) {
            throw new SqlError(
                    SqlState.UNKNOWN_FUNCTION,
                    ExprText.of(left) + " (" + left.type().name() + ") cannot be compared with " + ExprText.of(right)
                            + " (" + right.type().name() + "); add a CAST");
        }
        if (type.kind().isFloating() && (wouldRound(left, right) || wouldRound(right, left))) {
            return List.of(exact(left), exact(right));
        } else if (type.kind() == Kind.UNKNOWN) {
            type = SqlType.VARCHAR;
        } else if (type.kind() == Kind.WHOLE && right instanceof Expr.Const) {
            type = SqlType.DOUBLE;
        }
        return List.of(side(left, type), side(right, type));
    }

    /** A REAL is widened beside any other number, and a VARCHAR loses its trailing spaces beside a CHAR. */
    private static @Nullable SqlType common(SqlType a, SqlType b) {
        SqlType common = Casts.common(a, b);
        if (SqlType.REAL.equals(common) && a.kind().isNumeric() && b.kind().isNumeric() && !a.equals(b)) {
            return SqlType.DOUBLE;
        }
        return (a.variant() == Variant.CHAR && isVarchar(b)) || (b.variant() == Variant.CHAR && isVarchar(a))
                ? SqlType.VARCHAR.as(Variant.CHAR)
                : common;
    }

    private static boolean isVarchar(SqlType type) {
        return type.kind() == Kind.VARCHAR && PostgresTypes.catalogName(type).equals("varchar");
    }

    static boolean isBit(Expr expr) {
        return expr instanceof Expr.Const constant
                && (Objects.equals(constant.value(), 0L) || Objects.equals(constant.value(), 1L));
    }

    /**
     * Whether a BIGINT that is compared with an inferred number could be rounded as a double. Users see both as
     * integers, so they expect an exact comparison.
     */
    private static boolean wouldRound(Expr integer, Expr other) {
        boolean inferred = other.type().kind() == Kind.WHOLE || other.type().kind() == Kind.MIXED;
        boolean small = integer instanceof Expr.Const constant
                && !(constant.value() instanceof Long number && !Numbers.isSafe(number));
        return inferred && integer.type().kind() == Kind.BIGINT && !small;
    }

    private Expr exact(Expr number) {
        return coercions.fold(new Expr.Cast(
                number.type().kind() == Kind.MIXED ? new Expr.Narrow(number, SqlType.WHOLE, true) : number,
                SqlType.DECIMAL,
                Casts.Mode.IMPLICIT));
    }

    /** Converts one side. A MIXED value that is compared with a number, say, reads as NULL unless it is one. */
    private Expr side(Expr side, SqlType type) {
        if (type.variant() == Variant.CHAR) {
            // Each side becomes text without trailing spaces, which a CHAR with a length already is.
            boolean isBare = side.type().variant() == Variant.CHAR && !Variants.mayBePadded(side.type());
            return isBare ? side : coercions.coerce(coercions.coerce(side, type.unconstrained()), SqlType.VARCHAR);
        }
        if (side.type().kind() == Kind.MIXED && type.kind() != Kind.MIXED && type.kind() != Kind.JSON) {
            return coercions.fold(new Expr.Narrow(side, type, true));
        }
        return side.type().kind().isFloating() && type.kind().isFloating() ? side : coercions.coerce(side, type);
    }

    /** Compares two rows of equal width. For an ordering operator, the first column that differs decides. */
    Expr compare(Comparison operator, List<Expr> left, List<Expr> right) {
        if (left.size() == 1 && right.size() > 1 && left.get(0).type().isRow()) {
            return compare(
                    operator, left.get(0), binder.rows.beside(right, left.get(0).type()));
        } else if (right.size() == 1 && left.size() > 1 && right.get(0).type().isRow()) {
            return compare(operator.mirrored(), right, left);
        } else if (left.size() != right.size() || left.isEmpty()) {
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
        if (left.size() != columns.size()
                || ((left.size() > 1 || EnumOrder.isIn(left, columns)) && operator != Comparison.EQ)) {
            return anyTrue(compared(left, operator, query));
        }
        List<Expr> operands = new ArrayList<>();
        List<Binding> candidates = new ArrayList<>();
        boolean tested = false;
        for (int i = 0; i < left.size(); i++) {
            Expr column = columns.get(i).ref();
            // What a literal or a 0 or 1 means depends on each candidate, so the subquery itself compares them.
            boolean inside =
                    MixedComparisons.isLiteralBeside(left.get(i), column) || mixed.takesBit(column, left.get(i));
            List<Expr> sides =
                    inside ? List.of(Expr.TRUE, compare(operator, left.get(i), column)) : align(left.get(i), column);
            tested |= inside;

            if (!inside && operator != Comparison.EQ) {
                sides = Lists.map(sides, coercions.mysql::ordered);
            }
            operands.add(sides.get(0));
            candidates.add(Binding.of(columns.get(i).name(), sides.get(1)));
        }
        return new Expr.Any(operands, tested ? Comparison.EQ : operator, new Rel.Project(query, candidates));
    }

    /** Whether a test holds for any row of a query with one column. */
    static Expr anyRow(Rel query, Function<Expr, Expr> test) {
        if (query.outputs().size() != 1) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "The subquery of ANY or ALL must have one column");
        }
        return anyTrue(new Rel.Project(
                query,
                List.of(Binding.of("holds", test.apply(query.outputs().get(0).ref())))));
    }

    private static Expr anyTrue(Rel outcomes) {
        return new Expr.Any(List.of(Expr.TRUE), Comparison.EQ, outcomes);
    }

    /** The outcome of comparing a row with each row of a query. */
    Rel compared(List<Expr> left, Comparison operator, Rel query) {
        List<Expr> right = Lists.map(query.outputs(), Slot::ref);
        if (left.size() != right.size()
                && !(left.size() == 1 && left.get(0).type().isRow())
                && !(right.size() == 1 && right.get(0).type().isRow())) {
            throw new SqlError(
                    SqlState.SYNTAX_ERROR,
                    "The subquery has " + right.size() + " columns, but " + left.size()
                            + " values are compared with it");
        }
        return new Rel.Project(query, List.of(Binding.of("holds", compare(operator, left, right))));
    }
}
