package org.rethinksql.internal.local;

import java.util.IdentityHashMap;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.ReqlClient;

/** The rows, bytes and time of each operator, for EXPLAIN ANALYZE. An operator's figures include its inputs'. */
public final class OperatorStatistics {
    private static final class Totals {
        long rows;
        long bytes;
        long nanos;
    }

    private final ReqlClient client;
    private final IdentityHashMap<Rel, Totals> totals = new IdentityHashMap<>();

    OperatorStatistics(ReqlClient client) {
        this.client = client;
    }

    RowSource of(Rel operator, RowSource source) {
        return () -> {
            Totals total = totals.computeIfAbsent(operator, unknown -> new Totals());
            Cursor<@Nullable Object[]> rows = timed(total, source::open);
            return Cursor.from(
                    () -> {
                        @Nullable Object[] row = timed(total, rows::next);
                        total.rows += row == null ? 0 : 1;
                        return row;
                    },
                    rows::close);
        };
    }

    private <T> T timed(Totals total, Supplier<T> work) {
        total.nanos -= System.nanoTime();
        total.bytes -= client.bytesRead();
        T result = work.get();
        total.bytes += client.bytesRead();
        total.nanos += System.nanoTime();
        return result;
    }

    public String describe(Rel operator) {
        Totals total = totals.get(operator);
        return total == null
                ? ""
                : String.format(
                        Locale.ROOT, " [rows=%d bytes=%d time=%.2f ms]", total.rows, total.bytes, total.nanos / 1e6);
    }
}
