package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.DialectFunctions;
import org.rethinksql.internal.function.MySqlConversions;
import org.rethinksql.internal.function.MySqlDateTypes;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/** Binds MySQL's date functions, and sums with its {@code INTERVAL n unit}. */
final class MySqlDateCalls {
    private static final String INTERVAL = "interval of";

    /** These often give more than a day, which a TIME here cannot hold. */
    private static final Set<String> LENGTHS = Set.of("timediff", "sec_to_time");

    /** These give NULL for valid arguments too. From any other, NULL fails a strict write. */
    private static final Set<String> MAY_BE_NULL =
            Set.of("convert_tz", "from_unixtime", "makedate", "maketime", "timediff", "time_format", "get_format");

    private final Binder binder;

    MySqlDateCalls(Binder binder) {
        this.binder = binder;
    }

    /** A call in MySQL's mode, or null if it is of no date function. */
    @Nullable
    Expr bind(Node.Call call, Scope scope) {
        List<Node> given = call.arguments();
        String name = call.lowerName();
        if ((name.equals("+") || name.equals("-")) && given.size() == 2 && isInterval(given.get(1))) {
            return shift(name.equals("+") ? "date_add" : "date_sub", given.get(0), given.get(1), scope);
        } else if (name.equals("+") && isInterval(given.get(0))) {
            return shift("date_add", given.get(1), given.get(0), scope);
        }
        ScalarFunction function = Character.isLetter(name.charAt(0)) ? DialectFunctions.mysqlDate(name) : null;
        return function == null ? null : function(function, call, scope);
    }

    Expr function(ScalarFunction function, Node.Call call, Scope scope) {
        List<Node> given = call.arguments();
        String name = call.lowerName();
        if (name.equals("timestampadd")) {
            Node interval = Node.Call.of(
                    INTERVAL, null, CallBinder.counted(name, given, 3).get(1), DialectCalls.word(given.get(0)));
            return shift("date_add", given.get(2), interval, scope);
        } else if (function.name().equals("date_add") || function.name().equals("date_sub")) {
            Node amount = CallBinder.counted(name, given, 2).get(1);
            if (amount instanceof Node.Cast cast && cast.type().kind() == Kind.INTERVAL) {
                throw new SqlError(SqlState.SYNTAX_ERROR, name + " needs INTERVAL, an amount and a unit");
            }
            Node days = Node.Call.of(INTERVAL, null, amount, new Node.Literal("DAY", SqlType.UNKNOWN, null));
            return shift(function.name(), given.get(0), isInterval(amount) ? amount : days, scope);
        }
        List<Node> arguments = new ArrayList<>(given);
        if ((name.equals("timestampdiff") || name.equals("get_format")) && !given.isEmpty()) {
            arguments.set(0, DialectCalls.word(given.get(0)));
        }
        return typed(function, binder.expressions.bind(arguments, scope));
    }

    private static boolean isInterval(Node node) {
        return node instanceof Node.Call call && call.name().text().equals(INTERVAL);
    }

    private Expr shift(String name, Node start, Node interval, Scope scope) {
        List<Node> arguments =
                List.of(start, interval, ((Node.Call) interval).arguments().get(1));
        return typed(
                Objects.requireNonNull(DialectFunctions.mysqlDate(name)), binder.expressions.bind(arguments, scope));
    }

    private Expr typed(ScalarFunction function, List<Expr> arguments) {
        // An inferred value goes to a parameter of any type as it is.
        Signature declared = function.typeRule().resolve(Lists.map(arguments, Expr::type));
        if (declared == null
                || arguments.stream().anyMatch(argument -> argument.type().isRow())) {
            throw new SqlError(
                    SqlState.UNKNOWN_FUNCTION,
                    "The function " + function.name() + " does not take these " + arguments.size() + " arguments");
        }
        List<Expr> values = new ArrayList<>();
        for (Expr argument : arguments) {
            values.add(binder.coercions.coerce(argument, declared.parameters().get(values.size())));
        }
        SqlType type = MySqlDateTypes.result(
                function.name(),
                Lists.map(
                        values,
                        value -> new TypedValue(
                                value instanceof Expr.Const constant ? constant.value() : null, value.type())),
                declared.result());
        ScalarFunction chosen =
                binder.coercions.mysql.isStrict() && function.stable() && !MAY_BE_NULL.contains(function.name())
                        ? MySqlConversions.failingOnNull(
                                function, SqlState.INVALID_DATETIME, "Incorrect datetime value for " + function.name())
                        : function;
        Function<SqlType, Expr> as =
                result -> new Expr.Call(chosen, new Signature(declared.parameters(), result), values);
        if (!function.stable()) {
            return as.apply(type);
        }
        Expr call = binder.coercions.fold(as.apply(type));
        if (type.kind() == Kind.TIME && !(call instanceof Expr.Const)) {
            Expr length = binder.coercions.fold(as.apply(SqlType.INTERVAL));
            return length instanceof Expr.Const || LENGTHS.contains(function.name()) ? length : call;
        }
        return call;
    }
}
