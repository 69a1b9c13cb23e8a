package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.function.AggregateFunction.Accumulator;
import org.rethinksql.internal.value.Values;

/**
 * The two halves of a call with WITHIN GROUP whose direct arguments can differ from group to group. {@link #ROWS}
 * collects a group's sorted rows, and a scalar function then computes the result from those and the direct arguments.
 */
public final class OrderedSetFunctions {
    /** Gives a list, with the list of each row's arguments. Its signature is given, and its result is MIXED. */
    public static final AggregateFunction ROWS =
            new AggregateFunction("sorted_rows", List.of(), types -> null, (signature, environment) -> new Rows());

    /** Each takes the rows, and for each sort key a value, whether it descends, and whether NULL comes first. */
    public static final Map<String, ScalarFunction> HYPOTHETICAL = Stream.of(
                    hypothetical("rank", place -> place.before + 1),
                    hypothetical("dense_rank", place -> place.distinctBefore + 1),
                    hypothetical("percent_rank", place -> place.before / (double) Math.max(1, place.rows)),
                    hypothetical("cume_dist", place -> (place.before + place.peers + 1.0) / (place.rows + 1.0)))
            .collect(Collectors.toUnmodifiableMap(ScalarFunction::name, function -> function));

    /** Each is made once, because expressions are equal only if their functions are the same object. */
    private static final Map<AggregateFunction, ScalarFunction> PERCENTILES = new ConcurrentHashMap<>();

    private OrderedSetFunctions() {}

    /** Where a row would stand among the rows of a group. */
    private record Place(long before, long distinctBefore, long peers, long rows) {}

    /** Runs a percentile aggregate. It takes the rows, the fraction, and a NULL that has the type of the values. */
    public static ScalarFunction percentile(AggregateFunction aggregate) {
        ScalarFunction.LocalForm local = (signature, environment) -> arguments -> {
            Accumulator accumulator = aggregate
                    .local()
                    .start(new Signature(signature.parameters().subList(1, 3), signature.result()), environment);
            for (List<?> row : rows(arguments[0])) {
                accumulator.add(new @Nullable Object[] {arguments[1], row.get(0)});
            }
            return accumulator.result();
        };
        return PERCENTILES.computeIfAbsent(
                aggregate,
                unknown -> new ScalarFunction(aggregate.name(), List.of(), types -> null, local, null, false, true));
    }

    private static ScalarFunction hypothetical(String name, Function<Place, Object> result) {
        return new ScalarFunction(
                name,
                List.of(),
                types -> null,
                (signature, environment) -> arguments -> result.apply(place(arguments)),
                null,
                false,
                true);
    }

    private static Place place(@Nullable Object[] arguments) {
        List<List<?>> rows = rows(arguments[0]);
        List<?> wanted = IntStream.range(0, arguments.length / 3)
                .mapToObj(key -> arguments[1 + 3 * key])
                .toList();
        long before = 0;
        long distinctBefore = 0;
        long peers = 0;
        for (int i = 0; i < rows.size(); i++) {
            int order = compare(rows.get(i), wanted, arguments);
            before += order < 0 ? 1 : 0;
            distinctBefore += order < 0 && (i == 0 || compare(rows.get(i - 1), rows.get(i), arguments) != 0) ? 1 : 0;
            peers += order == 0 ? 1 : 0;
        }
        return new Place(before, distinctBefore, peers, rows.size());
    }

    private static int compare(List<?> a, List<?> b, @Nullable Object[] arguments) {
        int order = 0;
        for (int key = 0; order == 0 && key < a.size(); key++) {
            Object x = a.get(key);
            Object y = b.get(key);
            boolean descending = Objects.equals(arguments[2 + 3 * key], true);
            boolean nullsFirst = Objects.equals(arguments[3 + 3 * key], true);
            order = x == null || y == null
                    ? Boolean.compare(x == null, y == null) * (nullsFirst ? -1 : 1)
                    : Integer.signum(Values.compare(x, y)) * (descending ? -1 : 1);
        }
        return order;
    }

    @SuppressWarnings("unchecked")
    private static List<List<?>> rows(@Nullable Object collected) {
        return (List<List<?>>) Objects.requireNonNull(collected);
    }

    private static final class Rows implements Accumulator {
        private final List<List<?>> rows = new ArrayList<>();

        @Override
        public void add(@Nullable Object[] arguments) {
            rows.add(Arrays.asList(arguments.clone()));
        }

        @Override
        public Object result() {
            return rows;
        }
    }
}
