package org.rethinksql.internal.local;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.eval.Compiler;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.function.AggregateFunction.Accumulator;
import org.rethinksql.internal.spill.ExternalSorter;
import org.rethinksql.internal.tree.AggregateCall;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.Values;

/** One aggregate call, compiled. */
final class Aggregator {
    private final AggregateCall call;
    private final LocalStage stage;
    private final boolean keepsEqualTogether;
    private final Evaluator filter;
    private final Evaluator[] arguments;
    private final Evaluator[] orderBy;
    private final @Nullable Object[] scratch;

    Aggregator(AggregateCall call, Compiler compiler, LocalStage stage) {
        this.call = call;
        this.stage = stage;
        this.keepsEqualTogether = call.arguments().containsAll(Lists.map(call.orderBy(), SortKey::value));
        this.filter = compiler.compile(call.filter());
        this.arguments = compiler.compile(call.arguments());
        this.orderBy = compiler.compile(Lists.map(call.orderBy(), SortKey::value));
        this.scratch = new Object[arguments.length];
    }

    Accumulator start() {
        return call.function().local().start(call.signature(), stage.environment());
    }

    void add(@Nullable Object[] row, Accumulator accumulator) {
        if (filter.holds(row)) {
            for (int i = 0; i < scratch.length; i++) {
                scratch[i] = arguments[i].evaluate(row);
            }
            accumulate(accumulator, scratch);
        }
    }

    private void accumulate(Accumulator accumulator, @Nullable Object[] values) {
        try {
            accumulator.add(values);
        } catch (OutOfMemoryError e) {
            throw SqlError.tooLarge(call.function().name());
        }
    }

    /** A call with DISTINCT or ORDER BY must sort its rows before it aggregates them. Returns null for other calls. */
    @Nullable
    ExternalSorter sorter() {
        if (!call.distinct() && orderBy.length == 0) {
            return null;
        }
        List<SortKey> keys = Lists.concat(List.of(SortKey.ascending(Expr.TRUE)), call.orderBy());
        return stage.sorter(
                Lists.concat(keys, call.distinct() ? Lists.map(call.arguments(), SortKey::ascending) : List.of()),
                Rel.Limit.ALL);
    }

    void defer(@Nullable Object[] row, long group, ExternalSorter sorter) {
        if (filter.holds(row)) {
            @Nullable Object[] values = Evaluator.all(arguments, row);
            @Nullable
            Object[] keyed = Rows.concat(Rows.concat(values, new Object[] {group}), Evaluator.all(orderBy, row));
            sorter.add(call.distinct() ? Rows.concat(keyed, values) : keyed);
        }
    }

    /** Hands the deferred rows to their groups' accumulators. */
    void finish(ExternalSorter sorter, IntFunction<Accumulator> groups) {
        int width = arguments.length;
        @Nullable Object[][] last = {null};
        // An ORDER BY on another value keeps equal arguments apart.
        Set<List<@Nullable Object>> seen = new HashSet<>();
        sorter.sorted().drain(row -> {
            if (last[0] != null && !Objects.equals(row[width], last[0][width])) {
                seen.clear();
            }
            if (!call.distinct()
                    || ((last[0] == null || !Rows.same(row, 0, last[0], 0, width + 1))
                            && (keepsEqualTogether || seen.add(keys(row, width))))) {
                int group = ((Long) Objects.requireNonNull(row[width])).intValue();
                accumulate(groups.apply(group), Arrays.copyOf(row, width));
            }
            last[0] = row;
        });
    }

    private static List<@Nullable Object> keys(@Nullable Object[] row, int width) {
        return Arrays.stream(row, 0, width)
                .map(value -> value == null ? null : Values.key(value))
                .toList();
    }
}
