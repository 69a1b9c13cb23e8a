package org.rethinksql.internal.embedded.query;

import java.util.Set;
import java.util.function.Function;

/** One row of the table of terms: what a term takes and what it does. */
final class Definition {
    /** How far a term's result depends on more than its arguments, from least to most. */
    enum Effect {
        NONE,
        /** The same throughout one query. */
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

    /** The term sees grouped data whole, where most are applied to each group. */
    Definition notPerGroup() {
        perGroup = false;
        return this;
    }
}
