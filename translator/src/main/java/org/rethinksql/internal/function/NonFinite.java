package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.rethinksql.internal.value.Numbers;

/**
 * Extends operations on decimals to NaN and the infinities. Where an operand is one of those, the result is that of
 * doubles, with a small number standing in for each finite operand.
 */
final class NonFinite {
    private NonFinite() {}

    /** {@code real} is used for the first argument if that is not finite, and {@code exact} otherwise. */
    static Registry.Computation unary(Registry.Computation exact, DoubleUnaryOperator real) {
        return c -> Numbers.isFinite(c.value(0)) ? exact.apply(c) : decimal(real.applyAsDouble(c.real(0)));
    }

    static Registry.Computation binary(BinaryOperator<BigDecimal> exact, DoubleBinaryOperator real) {
        return c -> apply((Number) c.value(0), (Number) c.value(1), exact, real);
    }

    static Number apply(Number a, Number b, BinaryOperator<BigDecimal> exact, DoubleBinaryOperator real) {
        return Numbers.isFinite(a) && Numbers.isFinite(b)
                ? exact.apply(Numbers.decimal(a), Numbers.decimal(b))
                : decimal(real.applyAsDouble(standIn(a), standIn(b)));
    }

    static Number sum(Number a, Number b) {
        return apply(a, b, (x, y) -> Numbers.checked(x.add(y)), Double::sum);
    }

    static Number quotient(Number a, Number b) {
        return apply(a, b, Arithmetic::divide, Arithmetic::divide);
    }

    static Number remainder(Number a, Number b) {
        boolean dividendRemains = Numbers.isFinite(a) && b instanceof Double real && real.isInfinite();
        return dividendRemains ? a : apply(a, b, Arithmetic::remainder, (x, y) -> Arithmetic.divide(x, y) * Double.NaN);
    }

    /**
     * A double that has the number's sign, lies on the same side of 1 in magnitude, and is odd, even or a fraction as
     * the number is. Nothing else about a finite operand matters beside one that is not.
     */
    private static double standIn(Number number) {
        if (!Numbers.isFinite(number)) {
            return number.doubleValue();
        }
        BigDecimal value = Numbers.decimal(number);
        BigDecimal size = value.abs();
        int side = size.compareTo(BigDecimal.ONE);
        if (side <= 0) {
            return value.signum() * (side == 0 ? 1 : 0.5);
        }
        return value.signum()
                * (!Arithmetic.isWhole(size) ? 1.5 : (size.toBigInteger().testBit(0) ? 3 : 2));
    }

    private static Number decimal(double value) {
        return Double.isFinite(value) ? Numbers.decimal(value) : (Number) value;
    }
}
