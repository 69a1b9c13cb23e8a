package org.rethinksql.internal.local;

import java.util.IdentityHashMap;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.wire.Server;

/** What each operator of a plan took, its inputs included: the figures of EXPLAIN ANALYZE. */
public final class Measurements {
    private static final class Totals {
        long rows;
        long bytes;
        long nanos;
    }

    private final Server server;
    private final IdentityHashMap<Rel, Totals> totals = new IdentityHashMap<>();

    Measurements(Server server) {
        this.server = server;
    }

    RowSource of(Rel operator, RowSource source) {
        return () -> {
            Totals total = totals.computeIfAbsent(operator, unknown -> new Totals());
            Cursor<@Nullable Object[]> rows = timed(total, source::open);
            return Rows.cursor(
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
        total.bytes -= server.bytesRead();
        T result = work.get();
        total.bytes += server.bytesRead();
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
