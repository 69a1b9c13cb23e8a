package org.rethinksql.internal.bind;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.VariantFunctions;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;
import org.rethinksql.internal.value.Variants;

/** Binds the calls that have an argument with a {@link Variant}, such as CHAR, REAL, MONEY or BIT. */
final class VariantCalls {
    /** These see the padding of a CHAR. Every other function gets its text without. */
    private static final Set<String> SEE_PADDING =
            Set.of("like", "ilike", "similar_to", "~", "~*", "concat", "concat_ws", "format", "octet_length");

    private static final Set<String> KEEP_TYPE = Set.of("greatest", "least", "min", "max", "pg_typeof");
    private static final Set<String> ARITHMETIC = Set.of("+", "-", "*", "/", "negate", "abs");
    private static final Set<String> KEEP_BITS =
            Set.of("&", "|", "#", "bitnot", "<<", ">>", "||", "substring", "overlay", "set_bit");

    private final Coercions coercions;

    VariantCalls(Coercions coercions) {
        this.coercions = coercions;
    }

    static boolean applies(List<Expr> arguments) {
        for (Expr argument : arguments) {
            if (argument.type().variant() != Variant.NONE) {
                return true;
            }
        }
        return false;
    }

    Expr bind(ScalarFunction function, List<Expr> arguments) {
        String name = function.name();
        if (has(arguments, Variant.BIT) || has(arguments, Variant.VARBIT)) {
            return onBits(function, arguments);
        } else if (ARITHMETIC.contains(name) && has(arguments, Variant.MONEY)) {
            return onMoney(function, arguments);
        } else if (ARITHMETIC.contains(name) && allAre(arguments, SqlType.REAL)) {
            Expr result = coercions.call(function, Lists.map(arguments, each -> coercions.coerce(each, SqlType.REAL)));
            return coercions.cast(result, SqlType.REAL);
        }
        return coercions.call(function, Lists.map(arguments, argument -> argument(name, argument)));
    }

    /** An argument as the named function or aggregate sees it. */
    Expr argument(String function, Expr argument) {
        Variant variant = argument.type().variant();
        boolean makesJson = function.matches("to_jsonb?|row_to_json|jsonb?_(build_\\w+|\\w*agg)");
        if (variant == Variant.REAL && makesJson) {
            return coercions.cast(shown(argument), SqlType.DOUBLE);
        }
        boolean asShown = variant == Variant.MONEY
                ? makesJson
                : variant == Variant.CHAR && (makesJson || SEE_PADDING.contains(function));
        if (asShown) {
            return shown(argument);
        }
        return Variants.mayBePadded(argument.type()) && !KEEP_TYPE.contains(function) && !function.startsWith("array")
                ? coercions.coerce(argument, SqlType.VARCHAR)
                : argument;
    }

    /** The type of an aggregate's result, given the one that it has for its arguments' kinds. */
    static SqlType aggregateResult(String name, List<Expr> arguments, SqlType byKind) {
        SqlType type = arguments.isEmpty() ? byKind : arguments.get(0).type();
        if (name.equals("array_agg") && (type.variant() == Variant.CHAR || type.declared() instanceof EnumType)) {
            return SqlType.arrayOf(type);
        } else if (type.declared() instanceof EnumType && (name.equals("min") || name.equals("max"))) {
            return type;
        }
        boolean keeps = name.equals("min") || name.equals("max") || name.equals("sum");
        return keeps
                        && type.variant() != Variant.NONE
                        && type.variant() != Variant.VARYING
                        && type.kind() == byKind.kind()
                ? type
                : byKind;
    }

    private Expr shown(Expr value) {
        return coercions.call(VariantFunctions.SHOWN, List.of(value));
    }

    private Expr onBits(ScalarFunction function, List<Expr> arguments) {
        String name = function.name();
        boolean isShift = name.equals("<<") || name.equals(">>");
        boolean mixesText = arguments.stream()
                .anyMatch(each -> each.type().kind() == Kind.VARCHAR
                        && !each.type().variant().isBits());
        ScalarFunction own = Objects.requireNonNullElse(VariantFunctions.forBits(name), function);
        if (!KEEP_BITS.contains(name) || mixesText) {
            return coercions.call(mixesText ? function : own, arguments);
        }
        boolean bothAreBits = !isShift && !Character.isLetter(name.charAt(0));
        Expr result = coercions.call(
                own, bothAreBits ? Lists.map(arguments, each -> coercions.coerce(each, SqlType.VARBIT)) : arguments);
        return coercions.cast(result, name.equals("||") ? SqlType.VARBIT : SqlType.VARCHAR.as(Variant.BIT));
    }

    private Expr onMoney(ScalarFunction function, List<Expr> written) {
        String name = function.name();
        boolean scales = name.equals("*") || name.equals("/");
        List<Expr> arguments = Lists.map(
                written,
                each -> each.type().kind() == Kind.UNKNOWN && !name.equals("*")
                        ? coercions.coerce(each, SqlType.MONEY)
                        : each);
        if (name.equals("/") && allAre(arguments, SqlType.MONEY)) {
            return coercions.call(function, Lists.map(arguments, each -> coercions.cast(each, SqlType.DOUBLE)));
        }
        Expr result = coercions.call(function, arguments);
        if (scales && name.equals("/") && arguments.get(1).type().kind().isInteger()) {
            // PostgreSQL divides the cents as an integer.
            result = coercions.call("trunc", List.of(result, new Expr.Const(2L, SqlType.INTEGER)));
        } else if (scales) {
            // It scales them as a double, whose halves round to even.
            Expr hundred = new Expr.Const(100L, SqlType.INTEGER);
            Expr cents = coercions.cast(coercions.call("*", List.of(result, hundred)), SqlType.DOUBLE);
            Expr whole = coercions.cast(coercions.cast(cents, SqlType.BIGINT), SqlType.DECIMAL);
            result = arguments.stream().anyMatch(each -> each.type().kind().isInteger())
                    ? result
                    : coercions.call("/", List.of(whole, hundred));
        }
        return coercions.cast(result, SqlType.MONEY);
    }

    private static boolean has(List<Expr> arguments, Variant variant) {
        return arguments.stream().anyMatch(each -> each.type().variant() == variant);
    }

    private static boolean allAre(List<Expr> arguments, SqlType type) {
        return arguments.stream()
                .allMatch(each -> each.type().equals(type) || each.type().kind() == Kind.UNKNOWN);
    }
}
