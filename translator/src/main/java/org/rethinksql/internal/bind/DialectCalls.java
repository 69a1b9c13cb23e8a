package org.rethinksql.internal.bind;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.DialectFunctions;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.function.ScalarFunction;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;

/** Finds the calls that follow the rules of Oracle, of SQL Server or of MySQL's dates, and passes each to its binder. */
final class DialectCalls {
    /** With two arguments, these are not the common functions of their names. */
    private static final Set<String> LONGER = Set.of("week", "from_unixtime", "timestamp", "eomonth");

    private static final Set<String> BOUND_AS_SYNTAX =
            Set.of("coalesce", "nullif", "ifnull", "if", "iif", "grouping", "subscript", "array", "time", "timestamp");

    private final Binder binder;

    DialectCalls(Binder binder) {
        this.binder = binder;
    }

    /** The bound call, or null if it is none of these. */
    @Nullable
    Expr bind(Node.Call call, Scope scope) {
        Expr variable = binder.names.variables.bind(call, scope);
        if (variable != null) {
            return variable;
        } else if (binder.has(Choice.STRICT_SPELLING) || call.name().text().isEmpty() || !isPlain(call)) {
            return null;
        } else if (binder.has(Choice.MYSQL_EXPRESSIONS)) {
            return new MySqlDateCalls(binder).bind(call, scope);
        }
        Expr bound = new OracleCalls(binder, scope).bind(call);
        bound = bound == null ? new SqlServerCalls(binder, scope).bind(call) : bound;
        return bound == null ? lacking(call, scope) : bound;
    }

    private static boolean isPlain(Node.Call call) {
        return call.modifiers().equals(Node.Modifiers.NONE)
                && call.arguments().stream()
                        .noneMatch(argument -> argument instanceof Node.Quantified
                                || (argument instanceof Node.Call inner
                                        && inner.name().text().equals(Node.Call.VARIADIC)));
    }

    /** A call that no common function takes, because there is none of its name or because it has more arguments. */
    private @Nullable Expr lacking(Node.Call call, Scope scope) {
        String name = call.lowerName();
        boolean longer = call.arguments().size() == 2
                && (LONGER.contains(name)
                        || (Set.of("adddate", "subdate").contains(name)
                                && binder.expressions
                                        .bind(call.arguments().get(1), scope)
                                        .type()
                                        .kind()
                                        .isNumeric()));
        if (!longer && isCommon(name)) {
            return null;
        }
        ScalarFunction mysql = DialectFunctions.mysqlDate(name);
        if (mysql != null) {
            return new MySqlDateCalls(binder).function(mysql, call, scope);
        }
        return DialectFunctions.other(name) == null
                ? null
                : call(binder, name, binder.expressions.bind(call.arguments(), scope));
    }

    /** Looking for a name that no scalar function has loads them all, so the other kinds are tried first. */
    private boolean isCommon(String name) {
        return BOUND_AS_SYNTAX.contains(name)
                || Functions.aggregate(name, binder.mode()) != null
                || SetCalls.isSet(name)
                || Functions.scalar(name, binder.mode()) != null;
    }

    /** Calls a function of Oracle or SQL Server. */
    static Expr call(Binder binder, String name, List<Expr> arguments) {
        return binder.coercions.call(Objects.requireNonNull(DialectFunctions.other(name)), arguments);
    }

    /** A bare word among the arguments, such as a unit of time, as a string. */
    static Node word(Node argument) {
        if (argument instanceof Node.Identifier word && word.parts().size() == 1) {
            return new Node.Literal(word.parts().get(0).text(), SqlType.UNKNOWN, word.position());
        } else if (argument instanceof Node.Literal literal && literal.value() instanceof String) {
            return literal;
        }
        throw new SqlError(SqlState.SYNTAX_ERROR, "Syntax error: expected a unit of time").at(argument.position());
    }
}
