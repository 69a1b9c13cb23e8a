package org.rethinksql.internal.local;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Cursor;

/** A correlated subquery. It is opened once for each outer row, and reads values from that row. */
final class Correlated {
    private final int[] positions;
    private final @Nullable Object[][] current;
    private final RowSource source;

    Correlated(Rel query, List<Slot> columns, Operators operators) {
        Set<Slot> free = Trees.freeSlots(query);
        positions = IntStream.range(0, columns.size())
                .filter(i -> free.contains(columns.get(i)))
                .toArray();
        current = new Object[positions.length][1];
        Map<Slot, @Nullable Object[]> cells = new HashMap<>();
        for (int i = 0; i < positions.length; i++) {
            cells.put(columns.get(positions[i]), current[i]);
        }
        source = (free.isEmpty() ? operators.once() : operators.seeing(cells)).compile(query);
    }

    Cursor<@Nullable Object[]> open(@Nullable Object[] row) {
        for (int i = 0; i < positions.length; i++) {
            current[i][0] = row[positions[i]];
        }
        return source.open();
    }

    /** The outer row's values that the subquery reads. */
    List<@Nullable Object> arguments(@Nullable Object[] row) {
        List<@Nullable Object> values = new ArrayList<>(positions.length);
        for (int position : positions) {
            values.add(row[position]);
        }
        return values;
    }
}
