package org.rethinksql.internal.wire;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.value.Cursor;

/**
 * Reads a whole table as two ranges of its primary key, taking a row from each in turn. The server reads a batch and
 * then encodes it, so with two under way it does both at once.
 */
public final class SplitScan<T> implements Cursor<T> {
    private final Deque<Cursor<T>> ranges = new ArrayDeque<>();

    private SplitScan() {}

    public static <T> Cursor<T> open(ReqlClient client, Term table, String keyField, ReqlClient.Decoder<T> decoder) {
        Term first = endKey(table, keyField, Reql.expr(keyField));
        Term last = endKey(table, keyField, Reql.op(TermType.DESC, keyField));
        List<?> ends = (List<?>) Objects.requireNonNull(client.run(first.call(TermType.ADD, last)));
        Object middle = ends.size() == 2 ? between(ends.get(0), ends.get(1)) : null;
        if (middle == null) {
            return client.open(table, decoder);
        }
        SplitScan<T> scan = new SplitScan<>();
        try {
            // Use half batches. After two full ones, the server's allocator frees their pages and has to map them
            // again.
            scan.ranges.add(
                    client.openInHalfBatches(table.call(TermType.BETWEEN, Reql.op(TermType.MINVAL), middle), decoder));
            scan.ranges.add(
                    client.openInHalfBatches(table.call(TermType.BETWEEN, middle, Reql.op(TermType.MAXVAL)), decoder));
            return scan;
        } catch (RuntimeException e) {
            scan.close();
            throw e;
        }
    }

    /** An array of the first key in an order, if the table has any. */
    private static Term endKey(Term table, String keyField, Term order) {
        return table.call(TermType.ORDER_BY)
                .with("index", order)
                .call(TermType.LIMIT, 1)
                .field(keyField)
                .call(TermType.COERCE_TO, "array");
    }

    /**
     * A key about halfway between two, or null if their types give none. A poor choice costs time, but loses no row.
     */
    private static @Nullable Object between(@Nullable Object low, @Nullable Object high) {
        if (low instanceof Double from && high instanceof Double to) {
            return Math.floor(from / 2 + to / 2);
        } else if (low instanceof String from && high instanceof String to) {
            int place = Arrays.mismatch(from.toCharArray(), to.toCharArray());
            return place >= 0
                            && place < Math.min(from.length(), to.length())
                            && Math.max(from.charAt(place), to.charAt(place)) < 128
                    ? from.substring(0, place) + (char) ((from.charAt(place) + to.charAt(place) + 1) / 2)
                    : null;
        } else if (low instanceof List<?> from && high instanceof List<?> to && !from.isEmpty() && !to.isEmpty()) {
            Object part = between(from.get(0), to.get(0));
            return part == null ? null : List.of(part);
        }
        return null;
    }

    @Override
    public @Nullable T next() {
        while (!ranges.isEmpty()) {
            T item = ranges.getFirst().next();
            Cursor<T> range = ranges.removeFirst();
            if (item != null) {
                ranges.addLast(range);
                return item;
            }
            range.close();
        }
        return null;
    }

    @Override
    public void close() {
        ranges.forEach(Cursor::close);
    }
}
