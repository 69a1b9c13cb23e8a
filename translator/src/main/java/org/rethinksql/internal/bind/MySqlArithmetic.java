package org.rethinksql.internal.bind;

import java.math.BigDecimal;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.MySqlConversions;
import org.rethinksql.internal.function.MySqlOperators;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.MySqlNumbers;
import org.rethinksql.internal.value.MySqlType;
import org.rethinksql.internal.value.SqlType;

/**
 * Binds MySQL's arithmetic. Integers are computed in 64 bits, and every DECIMAL result has a scale that its operands fix.
 *
 * <p>A quotient shows four more places than its dividend, but keeps further digits for whatever computes with it. So {@code
 * 1 / 3} is 0.3333, and {@code 1 / 3 * 3} is 1.0000.
 */
final class MySqlArithmetic {
    private static final Set<String> RING = Set.of("+", "-", "*");

    private static final ScalarFunction NOT_NEGATIVE = LocalCalls.function("unsigned", true, arguments -> {
        if (arguments[0] instanceof Number number && number.doubleValue() < 0) {
            throw new SqlError(SqlState.NUMERIC_OUT_OF_RANGE, "BIGINT UNSIGNED value is out of range: " + number);
        }
        return arguments[0];
    });

    private final Binder binder;
    private final MySqlCoercions coercions;

    /** For each rounded result, the expression that has all its digits. */
    private final IdentityHashMap<Expr, Expr> unrounded = new IdentityHashMap<>();

    MySqlArithmetic(Binder binder, MySqlCoercions coercions) {
        this.binder = binder;
        this.coercions = coercions;
    }

    /** The value with the digits that it does not show. */
    Expr exact(Expr expr) {
        return unrounded.getOrDefault(expr, expr);
    }

    /** The places after the point, or {@link SqlType#ANY} if they differ from row to row. */
    static int scale(Expr number) {
        if (number.type().kind() != Kind.DECIMAL) {
            return 0;
        }
        return number instanceof Expr.Const constant && constant.value() instanceof BigDecimal value
                ? value.scale()
                : number.type().scale();
    }

    /** Gives a DECIMAL result the type of its scale. It is rounded to that if it may have more digits. */
    Expr shown(Expr exact, int scale, boolean hasMoreDigits) {
        if (exact.type().kind() != Kind.DECIMAL || scale < 0) {
            return exact;
        }
        SqlType type = MySqlNumbers.decimal(scale);
        if (!hasMoreDigits && scale <= MySqlNumbers.MAX_SCALE && exact instanceof Expr.Call call) {
            return new Expr.Call(call.function(), new Signature(call.signature().parameters(), type), call.arguments());
        }
        Expr rounded = binder.coercions.fold(new Expr.Cast(exact, type, Casts.Mode.ASSIGNMENT));
        if (hasMoreDigits) {
            unrounded.put(rounded, exact);
        }
        return rounded;
    }

    /** Builds a choice among values, such as a CASE, which passes on the digits that they do not show. */
    Expr choice(List<Expr> values, Function<List<Expr>, Expr> build) {
        Expr shown = build.apply(values);
        if (shown.type().kind() == Kind.DECIMAL && values.stream().anyMatch(unrounded::containsKey)) {
            unrounded.put(shown, build.apply(Lists.map(values, value -> {
                Expr number = binder.coercions.coerce(exact(value), SqlType.DECIMAL);
                return binder.coercions.fold(new Expr.Cast(number, SqlType.DECIMAL, Casts.Mode.IMPLICIT));
            })));
        }
        return shown;
    }

    /** One of {@code + - * / %} and {@code div}. */
    Expr binary(String operator, Expr first, Expr second) {
        Expr left = coercions.number(first);
        Expr right = coercions.number(second);
        Kind kind = kind(left, right);
        SqlType type = operator.equals("/") && kind == Kind.BIGINT ? SqlType.DECIMAL : SqlType.of(kind);
        List<Expr> operands = Lists.map(
                List.of(left, right), each -> kind == Kind.WHOLE ? each : binder.coercions.coerce(exact(each), type));
        boolean safeDivisor = exact(right) instanceof Expr.Const constant
                && constant.value() instanceof Number number
                && number.doubleValue() != 0;
        // The common operators have forms in ReQL, but fail on a divisor of zero.
        boolean isCommon = RING.contains(operator)
                || ((safeDivisor || coercions.isStrict())
                        && (operator.equals("%") || (operator.equals("/") && kind.isFloating())));
        Expr result =
                binder.coercions.call(isCommon ? binder.coercions.function(operator) : division(operator), operands);
        if (RING.contains(operator) && ((isUnsigned(left) && isWhole(right)) || (isUnsigned(right) && isWhole(left)))) {
            return coercions.applied(
                    NOT_NEGATIVE, MySqlConversions.UNSIGNED, binder.coercions.coerce(result, SqlType.DECIMAL));
        }
        int a = scale(left);
        int b = scale(right);
        int scale = switch (operator) {
            case "*" -> a + b;
            case "/" -> a + MySqlOperators.QUOTIENT_DIGITS;
            default -> Math.max(a, b);
        };
        if (operator.equals("/") && a < 0 && result.type().kind() == Kind.DECIMAL) {
            return binder.coercions.call(division("rounded /"), operands);
        }
        return shown(
                result,
                a < 0 || (b < 0 && !operator.equals("/")) ? SqlType.ANY : scale,
                operator.equals("/") || unrounded.containsKey(left) || unrounded.containsKey(right));
    }

    private static boolean isUnsigned(Expr number) {
        return number.type().declared() instanceof MySqlType declared
                && declared.unsigned()
                && declared.base().isInteger();
    }

    private static boolean isWhole(Expr number) {
        return number.type().kind().isInteger() || isUnsigned(number);
    }

    private static Kind kind(Expr left, Expr right) {
        List<Kind> kinds = List.of(left.type().kind(), right.type().kind());
        if (kinds.contains(Kind.DOUBLE) || (kinds.contains(Kind.WHOLE) && kinds.contains(Kind.DECIMAL))) {
            return Kind.DOUBLE;
        }
        return kinds.contains(Kind.WHOLE) ? Kind.WHOLE : (kinds.contains(Kind.DECIMAL) ? Kind.DECIMAL : Kind.BIGINT);
    }

    private ScalarFunction division(String operator) {
        ScalarFunction function = MySqlOperators.division(operator);
        return coercions.isStrict()
                ? MySqlConversions.failingOnNull(function, SqlState.DIVISION_BY_ZERO, "Division by zero")
                : function;
    }

    /** {@code negate}, {@code abs}, {@code floor} or {@code ceil}. */
    Expr unary(String name, Expr given) {
        Expr number = coercions.number(given);
        boolean keepsScale = name.equals("negate") || name.equals("abs");
        Expr operand =
                number.type().kind().isInteger() ? binder.coercions.coerce(number, SqlType.BIGINT) : exact(number);
        if (!keepsScale && operand.type().kind().isInteger()) {
            return operand;
        }
        Expr result = binder.coercions.call(name, List.of(operand));
        return shown(result, keepsScale ? scale(number) : 0, keepsScale && unrounded.containsKey(number));
    }

    /** {@code round} or {@code truncate}. The result has no more places than the number. */
    Expr rounded(String name, Expr given, Expr places) {
        Expr number = coercions.number(given);
        Expr count = binder.coercions.coerce(places, SqlType.BIGINT);
        Expr operand =
                number.type().kind().isInteger() ? binder.coercions.coerce(number, SqlType.BIGINT) : exact(number);
        Expr result = binder.coercions.call(name, List.of(operand, count));
        int scale = count instanceof Expr.Const constant && constant.value() instanceof Long wanted
                ? (int) Math.min(Math.max(0, wanted), scale(number))
                : scale(number);
        return result.type().kind() == Kind.DECIMAL && scale >= 0
                ? binder.coercions.fold(new Expr.Cast(result, MySqlNumbers.decimal(scale), Casts.Mode.ASSIGNMENT))
                : result;
    }
}
