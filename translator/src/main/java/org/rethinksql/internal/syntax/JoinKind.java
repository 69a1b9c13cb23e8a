package org.rethinksql.internal.syntax;

/** Says which sides of a join keep their unmatched rows. */
public enum JoinKind {
    INNER,
    LEFT,
    RIGHT,
    FULL;

    public boolean keepsLeft() {
        return this == LEFT || this == FULL;
    }

    public boolean keepsRight() {
        return this == RIGHT || this == FULL;
    }

    public static JoinKind keeping(boolean left, boolean right) {
        if (left) {
            return right ? FULL : LEFT;
        }
        return right ? RIGHT : INNER;
    }
}
