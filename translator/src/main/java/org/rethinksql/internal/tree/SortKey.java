package org.rethinksql.internal.tree;

import java.util.function.UnaryOperator;

public record SortKey(Expr value, boolean descending, boolean nullsFirst) {
    public static SortKey ascending(Expr value) {
        return new SortKey(value, false, false);
    }

    public SortKey map(UnaryOperator<Expr> change) {
        return new SortKey(change.apply(value), descending, nullsFirst);
    }
}
