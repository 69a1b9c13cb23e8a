package org.rethinksql.internal.embedded.query;

import java.util.Set;
import java.util.function.Function;

/** The definition of one ReQL term: its arguments, its options, its effect and its implementation. */
final class Definition {
    /** What a term does besides computing from its arguments, ordered from the least effect to the greatest. */
    enum Effect {
        NONE,
        /** Reads the clock, which is fixed for the whole of one query. */
        CLOCK,
        READS,
        WRITES
    }

    final int minArguments;
    final int maxArguments;
    final Function<Call, Object> operation;
    Set<String> options = Set.of();
    Effect effect = Effect.NONE;
    boolean perGroup = true;

    Definition(int minArguments, int maxArguments, Function<Call, Object> operation) {
        this.minArguments = minArguments;
        this.maxArguments = maxArguments;
        this.operation = operation;
    }

    Definition options(String... names) {
        options = Set.of(names);
        return this;
    }

    Definition effect(Effect newEffect) {
        effect = newEffect;
        return this;
    }

    /** Passes grouped data to the term whole. By default a term is applied to each group. */
    Definition notPerGroup() {
        perGroup = false;
        return this;
    }
}
