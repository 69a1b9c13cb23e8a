package org.rethinksql.internal.bind;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.function.OrderedSetFunctions;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.tree.AggregateCall;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;

/** Binds the aggregates that are computed as an expression over other aggregates. */
final class AggregateParts {
    private final Binder binder;
    private final Scope scope;
    private final Function<AggregateCall, Expr> collector;

    /** {@code collector} adds an aggregate to its query, and gives a reference to its result. */
    AggregateParts(Binder binder, Scope scope, Function<AggregateCall, Expr> collector) {
        this.binder = binder;
        this.scope = scope;
        this.collector = collector;
    }

    static boolean isHypothetical(Node.Call call) {
        return call.modifiers().withinGroup() && OrderedSetFunctions.HYPOTHETICAL.containsKey(call.lowerName());
    }

    /** Adds a bound call, or its parts, to the query that it belongs to. */
    Expr collect(AggregateCall call) {
        String name = call.function().name();
        if (name.startsWith("percentile_") && !(call.arguments().get(0) instanceof Expr.Const)) {
            return percentile(call);
        } else if (binder.coercions.mysql.apply()) {
            return new MySqlAggregateCalls(binder).collect(call, collector);
        }
        boolean exactMean = name.equals("avg")
                && binder.has(SqlMode.Choice.POSTGRESQL_NUMBERS)
                && call.signature().parameters().get(0).kind() == Kind.BIGINT
                && !call.distinct()
                && Stream.of(call.arguments().get(0), call.filter())
                        .noneMatch(part -> Trees.isVolatile(part) || Trees.hasSubquery(part));
        return exactMean ? mean(call) : collector.apply(call);
    }

    /** The server cannot divide exactly, but it can add and count. */
    private Expr mean(AggregateCall call) {
        return binder.coercions.call(
                "/", List.of(part("sum", SqlType.DECIMAL, call), part("count", SqlType.BIGINT, call)));
    }

    private Expr part(String name, SqlType type, AggregateCall whole) {
        return collector.apply(new AggregateCall(
                Objects.requireNonNull(Functions.aggregate(name, binder.mode())),
                new Signature(whole.signature().parameters(), type),
                whole.arguments(),
                false,
                whole.filter(),
                List.of()));
    }

    private Expr percentile(AggregateCall call) {
        List<SqlType> types = call.signature().parameters();
        Expr fraction = direct(call.arguments().get(0));
        Expr rows = rows(call.arguments().subList(1, 2), call.filter(), call.orderBy());
        return new Expr.Call(
                OrderedSetFunctions.percentile(call.function()),
                new Signature(
                        Lists.concat(List.of(rows.type()), types),
                        call.signature().result()),
                List.of(rows, fraction, new Expr.Const(null, types.get(1))));
    }

    /** {@code rank(3) WITHIN GROUP (ORDER BY x)}, and its relatives. */
    Expr hypothetical(Node.Call call) {
        String name = call.lowerName();
        List<SortKey> keys = binder.expressions.sortKeys(call.modifiers().orderBy(), scope);
        List<Expr> given = CallBinder.counted(name, binder.expressions.bind(call.arguments(), scope), keys.size());
        if (call.modifiers().distinct()) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "WITHIN GROUP takes no DISTINCT");
        }
        List<Expr> values = new ArrayList<>();
        List<Expr> arguments = new ArrayList<>();
        for (int i = 0; i < keys.size(); i++) {
            SortKey key = keys.get(i);
            SqlType type = binder.coercions.commonType(List.of(key.value(), given.get(i)), "WITHIN GROUP");
            values.add(binder.coercions.coerce(key.value(), type));
            arguments.add(binder.coercions.coerce(direct(given.get(i)), type));
            arguments.add(new Expr.Const(key.descending(), SqlType.BOOLEAN));
            arguments.add(new Expr.Const(key.nullsFirst(), SqlType.BOOLEAN));
        }
        Node filter = call.modifiers().filter();
        arguments.add(
                0,
                rows(
                        values,
                        filter == null
                                ? Expr.TRUE
                                : binder.coercions.condition(binder.expressions.bind(filter, scope), "FILTER"),
                        keys));
        SqlType result = name.equals("rank") || name.equals("dense_rank") ? SqlType.BIGINT : SqlType.DOUBLE;
        return new Expr.Call(
                Objects.requireNonNull(OrderedSetFunctions.HYPOTHETICAL.get(name)),
                new Signature(Lists.map(arguments, Expr::type), result),
                arguments);
    }

    private Expr direct(Expr argument) {
        if (scope.block() != null && scope.block().usesAggregate(argument)) {
            throw new SqlError(SqlState.GROUPING_ERROR, "An aggregate cannot contain another");
        }
        return argument;
    }

    private Expr rows(List<Expr> values, Expr filter, List<SortKey> orderBy) {
        Signature signature = new Signature(Lists.map(values, Expr::type), SqlType.MIXED);
        return collector.apply(new AggregateCall(OrderedSetFunctions.ROWS, signature, values, false, filter, orderBy));
    }
}
