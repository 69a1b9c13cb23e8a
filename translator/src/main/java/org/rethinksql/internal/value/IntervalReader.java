package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.TimeToken.Shape;

/** Reads one text of an interval, in PostgreSQL's notation, the SQL standard's or ISO 8601's. */
final class IntervalReader {
    private static final Pattern AMOUNT = Pattern.compile("[+-]?(?:\\d+\\.?\\d*|\\.\\d+)");
    private static final Pattern YEAR_MONTH = Pattern.compile("([+-]?)(\\d+)-(\\d+)");
    private static final Pattern CLOCK = Pattern.compile("([+-]?)(\\d+):(\\d+)(?::(\\d+))?(\\.\\d*)?");

    /** Amounts and units that PostgreSQL's tokens would join, as in {@code 2hrs30min} and {@code 1.days}. */
    private static final Pattern LOOSE_JOINT = Pattern.compile("(?i)(?<=[a-z])(?=[\\d.+-])|(?<=\\d\\.)(?=[a-z])");

    private static final Pattern LOOSE_POINT = Pattern.compile("([+-])\\s*\\.");

    private static final String ISO_NUMBER = "([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[Ee][+-]?\\d{1,3})?)";
    private static final Pattern ISO_PART = Pattern.compile(ISO_NUMBER + "([A-Z])");
    private static final Pattern ISO_DATE = Pattern.compile("#(?:-#(?:-#)?)?".replace("#", ISO_NUMBER));
    private static final Pattern ISO_TIME = Pattern.compile("#(?::#(?::#)?)?".replace("#", ISO_NUMBER));
    private static final Pattern ISO_BASIC_DATE = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d(?:\\.\\d*)?)");
    private static final Pattern ISO_BASIC_TIME = Pattern.compile("(\\d\\d)(\\d\\d)(\\d\\d(?:\\.\\d*)?)");
    private static final int LONGEST_ISO_TEXT = 256;

    private final String text;
    private final IntervalRange range;
    private final boolean strict;
    private final Set<Unit> given = EnumSet.noneOf(Unit.class);
    private int years;
    private int months;
    private int days;
    private long micros;

    IntervalReader(String text, IntervalRange range, SqlMode mode) {
        this.text = text;
        this.range = range;
        this.strict = mode.has(Choice.STRICT_SPELLING);
    }

    Interval read() {
        String iso = strict ? text : text.strip().toUpperCase(Locale.ROOT).replaceFirst("^@\\s*", "");
        try {
            if (iso.startsWith("P")) {
                iso(iso.substring(1));
            } else {
                words();
            }
        } catch (ArithmeticException e) {
            throw outOfRange();
        }
        return Interval.of(
                BigDecimal.valueOf(years * 12L + months), BigDecimal.valueOf(days), BigDecimal.valueOf(micros));
    }

    private void words() {
        List<TimeToken> tokens = TimeToken.split(
                strict
                        ? text
                        : LOOSE_POINT
                                .matcher(LOOSE_JOINT.matcher(text).replaceAll(" "))
                                .replaceAll("$10."));
        if (tokens == null || tokens.isEmpty()) {
            throw malformed();
        }
        boolean ago = tokens.get(tokens.size() - 1).text().equals("ago");
        if (ago
                && strict
                && tokens.size() > 1
                && AMOUNT.matcher(tokens.get(tokens.size() - 2).text()).matches()) {
            throw malformed();
        }
        // The tokens are read from the last, since a unit comes after its amount.
        Unit unit = range.smallest();
        int at = tokens.size() - (ago ? 2 : 1);
        while (at >= 0) {
            TimeToken token = tokens.get(at--);
            if (token.text().contains(":")) {
                clock(token.text());
                unit = Unit.DAY;
                continue;
            } else if (token.shape() == Shape.WORD) {
                unit = Unit.ofInterval(token.text(), strict);
                if (unit == null || at < 0) {
                    throw malformed();
                }
                token = tokens.get(at--);
            }
            unit = amount(token.text(), unit);
        }
        if (given.isEmpty()) {
            throw malformed();
        } else if (ago) {
            years = Math.negateExact(years);
            months = Math.negateExact(months);
            days = Math.negateExact(days);
            micros = Math.negateExact(micros);
        }
    }

    /** Returns the unit of a bare number before this one. That is a day before hours, and otherwise a repetition. */
    private Unit amount(String amount, Unit unit) {
        Matcher yearMonth = YEAR_MONTH.matcher(amount);
        if (yearMonth.matches()) {
            BigDecimal count = new BigDecimal(yearMonth.group(2))
                    .multiply(BigDecimal.valueOf(12))
                    .add(BigDecimal.valueOf(atMost(yearMonth.group(3), 11)));
            give(Unit.MONTH);
            add(amount.startsWith("-") ? count.negate() : count, Unit.MONTH);
            return Unit.MONTH;
        } else if (!AMOUNT.matcher(amount).matches()) {
            throw malformed();
        }
        BigDecimal number = new BigDecimal(amount);
        give(unit);
        if (unit == Unit.SECOND && number.remainder(BigDecimal.ONE).signum() != 0) {
            give(Unit.MILLISECOND, Unit.MICROSECOND);
        }
        add(number, unit);
        return unit == Unit.HOUR ? Unit.DAY : unit;
    }

    private void clock(String part) {
        Matcher clock = CLOCK.matcher(part);
        if (!clock.matches()) {
            throw malformed();
        }
        give(Unit.HOUR, Unit.MINUTE, Unit.SECOND, Unit.MILLISECOND, Unit.MICROSECOND);
        boolean fromMinutes =
                clock.group(4) == null && (clock.group(5) != null || range == IntervalRange.MINUTE_TO_SECOND);
        long hours = fromMinutes ? 0 : atMost(clock.group(2), Long.MAX_VALUE / Interval.HOUR);
        long minutes = atMost(clock.group(fromMinutes ? 2 : 3), 59);
        long seconds = atMost(Objects.requireNonNullElse(clock.group(fromMinutes ? 3 : 4), "0"), 60);
        double fraction = clock.group(5) == null ? 0 : Double.parseDouble("0" + clock.group(5));
        long rest =
                minutes * Interval.MINUTE + seconds * Interval.SECOND + (long) Math.rint(fraction * Interval.SECOND);
        int sign = part.startsWith("-") ? -1 : 1;
        micros = Math.addExact(micros, Math.addExact(sign * hours * Interval.HOUR, sign * rest));
    }

    /** Reads what follows the P. */
    private void iso(String rest) {
        int split = rest.indexOf('T');
        if (rest.length() > LONGEST_ISO_TEXT || rest.chars().noneMatch(Character::isDigit)) {
            throw malformed();
        }
        iso(
                split < 0 ? rest : rest.substring(0, split),
                "YMDW",
                ISO_BASIC_DATE,
                ISO_DATE,
                List.of(Unit.YEAR, Unit.MONTH, Unit.DAY, Unit.WEEK));
        iso(
                split < 0 ? "" : rest.substring(split + 1),
                "HMS",
                ISO_BASIC_TIME,
                ISO_TIME,
                List.of(Unit.HOUR, Unit.MINUTE, Unit.SECOND));
    }

    /** Reads the date or the time. Its numbers have a letter each, or else are known by their places. */
    private void iso(String half, String letters, Pattern basic, Pattern extended, List<Unit> units) {
        Matcher part = basic.matcher(half);
        if (part.matches() || part.usePattern(extended).matches()) {
            for (int i = 1; i <= part.groupCount() && part.group(i) != null; i++) {
                add(isoNumber(part.group(i)), units.get(i - 1));
            }
            return;
        }
        part.usePattern(ISO_PART);
        for (int at = 0; at < half.length(); at = part.end()) {
            if (!part.region(at, half.length()).lookingAt() || !letters.contains(part.group(2))) {
                throw malformed();
            }
            add(isoNumber(part.group(1)), units.get(letters.indexOf(part.group(2))));
        }
    }

    /** PostgreSQL reads such a number as a double, which loses the last digits of a long one. */
    private BigDecimal isoNumber(String number) {
        double real = Double.parseDouble(number);
        return strict && Double.isFinite(real) ? new BigDecimal(real) : new BigDecimal(number);
    }

    /** A fraction of a year is rounded to months. Any other goes to the smaller units, with 30 days to a month. */
    private void add(BigDecimal amount, Unit unit) {
        long whole = amount.toBigInteger().longValueExact();
        double fraction = amount.remainder(BigDecimal.ONE).doubleValue();
        Interval span = unit.span();
        if (span.months() >= 12) {
            years = plus(years, whole, span.months() / 12);
            months = plus(months, (long) Math.rint(fraction * (span.months() / 12.0) * 12), 1);
        } else if (span.micros() == 0) {
            double inMonths = fraction * span.months();
            double inDays = span.months() > 0 ? inMonths % 1 * 30 : fraction * span.days();
            months = plus(plus(months, whole, span.months()), (long) inMonths, 1);
            days = plus(plus(days, whole, span.days()), (long) inDays, 1);
            addMicros(inDays % 1 * Interval.DAY);
        } else {
            micros = Math.addExact(micros, Math.multiplyExact(whole, span.micros()));
            addMicros(fraction * span.micros());
        }
    }

    private static int plus(int sum, long count, int size) {
        return Math.addExact(sum, Math.toIntExact(Math.multiplyExact(count, size)));
    }

    private void addMicros(double amount) {
        micros = Math.addExact(micros, (long) (Math.signum(amount) * Math.ceil(Math.abs(amount) - 0.5)));
    }

    /** No unit may be given twice. */
    private void give(Unit... units) {
        for (Unit unit : units) {
            if (!given.add(unit)) {
                throw malformed();
            }
        }
    }

    private long atMost(String digits, long most) {
        double value = Double.parseDouble(digits);
        if (value > most) {
            throw outOfRange();
        }
        return (long) value;
    }

    private SqlError outOfRange() {
        return new SqlError(SqlState.INTERVAL_FIELD_OVERFLOW, Values.excerpt(text) + " has a field out of range");
    }

    private SqlError malformed() {
        return new SqlError(SqlState.INVALID_DATETIME, Values.excerpt(text) + " is not a valid INTERVAL");
    }
}
