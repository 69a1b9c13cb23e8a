package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Raises a decimal to any power, to any number of digits, by way of its logarithm. */
final class DecimalPower {
    private static final BigDecimal TWO = BigDecimal.valueOf(2);
    private static final int GUARD_DIGITS = 12;
    private static final int DOUBLE_DIGITS = 12;
    private static final int EXTRA_HALVINGS = 8;

    private DecimalPower() {}

    /** The base must be positive, and it and the result must be within a double's range. */
    static BigDecimal of(BigDecimal base, BigDecimal exponent, int digits) {
        // The exponent multiplies the logarithm's error.
        MathContext context =
                new MathContext(digits + Math.max(0, exponent.precision() - exponent.scale()) + GUARD_DIGITS);
        return exp(ln(base, context).multiply(exponent, context), context);
    }

    /** Halley's method, in which each step triples the correct digits. */
    private static BigDecimal ln(BigDecimal value, MathContext context) {
        BigDecimal logarithm = BigDecimal.valueOf(Math.log(value.doubleValue()));
        for (int correct = DOUBLE_DIGITS; correct < context.getPrecision(); correct *= 3) {
            BigDecimal guess = exp(logarithm, context);
            logarithm = logarithm.add(value.subtract(guess).multiply(TWO).divide(value.add(guess), context), context);
        }
        return logarithm;
    }

    /** Halves the argument until Taylor's series converges quickly, and squares the sum as many times. */
    private static BigDecimal exp(BigDecimal value, MathContext context) {
        int halvings = value.abs().toBigInteger().bitLength() + EXTRA_HALVINGS;
        BigDecimal small = value.divide(TWO.pow(halvings), context);
        BigDecimal sum = BigDecimal.ONE;
        BigDecimal term = BigDecimal.ONE;
        for (int n = 1; term.signum() != 0; n++) {
            term = term.multiply(small).divide(BigDecimal.valueOf(n), context.getPrecision(), RoundingMode.DOWN);
            sum = sum.add(term);
        }
        return sum.pow(1 << halvings, context);
    }
}
