package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.function.AggregateFunction.Accumulator;
import org.rethinksql.internal.value.CollatedText;
import org.rethinksql.internal.value.Collation;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.MySqlCasts;
import org.rethinksql.internal.value.MySqlNumbers;
import org.rethinksql.internal.value.Values;

/** MySQL's aggregates, where they differ from the common ones. */
public final class MySqlAggregates {
    private MySqlAggregates() {}

    static void define(Registry registry) {
        bits(registry.aggregate("bit_and"), -1, (a, b) -> a & b);
        bits(registry.aggregate("bit_or"), 0, (a, b) -> a | b);
        bits(registry.aggregate("bit_xor"), 0, (a, b) -> a ^ b);
        registry.aggregate("json_arrayagg").formOf("any -> json", call -> {
            List<@Nullable Object> items = new ArrayList<>();
            return accumulator(
                    row -> items.add(MySqlCasts.datum(row[0], call.type(0), call.zone())),
                    () -> items.isEmpty() ? null : new Json(new ArrayList<>(items)));
        });
        registry.aggregate("json_objectagg").formOf("any, any -> json", call -> {
            Map<String, @Nullable Object> fields = new LinkedHashMap<>();
            return accumulator(
                    row -> fields.put(
                            MySqlJson.key(row[0], call.type(0), call.zone()),
                            MySqlCasts.datum(row[1], call.type(1), call.zone())),
                    () -> fields.isEmpty() ? null : new Json(new LinkedHashMap<>(fields)));
        });
    }

    /**
     * The one value that a column has in a group, where it is neither a key nor aggregated. MySQL allows that if the keys determine
     * the column, so this fails if they turn out not to.
     */
    public static AggregateFunction onlyValue(Supplier<SqlError> ambiguous) {
        return new AggregateFunction("only_value", List.of(), types -> null, (signature, environment) -> {
            List<@Nullable Object> seen = new ArrayList<>(1);
            return accumulator(
                    row -> {
                        Object value = row[0];
                        Collation collation = signature.result().collation();
                        if (seen.isEmpty()) {
                            seen.add(value);
                        }
                        Object first = seen.get(0);
                        boolean same = first == null
                                ? value == null
                                : value != null
                                        && Values.compare(
                                                        CollatedText.of(first, collation),
                                                        CollatedText.of(value, collation))
                                                == 0;
                        if (!same) {
                            throw ambiguous.get();
                        }
                    },
                    () -> seen.isEmpty() ? null : seen.get(0));
        });
    }

    private static void bits(Registry.Aggregate aggregate, long ofNoRows, LongBinaryOperator operation) {
        aggregate.form("bigint -> decimal", () -> {
            long[] state = {ofNoRows};
            return accumulator(
                    row -> state[0] = row[0] instanceof Long value ? operation.applyAsLong(state[0], value) : state[0],
                    () -> MySqlNumbers.unsigned(state[0]));
        });
    }

    private static Accumulator accumulator(Consumer<@Nullable Object[]> add, Supplier<@Nullable Object> result) {
        return new Accumulator() {
            @Override
            public void add(@Nullable Object[] arguments) {
                add.accept(arguments);
            }

            @Override
            public @Nullable Object result() {
                return result.get();
            }
        };
    }
}
