package org.rethinksql.internal.function;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.temporal.TemporalAdjusters;
import java.time.temporal.WeekFields;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.value.Interval;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.Lists;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Times;

/** Writes and reads dates by MySQL's layouts, such as {@code %d/%m/%Y}. */
final class MySqlDateFormats {
    private static final String TIME_LETTERS = "HkhIlipSsfTr";
    private static final String DATE_LETTERS = "YymcMbdeDjWawUuVvXx";
    private static final Pattern CODE = Pattern.compile("(?s)%(.)");

    private MySqlDateFormats() {}

    /** How a mode of WEEK counts: from Sunday or Monday, and from the first whole week or the first with four days. */
    static WeekFields weeks(long mode) {
        boolean monday = (mode & 1) != 0;
        return WeekFields.of(monday ? DayOfWeek.MONDAY : DayOfWeek.SUNDAY, monday == ((mode & 4) == 0) ? 4 : 7);
    }

    /** The type that STR_TO_DATE gives for a layout. */
    static SqlType typeOf(String layout) {
        String letters =
                CODE.matcher(layout).results().map(code -> code.group(1)).collect(Collectors.joining());
        Predicate<String> hasAny = wanted -> letters.chars().anyMatch(letter -> wanted.indexOf(letter) >= 0);
        return hasAny.test(TIME_LETTERS)
                ? new SqlType(
                        hasAny.test(DATE_LETTERS) ? Kind.TIMESTAMP : Kind.TIME, hasAny.test("f") ? 6 : 0, SqlType.ANY)
                : SqlType.DATE;
    }

    static String write(LocalDateTime time, String layout) {
        long micros = Times.micros(time.toLocalTime());
        return expand(
                layout,
                letter -> DATE_LETTERS.indexOf(letter) >= 0
                        ? datePart(time.toLocalDate(), letter)
                        : timePart(micros, letter));
    }

    /** A TIME has zeros for its year, month and day, and no names or weeks. */
    static @Nullable String writeTime(long micros, String layout) {
        if (CODE.matcher(layout).results().anyMatch(code -> "MbDjWawUuVvXx".contains(code.group(1)))) {
            return null;
        }
        return (micros < 0 ? "-" : "")
                + expand(layout, letter -> switch (letter) {
                    case 'Y' -> "0000";
                    case 'y', 'm', 'd' -> "00";
                    case 'c', 'e' -> "0";
                    default -> timePart(Math.abs(micros), letter);
                });
    }

    private static String expand(String layout, Function<Character, String> meaning) {
        StringBuilder text = new StringBuilder();
        int at = 0;
        while (at < layout.length()) {
            char c = layout.charAt(at++);
            if (c == '%' && at < layout.length()) {
                text.append(meaning.apply(layout.charAt(at++)));
            } else {
                text.append(c);
            }
        }
        return text.toString();
    }

    private static String datePart(LocalDate date, char letter) {
        int day = date.getDayOfMonth();
        return switch (letter) {
            case 'Y' -> padded(date.getYear(), 4);
            case 'y' -> padded(date.getYear() % 100, 2);
            case 'm', 'c' -> padded(date.getMonthValue(), letter == 'm' ? 2 : 1);
            case 'M', 'b' -> name(date.getMonth(), letter == 'M');
            case 'd', 'e' -> padded(day, letter == 'd' ? 2 : 1);
            case 'D' -> day + List.of("th", "st", "nd", "rd").get(day / 10 == 1 || day % 10 > 3 ? 0 : day % 10);
            case 'j' -> padded(date.getDayOfYear(), 3);
            case 'W', 'a' -> name(date.getDayOfWeek(), letter == 'W');
            case 'w' -> padded(date.getDayOfWeek().getValue() % 7, 1);
            case 'U', 'u' -> padded(date.get(weeks(letter).weekOfYear()), 2);
            case 'V', 'v' -> padded(date.get(weeks(letter).weekOfWeekBasedYear()), 2);
            default -> padded(date.get(weeks(letter).weekBasedYear()), 4);
        };
    }

    private static WeekFields weeks(char letter) {
        return weeks(Character.isUpperCase(letter) ? 0L : 1L);
    }

    /** An unknown code stands for its letter. */
    private static String timePart(long micros, char letter) {
        long hour = micros / Interval.HOUR;
        return switch (letter) {
            case 'H', 'k' -> padded(hour, letter == 'H' ? 2 : 1);
            case 'h', 'I', 'l' -> padded((hour + 11) % 12 + 1, letter == 'l' ? 1 : 2);
            case 'i' -> padded(micros / Interval.MINUTE % 60, 2);
            case 'S', 's' -> padded(micros / Interval.SECOND % 60, 2);
            case 'f' -> padded(micros % Interval.SECOND, 6);
            case 'p' -> hour % 24 < 12 ? "AM" : "PM";
            case 'T', 'r' -> expand(letter == 'T' ? "%H:%i:%s" : "%h:%i:%s %p", part -> timePart(micros, part));
            default -> String.valueOf(letter);
        };
    }

    private static String padded(long number, int width) {
        return Text.pad(
                Long.toString(number), Math.max(width, Long.toString(number).length()), "0", true);
    }

    private static String name(Enum<?> monthOrDay, boolean whole) {
        String name =
                monthOrDay.name().charAt(0) + monthOrDay.name().substring(1).toLowerCase(Locale.ROOT);
        return whole ? name : name.substring(0, 3);
    }

    /** Null if the text does not fit the layout, or names no day. A layout with no date gives a time on 1970-01-01. */
    static @Nullable LocalDateTime read(String text, String layout) {
        try {
            Reading reading = new Reading(text);
            reading.read(layout);
            return (typeOf(layout).kind() == Kind.TIME ? LocalDate.EPOCH : reading.date()).atTime(reading.time());
        } catch (DateTimeException misfit) {
            return null;
        }
    }

    /** The fields of one text, each under one of its codes. */
    private static final class Reading {
        private final String text;
        private final Map<Character, Integer> fields = new HashMap<>();
        private int at;

        Reading(String text) {
            this.text = text;
        }

        void read(String layout) {
            int next = 0;
            while (next < layout.length()) {
                skip(Character::isWhitespace);
                char c = layout.charAt(next++);
                if (at == text.length()) {
                    return;
                } else if (c == '%' && next < layout.length()) {
                    field(layout.charAt(next++));
                } else if (!Character.isWhitespace(c)) {
                    require(text.charAt(at++) == c);
                }
            }
        }

        private void field(char letter) {
            int start = at;
            switch (letter) {
                case 'Y', 'y' -> {
                    int year = number(letter == 'Y' ? 4 : 2);
                    fields.put('Y', at - start <= 2 ? MySqlTimes.fullYear(year) : year);
                }
                case 'M', 'b' -> fields.put('m', word(Month.values(), letter == 'M'));
                case 'W', 'a' -> fields.put('w', word(DayOfWeek.values(), letter == 'W'));
                case 'f' -> {
                    number(6);
                    fields.put('f', (int) MySqlTimes.fraction(text.substring(start, at)));
                }
                case 'p' -> {
                    boolean afternoon = text.regionMatches(true, at, "PM", 0, 2);
                    require(fields.containsKey('h') && (afternoon || text.regionMatches(true, at, "AM", 0, 2)));
                    fields.put('p', afternoon ? 12 : 0);
                    at += 2;
                }
                case 'T', 'r' -> read(letter == 'T' ? "%H:%i:%s" : "%h:%i:%s %p");
                case '.' -> skip(c -> !Character.isLetterOrDigit(c) && !Character.isWhitespace(c));
                case '@' -> skip(Character::isLetter);
                case '#' -> skip(Character::isDigit);
                default -> numberField(letter);
            }
        }

        private void numberField(char letter) {
            int code = "mcdeDHkhIliSsUuVvjXxw".indexOf(letter);
            require(code >= 0);
            fields.put("mmdddHHhhhissUuVvjXxw".charAt(code), number("222222222222222223441".charAt(code) - '0'));
            at = letter == 'D' ? Math.min(text.length(), at + 2) : at;
        }

        private int number(int width) {
            int start = at;
            while (at < text.length() && at - start < width && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
                at++;
            }
            require(at > start);
            return Integer.parseInt(text, start, at, 10);
        }

        /** Any start of a name will do if no other has it. */
        private int word(Enum<?>[] choices, boolean whole) {
            int start = at;
            skip(Character::isLetter);
            List<Enum<?>> found = Lists.filter(
                    List.of(choices), choice -> name(choice, whole).regionMatches(true, 0, text, start, at - start));
            require(found.size() == 1);
            return List.of(choices).indexOf(found.get(0)) + 1;
        }

        private void skip(Predicate<Character> test) {
            while (at < text.length() && test.test(text.charAt(at))) {
                at++;
            }
        }

        private void require(boolean fits) {
            if (!fits) {
                throw new DateTimeException(text);
            }
        }

        private int get(char field) {
            return fields.getOrDefault(field, 0);
        }

        LocalDate date() {
            for (char week : "UuVv".toCharArray()) {
                if (fields.containsKey(week) && fields.containsKey('w')) {
                    return byWeek(week);
                }
            }
            require(fields.containsKey('Y'));
            return get('j') > 0
                    ? LocalDate.of(get('Y'), 1, 1).plusDays(get('j') - 1L)
                    : LocalDate.of(get('Y'), get('m'), get('d'));
        }

        private LocalDate byWeek(char week) {
            char year = "YYXx".charAt("UuVv".indexOf(week));
            require(fields.containsKey(year) && get(week) <= 53 && get('w') <= 7);
            WeekFields weeks = weeks(week);
            LocalDate first = LocalDate.of(get(year), 1, weeks.getMinimalDaysInFirstWeek())
                    .with(TemporalAdjusters.previousOrSame(weeks.getFirstDayOfWeek()));
            return first.plusWeeks(get(week) - 1L).with(TemporalAdjusters.nextOrSame(DayOfWeek.SUNDAY.plus(get('w'))));
        }

        LocalTime time() {
            require(!fields.containsKey('h') || (get('h') >= 1 && get('h') <= 12));
            return LocalTime.of(
                    fields.containsKey('h') ? get('h') % 12 + get('p') : get('H'), get('i'), get('s'), get('f') * 1000);
        }
    }
}
