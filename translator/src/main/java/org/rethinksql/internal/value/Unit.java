package org.rethinksql.internal.value;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A unit of time, by the words that PostgreSQL, SQL Server and JDBC use for it. */
public enum Unit {
    MICROSECOND(0, 0, 1, "us usec usecs usecond useconds microsecon mcs"),
    MILLISECOND(0, 0, 1000, "ms msec msecs msecond mseconds millisecon"),
    SECOND(0, 0, Interval.SECOND, "s ss sec secs"),
    MINUTE(0, 0, Interval.MINUTE, "mi n min mins"),
    HOUR(0, 0, Interval.HOUR, "h hh hr hrs"),
    DAY(0, 1, 0, "d dd"),
    WEEK(0, 7, 0, "w wk ww"),
    MONTH(1, 0, 0, "mon mons mm"),
    QUARTER(3, 0, 0, "q qq qtr"),
    YEAR(12, 0, 0, "y yr yrs yy yyyy"),
    DECADE(120, 0, 0, "dec decs"),
    CENTURY(1200, 0, 0, "c cent centuries"),
    MILLENNIUM(12_000, 0, 0, "mil mils millennia");

    private static final Pattern NOT_POSTGRESQL =
            Pattern.compile("mcs|ss|mi|n|hh|dd|wk|ww|mm|qq?|yy|yyyy|quarters|sql_tsi_.*");
    private static final Map<String, Unit> BY_WORD = new HashMap<>();

    static {
        for (Unit unit : values()) {
            String name = unit.name().toLowerCase(Locale.ROOT);
            for (String word : String.join(" ", name, name + "s", "sql_tsi_" + name, unit.words)
                    .split(" ", -1)) {
                BY_WORD.put(word, unit);
            }
        }
    }

    private final int months;
    private final int days;
    private final long micros;
    private final String words;

    Unit(int months, int days, long micros, String words) {
        this.months = months;
        this.days = days;
        this.micros = micros;
        this.words = words;
    }

    public static @Nullable Unit named(String word) {
        return BY_WORD.get(word.toLowerCase(Locale.ROOT));
    }

    /** With {@code strict}, only PostgreSQL's words count. There {@code m} is a minute, and in SQL Server a month. */
    public static @Nullable Unit named(String word, boolean strict) {
        String lower = word.toLowerCase(Locale.ROOT);
        if (!strict) {
            return named(lower);
        }
        return lower.equals("m") ? MINUTE : (NOT_POSTGRESQL.matcher(lower).matches() ? null : named(lower));
    }

    /** The unit that a word in an interval's text names. PostgreSQL has no quarters there. */
    static @Nullable Unit ofInterval(String word, boolean strict) {
        Unit unit = named(word, strict || word.equals("m"));
        return strict && unit == QUARTER ? null : unit;
    }

    public Interval span() {
        return new Interval(months, days, micros);
    }

    /** So many of this unit. As in PostgreSQL, a fraction of a year is rounded to whole months. */
    public Interval times(BigDecimal amount) {
        return months < 12
                ? span().times(amount)
                : MONTH.times(amount.multiply(BigDecimal.valueOf(months)).setScale(0, RoundingMode.HALF_EVEN));
    }
}
