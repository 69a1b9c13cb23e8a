package org.rethinksql.internal.function;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.function.AggregateFunction.Accumulator;
import org.rethinksql.internal.value.Numbers;

/** The aggregates of spread and correlation. */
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
        Percentiles.define(registry);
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
}
