package org.rethinksql.internal.tree;

import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.function.AggregateFunction;
import org.rethinksql.internal.function.Functions;
import org.rethinksql.internal.function.Signature;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;

/** One call of an aggregate. {@code filter} is TRUE if the call has no FILTER clause. */
public record AggregateCall(
        AggregateFunction function,
        Signature signature,
        List<Expr> arguments,
        boolean distinct,
        Expr filter,
        List<SortKey> orderBy) {
    public static AggregateCall countWhere(Expr filter) {
        AggregateFunction count = Objects.requireNonNull(Functions.aggregate("count"));
        return new AggregateCall(count, new Signature(List.of(), SqlType.BIGINT), List.of(), false, filter, List.of());
    }

    public AggregateCall map(UnaryOperator<Expr> change) {
        return new AggregateCall(
                function,
                signature,
                Lists.map(arguments, change),
                distinct,
                change.apply(filter),
                Lists.map(orderBy, key -> key.map(change)));
    }
}
