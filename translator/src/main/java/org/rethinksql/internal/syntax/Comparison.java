package org.rethinksql.internal.syntax;

/** A comparison operator. */
public enum Comparison {
    EQ("="),
    NE("<>"),
    LT("<"),
    LE("<="),
    GT(">"),
    GE(">="),
    /** Equality under which NULL equals NULL. */
    SAME("IS NOT DISTINCT FROM");

    private final String symbol;

    Comparison(String symbol) {
        this.symbol = symbol;
    }

    public String symbol() {
        return symbol;
    }

    /** The operator that gives the same result with its operands swapped. */
    public Comparison mirrored() {
        return switch (this) {
            case LT -> GT;
            case LE -> GE;
            case GT -> LT;
            case GE -> LE;
            case EQ, NE, SAME -> this;
        };
    }

    /** The operator that is true where this one is false. */
    public Comparison negated() {
        return switch (this) {
            case EQ, SAME -> NE;
            case NE -> EQ;
            case LT -> GE;
            case LE -> GT;
            case GT -> LE;
            case GE -> LT;
        };
    }

    public boolean isRange() {
        return this != EQ && this != NE && this != SAME;
    }

    /** Whether it holds for two values whose {@code compareTo} gave {@code order}. */
    public boolean holds(int order) {
        return switch (this) {
            case EQ, SAME -> order == 0;
            case NE -> order != 0;
            case LT -> order < 0;
            case LE -> order <= 0;
            case GT -> order > 0;
            case GE -> order >= 0;
        };
    }
}
