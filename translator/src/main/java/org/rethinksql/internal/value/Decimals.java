package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/**
 * Conversions to DECIMAL. A finite DECIMAL is a BigDecimal. NaN and the infinities are Doubles, which {@link
 * Numbers#decimal} refuses, so code that does not expect them fails.
 */
public final class Decimals {
    /** The digits that PostgreSQL keeps when it makes a decimal from a double. */
    private static final MathContext DOUBLE_DIGITS = new MathContext(15, RoundingMode.HALF_EVEN);

    private Decimals() {}

    /** Converts a number of the given kind. */
    static Number of(Number value, Kind source) {
        if (!(value instanceof Double real)) {
            return Numbers.decimal(value);
        } else if (!Double.isFinite(real)) {
            return real;
        } else if (source == Kind.DOUBLE) {
            return Numbers.trimmed(new BigDecimal(real).round(DOUBLE_DIGITS));
        }
        return source != Kind.JSON && Numbers.isLong(real)
                ? BigDecimal.valueOf(real.longValue())
                : Numbers.decimal(real);
    }

    /** Rounds a value to the type's scale, and fails if it has more digits than the type's precision. */
    static Number fit(Number value, SqlType type) {
        if (value instanceof BigDecimal number) {
            BigDecimal checked = Numbers.checked(number);
            if (type.precision() == SqlType.ANY) {
                return checked;
            }
            BigDecimal rounded = checked.setScale(Math.max(type.scale(), 0), RoundingMode.HALF_UP);
            if (rounded.signum() == 0 || rounded.precision() <= type.precision()) {
                return rounded;
            }
        } else if (type.precision() == SqlType.ANY) {
            return value;
        } else if (Double.isNaN(value.doubleValue())) {
            // NaN is stored as text, and the planner relies on a narrow column holding none.
            if (!Storage.mayBeText(type)) {
                throw SqlError.unsupported("NaN in a DECIMAL of 15 digits or fewer");
            }
            return value;
        }
        throw new SqlError(SqlState.NUMERIC_OUT_OF_RANGE, Values.excerpt(value) + " is out of range for " + type);
    }
}
