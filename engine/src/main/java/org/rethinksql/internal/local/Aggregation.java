package org.rethinksql.internal.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.eval.Compiler;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.function.AggregateFunction.Accumulator;
import org.rethinksql.internal.memory.HeapSize;
import org.rethinksql.internal.memory.Reservation;
import org.rethinksql.internal.spill.ExternalSorter;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;

/** Groups by hashing. Rows of the groups that do not fit in memory are sorted, and then grouped a batch at a time. */
final class Aggregation implements RowSource {
    private static final int BYTES_PER_STATE = 64;

    private final LocalStage stage;
    private final RowSource input;
    private final List<SortKey> order;
    private final Evaluator[] keys;
    private final List<Aggregator> calls;

    Aggregation(Rel.Aggregate aggregate, Operators operators) {
        Compiler compiler = operators.over(aggregate.input().outputs());
        stage = operators.stage();
        input = operators.compile(aggregate.input());
        order = Lists.map(aggregate.keys(), key -> SortKey.ascending(key.value()));
        keys = compiler.compile(Lists.map(aggregate.keys(), Binding::value));
        calls = Lists.map(aggregate.calls(), each -> new Aggregator(each.call(), compiler, stage));
    }

    @Override
    public Cursor<@Nullable Object[]> open() {
        Batch first = new Batch();
        ExternalSorter overflow = stage.sorter(order, Rel.Limit.ALL);
        if (keys.length == 0) {
            first.group(new Object[0]);
        }
        input.open().drain(row -> {
            @Nullable Object[] key = Evaluator.all(keys, row);
            if (!first.add(row, key)) {
                overflow.add(Rows.concat(row, key));
            }
        });
        Batches batches = new Batches(first, overflow.sorted());
        return Rows.chain(batches::next, () -> {
            first.memory.release();
            batches.sorted.close();
        });
    }

    private final class Batches {
        final Cursor<@Nullable Object[]> sorted;
        private @Nullable Batch ready;
        private @Nullable Object @Nullable [] waiting;

        Batches(Batch first, Cursor<@Nullable Object[]> sorted) {
            this.ready = first;
            this.sorted = sorted;
            this.waiting = sorted.next();
        }

        @Nullable
        Cursor<@Nullable Object[]> next() {
            Batch batch = ready;
            ready = null;
            if (batch == null && waiting != null) {
                batch = new Batch();
                while (waiting != null
                        && batch.add(
                                waiting, Arrays.copyOfRange(waiting, waiting.length - keys.length, waiting.length))) {
                    waiting = sorted.next();
                }
            }
            return batch == null ? null : batch.results();
        }
    }

    private static final class Group {
        final @Nullable Object[] key;
        final int hash;
        Accumulator[] states = new Accumulator[0];
        int number;

        Group(@Nullable Object[] key) {
            this.key = key;
            this.hash = Rows.hash(key);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Group group && Rows.same(key, 0, group.key, 0, key.length);
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    /** As many groups as fit in memory. */
    private final class Batch {
        private final Map<Group, Group> byKey = new HashMap<>();
        private final List<Group> groups = new ArrayList<>();
        private final List<@Nullable ExternalSorter> sorters = Lists.map(calls, Aggregator::sorter);
        private final Reservation memory = stage.reserve();

        /** Finds or adds the group of a key. Returns null if the group is new and memory is full. */
        @Nullable
        Group group(@Nullable Object[] key) {
            Group probe = new Group(key);
            Group group = byKey.get(probe);
            if (group != null || memory.isFull()) {
                return group;
            }
            probe.states = Lists.map(calls, Aggregator::start).toArray(probe.states);
            probe.number = groups.size();
            groups.add(probe);
            byKey.put(probe, probe);
            memory.add(HeapSize.of(key) + BYTES_PER_STATE * (calls.size() + 2L));
            return probe;
        }

        boolean add(@Nullable Object[] row, @Nullable Object[] key) {
            Group group = group(key);
            for (int i = 0; group != null && i < group.states.length; i++) {
                ExternalSorter sorter = sorters.get(i);
                if (sorter == null) {
                    calls.get(i).add(row, group.states[i]);
                } else {
                    calls.get(i).defer(row, group.number, sorter);
                }
            }
            return group != null;
        }

        Cursor<@Nullable Object[]> results() {
            for (int i = 0; i < calls.size(); i++) {
                int call = i;
                ExternalSorter sorter = sorters.get(i);
                if (sorter != null) {
                    calls.get(i).finish(sorter, number -> groups.get(number).states[call]);
                }
            }
            return Cursor.from(Cursor.of(groups)::next, memory::release).map(group -> {
                @Nullable Object[] row = Arrays.copyOf(group.key, keys.length + calls.size());
                for (int i = 0; i < calls.size(); i++) {
                    row[keys.length + i] = group.states[i].result();
                }
                return row;
            });
        }
    }
}
