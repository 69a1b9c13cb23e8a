package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.eval.Compiler;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.function.TypeRule;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Lists;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/** Converts expressions to the types that their context expects, and folds constants. */
final class Coercions {
    private final Binder binder;

    Coercions(Binder binder) {
        this.binder = binder;
    }

    /** Converts an expression to the given kind of type by an implicit cast. */
    Expr coerce(Expr expr, SqlType type) {
        binder.noteExpectedType(expr, type);
        Kind from = expr.type().kind();
        if (from == type.kind() || type.kind() == Kind.UNKNOWN) {
            return expr;
        } else if (from == Kind.MIXED && type.kind().isFloating()) {
            return fold(new Expr.Narrow(expr, type, false));
        }
        return convert(expr, type.unconstrained(), Casts.Mode.IMPLICIT);
    }

    Expr cast(Expr expr, SqlType type) {
        binder.noteExpectedType(expr, type);
        if (!Casts.allowed(expr.type(), type, Casts.Mode.EXPLICIT)) {
            throw new SqlError(SqlState.TYPE_MISMATCH, expr.type().name() + " cannot be cast to " + type.name());
        }
        // A cast of a sampled column must not depend on what the sample held.
        boolean toScalar = type.kind() != Kind.JSON && type.kind() != Kind.VARCHAR;
        Expr source = expr instanceof Expr.Narrow narrow
                        && narrow.type().kind().isNumeric()
                        && toScalar
                        && type.kind() != Kind.BOOLEAN
                ? narrow.operand()
                : expr;
        return source.type().equals(type) ? source : convert(source, type, Casts.Mode.EXPLICIT);
    }

    private Expr convert(Expr expr, SqlType type, Casts.Mode mode) {
        Expr cast = new Expr.Cast(expr, type, mode);
        // An invalid literal is an error even if no row would evaluate it.
        return expr instanceof Expr.Const && expr.type().kind() == Kind.UNKNOWN ? evaluated(cast) : fold(cast);
    }

    Expr condition(Expr expr, String where) {
        Kind kind = expr.type().kind();
        if (kind == Kind.MIXED) {
            return new Expr.Narrow(expr, SqlType.BOOLEAN, false);
        } else if (kind != Kind.BOOLEAN && kind != Kind.UNKNOWN) {
            throw new SqlError(
                    SqlState.TYPE_MISMATCH,
                    where + " needs a condition, but " + ExprText.of(expr) + " is "
                            + expr.type().name());
        }
        return coerce(expr, SqlType.BOOLEAN);
    }

    /** Converts a value to the form in which it is sorted and grouped. A field of several types uses its text. */
    Expr ordered(Expr expr) {
        return expr.type().kind() == Kind.MIXED ? coerce(expr, SqlType.VARCHAR) : expr;
    }

    static SqlType common(List<SqlType> types, String where) {
        SqlType common = SqlType.UNKNOWN;
        for (SqlType type : types) {
            if (common.kind() == Kind.UNKNOWN || type.kind() == Kind.UNKNOWN) {
                common = type.kind() == Kind.UNKNOWN ? common.unconstrained() : type;
                continue;
            }
            SqlType both = Casts.common(common, type);
            if (both == null) {
                throw new SqlError(
                        SqlState.TYPE_MISMATCH,
                        where + " cannot mix " + common.name() + " and " + type.name() + "; add a CAST");
            }
            common = both;
        }
        return types.contains(SqlType.UNKNOWN) ? common.unconstrained() : common;
    }

    /**
     * The common type of alternatives, as in CASE. If one is a text literal, a field of several types counts as text.
     */
    SqlType commonType(List<Expr> exprs, String where) {
        SqlType common = common(Lists.map(exprs, Expr::type), where);
        boolean hasText = exprs.stream()
                .anyMatch(expr -> expr.type().kind() == Kind.UNKNOWN
                        && !(expr instanceof Expr.Const constant && constant.value() == null));
        return hasText && (common.kind() == Kind.MIXED || common.kind() == Kind.UNKNOWN) ? SqlType.VARCHAR : common;
    }

    Expr call(String name, List<Expr> arguments) {
        ScalarFunction function = Functions.scalar(name);
        if (function == null) {
            throw new SqlError(
                    SqlState.UNKNOWN_FUNCTION,
                    "There is no function \"" + name + "\"" + Suggestions.nearest(name, Functions.names()));
        }
        Signature signature = signature(name, function.typeRule(), arguments);
        Expr call = new Expr.Call(function, signature, coerce(arguments, signature));
        return function.stable() ? fold(call) : call;
    }

    static Signature signature(String name, TypeRule rule, List<Expr> arguments) {
        Signature signature = rule.resolve(Lists.map(arguments, Expr::type));
        if (signature == null) {
            String types =
                    arguments.stream().map(argument -> argument.type().name()).collect(Collectors.joining(", "));
            String what = Character.isLetter(name.charAt(0)) ? "The function " : "The operator ";
            throw new SqlError(SqlState.UNKNOWN_FUNCTION, what + name + " does not take (" + types + ")");
        }
        return signature;
    }

    List<Expr> coerce(List<Expr> arguments, Signature signature) {
        List<Expr> coerced = new ArrayList<>();
        for (int i = 0; i < arguments.size(); i++) {
            coerced.add(coerce(arguments.get(i), signature.parameters().get(i)));
        }
        return coerced;
    }

    /**
     * Folds an operation on constants. If it fails it stays unfolded, because it is an error only if a row evaluates
     * it.
     */
    Expr fold(Expr expr) {
        for (Expr operand : Trees.operands(expr)) {
            if (!(operand instanceof Expr.Const)) {
                return expr;
            }
        }
        try {
            return evaluated(expr);
        } catch (SqlError failsOnlyIfReached) {
            return expr;
        }
    }

    Expr.Const evaluated(Expr expr) {
        binder.computed(expr);
        return new Expr.Const(Compiler.constant(expr, binder.context().environment()), expr.type());
    }
}
