package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.Values;

/** A layout of a number in the notation of PostgreSQL's to_char, such as {@code FM$9,990.00}. */
final class NumberPattern {
    private static final Pattern LAYOUT = Pattern.compile(
            "(?<fm>FM)?(?<before>[^0-9A-Z.,\"]*)(?<leading>S)?(?<whole>[90,G]*)(?:[.D](?<fraction>[90]*))?(?<trailing>S|MI)?(?<after>[^0-9A-Z.,\"]*)",
            Pattern.CASE_INSENSITIVE);

    private static final int DOUBLE_DIGITS = 15;

    private final Matcher layout;
    private final boolean padded;
    private final String whole;
    private final String fraction;

    NumberPattern(String pattern) {
        layout = LAYOUT.matcher(pattern);
        if (!layout.matches()) {
            throw Call.invalid("The number pattern " + Values.excerpt(pattern)
                    + " is not supported. Use 9, 0, a point, commas, FM, S and MI");
        }
        padded = layout.group("fm") == null;
        whole = layout.group("whole").replaceAll("[Gg]", ",");
        fraction = Objects.requireNonNullElse(layout.group("fraction"), "");
    }

    String format(Number number) {
        BigDecimal exact =
                number instanceof Double real && Double.isFinite(real) ? new BigDecimal(real) : Numbers.decimal(number);
        // As in PostgreSQL, a double shows no places beyond its fifteenth digit.
        int known =
                DOUBLE_DIGITS - exact.abs().setScale(0, RoundingMode.HALF_EVEN).precision();
        String fraction = number instanceof Double
                ? this.fraction.substring(0, Math.max(0, Math.min(known, this.fraction.length())))
                : this.fraction;
        BigDecimal value = exact.setScale(
                fraction.length(), number instanceof Double ? RoundingMode.HALF_EVEN : RoundingMode.HALF_UP);
        List<String> digits = Text.split(value.abs().toPlainString(), ".");
        String integer = digits.get(0).equals("0") && !fraction.isEmpty() ? "" : digits.get(0);
        boolean overflows = integer.length() > whole.replace(",", "").length();
        String body = overflows ? whole.replaceAll("\\d", "#") : wholePart(integer);
        String blanks = padded ? " ".repeat(whole.length() - body.length()) : "";
        if (layout.group("fraction") != null && !fraction.isEmpty()) {
            String places = overflows ? "#".repeat(fraction.length()) : digits.get(1);
            int kept = Math.max(
                    fraction.lastIndexOf('0') + 1,
                    Text.trim(places, "0", false, true).length());
            String shown = padded ? places : places.substring(0, kept);
            body += (body.isEmpty() && shown.isEmpty() ? "0." : ".") + shown;
        }
        boolean negative = value.signum() < 0;
        String plain = negative ? "-" : (padded ? " " : "");
        String explicit = negative ? "-" : "+";
        String trailing = layout.group("trailing");
        String signed = trailing != null
                ? body + (trailing.equalsIgnoreCase("S") ? explicit : plain)
                : (layout.group("leading") != null ? explicit : plain) + body;
        return layout.group("before") + blanks + signed + layout.group("after");
    }

    /** The digits in their places, from the first that is significant or that the pattern demands. */
    private String wholePart(String integer) {
        StringBuilder text = new StringBuilder();
        int firstZero = whole.contains("0") ? whole.indexOf('0') : whole.length();
        int left = integer.length();
        for (int i = whole.length() - 1; i >= 0 && (left > 0 || i >= firstZero); i--) {
            text.append(whole.charAt(i) == ',' ? ',' : (left > 0 ? integer.charAt(--left) : '0'));
        }
        return text.reverse().toString();
    }

    /** Reads the number that text of this layout holds. Digits that the layout has no place for are an error. */
    BigDecimal parse(String text) {
        String digits = text.replaceAll("[^0-9.]", "");
        if (digits.matches("\\d+\\.?\\d*|\\.\\d+")) {
            BigDecimal value = new BigDecimal(digits);
            if (value.scale() <= fraction.length()
                    && value.precision() - value.scale()
                            <= whole.replace(",", "").length()) {
                return text.contains("-") ? value.negate() : value;
            }
        }
        throw new SqlError(SqlState.INVALID_CAST, Values.excerpt(text) + " does not fit the pattern " + layout.group());
    }
}
