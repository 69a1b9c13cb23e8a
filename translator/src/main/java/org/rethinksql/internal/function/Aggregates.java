package org.rethinksql.internal.function;

import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.function.AggregateFunction.Accumulator;
import org.rethinksql.internal.value.Bytes;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.Values;

/** The aggregates that count, add, choose and collect. */
final class Aggregates {
    private Aggregates() {}

    static void define(Registry registry) {
        boolean mysql = registry.has(SqlMode.Choice.MYSQL_EXPRESSIONS);
        registry.aggregate("count", "count_big")
                .form("-> bigint", CountRows::new)
                .form(mysql ? "any, any... -> bigint" : "any -> bigint", CountValues::new);
        registry.aggregate("sum")
                .form("int -> bigint", () -> new IntegerSum((sum, count) -> sum.longValueExact()))
                .form("bigint -> decimal", () -> new IntegerSum((sum, count) -> sum))
                .form("decimal -> decimal", () -> new Fold<Number>(NonFinite::sum))
                .form("double -> double", () -> new RealSum(false))
                .form("whole -> whole", () -> new RealSum(false))
                .form("interval -> interval", () -> new Fold<Interval>(Interval::plus));
        boolean postgresql = registry.has(SqlMode.Choice.POSTGRESQL_NUMBERS);
        Registry.Aggregate avg = registry.aggregate("avg");
        if (!postgresql && !mysql) {
            // The mean of small integers is computed as a double, so that ReQL gives the same result.
            avg.form(
                    "int -> decimal",
                    () -> new IntegerSum((sum, count) -> Numbers.decimal(sum.doubleValue() / count.doubleValue())));
        }
        BiFunction<Number, BigDecimal, Number> mean =
                mysql ? (sum, count) -> MySqlOperators.shownQuotient(Numbers.decimal(sum), count) : NonFinite::quotient;
        avg.form("bigint -> decimal", () -> new IntegerSum(mean::apply))
                .form("decimal -> decimal", () -> new Mean<>(NonFinite::sum, mean))
                .form("double -> double", () -> new RealSum(true))
                .form(
                        "interval -> interval",
                        () -> new Mean<Interval>(
                                Interval::plus,
                                (sum, count) -> DateOperators.quotient(sum, count.doubleValue(), postgresql)));
        registry.aggregate("min")
                .form("same -> same", () -> new Fold<Object>((a, b) -> Values.compare(a, b) < 0 ? a : b));
        registry.aggregate("max")
                .form("same -> same", () -> new Fold<Object>((a, b) -> Values.compare(a, b) > 0 ? a : b));
        registry.aggregate("any_value").form("same -> same", () -> new Fold<Object>((a, b) -> a));
        registry.aggregate("bool_and", "every").form("bool -> bool", () -> new Fold<Boolean>(Boolean::logicalAnd));
        registry.aggregate("bool_or").form("bool -> bool", () -> new Fold<Boolean>(Boolean::logicalOr));
        bits(registry.aggregate("bit_and"), (a, b) -> a & b, postgresql);
        bits(registry.aggregate("bit_or"), (a, b) -> a | b, postgresql);
        bits(registry.aggregate("bit_xor"), (a, b) -> a ^ b, postgresql);
        registry.aggregate("string_agg")
                .form("text, text -> text", () -> new Join(""))
                .form("printed, text -> text", () -> new Join(""))
                .form("bytes, bytes -> bytes", JoinBytes::new);
        registry.aggregate("listagg").form("printed, text? -> text", () -> new Join(""));
        registry.aggregate("group_concat").form("printed, text? -> text", () -> new Join(","));
        CollectionAggregates.define(registry);
    }

    private static void bits(Registry.Aggregate aggregate, BinaryOperator<Long> operation, boolean keepsSmallint) {
        aggregate.form("int -> int", () -> new Fold<>(operation)).form("bigint -> bigint", () -> new Fold<>(operation));
        if (keepsSmallint) {
            aggregate.form("smallint -> smallint", () -> new Fold<>(operation));
        }
    }

    private static class CountRows implements Accumulator {
        long count;

        @Override
        public void add(@Nullable Object[] arguments) {
            count++;
        }

        @Override
        public Object result() {
            return count;
        }
    }

    private static final class CountValues extends CountRows {
        @Override
        public void add(@Nullable Object[] arguments) {
            for (Object argument : arguments) {
                if (argument == null) {
                    return;
                }
            }
            count++;
        }
    }

    /** Combines the values that are not NULL, two at a time. */
    private static class Fold<T> implements Accumulator {
        private final BinaryOperator<T> combine;

        @Nullable
        T state;

        Fold(BinaryOperator<T> combine) {
            this.combine = combine;
        }

        @Override
        @SuppressWarnings("unchecked")
        public void add(@Nullable Object[] arguments) {
            T value = (T) arguments[0];
            if (value != null) {
                state = state == null ? value : combine.apply(state, value);
            }
        }

        @Override
        public @Nullable Object result() {
            return state;
        }
    }

    private static final class Mean<T> extends Fold<T> {
        private final BiFunction<T, BigDecimal, T> divide;
        private long count;

        Mean(BinaryOperator<T> add, BiFunction<T, BigDecimal, T> divide) {
            super(add);
            this.divide = divide;
        }

        @Override
        public void add(@Nullable Object[] arguments) {
            super.add(arguments);
            count += arguments[0] == null ? 0 : 1;
        }

        @Override
        public @Nullable Object result() {
            return state == null ? null : divide.apply(state, BigDecimal.valueOf(count));
        }
    }

    /** Sums in a long, and moves the total into a decimal whenever the long would overflow. */
    private static final class IntegerSum implements Accumulator {
        private final BiFunction<BigDecimal, BigDecimal, Object> ofSumAndCount;
        private BigDecimal carried = BigDecimal.ZERO;
        private long sum;
        private long count;

        IntegerSum(BiFunction<BigDecimal, BigDecimal, Object> ofSumAndCount) {
            this.ofSumAndCount = ofSumAndCount;
        }

        @Override
        public void add(@Nullable Object[] arguments) {
            if (arguments[0] instanceof Long value) {
                if (Arithmetic.sumOverflows(sum, value)) {
                    carried = carried.add(BigDecimal.valueOf(sum));
                    sum = 0;
                }
                sum += value;
                count++;
            }
        }

        @Override
        public @Nullable Object result() {
            return count == 0
                    ? null
                    : ofSumAndCount.apply(carried.add(BigDecimal.valueOf(sum)), BigDecimal.valueOf(count));
        }
    }

    private static final class RealSum implements Accumulator {
        private final boolean mean;
        private double sum;
        private long count;

        RealSum(boolean mean) {
            this.mean = mean;
        }

        @Override
        public void add(@Nullable Object[] arguments) {
            if (arguments[0] instanceof Double value) {
                sum = Arithmetic.finite(sum + value, sum, value);
                count++;
            }
        }

        @Override
        public @Nullable Object result() {
            return count == 0 ? null : (mean ? sum / (double) count : sum);
        }
    }

    private static final class Join implements Accumulator {
        private final String defaultSeparator;
        private @Nullable StringBuilder text;

        Join(String defaultSeparator) {
            this.defaultSeparator = defaultSeparator;
        }

        @Override
        public void add(@Nullable Object[] arguments) {
            if (arguments[0] instanceof String value) {
                Object separator =
                        arguments.length > 1 ? Objects.requireNonNullElse(arguments[1], "") : defaultSeparator;
                text = text == null
                        ? new StringBuilder(value)
                        : text.append(separator).append(value);
            }
        }

        @Override
        public @Nullable Object result() {
            return text == null ? null : text.toString();
        }
    }

    private static final class JoinBytes implements Accumulator {
        private @Nullable ByteArrayOutputStream joined;

        @Override
        public void add(@Nullable Object[] arguments) {
            if (arguments[0] instanceof Bytes value) {
                if (joined == null) {
                    joined = new ByteArrayOutputStream();
                } else if (arguments[1] instanceof Bytes separator) {
                    joined.writeBytes(separator.array());
                }
                joined.writeBytes(value.array());
            }
        }

        @Override
        public @Nullable Object result() {
            return joined == null ? null : new Bytes(joined.toByteArray());
        }
    }
}
