package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.AggregateFunction.Accumulator;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.Values;

/** The aggregates of spread, correlation and rank. */
final class Statistics {
    private Statistics() {}

    static void define(Registry registry) {
        variance(registry.aggregate("var_samp", "variance", "var"), 1, false);
        variance(registry.aggregate("var_pop", "varp"), 0, false);
        variance(registry.aggregate("stddev_samp", "stddev", "stdev"), 1, true);
        variance(registry.aggregate("stddev_pop", "stdevp", "std"), 0, true);
        pairs(registry.aggregate("covar_pop"), m -> m.xy / m.count);
        pairs(registry.aggregate("covar_samp"), m -> m.count < 2 ? null : m.xy / (m.count - 1));
        pairs(registry.aggregate("corr"), m -> m.xx == 0 || m.yy == 0 ? null : m.xy / Math.sqrt(m.xx * m.yy));
        pairs(registry.aggregate("regr_avgx"), m -> m.x / m.count);
        pairs(registry.aggregate("regr_avgy"), m -> m.y / m.count);
        pairs(registry.aggregate("regr_sxx"), m -> m.xx);
        pairs(registry.aggregate("regr_syy"), m -> m.yy);
        pairs(registry.aggregate("regr_sxy"), m -> m.xy);
        pairs(registry.aggregate("regr_slope"), m -> m.xx == 0 ? null : m.xy / m.xx);
        pairs(registry.aggregate("regr_intercept"), m -> m.xx == 0 ? null : (m.y - m.x * m.xy / m.xx) / m.count);
        pairs(registry.aggregate("regr_r2"), m -> m.xx == 0 ? null : (m.yy == 0 ? 1 : m.xy * m.xy / (m.xx * m.yy)));
        registry.aggregate("regr_count").form("double, double -> bigint", () -> new Moments(m -> (long) m.count));
        registry.aggregate("median")
                .form(
                        "double -> double",
                        () -> new Percentile((values, fraction) -> {
                            values.sort(Values::compare);
                            return interpolate(values, 0.5);
                        }));
        registry.aggregate("percentile_cont")
                .form("double, double -> double", () -> new Percentile(Statistics::interpolate))
                .form("double, interval -> interval", () -> new Percentile(Statistics::interpolate));
        registry.aggregate("percentile_disc")
                .form(
                        "double, same -> same",
                        () -> new Percentile((values, fraction) ->
                                values.get(Math.max(0, (int) Math.ceil(fraction * values.size()) - 1))));
        registry.aggregate("mode").form("same -> same", Mode::new);
    }

    /** A sample loses one degree of freedom, and a population none. */
    private static void variance(Registry.Aggregate aggregate, int lost, boolean root) {
        Formula real =
                m -> m.count <= lost ? null : (root ? Math.sqrt(m.xx / (m.count - lost)) : m.xx / (m.count - lost));
        aggregate
                .form("double -> double", () -> new Moments(real))
                .form("bigint -> decimal", () -> new ExactVariance(lost, root))
                .form("decimal -> decimal", () -> new ExactVariance(lost, root));
    }

    private static void pairs(Registry.Aggregate aggregate, Formula formula) {
        Formula unlessEmpty = m -> m.count == 0 ? null : formula.of(m);
        aggregate.form("double, double -> double", () -> new Moments(unlessEmpty));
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

    @FunctionalInterface
    private interface Formula {
        @Nullable
        Object of(Moments moments);
    }

    /** Sums, and sums of products of deviations by Youngs and Cramer's method, over (y, x) or one value as both. */
    private static final class Moments implements Accumulator {
        private final Formula formula;
        private double count;
        private double x;
        private double y;
        private double xx;
        private double yy;
        private double xy;

        Moments(Formula formula) {
            this.formula = formula;
        }

        @Override
        public void add(@Nullable Object[] arguments) {
            if (arguments[0] instanceof Double newY && arguments[arguments.length - 1] instanceof Double newX) {
                count++;
                x += newX;
                y += newY;
                double dx = newX * count - x;
                double dy = newY * count - y;
                double scale = count == 1 ? 0 : 1 / (count * (count - 1));
                xx = Arithmetic.finite(xx + dx * dx * scale, xx, newX);
                yy = Arithmetic.finite(yy + dy * dy * scale, yy, newY);
                xy += dx * dy * scale;
            }
        }

        @Override
        public @Nullable Object result() {
            return formula.of(this);
        }
    }

    private static final class ExactVariance implements Accumulator {
        private final int lost;
        private final boolean root;
        private BigDecimal sum = BigDecimal.ZERO;
        private BigDecimal squares = BigDecimal.ZERO;
        private long count;
        private boolean finite = true;

        ExactVariance(int lost, boolean root) {
            this.lost = lost;
            this.root = root;
        }

        @Override
        public void add(@Nullable Object[] arguments) {
            if (arguments[0] instanceof Number number) {
                finite &= Numbers.isFinite(number);
                BigDecimal value = finite ? Numbers.decimal(number) : BigDecimal.ZERO;
                sum = sum.add(value);
                squares = squares.add(value.multiply(value));
                count++;
            }
        }

        @Override
        public @Nullable Object result() {
            if (count <= lost) {
                return null;
            } else if (!finite) {
                return Double.NaN;
            }
            BigDecimal n = BigDecimal.valueOf(count);
            BigDecimal numerator = n.multiply(squares).subtract(sum.multiply(sum));
            if (numerator.signum() == 0) {
                return BigDecimal.ZERO;
            }
            BigDecimal variance = Arithmetic.divide(numerator, n.multiply(BigDecimal.valueOf(count - lost)));
            return root ? Powers.sqrt(variance, variance.scale()) : variance;
        }
    }

    /** Keeps every value in input order, and picks one by the fraction, which is each row's first argument. */
    private static final class Percentile implements Accumulator {
        private final BiFunction<List<Object>, Double, Object> pick;
        private final List<Object> values = new ArrayList<>();
        private @Nullable Double fraction;

        Percentile(BiFunction<List<Object>, Double, Object> pick) {
            this.pick = pick;
        }

        @Override
        public void add(@Nullable Object[] arguments) {
            fraction = arguments.length == 1 ? Double.valueOf(0.5) : (Double) arguments[0];
            if (fraction != null && !(fraction >= 0 && fraction <= 1)) {
                throw new SqlError(
                        SqlState.NUMERIC_OUT_OF_RANGE,
                        "The percentile " + Numbers.text(fraction) + " is not between 0 and 1");
            }
            Object value = arguments[arguments.length - 1];
            if (value != null) {
                values.add(value);
            }
        }

        @Override
        public @Nullable Object result() {
            return values.isEmpty() || fraction == null ? null : pick.apply(values, fraction);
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
