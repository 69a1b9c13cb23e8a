package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/**
 * A function's overloads. A call uses the one that is cheapest to convert to, or the first of several equally cheap.
 */
final class Overloads implements TypeRule {
    private final List<Overload> overloads = new ArrayList<>();
    private boolean narrows;
    private Overloads forInferred = this;

    /** {@code narrows} says whether a BIGINT may be given for an INTEGER parameter. */
    Overloads(boolean narrows) {
        this.narrows = narrows;
    }

    void allowNarrowing() {
        narrows = true;
    }

    void add(String overload) {
        overloads.add(Overload.parse(overload));
    }

    /** Keeps the type of an inferred value from choosing the overload that was added last. */
    void hideLastFromInferred() {
        forInferred = new Overloads(narrows);
        forInferred.overloads.addAll(overloads.subList(0, overloads.size() - 1));
    }

    @Override
    public TypeRule forInferred() {
        return forInferred;
    }

    @Override
    public @Nullable Signature resolve(List<SqlType> arguments) {
        int best = closest(arguments);
        return best < 0 ? null : overloads.get(best).signature(arguments);
    }

    /** The index of the overload that gave this signature. */
    int indexOf(Signature signature) {
        return closest(signature.parameters());
    }

    private static boolean narrows(Overload overload, List<SqlType> arguments) {
        List<SqlType> parameters = overload.signature(arguments).parameters();
        return IntStream.range(0, arguments.size())
                .anyMatch(i -> arguments.get(i).kind() == Kind.BIGINT
                        && parameters.get(i).kind() == Kind.INTEGER);
    }

    private int closest(List<SqlType> arguments) {
        int best = -1;
        long least = Parameter.NO_FIT;
        for (int i = 0; i < overloads.size(); i++) {
            long distance = overloads.get(i).distance(arguments);
            if (distance < least && (narrows || !narrows(overloads.get(i), arguments))) {
                best = i;
                least = distance;
            }
        }
        return best;
    }
}
