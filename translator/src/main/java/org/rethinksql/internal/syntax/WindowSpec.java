package org.rethinksql.internal.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.Name;

/** What follows OVER. {@code base} names a window from the WINDOW clause. */
public record WindowSpec(
        @Nullable Name base,
        List<Node> partitionBy,
        List<Query.Ordering> orderBy,
        @Nullable Frame<Node> frame) {
    /** The rows around the current one that a function sees. {@code T} is the kind of expression in its offsets. */
    public record Frame<T>(Unit unit, Edge<T> start, Edge<T> end, Exclusion exclusion) {}

    /** One end of a frame. PRECEDING or FOLLOWING with no offset is UNBOUNDED. */
    public record Edge<T>(Side side, @Nullable T offset) {}

    public enum Unit {
        ROWS,
        RANGE,
        GROUPS
    }

    public enum Side {
        PRECEDING,
        CURRENT,
        FOLLOWING
    }

    public enum Exclusion {
        NO_OTHERS,
        CURRENT_ROW,
        GROUP,
        TIES
    }
}
