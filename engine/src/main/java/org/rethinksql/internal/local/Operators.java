package org.rethinksql.internal.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.eval.Compiler;
import org.rethinksql.internal.eval.Evaluator;
import org.rethinksql.internal.spill.ExternalSorter;
import org.rethinksql.internal.tree.Binding;
import org.rethinksql.internal.tree.Expr;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.SharedQuery;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.tree.SortKey;
import org.rethinksql.internal.tree.Trees;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.Lists;

/** Compiles a plan into sources of rows. A row has a value for each of its operator's outputs, in order. */
final class Operators {
    private final LocalStage stage;
    private final Map<Slot, @Nullable Object[]> outer;
    private final Map<Slot, DynamicFilter> dynamicFilters;

    Operators(LocalStage stage) {
        this(stage, Map.of(), Map.of());
    }

    /** {@code outer} maps each slot of an enclosing query to a one-element array that holds its current value. */
    private Operators(LocalStage stage, Map<Slot, @Nullable Object[]> outer, Map<Slot, DynamicFilter> dynamicFilters) {
        this.stage = stage;
        this.outer = outer;
        this.dynamicFilters = dynamicFilters;
    }

    LocalStage stage() {
        return stage;
    }

    /** Whether what is compiled here is opened again for each outer row. */
    boolean repeats() {
        return !outer.isEmpty();
    }

    static boolean isIndependent(Rel rel) {
        return Trees.freeSlots(rel).isEmpty();
    }

    /** A compiler for the parts of a subquery that are opened only once. */
    Operators once() {
        return new Operators(stage);
    }

    Operators seeing(Map<Slot, @Nullable Object[]> more) {
        Map<Slot, @Nullable Object[]> all = new HashMap<>(outer);
        all.putAll(more);
        return new Operators(stage, all, Map.of());
    }

    Operators withDynamicFilters(Map<Slot, DynamicFilter> more) {
        Map<Slot, DynamicFilter> all = new HashMap<>(dynamicFilters);
        all.putAll(more);
        return new Operators(stage, outer, all);
    }

    /** A compiler that ignores dynamic filters, for an input that needs all its rows. */
    Operators withoutDynamicFilters() {
        return dynamicFilters.isEmpty() ? this : new Operators(stage, outer, Map.of());
    }

    Compiler over(List<Slot> columns) {
        return new Compiler(stage.environment(), expr -> {
            if (expr instanceof Expr.Subquery subquery) {
                return Subqueries.compile(subquery, columns, this);
            }
            Slot slot = ((Expr.Ref) expr).slot();
            int index = columns.indexOf(slot);
            if (index >= 0) {
                return row -> row[index];
            }
            @Nullable Object[] current = Objects.requireNonNull(outer.get(slot), slot.name());
            return row -> current[0];
        });
    }

    RowSource compile(Rel rel) {
        if (repeats() && isIndependent(rel) && !(rel instanceof Rel.Values)) {
            return kept(once().compile(rel));
        }
        return stage.measured(rel, operator(rel));
    }

    private RowSource kept(RowSource source) {
        Supplier<RowStore> store = lazily(() -> RowStore.of(source.open(), stage));
        return () -> store.get().rows();
    }

    static <T> Supplier<T> lazily(Supplier<T> make) {
        List<T> made = new ArrayList<>(1);
        return () -> {
            if (made.isEmpty()) {
                made.add(make.get());
            }
            return made.get(0);
        };
    }

    private RowSource operator(Rel rel) {
        if (rel instanceof Rel.Remote remote) {
            return new RemoteRows(remote, dynamicFilters, this);
        } else if (rel instanceof Rel.Filter filter) {
            return filter(filter);
        } else if (rel instanceof Rel.Project project) {
            RowSource input = compile(project.input());
            Evaluator[] values = over(project.input().outputs()).compile(Lists.map(project.bindings(), Binding::value));
            return () -> input.open().map(row -> Evaluator.all(values, row));
        } else if (rel instanceof Rel.Join join) {
            return Joins.compile(join, this);
        } else if (rel instanceof Rel.ProjectSet expansion) {
            return new SetExpansion(expansion, withoutDynamicFilters());
        }
        return withoutDynamicFilters().reshaping(rel);
    }

    private RowSource reshaping(Rel rel) {
        if (rel instanceof Rel.Aggregate aggregate) {
            return new Aggregation(aggregate, this);
        } else if (rel instanceof Rel.Window window) {
            return new Windows(window, this);
        } else if (rel instanceof Rel.Sort sort) {
            return sort(sort, Rel.Limit.ALL);
        } else if (rel instanceof Rel.Limit limit) {
            return limit(limit);
        } else if (rel instanceof Rel.Union union) {
            List<RowSource> inputs = Lists.map(union.inputs(), this::compile);
            return () -> {
                Iterator<RowSource> next = inputs.iterator();
                return Rows.chain(() -> next.hasNext() ? next.next().open() : null, () -> {});
            };
        } else if (rel instanceof Rel.Recursive recursive) {
            return new Recursion(recursive, this);
        } else if (rel instanceof Rel.Previous previous) {
            @Nullable Object[] round = Objects.requireNonNull(outer.get(previous.handle()));
            return () -> ((RowStore) Objects.requireNonNull(round[0])).rows();
        } else if (rel instanceof Rel.Shared reader) {
            return shared(reader.query());
        }
        return Generators.compile(rel, this);
    }

    private RowSource shared(SharedQuery query) {
        RowSource source = stage.shared().get(query);
        if (source == null) {
            RowSource body = once().compile(query.body());
            source = query.body() instanceof Rel.Remote ? new SharedScan(body, stage) : kept(body);
            stage.shared().put(query, source);
        }
        return source;
    }

    private RowSource filter(Rel.Filter filter) {
        List<Slot> columns = filter.input().outputs();
        JoinKeys keys = repeats() && isIndependent(filter.input())
                ? JoinKeys.of(filter.condition(), outer.keySet(), columns)
                : null;
        boolean lookedUp = keys != null && !keys.isEmpty();
        RowSource input =
                keys != null && lookedUp ? Subqueries.lookUp(filter.input(), keys, this) : compile(filter.input());
        Evaluator condition = over(columns).compile(keys != null && lookedUp ? keys.residual() : filter.condition());
        return () -> input.open().map(row -> condition.holds(row) ? row : null);
    }

    private RowSource sort(Rel.Sort sort, long wanted) {
        int width = sort.outputs().size();
        RowSource sorted = withKeys(sort.input(), sort.keys(), wanted);
        return () -> sorted.open().map(row -> Arrays.copyOf(row, width));
    }

    /** The input in order, each row followed by its keys. */
    RowSource withKeys(Rel input, List<SortKey> keys, long wanted) {
        RowSource source = compile(input);
        Evaluator[] values = over(input.outputs()).compile(Lists.map(keys, SortKey::value));
        return keys.isEmpty()
                ? source
                : () -> {
                    ExternalSorter sorter = stage.sorter(keys, wanted);
                    source.open().drain(row -> sorter.add(Rows.concat(row, Evaluator.all(values, row))));
                    return sorter.sorted();
                };
    }

    private RowSource limit(Rel.Limit limit) {
        RowSource input = limit.input() instanceof Rel.Sort sort
                ? stage.measured(sort, sort(sort, limit.end()))
                : compile(limit.input());
        return limit.count() == 0
                ? () -> Cursor.of(List.of())
                : () -> {
                    Cursor<@Nullable Object[]> rows = input.open();
                    long[] read = {0};
                    return Cursor.from(
                            () -> {
                                while (read[0] < limit.end()) {
                                    @Nullable Object[] row = rows.next();
                                    if (row == null || read[0]++ >= limit.offset()) {
                                        return row;
                                    }
                                }
                                return null;
                            },
                            rows::close);
                };
    }
}
