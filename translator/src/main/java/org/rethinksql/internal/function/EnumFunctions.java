package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.DeclaredType;
import org.rethinksql.internal.value.EnumType;
import org.rethinksql.internal.value.MySqlType;
import org.rethinksql.internal.value.SqlArray;

/** The functions that know the order of an enum's labels. */
public final class EnumFunctions {
    private EnumFunctions() {}

    /** The place of a value of an enum, or of MySQL's ENUM or SET, in its type's order. */
    public static ScalarFunction position(DeclaredType type) {
        return scalar("enum_position", true, arguments -> position(type, Objects.requireNonNull(arguments[0])));
    }

    private static Long position(DeclaredType type, Object value) {
        String label = value.toString();
        return type instanceof EnumType named ? named.position(label) : ((MySqlType) type).position(label);
    }

    /** GREATEST or LEAST. */
    public static ScalarFunction extreme(EnumType type, boolean greatest) {
        return scalar(
                greatest ? "enum_greatest" : "enum_least",
                false,
                arguments -> Arrays.stream(arguments)
                        .filter(Objects::nonNull)
                        .reduce(chooser(type, greatest))
                        .orElse(null));
    }

    private static BinaryOperator<Object> chooser(EnumType type, boolean greatest) {
        Comparator<Object> order = Comparator.comparing(value -> position(type, value));
        return greatest ? BinaryOperator.maxBy(order) : BinaryOperator.minBy(order);
    }

    /** MAX or MIN. */
    public static AggregateFunction aggregate(EnumType type, boolean greatest) {
        BinaryOperator<Object> chooser = chooser(type, greatest);
        return new AggregateFunction(
                greatest ? "enum_max" : "enum_min",
                List.of(),
                types -> null,
                (signature, environment) -> new AggregateFunction.Accumulator() {
                    private @Nullable Object best;

                    @Override
                    public void add(@Nullable Object[] arguments) {
                        Object value = arguments[0];
                        if (value != null) {
                            best = best == null ? value : chooser.apply(best, value);
                        }
                    }

                    @Override
                    public @Nullable Object result() {
                        return best;
                    }
                });
    }

    /** {@code enum_range}. With two arguments, a NULL one leaves that end open. */
    public static ScalarFunction range(EnumType type) {
        return scalar("enum_range", false, arguments -> {
            boolean bounded = arguments.length == 2;
            int from = bounded && arguments[0] != null
                    ? position(type, arguments[0]).intValue() - 1
                    : 0;
            int to = bounded && arguments[1] != null
                    ? position(type, arguments[1]).intValue()
                    : type.labels().size();
            return new SqlArray(new ArrayList<>(type.labels().subList(from, Math.max(from, to))));
        });
    }

    /** The binder gives each call its signature, so these have no rule for types. */
    private static ScalarFunction scalar(String name, boolean strict, ScalarFunction.Body body) {
        return new ScalarFunction(name, List.of(), types -> null, (signature, environment) -> body, null, strict, true);
    }
}
