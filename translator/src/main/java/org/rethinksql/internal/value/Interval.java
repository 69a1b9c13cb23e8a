package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** A span of time in PostgreSQL's three parts, since months and days vary in length. */
public record Interval(int months, int days, long micros) {
    public static final long SECOND = 1_000_000;
    public static final long MINUTE = 60 * SECOND;
    public static final long HOUR = 60 * MINUTE;
    public static final long DAY = 24 * HOUR;
    public static final Interval ZERO = new Interval(0, 0, 0);

    /**
     * Builds an interval from fractional parts. A fraction of a month becomes days, and a fraction of a day becomes
     * time.
     */
    public static Interval of(BigDecimal months, BigDecimal days, BigDecimal micros) {
        BigDecimal[] month = months.divideAndRemainder(BigDecimal.ONE);
        BigDecimal spilled = month[1].multiply(BigDecimal.valueOf(30)).setScale(6, RoundingMode.HALF_EVEN);
        BigDecimal fractions = days.remainder(BigDecimal.ONE).add(spilled.remainder(BigDecimal.ONE));
        BigDecimal[] day = fractions.divideAndRemainder(BigDecimal.ONE);
        BigInteger wholeDays = days.toBigInteger().add(spilled.toBigInteger()).add(day[0].toBigInteger());
        BigDecimal time = micros.add(day[1].multiply(BigDecimal.valueOf(DAY))).setScale(0, RoundingMode.HALF_EVEN);
        try {
            return new Interval(month[0].intValueExact(), wholeDays.intValueExact(), time.longValueExact());
        } catch (ArithmeticException e) {
            throw outOfRange(e);
        }
    }

    /** The length by which intervals are compared, with 30 days to a month. */
    public Duration length() {
        return Duration.ofDays(30L * months + days).plusSeconds(micros / SECOND).plusNanos(micros % SECOND * 1000);
    }

    public Interval plus(Interval other) {
        try {
            return new Interval(
                    Math.addExact(months, other.months),
                    Math.addExact(days, other.days),
                    Math.addExact(micros, other.micros));
        } catch (ArithmeticException e) {
            throw outOfRange(e);
        }
    }

    public Interval negate() {
        return ZERO.minus(this);
    }

    public Interval times(BigDecimal factor) {
        return scaled(part -> part.multiply(factor));
    }

    public Interval dividedBy(BigDecimal divisor) {
        return scaled(part -> part.divide(divisor, MathContext.DECIMAL128));
    }

    /** Multiplies or divides each part in doubles, as PostgreSQL does. The last digit can differ from the exact one. */
    public Interval scaledInDoubles(DoubleUnaryOperator scale) {
        double allMonths = scale.applyAsDouble(months);
        double allDays = scale.applyAsDouble(days);
        double spilledDays = sixPlaces(allMonths % 1 * 30);
        double spilledSeconds = sixPlaces((allDays % 1 + spilledDays - (long) spilledDays) * 86_400);
        double time = Math.rint(scale.applyAsDouble((double) micros) + spilledSeconds % 86_400 * SECOND);
        if (!Double.isFinite(allMonths + allDays + time)) {
            throw outOfRange(new ArithmeticException("The factor is not finite"));
        }
        return of(
                BigDecimal.valueOf((long) allMonths),
                BigDecimal.valueOf((long) allDays)
                        .add(BigDecimal.valueOf((long) spilledDays + (long) (spilledSeconds / 86_400))),
                new BigDecimal(time));
    }

    private static double sixPlaces(double value) {
        return Math.rint(value * 1e6) / 1e6;
    }

    /** Drops all that is smaller than a unit, which must not be a week. */
    public Interval truncatedTo(Unit unit) {
        Interval step = unit.span();
        if (step.months > 0) {
            return new Interval(months / step.months * step.months, 0, 0);
        }
        return new Interval(months, days, unit == Unit.DAY ? 0 : micros / step.micros * step.micros);
    }

    public Interval minus(Interval other) {
        try {
            return new Interval(
                    Math.subtractExact(months, other.months),
                    Math.subtractExact(days, other.days),
                    Math.subtractExact(micros, other.micros));
        } catch (ArithmeticException e) {
            throw outOfRange(e);
        }
    }

    private Interval scaled(UnaryOperator<BigDecimal> scale) {
        return of(
                scale.apply(BigDecimal.valueOf(months)),
                scale.apply(BigDecimal.valueOf(days)),
                scale.apply(BigDecimal.valueOf(micros)));
    }

    private static SqlError outOfRange(ArithmeticException cause) {
        return new SqlError(SqlState.DATETIME_OUT_OF_RANGE, "INTERVAL out of range", cause);
    }
}
