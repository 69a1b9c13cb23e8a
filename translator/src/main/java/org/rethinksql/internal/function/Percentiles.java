package org.rethinksql.internal.function;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.AggregateFunction.Accumulator;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlArray;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** The aggregates that pick a value out of sorted values. */
final class Percentiles {
    private Percentiles() {}

    static void define(Registry registry) {
        registry.aggregate("median")
                .form(
                        "double -> double",
                        () -> new Percentile((values, fraction) -> {
                            values.sort(Values::compare);
                            return interpolate(values, 0.5);
                        }));
        registry.aggregate("percentile_cont")
                .form("double, double -> double", () -> new Percentile(Percentiles::interpolate))
                .form("double, interval -> interval", () -> new Percentile(Percentiles::interpolate))
                .extend(Percentiles::withArrays);
        registry.aggregate("percentile_disc")
                .form(
                        "double, same -> same",
                        () -> new Percentile((values, fraction) ->
                                values.get(Math.max(0, (int) Math.ceil(fraction * values.size()) - 1))))
                .extend(Percentiles::withArrays);
        registry.aggregate("mode").form("same -> same", Mode::new);
    }

    /** An array of fractions gives an array of the same shape, or JSON if no typed array can hold the values. */
    private static AggregateFunction withArrays(AggregateFunction single) {
        TypeRule rule = types -> {
            if (types.size() != 2 || types.get(0).kind() != Kind.ARRAY) {
                return single.typeRule().resolve(types);
            }
            Signature one = single.typeRule().resolve(List.of(types.get(0).scalar(), types.get(1)));
            if (one == null) {
                return null;
            }
            SqlType array = types.get(0).withScalar(one.result());
            return new Signature(
                    List.of(
                            types.get(0).withScalar(SqlType.DOUBLE),
                            one.parameters().get(1)),
                    array.hasValidElements() ? array : SqlType.JSON);
        };
        return new AggregateFunction(single.name(), single.aliases(), rule, (signature, environment) -> {
            List<SqlType> types = signature.parameters();
            Percentile percentile = (Percentile) single.local()
                    .start(new Signature(List.of(SqlType.DOUBLE, types.get(1)), signature.result()), environment);
            percentile.asJson =
                    types.get(0).kind() == Kind.ARRAY && signature.result().kind() == Kind.JSON;
            return percentile;
        });
    }

    private static Object interpolate(List<Object> values, double fraction) {
        double position = fraction * (values.size() - 1);
        double share = position - Math.floor(position);
        Object below = values.get((int) position);
        Object above = values.get((int) Math.ceil(position));
        if (share == 0) {
            return below;
        } else if (below instanceof Interval start) {
            return start.plus(((Interval) above).plus(start.negate()).times(Numbers.decimal(share)));
        }
        return (Double) below + share * ((Double) above - (Double) below);
    }

    /** Keeps every value in input order, and picks by the fraction or fractions in each row's first argument. */
    private static final class Percentile implements Accumulator {
        private final BiFunction<List<Object>, Double, Object> pick;
        private final List<Object> values = new ArrayList<>();
        private @Nullable Object fractions;
        private boolean asJson;

        Percentile(BiFunction<List<Object>, Double, Object> pick) {
            this.pick = pick;
        }

        @Override
        public void add(@Nullable Object[] arguments) {
            fractions = arguments.length == 1 ? Double.valueOf(0.5) : arguments[0];
            Object value = arguments[arguments.length - 1];
            if (value != null) {
                values.add(value);
            }
        }

        @Override
        public @Nullable Object result() {
            if (fractions instanceof SqlArray array && !values.isEmpty()) {
                SqlArray picked = array.map(this::at);
                return asJson ? new Json(Json.datumOf(picked)) : picked;
            }
            return fractions instanceof Double ? at(fractions) : null;
        }

        private @Nullable Object at(Object given) {
            double fraction = (Double) given;
            if (!(fraction >= 0 && fraction <= 1)) {
                throw new SqlError(
                        SqlState.NUMERIC_OUT_OF_RANGE,
                        "The percentile " + Numbers.text(fraction) + " is not between 0 and 1");
            }
            return values.isEmpty() ? null : pick.apply(values, fraction);
        }
    }

    /** The first of the most frequent values, from rows that come sorted. */
    private static final class Mode implements Accumulator {
        private @Nullable Object current;
        private @Nullable Object best;
        private long run;
        private long longest;

        @Override
        public void add(@Nullable Object[] arguments) {
            Object value = arguments[0];
            if (value != null) {
                run = current != null && Values.compare(current, value) == 0 ? run + 1 : 1;
                current = value;
                if (run > longest) {
                    longest = run;
                    best = value;
                }
            }
        }

        @Override
        public @Nullable Object result() {
            return best;
        }
    }
}
