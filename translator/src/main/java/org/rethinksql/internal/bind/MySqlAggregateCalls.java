package org.rethinksql.internal.bind;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.function.MySqlConversions;
import org.rethinksql.internal.function.MySqlOperators;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.tree.AggregateCall;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.MySqlNumbers;
import org.rethinksql.internal.value.SqlType;

/** Gives aggregates the arguments and the result types that they have in MySQL. */
final class MySqlAggregateCalls {
    private static final Set<String> OF_BITS = Set.of("bit_and", "bit_or", "bit_xor");
    private static final Set<String> OF_DOUBLES = Set.of("var_pop", "var_samp", "stddev_pop", "stddev_samp");

    private final Binder binder;
    private final MySqlCoercions mysql;

    MySqlAggregateCalls(Binder binder) {
        this.binder = binder;
        this.mysql = binder.coercions.mysql;
    }

    /** The common function that a name means. In MySQL, VARIANCE and STDDEV are those of a population. */
    static String name(String written) {
        return switch (written) {
            case "variance" -> "var_pop";
            case "stddev" -> "stddev_pop";
            default -> written;
        };
    }

    Expr argument(String function, Expr argument) {
        if (OF_BITS.contains(function)) {
            return mysql.bits(argument, SqlType.BIGINT);
        } else if (OF_DOUBLES.contains(function)) {
            return binder.coercions.coerce(argument, SqlType.DOUBLE);
        } else if (!isSum(function)) {
            return argument;
        }
        Expr number = mysql.number(argument);
        return number.type().kind().isInteger() ? binder.coercions.coerce(number, SqlType.BIGINT) : number;
    }

    private static boolean isSum(String function) {
        return function.equals("sum") || function.equals("avg");
    }

    /** The type of an aggregate's result, given the one that its overload has. */
    static SqlType result(String function, List<Expr> arguments, SqlType type) {
        if (OF_BITS.contains(function)) {
            return MySqlConversions.UNSIGNED;
        } else if (!isSum(function) || type.kind() != Kind.DECIMAL) {
            return type;
        }
        int scale = MySqlArithmetic.scale(arguments.get(0));
        return MySqlNumbers.decimal(
                scale < 0 || function.equals("sum") ? scale : scale + MySqlOperators.QUOTIENT_DIGITS);
    }

    /** Adds a call to its query. A sum takes the digits that quotients do not show, and a mean is such a quotient itself. */
    Expr collect(AggregateCall call, Function<AggregateCall, Expr> collector) {
        if (!isSum(call.function().name()) || call.signature().result().kind() != Kind.DECIMAL) {
            return collector.apply(call);
        }
        Expr given = call.arguments().get(0);
        boolean isMean = call.function().name().equals("avg");
        if (isMean
                && Stream.of(given, call.filter())
                        .anyMatch(part -> Trees.isVolatile(part) || Trees.hasSubquery(part))) {
            return collector.apply(call);
        }
        Expr exact = mysql.arithmetic.exact(given);
        int scale = MySqlArithmetic.scale(given);
        boolean hasMoreDigits = !exact.equals(given);
        Expr sum = collector.apply(
                part("sum", exact, hasMoreDigits ? SqlType.DECIMAL : MySqlNumbers.decimal(scale), call));
        Expr total = hasMoreDigits ? mysql.arithmetic.shown(sum, scale, true) : sum;
        // The count of no rows is zero, but their sum is NULL, so this never divides by zero.
        return isMean
                ? mysql.arithmetic.binary("/", total, collector.apply(part("count", exact, SqlType.BIGINT, call)))
                : total;
    }

    private AggregateCall part(String name, Expr argument, SqlType type, AggregateCall whole) {
        return new AggregateCall(
                Objects.requireNonNull(Functions.aggregate(name, binder.mode())),
                new Signature(List.of(argument.type()), type),
                List.of(argument),
                whole.distinct(),
                whole.filter(),
                List.of());
    }

    /**
     * The ORDER BY of a GROUP_CONCAT, whose first argument is the CONCAT of its values. A position names one of those, and
     * DISTINCT alone sorts by them all.
     */
    static List<Query.Ordering> order(Node.Call call) {
        List<Query.Ordering> written = call.modifiers().orderBy();
        if (!call.lowerName().equals("group_concat") || !(call.arguments().get(0) instanceof Node.Call concat)) {
            return written;
        }
        List<Node> values = concat.arguments();
        if (written.isEmpty() && call.modifiers().distinct()) {
            return Lists.map(values, value -> new Query.Ordering(value, false, true));
        }
        return Lists.map(written, key -> {
            if (!(key.value() instanceof Node.Literal literal && literal.value() instanceof Long position)) {
                return key;
            } else if (position < 1 || position > values.size()) {
                throw new SqlError(SqlState.INVALID_POSITION, "GROUP_CONCAT has no value number " + position)
                        .at(literal.position());
            }
            return new Query.Ordering(values.get(position.intValue() - 1), key.descending(), key.nullsFirst());
        });
    }
}
