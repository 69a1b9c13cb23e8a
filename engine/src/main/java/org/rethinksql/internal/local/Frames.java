package org.rethinksql.internal.local;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.eval.Compiler;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.syntax.WindowSpec;
import org.rethinksql.internal.syntax.WindowSpec.Side;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.SortKey;

/** Finds the rows of a window's frame. */
final class Frames {
    private final WindowSpec.Frame<Expr> frame;
    private final List<SortKey> orderBy;
    private final @Nullable Evaluator startOffset;
    private final @Nullable Evaluator endOffset;

    Frames(WindowSpec.Frame<Expr> frame, List<SortKey> orderBy, Compiler compiler) {
        this.frame = frame;
        this.orderBy = orderBy;
        this.startOffset = frame.start().offset() == null
                ? null
                : compiler.compile(frame.start().offset());
        this.endOffset = frame.end().offset() == null
                ? null
                : compiler.compile(frame.end().offset());
    }

    int start(Partition partition, int row) {
        return edge(partition, row, frame.start().side(), startOffset, 0);
    }

    /** The position just after the frame's last row. */
    int end(Partition partition, int row) {
        return edge(partition, row, frame.end().side(), endOffset, 1);
    }

    private int edge(Partition partition, int row, Side side, @Nullable Evaluator offset, int past) {
        if (offset == null && side != Side.CURRENT) {
            return side == Side.PRECEDING ? 0 : partition.size();
        }
        Object value = offset == null ? null : offset.evaluate(partition.rows.get(row));
        if (frame.unit() == WindowSpec.Unit.RANGE && value != null) {
            return firstBeyond(partition, value, past);
        }
        long distance =
                value == null ? 0 : Math.min((Long) value, partition.size()) * (side == Side.PRECEDING ? -1 : 1);
        if (frame.unit() == WindowSpec.Unit.ROWS) {
            return (int) Math.max(0, Math.min(partition.size(), row + distance + past));
        }
        return partition.startOf(partition.groupOf(row) + distance + past);
    }

    /**
     * Binary search for the first row whose key is at least the value. If {@code past} is 1, the key must be greater.
     */
    private int firstBeyond(Partition partition, Object value, int past) {
        int low = 0;
        int high = partition.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            @Nullable Object[] row = partition.rows.get(middle);
            if (RowOrder.compare(orderBy.get(0), row[row.length - 1], value) < past) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    boolean excludesAny() {
        return frame.exclusion() != WindowSpec.Exclusion.NO_OTHERS;
    }

    boolean excludes(Partition partition, int row, int other) {
        return switch (frame.exclusion()) {
            case NO_OTHERS -> false;
            case CURRENT_ROW -> other == row;
            case GROUP -> partition.groupOf(other) == partition.groupOf(row);
            case TIES -> other != row && partition.groupOf(other) == partition.groupOf(row);
        };
    }

    /** The place of the frame's n-th row, counted from 1 or from -1 backwards, or -1 if it has none. */
    int nth(Partition partition, int row, long n) {
        int start = start(partition, row);
        int end = end(partition, row);
        int step = Long.signum(n);
        long left = Math.abs(n);
        for (int other = step > 0 ? start : end - 1; other >= start && other < end; other += step) {
            if (!excludes(partition, row, other) && --left == 0) {
                return other;
            }
        }
        return -1;
    }
}
