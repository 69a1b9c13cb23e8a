package org.rethinksql.internal.bind;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.MixedArguments;
import org.rethinksql.internal.function.MySqlConversions;
import org.rethinksql.internal.function.MySqlJsonOrder;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.function.TypeRule;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.ExprText;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.MySqlCasts;
import org.rethinksql.internal.value.MySqlNumbers;
import org.rethinksql.internal.value.MySqlType;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** MySQL's implicit conversions, by which a value of any type serves as a number, a text, a date or a condition. */
final class MySqlCoercions {
    final MySqlArithmetic arithmetic;
    private final Binder binder;

    /** For each hexadecimal literal, and each choice among them, the number that it stands for. */
    private final IdentityHashMap<Expr, Expr> hexNumbers = new IdentityHashMap<>();

    private final Set<Expr> looseParameters = Collections.newSetFromMap(new IdentityHashMap<>(2));

    private boolean strict;

    MySqlCoercions(Binder binder) {
        this.binder = binder;
        this.arithmetic = new MySqlArithmetic(binder, this);
    }

    /** Whether the SQL being bound has MySQL's meaning. */
    boolean apply() {
        return binder.has(SqlMode.Choice.MYSQL_EXPRESSIONS);
    }

    /** Says whether the statement is a strict write, in which a division by zero or an inexact conversion fails. */
    void setStrict(boolean isStrict) {
        strict = isStrict;
    }

    boolean isStrict() {
        return strict;
    }

    /** Notes a literal such as {@code 0x41}, which is a number where one is wanted, and otherwise binary. */
    Expr literal(Expr.Const literal) {
        if (literal.value() instanceof Bytes bytes && literal.type().precision() == SqlType.ANY) {
            long bits = new BigInteger(1, bytes.array()).longValue();
            hexNumbers.put(
                    literal,
                    bits < 0 ? new Expr.Const(MySqlNumbers.unsigned(bits), MySqlConversions.UNSIGNED) : Expr.of(bits));
        }
        return literal;
    }

    /** Notes a parameter that is a date, a time or bytes. Connector/J writes it as a literal with no firm type. */
    Expr parameter(Expr value) {
        if (value.type().kind().isTemporal() || value.type().kind() == Kind.VARBINARY) {
            looseParameters.add(value);
        }
        return value;
    }

    /** Whether a value is such a parameter or a hexadecimal literal, which is text beside a column of text. */
    boolean yieldsToText(Expr value) {
        return value instanceof Expr.Const && (looseParameters.contains(value) || hexNumbers.containsKey(value));
    }

    /** Builds a choice among values, such as a CASE, which passes on what they are as numbers. */
    Expr choice(List<Expr> values, Function<List<Expr>, Expr> build) {
        Expr chosen = arithmetic.choice(values, build);
        if (apply() && values.stream().anyMatch(hexNumbers::containsKey)) {
            hexNumbers.put(chosen, build.apply(Lists.map(values, this::number)));
        }
        return chosen;
    }

    static boolean isNull(Expr expr) {
        return expr.type().kind() == Kind.UNKNOWN && expr instanceof Expr.Const constant && constant.value() == null;
    }

    static boolean isText(Expr expr) {
        return expr.type().kind() == Kind.VARCHAR || (expr.type().kind() == Kind.UNKNOWN && !isNull(expr));
    }

    /** The value as a number of the type that MySQL computes it in. */
    Expr number(Expr expr) {
        SqlType type = expr.type();
        if (type.kind().isNumeric()) {
            return type.variant() == Variant.REAL ? binder.coercions.cast(expr, SqlType.DOUBLE) : expr;
        } else if (isNull(expr)) {
            return binder.coercions.coerce(expr, SqlType.BIGINT);
        } else if (hexNumbers.containsKey(expr)) {
            return operand(expr);
        }
        return converted(
                expr,
                switch (type.kind()) {
                    case BOOLEAN, DATE -> SqlType.INTEGER;
                    case TIME, TIMESTAMP, TIMESTAMPTZ ->
                        type.precision() == 0 ? SqlType.BIGINT : MySqlNumbers.decimal(type.precision());
                    case MIXED ->
                        Mixed.number(
                                type.shown().kind() == Kind.WHOLE
                                                || type.shown().kind() == Kind.BOOLEAN
                                        ? SqlType.WHOLE
                                        : SqlType.DOUBLE);
                    case UNKNOWN, SMALLINT, INTEGER, BIGINT, DECIMAL, WHOLE, DOUBLE, VARCHAR, UUID, VARBINARY, JSON ->
                        SqlType.DOUBLE;
                    case INTERVAL -> SqlType.DECIMAL;
                    case ARRAY ->
                        throw new SqlError(
                                SqlState.TYPE_MISMATCH, ExprText.of(expr) + " is " + type.name() + ", not a number");
                });
    }

    /** Converts to a number, a boolean, a date or a time. */
    Expr converted(Expr expr, SqlType type) {
        return applied(MySqlConversions.convert(strict), type, type.kind().isTemporal() ? expr : operand(expr));
    }

    /** The value as 64 bits, in a BIGINT or an unsigned number. */
    Expr bits(Expr expr, SqlType type) {
        return applied(MySqlConversions.bits(strict), type, operand(expr));
    }

    /** What a conversion to a number reads. */
    private Expr operand(Expr expr) {
        if (expr.type().declared() instanceof MySqlType declared
                && !declared.labels().isEmpty()) {
            // The number of an ENUM or a SET is that of its labels' places.
            return new Expr.Cast(expr, SqlType.DECIMAL, Casts.Mode.EXPLICIT);
        }
        return hexNumbers.getOrDefault(expr, arithmetic.exact(expr));
    }

    /** A call of a function that takes its arguments as they are. */
    Expr applied(ScalarFunction function, SqlType result, Expr... arguments) {
        return binder.coercions.fold(LocalCalls.call(function, result, arguments));
    }

    /** An implicit conversion, or null if the common rules make it as MySQL does. */
    @Nullable
    Expr coerced(Expr expr, SqlType type) {
        SqlType from = expr.type();
        Kind to = type.kind();
        if (isNull(expr) || !MySqlCasts.applies(from, type)) {
            return null;
        } else if (to == Kind.DECIMAL && type.precision() == MySqlNumbers.MAX_PRECISION) {
            return from.equals(type)
                    ? expr
                    : binder.coercions.fold(new Expr.Cast(number(expr), type, Casts.Mode.ASSIGNMENT));
        } else if (from.kind() == to || !(to.isNumeric() || to.isTemporal() || to == Kind.BOOLEAN)) {
            return null;
        }
        boolean widens = from.kind() != Kind.UNKNOWN
                && from.kind() != Kind.MIXED
                && Casts.allowed(from, type, Casts.Mode.IMPLICIT);
        if (widens) {
            Expr exact = arithmetic.exact(expr);
            return exact.equals(expr) ? null : binder.coercions.coerce(exact, type);
        } else if (from.kind() == Kind.TIME && to.hasDate()) {
            throw SqlError.unsupported("A TIME in place of a date");
        }
        return converted(expr, type.unconstrained());
    }

    /** A CAST. */
    Expr cast(Expr expr, SqlType type) {
        looseParameters.remove(expr);
        Kind to = type.kind();
        if (isNull(expr) || !MySqlCasts.applies(expr.type(), type) || to == Kind.UUID) {
            return binder.coercions.cast(expr, type);
        } else if (to.isInteger()) {
            return binder.coercions.cast(expr.type().kind().isInteger() ? expr : bits(expr, SqlType.BIGINT), type);
        } else if (to == Kind.VARBINARY && type.precision() != SqlType.ANY) {
            return applied(MySqlConversions.sized(), type, binder.coercions.coerce(expr, SqlType.VARBINARY));
        } else if (to == Kind.VARCHAR || to == Kind.VARBINARY || to == Kind.JSON) {
            return binder.coercions.convert(expr, type, Casts.Mode.EXPLICIT);
        } else if (to.isFloating()) {
            return binder.coercions.cast(binder.coercions.coerce(expr, SqlType.DOUBLE), type);
        } else if (expr.type().kind() == Kind.TIME && to.hasDate()) {
            throw SqlError.unsupported("A cast of a TIME to a date");
        }
        return expr.type().kind().hasDate() && to.hasDate() ? binder.coercions.cast(expr, type) : converted(expr, type);
    }

    /** A value as a column of this type is given it. */
    Expr assignable(Expr value, SqlType type) {
        if (strict
                && type.kind().isInteger()
                && value instanceof Expr.Call
                && value.type().kind().isInteger()
                && MySqlType.of(type).base().isInteger()) {
            // This has a form in ReQL, so the server can do SET n = n + 1 by itself.
            return LocalCalls.call(MySqlConversions.inRange(), type, value);
        }
        return type.kind().isNumeric() && hexNumbers.containsKey(value) ? number(value) : arithmetic.exact(value);
    }

    /** Converts the arguments that no overload takes as they are, and the quoted literals that stand for other types. */
    List<Expr> arguments(TypeRule rule, List<Expr> given) {
        List<SqlType> types = Lists.map(given, Expr::type);
        if (MixedArguments.resolve(rule, types) != null) {
            return given;
        }
        // An argument of no type fits any parameter, so this finds the overload that needs the fewest conversions.
        Signature signature = null;
        for (int free = 0; signature == null && free <= types.size(); free++) {
            List<SqlType> relaxed = new ArrayList<>(types);
            if (free < types.size()) {
                relaxed.set(free, SqlType.UNKNOWN);
            } else {
                relaxed.replaceAll(type -> SqlType.UNKNOWN);
            }
            signature = rule.resolve(relaxed);
        }
        List<Expr> converted = new ArrayList<>(given);
        for (int i = 0; signature != null && i < given.size(); i++) {
            SqlType wanted = signature.parameters().get(i);
            if (MySqlCasts.applies(types.get(i), wanted)) {
                converted.set(i, binder.coercions.coerce(given.get(i), wanted));
            }
        }
        return converted;
    }

    /** The type of alternatives, as in CASE or UNION. Null if the common rules give it. */
    @Nullable
    SqlType common(List<Expr> alternatives) {
        List<Expr> values = Lists.filter(alternatives, each -> !isNull(each));
        Set<Kind> kinds = values.stream()
                .map(each -> isText(each) ? Kind.VARCHAR : each.type().kind())
                .collect(Collectors.toSet());
        if (kinds.contains(Kind.MIXED)) {
            return commonWithInferred(values);
        } else if (values.isEmpty()
                || !values.stream().allMatch(each -> MySqlCasts.applies(each.type(), SqlType.VARCHAR))) {
            return null;
        } else if (kinds.stream().allMatch(kind -> kind.isNumeric() || kind == Kind.BOOLEAN)) {
            return commonNumber(values, kinds);
        } else if (kinds.stream().allMatch(Kind::hasDate)) {
            return null;
        } else if (kinds.size() == 1) {
            return values.stream().allMatch(each -> each.type().kind() == Kind.UNKNOWN) ? SqlType.VARCHAR : null;
        }
        return kinds.contains(Kind.VARBINARY) ? SqlType.VARBINARY : SqlType.VARCHAR;
    }

    /** An inferred field stands for a column of its usual type, if that is not the type of the other alternatives. */
    private static @Nullable SqlType commonWithInferred(List<Expr> values) {
        List<Expr> typed = Lists.filter(values, each -> each.type().kind() != Kind.UNKNOWN);
        // Finding the usual types reads the server, which is needless if a recent sample saw only one type.
        Set<Kind> kinds = families(typed, Mixed::recent);
        kinds = kinds.size() < 2
                ? kinds
                : families(typed, type -> Mixed.usual(type).kind());
        if (kinds.size() < 2 || !MySqlComparisons.CONVERTED.containsAll(kinds)) {
            return null;
        } else if (typed.size() < values.size() || !kinds.equals(Set.of(Kind.BOOLEAN, Kind.WHOLE))) {
            return SqlType.VARCHAR;
        }
        boolean fractions = values.stream()
                .map(each -> each.type().shown().kind())
                .anyMatch(kind -> kind == Kind.DOUBLE || kind == Kind.DECIMAL);
        return Mixed.number(fractions ? SqlType.DOUBLE : SqlType.WHOLE);
    }

    private static Set<Kind> families(List<Expr> values, Function<SqlType, @Nullable Kind> ofInferred) {
        Set<Kind> kinds = EnumSet.noneOf(Kind.class);
        for (Expr value : values) {
            Kind kind = value.type().kind() == Kind.MIXED
                    ? ofInferred.apply(value.type())
                    : value.type().kind();
            kinds.add(kind == null ? Kind.MIXED : MySqlComparisons.family(SqlType.of(kind)));
        }
        return kinds;
    }

    private static @Nullable SqlType commonNumber(List<Expr> values, Set<Kind> kinds) {
        if (kinds.size() == 1
                && !kinds.contains(Kind.DECIMAL)
                && values.stream().noneMatch(MySqlCoercions::isInteger)) {
            return null;
        } else if (kinds.contains(Kind.DOUBLE) || (kinds.contains(Kind.WHOLE) && kinds.contains(Kind.DECIMAL))) {
            return SqlType.DOUBLE;
        } else if (kinds.contains(Kind.WHOLE)) {
            return Lists.filter(values, each -> each.type().kind() == Kind.WHOLE)
                    .get(0)
                    .type();
        } else if (!kinds.contains(Kind.DECIMAL)) {
            return SqlType.BIGINT;
        }
        List<Integer> scales = Lists.map(values, MySqlArithmetic::scale);
        return MySqlNumbers.decimal(scales.contains(SqlType.ANY) ? SqlType.ANY : Collections.max(scales));
    }

    /** A constant as a column. An integer is a BIGINT, and a decimal has its own scale. */
    static Expr selected(Expr.Const constant) {
        if (isInteger(constant)) {
            return new Expr.Const(constant.value(), SqlType.BIGINT);
        }
        return constant.type().equals(SqlType.DECIMAL)
                        && constant.value() instanceof BigDecimal number
                        && number.scale() <= MySqlNumbers.MAX_SCALE
                        && number.precision() <= MySqlNumbers.MAX_PRECISION
                ? new Expr.Const(number, MySqlNumbers.decimal(number.scale()))
                : constant;
    }

    private static boolean isInteger(Expr expr) {
        return expr instanceof Expr.Const && expr.type().kind().isInteger();
    }

    /** A query's result, in which a computed condition is 1 or 0. A stored boolean stays one, as a BIT(1) does. */
    BoundQuery shown(BoundQuery query) {
        List<ResultColumn> columns = new ArrayList<>(query.columns());
        List<Binding> outputs = Lists.map(query.rel().outputs(), Binding::keep);
        for (int i = 0; i < columns.size(); i++) {
            ResultColumn column = columns.get(i);
            if (column.type().kind() == Kind.BOOLEAN && column.source() == null) {
                outputs.set(
                        i,
                        Binding.of(
                                column.label(),
                                binder.coercions.coerce(number(outputs.get(i).value()), SqlType.BIGINT)));
                columns.set(i, ResultColumn.computed(column.label(), SqlType.BIGINT));
            }
        }
        return columns.equals(query.columns())
                ? query
                : new BoundQuery(new Rel.Project(query.rel(), outputs), columns, query.watched(), query.starred());
    }

    /** A value as it is put in order. Only JSON has another order in MySQL. */
    Expr ordered(Expr value) {
        return apply() && value.type().kind() == Kind.JSON && !value.type().isRow()
                ? applied(MySqlJsonOrder.KEY, SqlType.JSON, value)
                : value;
    }
}
