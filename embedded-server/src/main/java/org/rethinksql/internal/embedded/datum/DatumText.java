package org.rethinksql.internal.embedded.datum;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;

/** A datum as the real server prints it in messages and in {@code coerceTo("string")}. */
public final class DatumText {
    private static final BigDecimal HALF = new BigDecimal("0.5");

    private final StringBuilder out = new StringBuilder();
    private final boolean indented;

    private DatumText(boolean indented) {
        this.indented = indented;
    }

    public static String compact(Object datum) {
        return new DatumText(false).append(datum, 0).toString();
    }

    public static String pretty(Object datum) {
        return new DatumText(true).append(datum, 0).toString();
    }

    private StringBuilder append(Object datum, int depth) {
        if (datum instanceof String text) {
            JsonStringEncoder.getInstance().quoteAsString(text, out.append('"'));
            return out.append('"');
        } else if (datum instanceof Double number) {
            return out.append(number(number));
        } else if (datum instanceof List<?> items) {
            out.append('[');
            for (int i = 0; i < items.size(); i++) {
                newLine(i > 0 ? "," : "", depth + 1);
                append(items.get(i), depth + 1);
            }
            return (items.isEmpty() ? out : newLine("", depth)).append(']');
        } else if (indented && datum instanceof Special special && special != Special.NULL) {
            return out.append("r.").append(special.name().toLowerCase(Locale.ROOT));
        } else if (Datums.plain(datum) instanceof Obj object) {
            out.append('{');
            for (int i = 0; i < object.size(); i++) {
                newLine(i > 0 ? "," : "", depth + 1);
                append(object.key(i), depth).append(indented ? ":\t" : ":");
                append(object.value(i), depth + 1);
            }
            return (object.size() == 0 ? out : newLine("", depth)).append('}');
        }
        return out.append(datum == Special.NULL ? "null" : datum);
    }

    private StringBuilder newLine(String separator, int depth) {
        return out.append(separator).append(indented ? "\n" + "\t".repeat(depth) : "");
    }

    private static String number(double number) {
        if (number == Math.rint(number) && Math.abs(number) <= 0x1p53) {
            return Double.compare(number, -0.0) == 0 ? "-0.0" : Long.toString((long) number);
        }
        BigDecimal digits = shortest(Math.abs(number)).stripTrailingZeros();
        int exponent = digits.precision() - digits.scale() - 1;
        String text = exponent < -6 || exponent >= 21
                ? digits.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent
                : digits.setScale(Math.max(1, digits.scale()), RoundingMode.UNNECESSARY)
                        .toPlainString();
        return number < 0 ? "-" + text : text;
    }

    /** Of the shortest decimals that read back as this number, the real server prints the largest, not the nearest. */
    private static BigDecimal shortest(double number) {
        BigDecimal upper = new BigDecimal(number).add(new BigDecimal(Math.ulp(number)).multiply(HALF));
        for (int precision = 1; precision <= 17; precision++) {
            BigDecimal candidate = upper.round(new MathContext(precision, RoundingMode.DOWN));
            if (Double.parseDouble(candidate.toString()) == number) {
                return candidate;
            }
        }
        return BigDecimal.valueOf(number);
    }
}
