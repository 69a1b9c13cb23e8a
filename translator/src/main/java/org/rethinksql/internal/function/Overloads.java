package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.SqlType;

/** A function's shapes. A call takes the one that its arguments fit most closely, or the first of equals. */
final class Overloads implements TypeRule {
    private final List<Overload> shapes = new ArrayList<>();

    void add(String shape) {
        shapes.add(Overload.parse(shape));
    }

    @Override
    public @Nullable Signature resolve(List<SqlType> arguments) {
        int best = closest(arguments);
        return best < 0 ? null : shapes.get(best).signature(arguments);
    }

    /** The position of the shape that gave this signature. */
    int indexOf(Signature signature) {
        return closest(signature.parameters());
    }

    private int closest(List<SqlType> arguments) {
        int best = -1;
        long least = Parameter.NO_FIT;
        for (int i = 0; i < shapes.size(); i++) {
            long distance = shapes.get(i).distance(arguments);
            if (distance < least) {
                best = i;
                least = distance;
            }
        }
        return best;
    }
}
