package org.rethinksql.internal.bind;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.error.Suggestions;
import org.rethinksql.internal.eval.Compiler;
import org.rethinksql.internal.function.DynamicCalls;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.function.MixedArguments;
import org.rethinksql.internal.function.MixedArguments.Resolution;
import org.rethinksql.internal.function.ModeCalls;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.function.TypeRule;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.ArrayText;
import org.rethinksql.internal.value.CastSettings;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.MySqlCasts;
import org.rethinksql.internal.value.Readings;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TimeText;
import org.rethinksql.internal.value.Variant;
import org.rethinksql.internal.value.Variants;

/** Converts expressions to the types that their context expects, and folds constants. */
final class Coercions {
    private final Binder binder;
    final VariantCalls variants = new VariantCalls(this);
    final MySqlCoercions mysql;

    Coercions(Binder binder) {
        this.binder = binder;
        this.mysql = new MySqlCoercions(binder);
    }

    /** Converts an expression to the given kind of type by an implicit cast. */
    Expr coerce(Expr expr, SqlType type) {
        binder.noteExpectedType(expr, type);
        Kind from = expr.type().kind();
        Expr converted = mysql.apply() ? mysql.coerced(expr, type) : null;
        if (converted != null) {
            return converted;
        } else if (type.kind() == Kind.MIXED) {
            return mixed(expr, type);
        } else if (type.kind() == Kind.UNKNOWN
                || (from == Kind.ARRAY
                        ? expr.type().unconstrained().equals(type.unconstrained())
                                && !Variants.changesValues(expr.type().scalar(), type.scalar())
                        : from == type.kind() && !Variants.changesValues(expr.type(), type))) {
            return expr;
        } else if (from == Kind.MIXED && type.kind().isFloating()) {
            return fold(new Expr.Narrow(expr, Mixed.number(expr.type().shown()), false));
        }
        return convert(expr, type.unconstrained(), Casts.Mode.IMPLICIT);
    }

    /** A quoted literal takes the usual type of the field beside it if it can be read so, and is otherwise text. */
    private Expr mixed(Expr expr, SqlType type) {
        if (expr instanceof Expr.Const constant && expr.type().kind() == Kind.UNKNOWN) {
            return new Expr.Const(constant.value() instanceof String text ? asUsualType(text, type) : null, type);
        }
        boolean unchanged =
                expr.type().kind() == Kind.MIXED && Mixed.kinds(type).containsAll(Mixed.kinds(expr.type()));
        return unchanged ? expr : fold(new Expr.Cast(expr, type, Casts.Mode.IMPLICIT));
    }

    private Object asUsualType(String text, SqlType type) {
        CastSettings casts = binder.context().environment().casts();
        if (TimeText.dependsOnSession(text)) {
            binder.noteUnrepeatable();
        }
        boolean hasOtherReading =
                Readings.of(text, Mixed.kinds(type), casts).byKind().size() > 1;
        SqlType usual = hasOtherReading || mayUsuallyBeBinary(type) ? Mixed.usual(type) : SqlType.VARCHAR;
        if (usual.kind() == Kind.ARRAY && ArrayText.isBraced(text)) {
            return Mixed.of(Casts.cast(text, SqlType.UNKNOWN, usual, Casts.Mode.IMPLICIT, casts), usual, casts.zone());
        }
        Object value = usual.kind() == Kind.MIXED ? null : Readings.read(text, Mixed.held(usual.kind()), casts);
        return value == null ? text : value;
    }

    /** Finding a field's usual type reads the server. That is needless if a recent sample saw only another type. */
    static boolean mayUsuallyBeBinary(SqlType type) {
        Kind recent = Mixed.recent(type);
        return recent == Kind.VARBINARY || recent == Kind.MIXED;
    }

    Expr cast(Expr expr, SqlType type) {
        if (ObjectIdentifiers.isInvolved(expr.type(), type)) {
            return new ObjectIdentifiers(binder).cast(expr, type);
        }
        binder.noteExpectedType(expr, type);
        if (!Casts.allowed(expr.type(), type, Casts.Mode.EXPLICIT)) {
            throw new SqlError(SqlState.CANNOT_CAST, expr.type().name() + " cannot be cast to " + type.name());
        }
        return expr.type().equals(type) ? expr : convert(expr, type, Casts.Mode.EXPLICIT);
    }

    Expr convert(Expr expr, SqlType type, Casts.Mode mode) {
        // Only the conversions of text and binary depend on the mode.
        boolean hasText = expr.type().scalar().kind() == Kind.VARCHAR
                || type.scalar().kind() == Kind.VARCHAR
                || expr.type().kind() == Kind.MIXED
                || type.kind() == Kind.VARBINARY;
        Expr cast = binder.isInOtherMode() && hasText
                ? new Expr.Call(
                        ModeCalls.cast(mode, binder.mode()), new Signature(List.of(expr.type()), type), List.of(expr))
                : new Expr.Cast(expr, type, mode);
        // An invalid literal is an error even if no row would evaluate it.
        return expr instanceof Expr.Const && expr.type().kind() == Kind.UNKNOWN ? evaluated(cast) : fold(cast);
    }

    /** Reads a MIXED value as a time if the step from it is an interval, and otherwise as a number. */
    Expr steppedBy(Expr start, Expr step) {
        if (start.type().kind() != Kind.MIXED) {
            return start;
        }
        boolean timed = step.type().kind() == Kind.INTERVAL;
        if (step instanceof Expr.Const constant && constant.value() instanceof String text) {
            timed = Readings.read(text, Kind.WHOLE, ZoneOffset.UTC) == null
                    || Mixed.usual(start.type()).kind().hasDate();
        } else if (binder.isPlaceholder(step)) {
            timed = start.type().shown().kind().hasDate();
        }

        return coerce(start, timed ? SqlType.TIMESTAMPTZ : SqlType.WHOLE);
    }

    Expr condition(Expr expr, String where) {
        Kind kind = expr.type().kind();
        if (mysql.apply() && MySqlCasts.applies(expr.type(), SqlType.BOOLEAN)) {
            return coerce(expr, SqlType.BOOLEAN);
        } else if (kind == Kind.MIXED) {
            return new Expr.Narrow(expr, SqlType.BOOLEAN, false);
        } else if (kind != Kind.BOOLEAN && kind != Kind.UNKNOWN) {
            throw new SqlError(
                    SqlState.TYPE_MISMATCH,
                    where + " needs a condition, but " + ExprText.of(expr) + " is "
                            + expr.type().name());
        }
        return coerce(expr, SqlType.BOOLEAN);
    }

    /** The two sides of a comparison, converted as the mode does before the common rules apply. */
    List<Expr> comparable(Expr left, Expr right) {
        return mysql.apply() ? new MySqlComparisons(binder).comparable(left, right) : List.of(left, right);
    }

    /** A value that is assigned to a declared column of this type, before it is cast to that. */
    Expr assignable(Expr value, SqlType type) {
        return mysql.apply() ? mysql.assignable(value, type) : value;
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

    /** The common type of alternatives, as in CASE. Quoted literals alone are text. */
    SqlType commonType(List<Expr> exprs, String where) {
        SqlType own = mysql.apply() ? mysql.common(exprs) : null;
        if (own != null) {
            return own;
        }
        SqlType common = common(Lists.map(exprs, Expr::type), where);
        if (common.variant() == Variant.CHAR) {
            // A NULL beside it does not take the length away, and so the padding stays.
            common = common(
                    Lists.map(
                            Lists.filter(
                                    exprs,
                                    expr -> !(expr instanceof Expr.Const constant
                                            && constant.value() == null
                                            && expr.type().kind() == Kind.UNKNOWN)),
                            Expr::type),
                    where);
        }
        boolean hasText = exprs.stream()
                .anyMatch(expr -> expr.type().kind() == Kind.UNKNOWN
                        && !(expr instanceof Expr.Const constant && constant.value() == null));
        return hasText && common.kind() == Kind.UNKNOWN ? SqlType.VARCHAR : showing(common, exprs);
    }

    /** A MIXED type is shown as text if one of its alternatives is a literal that is not of the type it was shown as. */
    SqlType showing(SqlType type, List<Expr> alternatives) {
        Kind shown = type.shown().kind();
        CastSettings casts = binder.context().environment().casts();
        boolean misfit = type.kind() == Kind.MIXED
                && shown != Kind.MIXED
                && alternatives.stream()
                        .anyMatch(expr -> expr.type().kind() == Kind.UNKNOWN
                                && expr instanceof Expr.Const constant
                                && constant.value() instanceof String text
                                && Readings.read(text, shown, casts) == null
                                && !(shown == Kind.JSON && ArrayText.isBraced(text)));
        return misfit ? Mixed.type(Mixed.kinds(type), SqlType.MIXED, () -> Mixed.usual(type)) : type;
    }

    ScalarFunction function(String name) {
        ScalarFunction function = Functions.scalar(name, binder.mode());
        if (function == null) {
            throw new SqlError(
                    SqlState.UNKNOWN_FUNCTION,
                    "There is no function \"" + name + "\"" + Suggestions.nearest(name, Functions.names()));
        }
        return function;
    }

    Expr call(String name, List<Expr> arguments) {
        ScalarFunction function = function(name);
        return VariantCalls.applies(arguments) ? variants.bind(function, arguments) : call(name, function, arguments);
    }

    Expr call(ScalarFunction function, List<Expr> arguments) {
        return call(function.name(), function, arguments);
    }

    private Expr call(String name, ScalarFunction function, List<Expr> given) {
        List<Expr> arguments = mysql.apply() ? mysql.arguments(function.typeRule(), given) : given;
        Resolution resolved = resolve(name, function.typeRule(), arguments);
        ScalarFunction chosen = resolved.dynamic() ? DynamicCalls.of(function) : function;
        Expr call = new Expr.Call(
                binder.isInOtherMode() ? ModeCalls.of(chosen, binder.mode()) : chosen,
                resolved.signature(),
                coerce(arguments, function.typeRule(), resolved));
        return function.stable() ? fold(call) : call;
    }

    static Resolution resolve(String name, TypeRule rule, List<Expr> arguments) {
        Resolution resolved = MixedArguments.resolve(rule, Lists.map(arguments, Expr::type));
        if (resolved == null) {
            String types =
                    arguments.stream().map(argument -> argument.type().name()).collect(Collectors.joining(", "));
            String what = Character.isLetter(name.charAt(0)) ? "The function " : "The operator ";
            throw new SqlError(SqlState.UNKNOWN_FUNCTION, what + name + " does not take (" + types + ")");
        }
        return resolved;
    }

    /** Converts a call's arguments. Those of a dynamic call are converted for each row instead. */
    List<Expr> coerce(List<Expr> arguments, TypeRule rule, Resolution resolved) {
        Signature expected = resolved.dynamic()
                ? rule.resolve(Lists.map(arguments, argument -> argument.type().shown()))
                : resolved.signature();
        List<Expr> coerced = new ArrayList<>(arguments);
        for (int i = 0; expected != null && i < arguments.size(); i++) {
            SqlType type = expected.parameters().get(i);
            if (resolved.dynamic()) {
                binder.noteExpectedType(arguments.get(i), type);
            } else {
                coerced.set(i, coerce(arguments.get(i), type));
            }
        }
        return coerced;
    }

    /**
     * Folds an operation on constants. If it fails it stays unfolded, because it is an error only if a row evaluates
     * it.
     */
    Expr fold(Expr expr) {
        if (binder.keepsUnfolded(expr)) {
            return expr;
        }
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
