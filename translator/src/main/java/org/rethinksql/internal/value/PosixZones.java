package org.rethinksql.internal.value;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneOffsetTransitionRule;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a zone in POSIX's notation, such as {@code UTC+3} or {@code CST6CDT,M4.1.0,M10.5.0}. West is positive. */
final class PosixZones {
    private static final String NAME = "(?:<[^>]*>|[^\\d,+<-]+)";
    private static final String CLOCK = "([+-]?\\d{1,3}(?::\\d\\d?){0,2})";
    private static final String CHANGE = ",M(\\d\\d?)\\.([1-5])\\.([0-6])(?:/" + CLOCK + ")?";
    private static final Pattern ZONE = Pattern.compile(
            NAME + "?" + CLOCK + "(?:(" + NAME + ")" + CLOCK + "?((?:" + CHANGE + "){2})?)?", Pattern.CASE_INSENSITIVE);
    private static final Pattern CHANGES = Pattern.compile(CHANGE, Pattern.CASE_INSENSITIVE);

    /** The changes of the United States, which apply if a zone has summer time and gives no dates. */
    private static final String USUAL_CHANGES = ",M3.2.0,M11.1.0";

    private static final int LAST_WEEK = 5;

    private PosixZones() {}

    /**
     * Returns null if the text is not in this notation.
     *
     * @throws DateTimeException if an offset or a date is out of range
     */
    static @Nullable ZoneRules parse(String text) {
        Matcher zone = ZONE.matcher(text);
        if (!zone.matches()) {
            return null;
        }
        ZoneOffset standard = ZoneOffset.ofTotalSeconds(-seconds(zone.group(1)));
        if (zone.group(2) == null) {
            return standard.getRules();
        }
        ZoneOffset summer = ZoneOffset.ofTotalSeconds(
                zone.group(3) == null ? standard.getTotalSeconds() + 3600 : -seconds(zone.group(3)));
        if (summer.equals(standard)) {
            return standard.getRules();
        }
        Matcher change = CHANGES.matcher(Objects.requireNonNullElse(zone.group(4), USUAL_CHANGES));
        List<ZoneOffsetTransitionRule> rules = new ArrayList<>();
        while (change.find()) {
            rules.add(
                    rules.isEmpty()
                            ? rule(change, standard, standard, summer)
                            : rule(change, standard, summer, standard));
        }
        rules.sort(Comparator.comparing(rule -> rule.createTransition(2000)));
        // Yearly rules apply only after the last listed change, so one is listed before the first date.
        ZoneOffsetTransition first = rules.get(1).createTransition(-5000);
        return ZoneRules.of(standard, first.getOffsetBefore(), List.of(), List.of(first), rules);
    }

    private static ZoneOffsetTransitionRule rule(
            Matcher change, ZoneOffset standard, ZoneOffset before, ZoneOffset after) {
        int week = Times.number(change, 2);
        return ZoneOffsetTransitionRule.of(
                Month.of(Times.number(change, 1)),
                week == LAST_WEEK ? -1 : week * 7 - 6,
                DayOfWeek.SUNDAY.plus(Times.number(change, 3)),
                LocalTime.ofSecondOfDay(seconds(Objects.requireNonNullElse(change.group(4), "2"))),
                false,
                ZoneOffsetTransitionRule.TimeDefinition.WALL,
                standard,
                before,
                after);
    }

    private static int seconds(String clock) {
        String[] parts = clock.split(":", -1);
        int seconds = 0;
        for (int i = 0; i < 3; i++) {
            int part = i < parts.length ? Math.abs(Integer.parseInt(parts[i])) : 0;
            if (i > 0 && part > 59) {
                throw new DateTimeException("No such offset");
            }
            seconds = seconds * 60 + part;
        }
        return clock.startsWith("-") ? -seconds : seconds;
    }
}
