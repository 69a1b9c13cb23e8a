package org.rethinksql.internal.local;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.eval.Compiler;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.function.AggregateFunction.Accumulator;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.WindowCall;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;

/** Window functions that share a partitioning and an order: sorts once, then works one partition at a time. */
final class Windows implements RowSource {
    /** Computes one window function for a partition. The caller asks for the rows in order. */
    private interface Call extends Function<Partition, IntFunction<@Nullable Object>> {}

    private final Rel.Window window;
    private final LocalStage stage;
    private final RowSource sorted;
    private final List<Call> calls;
    private final int width;

    Windows(Rel.Window window, Operators operators) {
        List<Slot> columns = window.input().outputs();
        this.window = window;
        this.stage = operators.stage();
        this.width = columns.size();
        this.sorted = operators.withKeys(
                window.input(),
                Lists.concat(Lists.map(window.partitionBy(), SortKey::ascending), window.orderBy()),
                Rel.Limit.ALL);
        this.calls = Lists.map(window.calls(), each -> compile(each.call(), operators.over(columns)));
    }

    @Override
    public Cursor<@Nullable Object[]> open() {
        Cursor<@Nullable Object[]> rows = sorted.open();
        @Nullable Object[][] ahead = {rows.next()};
        return Rows.chain(
                () -> {
                    @Nullable Object[] first = ahead[0];
                    if (first == null) {
                        return null;
                    }
                    Partition partition = new Partition(window.orderBy().size(), stage);
                    for (;
                            ahead[0] != null
                                    && Rows.same(
                                            ahead[0],
                                            width,
                                            first,
                                            width,
                                            window.partitionBy().size());
                            ahead[0] = rows.next()) {
                        partition.add(ahead[0]);
                    }
                    partition.finish();
                    return results(partition);
                },
                rows::close);
    }

    private Cursor<@Nullable Object[]> results(Partition partition) {
        List<IntFunction<@Nullable Object>> results = Lists.map(calls, call -> call.apply(partition));
        int[] next = {0};
        return Cursor.from(
                () -> {
                    if (next[0] == partition.size()) {
                        return null;
                    }
                    @Nullable Object[] row = Arrays.copyOf(partition.rows.get(next[0]), width + calls.size());
                    for (int i = 0; i < calls.size(); i++) {
                        row[width + i] = results.get(i).apply(next[0]);
                    }
                    next[0]++;
                    return row;
                },
                partition.rows::close);
    }

    private Call compile(WindowCall call, Compiler compiler) {
        Frames frames = new Frames(call.frame(), window.orderBy(), compiler);
        if (call instanceof WindowCall.Aggregated aggregated) {
            Aggregator aggregator = new Aggregator(aggregated.call(), compiler, stage);
            return partition -> new Running(aggregator, frames, partition)::at;
        }
        WindowCall.Positional positional = (WindowCall.Positional) call;
        Evaluator[] arguments = compiler.compile(positional.arguments());
        return partition -> row -> positional(positional.function(), arguments, frames, partition, row);
    }

    private static @Nullable Object positional(
            WindowCall.Builtin function, Evaluator[] arguments, Frames frames, Partition partition, int row) {
        int size = partition.size();
        IntFunction<@Nullable Object> valueAt =
                other -> other < 0 ? null : arguments[0].evaluate(partition.rows.get(other));
        return switch (function) {
            case ROW_NUMBER -> row + 1L;
            case RANK -> partition.startOf(partition.groupOf(row)) + 1L;
            case DENSE_RANK -> partition.groupOf(row) + 1L;
            case PERCENT_RANK -> partition.startOf(partition.groupOf(row)) / Math.max(1.0, size - 1.0);
            case CUME_DIST -> partition.startOf(partition.groupOf(row) + 1L) / (double) size;
            case NTILE ->
                valueAt.apply(0) instanceof Long tiles
                        ? tile(positive(tiles, "ntile", SqlState.INVALID_NTILE), size, row)
                        : null;
            case FIRST_VALUE -> valueAt.apply(frames.nth(partition, row, 1));
            case LAST_VALUE -> valueAt.apply(frames.nth(partition, row, -1));
            case NTH_VALUE ->
                arguments[1].evaluate(partition.rows.get(row)) instanceof Long n
                        ? valueAt.apply(
                                frames.nth(partition, row, positive(n, "nth_value", SqlState.INVALID_NTH_VALUE)))
                        : null;
            case LAG, LEAD -> {
                if (!(arguments[1].evaluate(partition.rows.get(row)) instanceof Long distance)) {
                    yield null;
                }
                long other = function == WindowCall.Builtin.LAG ? row - distance : row + distance;
                yield other >= 0 && other < size
                        ? valueAt.apply((int) other)
                        : arguments[2].evaluate(partition.rows.get(row));
            }
        };
    }

    private static long positive(long number, String function, SqlState state) {
        if (number <= 0) {
            throw new SqlError(state, "The argument of " + function + " must be greater than zero");
        }
        return number;
    }

    /** NTILE. If the rows do not divide evenly, the first buckets get one more. */
    private static Long tile(long tiles, int size, int row) {
        long shorter = size / tiles;
        long inLongerTiles = size % tiles * (shorter + 1);
        return 1 + (row < inLongerTiles ? row / (shorter + 1) : size % tiles + (row - inLongerTiles) / shorter);
    }

    /** An aggregate over a frame. While the frame only grows, the previous row's state is reused. */
    private static final class Running {
        private final Aggregator aggregator;
        private final Frames frames;
        private final Partition partition;
        private Accumulator state;
        private int from;
        private int to;

        Running(Aggregator aggregator, Frames frames, Partition partition) {
            this.aggregator = aggregator;
            this.frames = frames;
            this.partition = partition;
            this.state = aggregator.start();
        }

        @Nullable
        Object at(int row) {
            int start = frames.start(partition, row);
            int end = Math.max(start, frames.end(partition, row));
            if (start != from || end < to || frames.excludesAny()) {
                state = aggregator.start();
                from = start;
                to = start;
            }
            for (; to < end; to++) {
                if (!frames.excludes(partition, row, to)) {
                    aggregator.add(partition.rows.get(to), state);
                }
            }
            return state.result();
        }
    }
}
