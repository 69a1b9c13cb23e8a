package org.rethinksql.internal.bind;

/** Thrown when a late part of a statement shows that an earlier one must be bound otherwise. The thrower remembers how. */
final class BindAgain extends RuntimeException {
    private static final long serialVersionUID = 1;

    BindAgain() {
        super(null, null, false, false);
    }
}
