package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;

/** Intervals in PostgreSQL's notation, and in ISO 8601's on input. */
public final class IntervalText {
    private static final String NUMBER = "([+-]?\\s*(?:\\d{1,19}(?:\\.\\d{0,19})?|\\.\\d{1,19}))";
    private static final Pattern YEAR_MONTH = Pattern.compile("([+-]?)(\\d{1,9})-(\\d|0\\d|1[01])(?![\\d.:])\\s*");
    private static final Pattern CLOCK =
            Pattern.compile("([+-]?)(\\d{1,10}):([0-5]?\\d)(?::([0-5]?\\d(?:\\.\\d{1,19})?))?(?![\\d.:])\\s*");
    private static final Pattern QUANTITY = Pattern.compile(NUMBER + "(?![\\d.:])\\s*([a-z]*)[\\s,]*");
    private static final Pattern ISO =
            Pattern.compile("p(?=.*\\d)(?:#y)?(?:#m)?(?:#w)?(?:#d)?(?:t(?:#h)?(?:#m)?(?:#s)?)?".replace("#", NUMBER));

    /** The units that ISO 8601 and make_interval list, in their order. */
    public static final List<Unit> UNITS =
            List.of(Unit.YEAR, Unit.MONTH, Unit.WEEK, Unit.DAY, Unit.HOUR, Unit.MINUTE, Unit.SECOND);

    private IntervalText() {}

    public static Interval parse(String text) {
        String bare = text.strip().toLowerCase(Locale.ROOT).replaceFirst("^@\\s*", "");
        Matcher iso = ISO.matcher(bare);
        if (iso.matches()) {
            Interval sum = Interval.ZERO;
            for (int i = 0; i < UNITS.size(); i++) {
                String amount = iso.group(i + 1);
                sum = amount == null ? sum : sum.plus(UNITS.get(i).times(number(amount)));
            }
            return sum;
        }
        boolean ago = bare.endsWith(" ago");
        Interval sum = parseParts(ago ? bare.substring(0, bare.length() - 4) : bare);
        if (sum == null) {
            throw new SqlError(SqlState.INVALID_DATETIME, Values.excerpt(text) + " is not a valid INTERVAL");
        }
        return ago ? sum.negate() : sum;
    }

    private static @Nullable Interval parseParts(String text) {
        Map<Unit, BigDecimal> amounts = new EnumMap<>(Unit.class);
        int at = 0;
        do {
            Matcher part = YEAR_MONTH.matcher(text).region(at, text.length());
            Map<Unit, BigDecimal> found;
            if (part.lookingAt()) {
                found = Map.of(
                        Unit.MONTH,
                        signed(part, 2).multiply(BigDecimal.valueOf(12)).add(signed(part, 3)));
            } else if (part.usePattern(CLOCK).lookingAt()) {
                found = Map.of(
                        Unit.HOUR,
                        signed(part, 2),
                        Unit.MINUTE,
                        signed(part, 3),
                        Unit.SECOND,
                        signed(part, 4),
                        Unit.MILLISECOND,
                        BigDecimal.ZERO,
                        Unit.MICROSECOND,
                        BigDecimal.ZERO);
            } else if (part.usePattern(QUANTITY).lookingAt()) {
                Unit unit = unitOf(part.group(2), text.substring(part.end()));
                if (unit == null) {
                    return null;
                }
                BigDecimal amount = number(part.group(1));
                found = unit == Unit.SECOND && Numbers.trimmed(amount).scale() > 0
                        ? Map.of(unit, amount, Unit.MILLISECOND, BigDecimal.ZERO, Unit.MICROSECOND, BigDecimal.ZERO)
                        : Map.of(unit, amount);
            } else {
                return null;
            }
            // No unit may be given twice. A clock time and a fraction of a second give the smallest units too.
            if (!Collections.disjoint(amounts.keySet(), found.keySet())) {
                return null;
            }
            amounts.putAll(found);
            at = part.end();
        } while (at < text.length());
        return amounts.entrySet().stream()
                .map(amount -> amount.getKey().times(amount.getValue()))
                .reduce(Interval.ZERO, Interval::plus);
    }

    /** A group of a match whose first group is its sign, or 0 if it is absent. */
    private static BigDecimal signed(Matcher part, int group) {
        return number(part.group(1) + Objects.requireNonNullElse(part.group(group), "0"));
    }

    /** A number without a unit counts days before a clock time, and seconds at the end. */
    private static @Nullable Unit unitOf(String word, String rest) {
        if (!word.isEmpty()) {
            return word.equals("m") ? Unit.MINUTE : Unit.named(word);
        }
        return rest.isEmpty() ? Unit.SECOND : (CLOCK.matcher(rest).lookingAt() ? Unit.DAY : null);
    }

    private static BigDecimal number(String text) {
        return new BigDecimal(text.replaceAll("\\s", ""));
    }

    public static String write(Interval interval) {
        List<String> parts = new ArrayList<>();
        int[] amounts = {interval.months() / 12, interval.months() % 12, interval.days()};
        String[] units = {" year", " mon", " day"};
        boolean afterNegative = false;
        for (int i = 0; i < amounts.length; i++) {
            int amount = amounts[i];
            if (amount != 0) {
                parts.add((afterNegative && amount > 0 ? "+" : "") + amount + units[i] + (amount == 1 ? "" : "s"));
                afterNegative = amount < 0;
            }
        }
        long micros = interval.micros();
        if (micros != 0 || parts.isEmpty()) {
            StringBuilder clock = new StringBuilder(micros < 0 ? "-" : (afterNegative ? "+" : ""));
            TimeText.appendClock(
                    clock, Math.abs(micros / Interval.SECOND), (int) Math.abs(micros % Interval.SECOND) * 1000);
            parts.add(clock.toString());
        }
        return String.join(" ", parts);
    }
}
