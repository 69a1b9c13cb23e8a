package org.rethinksql.internal.value;

import java.time.DayOfWeek;
import java.time.Month;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The words that the text of a date or a time can hold, apart from zones. All are in lower case. */
final class TimeWords {
    /** Words that say what the next number is, as in {@code J2451187}. */
    static final Set<String> LABELS = Set.of("y", "m", "d", "h", "mm", "s", "j", "jd", "julian", "t");

    private static final Set<String> OTHERS = Set.of(
            "am",
            "pm",
            "ad",
            "bc",
            "at",
            "on",
            "dst",
            "now",
            "today",
            "tomorrow",
            "yesterday",
            "allballs",
            "epoch",
            "infinity");

    private static final Map<String, Month> MONTHS = new HashMap<>(Map.of("sept", Month.SEPTEMBER));
    private static final Set<String> WEEKDAYS = new HashSet<>(Set.of("tues", "weds", "thur", "thurs"));

    static {
        for (Month month : Month.values()) {
            spellings(month).forEach(word -> MONTHS.put(word, month));
        }
        for (DayOfWeek day : DayOfWeek.values()) {
            WEEKDAYS.addAll(spellings(day));
        }
    }

    private TimeWords() {}

    private static List<String> spellings(Enum<?> constant) {
        String name = constant.name().toLowerCase(Locale.ROOT);
        return List.of(name, name.substring(0, 3));
    }

    static boolean isKnown(String word) {
        return LABELS.contains(word) || OTHERS.contains(word) || MONTHS.containsKey(word) || isWeekday(word);
    }

    static boolean isWeekday(String word) {
        return WEEKDAYS.contains(word);
    }

    /** The month that a word names, or null. With {@code byPrefix}, any three or more of its first letters will do. */
    static @Nullable Month month(String word, boolean byPrefix) {
        if (word.length() <= 3 || !byPrefix) {
            return MONTHS.get(word);
        }
        Month month = MONTHS.get(word.substring(0, 3));
        return month != null && month.name().toLowerCase(Locale.ROOT).startsWith(word) ? month : null;
    }
}
