package org.rethinksql.internal.function;

import static java.util.Map.entry;

import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.Casts;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Numbers;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Values;

/** SQL Server's CONVERT, whose style is the layout of a date as text. */
final class ConversionStyles {
    /** Java's layouts for the date, for what joins it to the time, and for the time. */
    private record Style(String date, String joint, String time) {}

    private static final String MILLIS = "HH:mm:ss:SSS";

    private static final Map<Long, Style> STYLES = Map.ofEntries(
            entry(100L, new Style("MMM ppd yyyy", " ", "pph:mma")),
            entry(101L, date("MM/dd/yyyy")),
            entry(102L, date("yyyy.MM.dd")),
            entry(103L, date("dd/MM/yyyy")),
            entry(104L, date("dd.MM.yyyy")),
            entry(105L, date("dd-MM-yyyy")),
            entry(106L, date("dd MMM yyyy")),
            entry(107L, date("MMM dd, yyyy")),
            entry(108L, new Style("", "", "HH:mm:ss")),
            entry(109L, new Style("MMM ppd yyyy", " ", "pph:mm:ss:SSSa")),
            entry(110L, date("MM-dd-yyyy")),
            entry(111L, date("yyyy/MM/dd")),
            entry(112L, date("yyyyMMdd")),
            entry(113L, new Style("dd MMM yyyy", " ", MILLIS)),
            entry(114L, new Style("", "", MILLIS)),
            entry(120L, new Style("yyyy-MM-dd", " ", "HH:mm:ss")),
            entry(121L, new Style("yyyy-MM-dd", " ", "HH:mm:ss.SSS")),
            entry(126L, new Style("yyyy-MM-dd", "'T'", "HH:mm:ss.SSS")),
            entry(23L, date("yyyy-MM-dd")));

    private static final Pattern NUMBERS = Pattern.compile("(?s)\\s*(\\d{1,4})[-/.](\\d{1,2})[-/.](\\d{1,4})(\\s.*|)");

    private ConversionStyles() {}

    private static Style date(String layout) {
        return new Style(layout, "", "");
    }

    /** A style below 100 is the one 100 above it, most often with a year of two digits. */
    private static Style style(long number) {
        Style style = STYLES.get(
                number == 24 ? 108 : (number == 25 ? 121 : (number >= 0 && number <= 21 ? number + 100 : number)));
        if (style == null) {
            throw SqlError.unsupported("The style " + number + " of CONVERT");
        }
        boolean shortYear = number >= 1 && number <= 12 && number != 9;
        return shortYear ? new Style(style.date().replace("yyyy", "yy"), style.joint(), style.time()) : style;
    }

    static Object convert(Call call) {
        Object value = call.value(0);
        SqlType from = call.type(0);
        SqlType to = call.resultType();
        boolean isTime = value instanceof LocalDate
                || value instanceof LocalDateTime
                || value instanceof OffsetDateTime
                || value instanceof LocalTime;
        boolean toTime = to.kind().hasDate() || to.kind() == Kind.TIME;
        if (call.count() > 1 && isTime && to.kind() == Kind.VARCHAR) {
            return cast(write(value, call), SqlType.VARCHAR, call);
        } else if (call.count() > 1 && value instanceof String text && toTime) {
            return cast(inIsoOrder(text, style(call.integer(1))), SqlType.VARCHAR, call);
        } else if (call.count() > 1 && !isTime && call.integer(1) != 0) {
            throw SqlError.unsupported("A style in CONVERT from " + from.name() + " to " + to.name());
        } else if (to.kind().isInteger() && value instanceof String text && text.isBlank()) {
            return 0L;
        } else if (to.kind().isInteger() && value instanceof Number number) {
            return cast(Numbers.decimal(number).setScale(0, RoundingMode.DOWN), SqlType.DECIMAL, call);
        }
        return cast(value, from, call);
    }

    private static Object cast(Object value, SqlType from, Call call) {
        return Casts.cast(
                value,
                from,
                call.resultType(),
                Casts.Mode.EXPLICIT,
                call.environment().casts());
    }

    /** A DATE has no time to write, and a TIME no date. */
    private static String write(Object value, Call call) {
        Style style = style(call.integer(1));
        LocalDateTime time =
                value instanceof LocalTime clock ? LocalDate.EPOCH.atTime(clock) : DateArithmetic.finite(call.local(0));
        String layout = value instanceof LocalDate
                ? style.date()
                : (value instanceof LocalTime ? style.time() : style.date() + style.joint() + style.time());
        if (layout.isEmpty()) {
            throw new SqlError(
                    SqlState.INVALID_DATETIME, "The style " + call.integer(1) + " does not fit " + Values.text(value));
        }
        String text = call.cached(layout, pattern -> DateTimeFormatter.ofPattern(pattern, Locale.US))
                .format(time);
        return call.integer(1) == 126 ? text.replaceFirst("\\.000$", "") : text;
    }

    /** Puts the three numbers of a date in the order that a cast reads. A year of two digits lies between 1950 and 2049. */
    private static String inIsoOrder(String text, Style style) {
        String layout = style.date();
        Matcher numbers = NUMBERS.matcher(
                layout.equals("yyMMdd") ? text.replaceFirst("^(\\d\\d)(\\d\\d)(\\d\\d)$", "$1-$2-$3") : text);
        if (!numbers.matches()) {
            return text;
        }
        // The groups of the year, the month and the day.
        String order = layout.startsWith("y") || numbers.group(1).length() == 4
                ? "123"
                : (layout.startsWith("d") ? "321" : "312");
        if (numbers.group(1).length() == 4 && layout.startsWith("d")) {
            throw new SqlError(
                    SqlState.INVALID_DATETIME,
                    Values.excerpt(text) + " does not start with its day, as the style says");
        }
        String year = numbers.group(order.charAt(0) - '0');
        String century = year.length() != 2 ? "" : (year.compareTo("50") < 0 ? "20" : "19");
        return century + year + "-" + numbers.group(order.charAt(1) - '0') + "-" + numbers.group(order.charAt(2) - '0')
                + numbers.group(4);
    }
}
