package org.rethinksql.internal.bind;

import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.MySqlConversions;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Logic;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.MySqlCasts;
import org.rethinksql.internal.value.SqlType;

/** Binds the calls whose arguments or result MySQL types by rules that no list of overloads can state. */
final class MySqlCalls {
    private static final Set<String> BIT_OPERATORS = Set.of("&", "|", "bitxor", "<<", ">>", "bitnot");
    private static final Set<String> LOGARITHMS = Set.of("ln", "log", "log2", "log10");

    /** If one of their arguments is binary, these count and compare bytes, and give binary in place of text. */
    private static final Set<String> ON_BYTES = Set.of(
            "concat",
            "concat_ws",
            "substring",
            "substr",
            "mid",
            "left",
            "right",
            "lpad",
            "rpad",
            "repeat",
            "replace",
            "reverse",
            "insert",
            "btrim",
            "trim",
            "ltrim",
            "rtrim",
            "locate",
            "instr",
            "strpos",
            "substring_index",
            "strcmp",
            "char_length",
            "character_length",
            "find_in_set");

    private static final Set<String> CHANGING_CASE = Set.of("upper", "ucase", "lower", "lcase");

    private final Binder binder;
    private final MySqlCoercions mysql;

    MySqlCalls(Binder binder) {
        this.binder = binder;
        this.mysql = binder.coercions.mysql;
    }

    /** The call, or null if the function's overloads say all. */
    @Nullable
    Expr bind(String name, List<Expr> arguments) {
        if (arguments.isEmpty()
                || !arguments.stream().allMatch(each -> MySqlCasts.applies(each.type(), SqlType.VARCHAR))) {
            return null;
        }
        Expr first = arguments.get(0);
        Expr last = arguments.get(arguments.size() - 1);
        return switch (name + " " + arguments.size()) {
            case "+ 2", "- 2", "* 2", "/ 2", "% 2", "div 2" -> mysql.arithmetic.binary(name, first, last);
            case "mod 2" -> mysql.arithmetic.binary("%", first, last);
            case "negate 1", "abs 1", "floor 1", "ceil 1", "ceiling 1" -> mysql.arithmetic.unary(name, first);
            case "round 1" -> mysql.arithmetic.rounded(name, first, Expr.of(0));
            case "round 2", "truncate 2" -> mysql.arithmetic.rounded(name, first, last);
            case "format 2" -> binder.coercions.call(name, List.of(mysql.arithmetic.exact(mysql.number(first)), last));
            case "isnull 1" -> Logic.isNull(first);
            case "bit_count 1" -> binder.coercions.call(name, List.of(mysql.bits(first, SqlType.BIGINT)));
            case "cast as unsigned 1" -> mysql.bits(first, MySqlConversions.UNSIGNED);
            default -> ofFamily(name, arguments);
        };
    }

    private @Nullable Expr ofFamily(String name, List<Expr> arguments) {
        boolean hasBytes = arguments.stream().anyMatch(each -> each.type().kind() == Kind.VARBINARY);
        if (BIT_OPERATORS.contains(name)) {
            Expr bits = binder.coercions.call(name, Lists.map(arguments, each -> mysql.bits(each, SqlType.BIGINT)));
            return mysql.bits(bits, MySqlConversions.UNSIGNED);
        } else if (name.equals("greatest") || name.equals("least")) {
            return extreme(name, arguments);
        } else if (name.equals("field")) {
            return field(arguments);
        } else if (LOGARITHMS.contains(name) && mysql.isStrict()) {
            return binder.coercions.call(
                    MySqlConversions.failingOnNull(
                            binder.coercions.function(name),
                            SqlState.INVALID_LOGARITHM,
                            "Invalid argument for logarithm"),
                    arguments);
        } else if (hasBytes && CHANGING_CASE.contains(name) && arguments.size() == 1) {
            return arguments.get(0);
        }
        return hasBytes && ON_BYTES.contains(name) ? onBytes(name, arguments) : null;
    }

    private Expr onBytes(String name, List<Expr> arguments) {
        SqlType byteText = SqlType.VARCHAR.collated(Collation.CODE_POINTS);
        Expr result = binder.coercions.call(
                name,
                Lists.map(
                        arguments,
                        each -> each.type().kind().isNumeric()
                                ? each
                                : mysql.applied(
                                        MySqlConversions.byteText(),
                                        byteText,
                                        binder.coercions.coerce(each, SqlType.VARBINARY))));
        return result.type().kind() == Kind.VARCHAR
                ? mysql.applied(MySqlConversions.byteText(), SqlType.VARBINARY, result)
                : result;
    }

    /** Beside a date, a text is compared as one. */
    private Expr extreme(String name, List<Expr> given) {
        Kind date = given.stream()
                .map(each -> each.type().kind())
                .filter(Kind::hasDate)
                .findFirst()
                .orElse(null);
        List<Expr> values =
                Lists.map(given, each -> date != null && MySqlCoercions.isText(each) ? dateOrTime(each) : each);
        Expr result = mysql.arithmetic.choice(values, each -> {
            SqlType type = binder.coercions.commonType(each, name);
            Expr call = binder.coercions.call(name, Lists.map(each, value -> binder.coercions.coerce(value, type)));
            return type.kind() == Kind.DECIMAL ? binder.coercions.coerce(call, type) : call;
        });
        return values.equals(given) ? result : binder.coercions.coerce(result, SqlType.VARCHAR);
    }

    private Expr dateOrTime(Expr text) {
        boolean isDay = text instanceof Expr.Const constant
                && constant.value() instanceof String written
                && !written.contains(":");
        return mysql.converted(text, isDay ? SqlType.DATE : SqlType.TIMESTAMP);
    }

    /** FIELD compares its first argument with each of the others as {@code =} does. */
    private Expr field(List<Expr> arguments) {
        CallBinder.counted("field", arguments, Math.max(2, arguments.size()));
        List<Expr> candidates = arguments.subList(1, arguments.size());
        return binder.singleEvaluation.of(
                arguments.subList(0, 1),
                value -> binder.expressions.cases(
                        Lists.map(candidates, each -> binder.comparisons.compare(Comparison.EQ, value.get(0), each)),
                        LongStream.rangeClosed(1, candidates.size())
                                .<Expr>mapToObj(Expr::of)
                                .toList(),
                        Expr.of(0)));
    }
}
