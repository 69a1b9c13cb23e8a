package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import org.rethinksql.internal.function.NumberLayout.Item;
import org.rethinksql.internal.function.NumberLayout.Symbol;
import org.rethinksql.internal.value.Numbers;

/** Writes one number in a {@link NumberLayout}. Each digit and the point of the layout is a slot. */
final class NumberWriter {
    private static final int ROMAN_WIDTH = 15;
    private static final int MAX_ROMAN = 3999;
    private static final List<String> ROMAN_DIGITS =
            List.of("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX");

    private final NumberLayout layout;
    private final boolean fill;
    private final boolean negative;
    private final StringBuilder out = new StringBuilder();

    /** The rounded number without its sign, or a # for each digit if it does not fit. */
    private final String digits;

    /** The slots before the first of {@link #digits}. */
    private final int padding;

    /** The index in {@link #digits} of the last that FM keeps, or -1 if all are kept. */
    private final int lastKept;

    /** Whether the 0 of a number such as 0.5 is left out. */
    private final boolean bareFraction;

    private final int lastSlot;
    private final boolean signLast;
    private final boolean brackets;
    private boolean signDue;
    private boolean afterDigit;
    private int slot;
    private int next;

    /**
     * @param significant the digits of a double beyond which it shows no places
     * @param postgresql whether to keep three of PostgreSQL's habits: the text ends at the first slot that the number has no
     *     digit for, a double that is rounded to zero keeps its minus, and 0.5 needs a slot for its 0
     */
    static String write(NumberLayout layout, Number number, int significant, boolean postgresql) {
        if (layout.has(Symbol.EXPONENT)) {
            return scientific(layout, number);
        } else if (layout.has(Symbol.ROMAN)) {
            return new NumberWriter(layout, roman(number), false, 0).write(postgresql);
        } else if (!Numbers.isFinite(number)) {
            String name = Numbers.text(Math.abs(number.doubleValue()));
            return new NumberWriter(layout, name, number.doubleValue() < 0, places(layout, name.length(), significant))
                    .write(postgresql);
        }
        boolean real = number instanceof Double;
        BigDecimal exact = real
                ? new BigDecimal(Arithmetic.finite(number.doubleValue() * Math.pow(10, layout.shift), 0, 0))
                : Numbers.decimal(number).movePointRight(layout.shift);
        int places = real
                ? places(layout, exact.setScale(0, RoundingMode.HALF_EVEN).precision(), significant)
                : layout.places;
        BigDecimal rounded = exact.setScale(places, rounding(number));
        boolean negative = (real && postgresql) ? Math.copySign(1, number.doubleValue()) < 0 : rounded.signum() < 0;
        String digits = rounded.abs().toPlainString();
        boolean dropsZero = !postgresql && layout.whole == 0 && digits.startsWith("0.");
        return new NumberWriter(layout, digits.substring(dropsZero ? 1 : 0), negative, places).write(postgresql);
    }

    private static int places(NumberLayout layout, int wholeDigits, int significant) {
        return Math.max(0, Math.min(layout.places, significant - wholeDigits));
    }

    private static RoundingMode rounding(Number number) {
        return number instanceof Double ? RoundingMode.HALF_EVEN : RoundingMode.HALF_UP;
    }

    private static String scientific(NumberLayout layout, Number number) {
        if (!Numbers.isFinite(number)) {
            return " " + "#".repeat(layout.whole) + "." + "#".repeat(layout.places + "e+00".length());
        }
        boolean real = number instanceof Double;
        BigDecimal value = real
                ? new BigDecimal(number.doubleValue(), new MathContext(layout.places + 1, RoundingMode.HALF_EVEN))
                : Numbers.decimal(number);
        int exponent = value.signum() == 0 ? 0 : Arithmetic.exponent(value);
        BigDecimal mantissa = value.scaleByPowerOfTen(-exponent).setScale(layout.places, RoundingMode.HALF_UP);
        return (value.signum() < 0 ? "" : " ")
                + mantissa.toPlainString()
                + String.format(Locale.ROOT, "e%+03d", exponent);
    }

    private static String roman(Number number) {
        double value = Numbers.isFinite(number)
                ? Numbers.decimal(number).setScale(0, rounding(number)).doubleValue()
                : 0;
        if (value < 1 || value > MAX_ROMAN) {
            return "#".repeat(ROMAN_WIDTH);
        }
        int whole = (int) value;
        return "M".repeat(whole / 1000)
                + ROMAN_DIGITS
                        .get(whole / 100 % 10)
                        .replace('X', 'M')
                        .replace('V', 'D')
                        .replace('I', 'C')
                + ROMAN_DIGITS
                        .get(whole / 10 % 10)
                        .replace('X', 'C')
                        .replace('V', 'L')
                        .replace('I', 'X')
                + ROMAN_DIGITS.get(whole % 10);
    }

    private NumberWriter(NumberLayout layout, String number, boolean negative, int places) {
        this.layout = layout;
        this.negative = negative;
        this.fill = layout.has(Symbol.FILL);
        int whole = layout.whole + layout.shift;
        int needed = number.contains(".") ? number.indexOf('.') : number.length();
        this.digits =
                needed <= whole || layout.has(Symbol.ROMAN) ? number : "#".repeat(whole) + "." + "#".repeat(places);
        this.padding = Math.max(0, whole - needed);
        this.bareFraction = layout.firstZero < 0 && digits.startsWith("0") && places > 0;
        int lastNonZero = Text.trim(digits, "0", false, true).length() - 1;
        this.lastKept = fill && layout.has(Symbol.POINT) && digits.contains(".")
                ? Math.max(lastNonZero, Math.min(digits.length() - 1, layout.throughLastZero - padding))
                : -1;
        this.signDue = layout.hasFixedSign()
                ? !layout.has(Symbol.MINUS) && !layout.has(Symbol.FIXED_SIGN)
                : negative || !fill || layout.has(Symbol.SIGN);
        this.signLast = layout.has(Symbol.SIGN) && (layout.beforeSign < 0 || layout.beforeSign == whole);
        this.brackets = layout.has(Symbol.BRACKETS) && (negative || !fill || layout.hasFixedSign());
        this.lastSlot = whole + places + (layout.has(Symbol.POINT) ? 1 : 0) - (signDue || padding > 0 ? 1 : 2);
    }

    private String write(boolean postgresql) {
        for (Item item : layout.items) {
            if (!item.symbol().isDigit() && item.symbol() != Symbol.POINT) {
                out.append(text(item));
            } else if (!layout.has(Symbol.ROMAN) && !writeSlot(item.symbol(), postgresql)) {
                break;
            }
        }
        return out.toString();
    }

    private String text(Item item) {
        String blank = fill ? "" : " ";
        return switch (item.symbol()) {
            case TEXT -> item.text();
            case GROUP -> afterDigit ? "," : blank;
            case CURRENCY -> " ";
            case MINUS -> negative ? "-" : blank;
            case PLUS -> negative || layout.has(Symbol.ROMAN) ? blank : "+";
            case FIXED_SIGN -> sign();
            case ROMAN -> inCase(item, fill ? digits : Text.pad(digits, ROMAN_WIDTH, " ", true));
            case ORDINAL -> inCase(item, ordinalSuffix());
            case DIGIT, ZERO, POINT, EXPONENT, FILL, BRACKETS, IGNORED, SIGN, SHIFT -> "";
        };
    }

    private String sign() {
        return negative ? "-" : "+";
    }

    private static String inCase(Item item, String text) {
        return item.isLowerCase() ? Text.lower(text) : text;
    }

    private String ordinalSuffix() {
        if (negative || layout.has(Symbol.POINT) || layout.has(Symbol.ROMAN) || !digits.matches("\\d+")) {
            return "";
        }
        int last = digits.matches(".*1.") ? 0 : digits.charAt(digits.length() - 1) - '0';
        return last > 3 ? "TH" : List.of("TH", "ST", "ND", "RD").get(last);
    }

    /** Returns false if the text ends here. */
    private boolean writeSlot(Symbol symbol, boolean postgresql) {
        boolean blankZero = bareFraction && next == 0;
        boolean onlyZero = lastKept >= 0 && digits.charAt(lastKept) == '.';
        if (signDue && !signLast && (slot >= padding || slot == layout.firstZero) && (!blankZero || onlyZero)) {
            out.append(leadingSign());
            signDue = false;
        }
        afterDigit = false;
        if (slot < padding) {
            afterDigit = layout.firstZero >= 0 && slot >= layout.firstZero;
            out.append(afterDigit ? "0" : (fill ? "" : " "));
        } else if (lastKept >= 0 && next > lastKept && symbol != Symbol.ZERO) {
            next = Math.min(next + 1, digits.length());
        } else if (next == digits.length()) {
            if (postgresql) {
                return false;
            }
        } else if (digits.charAt(next) == '.') {
            out.append(digits.charAt(next++));
        } else if (blankZero) {
            out.append(fill ? (onlyZero ? "0" : "") : " ");
            next++;
        } else {
            out.append(digits.charAt(next++));
            afterDigit = true;
        }
        if (slot++ == lastSlot && next != lastKept) {
            out.append(brackets && !signDue ? (negative ? ">" : " ") : (signLast ? sign() : ""));
        }
        return true;
    }

    private String leadingSign() {
        if (layout.has(Symbol.SIGN)) {
            return sign();
        } else if (brackets) {
            return negative ? "<" : " ";
        }
        return negative ? "-" : (fill ? "" : " ");
    }
}
