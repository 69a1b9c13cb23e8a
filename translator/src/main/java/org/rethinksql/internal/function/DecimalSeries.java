package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** The logarithm and the exponential of a decimal, to any number of digits. */
final class DecimalSeries {
    private static final BigDecimal TWO = BigDecimal.valueOf(2);
    private static final BigDecimal NEAR = new BigDecimal("1e-6");
    private static final int GUARD_DIGITS = 12;
    private static final int EXTRA_HALVINGS = 8;

    /** The places to which {@link #roughLn} is right. */
    private static final int ROUGH_PLACES = 8;

    private DecimalSeries() {}

    /** The logarithm of a positive number to about 10 digits, even if the number is near 1 or beyond a double. */
    static BigDecimal roughLn(BigDecimal value) {
        BigDecimal distance = value.subtract(BigDecimal.ONE);
        if (distance.abs().compareTo(NEAR) < 0) {
            BigDecimal small = distance.round(MathContext.DECIMAL64);
            return small.subtract(small.multiply(small).divide(TWO), MathContext.DECIMAL64);
        }
        int exponent = Arithmetic.exponent(value);
        return BigDecimal.valueOf(Math.log(value.scaleByPowerOfTen(-exponent).doubleValue()) + exponent * Math.log(10));
    }

    /** Right to this many places, by Halley's method, in which each step triples the correct digits. */
    static BigDecimal ln(BigDecimal value, int places) {
        BigDecimal logarithm = roughLn(value);
        int wanted = places + GUARD_DIGITS;
        int correct = ROUGH_PLACES;
        do {
            correct = Math.min(3 * correct - 1, wanted);
            BigDecimal guess = exp(logarithm, correct + GUARD_DIGITS);
            logarithm = logarithm.add(value.subtract(guess)
                    .multiply(TWO)
                    .divide(value.add(guess), correct + GUARD_DIGITS, RoundingMode.HALF_UP));
        } while (correct < wanted);
        return logarithm;
    }

    /**
     * Right to this many significant digits, for an argument below a million in magnitude. It halves the argument until
     * Taylor's series converges quickly, and squares the sum as many times.
     */
    static BigDecimal exp(BigDecimal value, int digits) {
        int places = digits + 2 * GUARD_DIGITS;
        int halvings = value.abs().toBigInteger().bitLength() + EXTRA_HALVINGS;
        BigDecimal small = value.divide(TWO.pow(halvings), places, RoundingMode.HALF_UP);
        BigDecimal sum = BigDecimal.ONE;
        BigDecimal term = BigDecimal.ONE;
        for (int n = 1; term.signum() != 0; n++) {
            term = term.multiply(small).divide(BigDecimal.valueOf(n), places, RoundingMode.DOWN);
            sum = sum.add(term);
        }
        return sum.pow(1 << halvings, new MathContext(places));
    }
}
