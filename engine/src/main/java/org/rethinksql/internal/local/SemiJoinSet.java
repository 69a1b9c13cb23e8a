package org.rethinksql.internal.local;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.eval.Compiler;
import org.rethinksql.internal.syntax.Comparison;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Mixed;
import org.rethinksql.internal.value.Values;

/** The rows on the right of IN, ANY or ALL. They are hashed, so that each test need not scan them. */
final class SemiJoinSet {
    private final Comparison operator;
    private final RowHashTable complete;
    private final RowStore withNulls;
    /** For an inequality, the least and the greatest value of each kind. Only MIXED values have several kinds. */
    private final List<@Nullable Object[]> extremes = new ArrayList<>();

    SemiJoinSet(Cursor<@Nullable Object[]> rows, Comparison operator, LocalStage stage) {
        this.operator = operator;
        this.complete = new RowHashTable(stage);
        this.withNulls = new RowStore(stage);
        Map<Kind, Object[]> byKind = new EnumMap<>(Kind.class);
        rows.drain(row -> add(row, byKind));
        for (Object[] pair : byKind.values()) {
            extremes.add(new Object[] {pair[0]});
            extremes.add(new Object[] {pair[1]});
        }
    }

    private void add(@Nullable Object[] row, Map<Kind, Object[]> byKind) {
        if (Rows.hasNull(row)) {
            if (row.length > 1 || withNulls.size() == 0) {
                withNulls.add(row);
            }
        } else if (operator != Comparison.EQ) {
            Object value = Objects.requireNonNull(row[0]);
            Object[] ends = byKind.computeIfAbsent(Mixed.kindOf(value), kind -> new Object[] {value, value});
            ends[0] = Values.compare(value, ends[0]) < 0 ? value : ends[0];
            ends[1] = Values.compare(value, ends[1]) > 0 ? value : ends[1];

        } else if (complete.find(row).next() == null) {
            complete.add(new Object[0], row);
        }
    }

    @Nullable
    Boolean test(@Nullable Object[] operands) {
        Boolean found;
        if (!extremes.isEmpty()) {
            // If any value satisfies an inequality, one of the extremes does.
            found = test(operands, operator, Cursor.of(extremes));
        } else if (Rows.hasNull(operands)) {
            found = IntStream.range(0, complete.size())
                            .anyMatch(i -> compare(operands, operator, complete.get(i)) == null)
                    ? null
                    : false;
        } else {
            found = complete.find(operands).next() != null;
        }
        return (found == null || found) ? found : test(operands, operator, withNulls.rows());
    }

    /** Evaluates {@code operands operator ANY (rows)} by scanning the rows. */
    static @Nullable Boolean test(@Nullable Object[] operands, Comparison operator, Cursor<@Nullable Object[]> rows) {
        try (rows) {
            Boolean result = false;
            for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
                Boolean each = compare(operands, operator, row);
                if (each == null) {
                    result = null;
                } else if (each) {
                    return true;
                }
            }
            return result;
        }
    }

    private static @Nullable Boolean compare(@Nullable Object[] operands, Comparison operator, @Nullable Object[] row) {
        Boolean result = true;
        for (int i = 0; i < operands.length; i++) {
            Boolean each = Compiler.compare(operator, operands[i], row[i]);
            if (each == null) {
                result = null;
            } else if (!each) {
                return false;
            }
        }
        return result;
    }
}
