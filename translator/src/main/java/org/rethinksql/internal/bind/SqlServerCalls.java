package org.rethinksql.internal.bind;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.DialectFunctions;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Readings;
import org.rethinksql.internal.value.SqlType;

/** Binds SQL Server's functions, in native mode. */
final class SqlServerCalls {
    /** The date that SQL Server takes the number 0 for. */
    private static final Expr DAY_ZERO = new Expr.Const(LocalDate.of(1900, 1, 1), SqlType.DATE);

    private final Binder binder;
    private final Scope scope;

    SqlServerCalls(Binder binder, Scope scope) {
        this.binder = binder;
        this.scope = scope;
    }

    /** The bound call, or null if it has no rule here. */
    @Nullable
    Expr bind(Node.Call call) {
        String name = call.lowerName();
        List<Node> given = call.arguments();
        return switch (name) {
            case "convert", "try_convert" -> convert(name, given);
            case "dateadd" -> dateAdd(withUnit(name, given, 3));
            case "datediff", "datediff_big" -> given.size() == 3 ? dateDiff(withUnit(name, given, 3)) : null;
            case "datename" -> dateName(withUnit(name, given, 2));
            case "choose" ->
                given.size() < 2
                        ? null
                        : binder.expressions.bind(
                                new Node.Case(
                                        given.get(0),
                                        LongStream.range(1, given.size())
                                                .<Node>mapToObj(i -> new Node.Literal(i, SqlType.INTEGER, null))
                                                .toList(),
                                        given.subList(1, given.size()),
                                        null),
                                scope);
            case "stuff" -> DialectCalls.call(binder, name, binder.expressions.bind(given, scope));
            case "format" -> format(Lists.map(given, node -> binder.rows.argument(call, node, scope)));
            default -> null;
        };
    }

    /** Whether {@code +} has text on one side, and on the other nothing that could only be a number or a time. */
    static boolean joinsText(List<Expr> operands) {
        boolean untyped = operands.stream()
                .allMatch(operand -> Set.of(Kind.VARCHAR, Kind.UNKNOWN, Kind.MIXED)
                        .contains(operand.type().kind()));
        return untyped
                && operands.stream().anyMatch(operand -> operand.type().kind() == Kind.VARCHAR || isOnlyText(operand));
    }

    private static boolean isOnlyText(Expr operand) {
        return operand instanceof Expr.Const constant
                && constant.value() instanceof String text
                && Stream.of(Kind.DOUBLE, Kind.INTERVAL, Kind.TIMESTAMPTZ)
                        .allMatch(kind -> Readings.read(text, kind, ZoneOffset.UTC) == null);
    }

    /** The first argument holds the type. */
    private Expr convert(String name, List<Node> given) {
        if (given.size() < 2 || given.size() > 3 || !(given.get(0) instanceof Node.Cast)) {
            throw new SqlError(SqlState.SYNTAX_ERROR, name + " takes a type, a value and perhaps a style");
        }
        SqlType type = ((Node.Cast) given.get(0)).type();
        List<Expr> arguments = binder.expressions.bind(given.subList(1, given.size()), scope);
        SqlType from = arguments.get(0).type();
        if (!Casts.allowed(from, type, Casts.Mode.EXPLICIT)) {
            throw new SqlError(SqlState.CANNOT_CAST, from.name() + " cannot be cast to " + type.name());
        } else if (arguments.size() > 1) {
            arguments.set(1, binder.coercions.cast(arguments.get(1), SqlType.INTEGER));
        }
        return binder.coercions.fold(new Expr.Call(
                Objects.requireNonNull(DialectFunctions.other(name)),
                new Signature(Lists.map(arguments, Expr::type), type),
                arguments));
    }

    private List<Expr> withUnit(String name, List<Node> given, int count) {
        List<Node> arguments = new ArrayList<>(CallBinder.counted(name, given, count));
        if (given.get(0) instanceof Node.Identifier word && word.parts().size() == 1) {
            arguments.set(0, DialectCalls.word(word));
        }
        return binder.expressions.bind(arguments, scope);
    }

    private Expr date(Expr value) {
        return value.type().kind().isInteger()
                ? binder.coercions.cast(binder.coercions.call("+", List.of(DAY_ZERO, value)), SqlType.TIMESTAMP)
                : value;
    }

    private Expr dateAdd(List<Expr> arguments) {
        return binder.arrays.call("dateadd", List.of(arguments.get(0), arguments.get(1), date(arguments.get(2))));
    }

    private Expr dateDiff(List<Expr> arguments) {
        return binder.arrays.call(
                "datediff", List.of(arguments.get(0), date(arguments.get(1)), date(arguments.get(2))));
    }

    private Expr dateName(List<Expr> arguments) {
        String unit = arguments.get(0) instanceof Expr.Const word && word.value() instanceof String text
                ? text.toLowerCase(Locale.ROOT)
                : "";
        return switch (unit) {
            case "month", "mm", "m" -> binder.coercions.call("monthname", arguments.subList(1, 2));
            case "weekday", "dw", "w" -> binder.coercions.call("dayname", arguments.subList(1, 2));
            default -> binder.coercions.cast(binder.coercions.call("datepart", arguments), SqlType.VARCHAR);
        };
    }

    /** PostgreSQL's function of this name takes its layout first. */
    private Expr format(List<Expr> arguments) {
        Kind kind = arguments.isEmpty() ? Kind.UNKNOWN : arguments.get(0).type().kind();
        return kind.hasDate()
                ? DialectCalls.call(binder, "format", arguments)
                : binder.arrays.call("format", arguments);
    }
}
