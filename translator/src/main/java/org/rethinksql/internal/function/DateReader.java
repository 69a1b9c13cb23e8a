package org.rethinksql.internal.function;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.function.DatePattern.Field;
import org.rethinksql.internal.function.DatePattern.Literal;
import org.rethinksql.internal.function.DatePattern.Part;
import org.rethinksql.internal.function.DatePattern.Zone;
import org.rethinksql.internal.value.NamedZone;
import org.rethinksql.internal.value.Times;
import org.rethinksql.internal.value.Values;

/** Reads one text by a {@link DatePattern}. As in PostgreSQL, any separator stands for any other. */
final class DateReader {
    /** The fields that cannot be parsed, because they give a date only in combinations that are not supported. */
    private static final Set<DateField> UNREADABLE = EnumSet.of(
            DateField.CENTURY,
            DateField.ALIGNED_WEEK,
            DateField.WEEK_OF_MONTH,
            DateField.SUNDAY_WEEK,
            DateField.MONDAY_WEEK,
            DateField.SECOND_OF_DAY);

    private static final Set<DateField> ISO_WEEK_DATE =
            EnumSet.of(DateField.ISO_YEAR, DateField.ISO_WEEK, DateField.ISO_WEEKDAY);
    private static final Set<DateField> CALENDAR_DATE = EnumSet.of(
            DateField.YEAR,
            DateField.YEAR_OF_CENTURY,
            DateField.MONTH,
            DateField.MONTH_NAME,
            DateField.MONTH_ABBREVIATION,
            DateField.DAY,
            DateField.DAY_OF_YEAR,
            DateField.WEEKDAY_FROM_0,
            DateField.WEEKDAY_FROM_1);

    private final String text;
    private final Map<DateField, Long> fields = new EnumMap<>(DateField.class);
    private String offset = "";
    private int at;

    /** How many more characters have been skipped since the last field than the pattern has there. */
    private int surplus;

    DateReader(String text) {
        this.text = text;
    }

    OffsetDateTime read(List<Part> parts, ZoneId zone) {
        if (has(parts, ISO_WEEK_DATE) && has(parts, CALENDAR_DATE)) {
            throw new SqlError(
                    SqlState.INVALID_DATETIME,
                    "A date pattern cannot mix IYYY, IW or ID with a calendar's year, month or day");
        }
        skipSpaces();
        for (int i = 0; i < parts.size() && at < text.length(); i++) {
            if (parts.get(i) instanceof Literal literal) {
                literal.text().chars().forEach(this::skip);
                continue;
            }
            skipSpaces();
            if (parts.get(i) instanceof Field field) {
                boolean abuts = i + 1 < parts.size() && isDigits(parts.get(i + 1)) && !field.ordinal();
                set(
                        field.field().plain(),
                        field.field().names().isEmpty() ? number(field, abuts) : name(field.field()));
            } else if (parts.get(i) instanceof Zone word) {
                offset(word.word());
            }
            surplus = 0;
            skipSpaces();
        }
        if (get(DateField.ERA, 1) != 1) {
            throw Times.outOfRange();
        }
        double second =
                get(DateField.SECOND, 0) + get(DateField.MILLISECOND, 0) / 1e3 + get(DateField.MICROSECOND, 0) / 1e6;
        LocalDateTime time = date().atTime(DateArithmetic.time(hour(), get(DateField.MINUTE, 0), second));
        return offset.isEmpty()
                ? Times.inZone(time, zone)
                : NamedZone.of(offset).instant(time);
    }

    private static boolean has(List<Part> parts, Set<DateField> wanted) {
        return parts.stream().anyMatch(part -> part instanceof Field field && wanted.contains(field.field()));
    }

    /** Whether a part begins with a digit, so that a number before it must keep to its width. */
    private static boolean isDigits(Part part) {
        return part instanceof Literal literal
                ? literal.text().matches("(?s)\\d.*")
                : part instanceof Field field && field.field().names().isEmpty();
    }

    private void set(DateField field, long value) {
        Long earlier = fields.put(field, value);
        if (earlier != null && earlier != value) {
            throw new SqlError(
                    SqlState.INVALID_DATETIME, Values.excerpt(text) + " has two values for its " + words(field));
        }
    }

    private void skip(int expected) {
        if (isSeparator(expected) ? at < text.length() && isSeparator(text.charAt(at)) : surplus <= 0) {
            at++;
        } else {
            surplus--;
        }
    }

    private static boolean isSeparator(int character) {
        return character < 0x7F && !Character.isLetterOrDigit(character);
    }

    private long number(Field part, boolean abuts) {
        DateField field = part.field();
        if (UNREADABLE.contains(field)) {
            throw Call.invalid("A date cannot be read by its " + words(field));
        }
        boolean rounds = part.letters().equalsIgnoreCase("FF3");
        String digits = digits(abuts ? field.width() : 9, words(field));
        if (abuts && part.padded() && digits.length() < field.width() && at == text.length()) {
            throw missing("whole " + words(field));
        }
        at += part.ordinal() ? 2 : 0;
        long value = Long.parseLong(digits);
        if (field == DateField.MILLISECOND || field == DateField.MICROSECOND) {
            BigDecimal fraction = BigDecimal.valueOf(value, digits.length() - field.width());
            return checked(
                    fraction.setScale(0, RoundingMode.HALF_UP).longValue(),
                    digits.length() <= (rounds ? DateField.MICROSECOND : field).width());
        } else if (field == DateField.YEAR_OF_CENTURY && digits.length() < 4) {
            // The year nearest to 2020 that ends in these digits.
            return value + (value < 70 ? 2000 : value < 100 ? 1900 : value < 520 ? 2000 : 1000);
        }
        return value;
    }

    private String digits(int most, String what) {
        int start = at;
        while (at < text.length() && at - start < most && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        if (at == start) {
            throw missing(what);
        }
        return text.substring(start, at);
    }

    private long name(DateField field) {
        for (int i = 0; i < field.names().size(); i++) {
            String name = field.names().get(i);
            if (text.regionMatches(true, at, name, 0, name.length())) {
                at += name.length();
                return i + 1L;
            }
        }
        throw missing(words(field));
    }

    private void offset(String word) {
        if (word.equals("TZM")) {
            offset = (offset.isEmpty() ? "+00" : offset) + ":" + Text.pad(digits(2, "zone"), 2, "0", true);
        } else if (word.equals("TZH")) {
            // A minus that was skipped is still the sign, unless the pattern has a separator for it.
            boolean signed = text.startsWith("+", at) || text.startsWith("-", at);
            at += signed ? 1 : 0;
            offset = ((signed || surplus > 0) && text.startsWith("-", at - 1) ? "-" : "+") + digits(2, "zone");
        } else {
            throw Call.invalid("A zone is read with TZH and TZM, not " + word);
        }
    }

    private void skipSpaces() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
            surplus++;
        }
    }

    private LocalDate date() {
        long year = get(DateField.YEAR, 1);
        if (fields.containsKey(DateField.ISO_WEEK)) {
            LocalDate monday = DateArithmetic.date(year, 1, 4).with(ChronoField.DAY_OF_WEEK, 1);
            long days = 7 * (get(DateField.ISO_WEEK, 1) - 1) + get(DateField.ISO_WEEKDAY, 1) - 1;
            LocalDate date = DateArithmetic.plusDays(monday.atStartOfDay(), days);
            return checked(date, date.get(IsoFields.WEEK_BASED_YEAR) == year);
        } else if (fields.containsKey(DateField.DAY_OF_YEAR)) {
            LocalDate date = DateArithmetic.plusDays(
                    DateArithmetic.date(year, 1, 1).atStartOfDay(), get(DateField.DAY_OF_YEAR, 1) - 1);
            checked(date, date.getYear() == year);
            set(DateField.MONTH, date.getMonthValue());
            set(DateField.DAY, date.getDayOfMonth());
        }
        return DateArithmetic.date(year, get(DateField.MONTH, 1), get(DateField.DAY, 1));
    }

    private long hour() {
        if (!fields.containsKey(DateField.HOUR_OF_HALF) && !fields.containsKey(DateField.HALF_OF_DAY)) {
            return get(DateField.HOUR, 0);
        }
        long clock = get(DateField.HOUR_OF_HALF, get(DateField.HOUR, 0));
        return checked(clock % 12 + 12 * (get(DateField.HALF_OF_DAY, 1) - 1), clock >= 1 && clock <= 12);
    }

    private long get(DateField field, long ifAbsent) {
        return fields.getOrDefault(field, ifAbsent);
    }

    private <T> T checked(T value, boolean inRange) {
        if (!inRange) {
            throw new SqlError(SqlState.DATETIME_OUT_OF_RANGE, Values.excerpt(text) + " has a field out of range");
        }
        return value;
    }

    private static String words(DateField field) {
        return field.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private SqlError missing(String what) {
        return new SqlError(
                SqlState.INVALID_DATETIME, Values.excerpt(text) + " has no " + what + " at character " + (at + 1));
    }
}
