package org.rethinksql.internal.value;

import java.util.ArrayList;
import java.util.List;

/** Intervals in PostgreSQL's notation, and in ISO 8601's on input. */
public final class IntervalText {
    private IntervalText() {}

    public static Interval parse(String text) {
        return parse(text, IntervalRange.ALL, SqlMode.NATIVE);
    }

    static Interval parse(String text, IntervalRange range, SqlMode mode) {
        return new IntervalReader(text, range, mode).read();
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
