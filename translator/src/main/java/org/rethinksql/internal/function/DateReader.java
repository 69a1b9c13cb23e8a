package org.rethinksql.internal.function;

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

    private final String text;
    private final Map<DateField, Long> fields = new EnumMap<>(DateField.class);
    private String offset = "";
    private int at;

    DateReader(String text) {
        this.text = text;
    }

    OffsetDateTime read(List<Part> parts, ZoneId zone) {
        for (int i = 0; i < parts.size() && at < text.length(); i++) {
            if (parts.get(i) instanceof Literal literal) {
                literal.text().chars().forEach(this::skip);
            } else if (parts.get(i) instanceof Field field) {
                boolean abuts = i + 1 < parts.size() && parts.get(i + 1) instanceof Field;
                fields.put(field.field(), field.field().names().isEmpty() ? number(field, abuts) : name(field.field()));
            } else if (parts.get(i) instanceof Zone word) {
                offset(word.word());
            }
        }
        double second =
                get(DateField.SECOND, 0) + get(DateField.MILLISECOND, 0) / 1e3 + get(DateField.MICROSECOND, 0) / 1e6;
        LocalDateTime time = date().atTime(DateArithmetic.time(hour(), get(DateField.MINUTE, 0), second));
        return Times.inZone(time, offset.isEmpty() ? zone : Times.zone(offset));
    }

    private void skip(int expected) {
        if (at < text.length()
                && (Character.isLetterOrDigit(expected) || !Character.isLetterOrDigit(text.charAt(at)))) {
            at++;
        }
    }

    private long number(Field part, boolean abuts) {
        DateField field = part.field();
        if (UNREADABLE.contains(field)) {
            throw Call.invalid("A date cannot be read by its " + words(field));
        }
        boolean fraction = field == DateField.MILLISECOND || field == DateField.MICROSECOND;
        String digits = digits(abuts || fraction ? field.width() : 9, words(field));
        at += part.ordinal() ? 2 : 0;
        return Long.parseLong(fraction ? Text.pad(digits, field.width(), "0", false) : digits);
    }

    private String digits(int most, String what) {
        skipSpaces();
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
        skipSpaces();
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
            offset += ":" + digits(2, "zone");
        } else if (word.equals("TZH")) {
            skipSpaces();
            at += text.startsWith("+", at) || text.startsWith("-", at) ? 1 : 0;
            offset = (text.startsWith("-", at - 1) ? "-" : "+") + digits(2, "zone");
        } else {
            throw Call.invalid("A zone is read with TZH and TZM, not " + word);
        }
    }

    private void skipSpaces() {
        while (text.startsWith(" ", at)) {
            at++;
        }
    }

    private LocalDate date() {
        if (fields.containsKey(DateField.ISO_YEAR) || fields.containsKey(DateField.ISO_WEEK)) {
            LocalDate monday =
                    DateArithmetic.date(get(DateField.ISO_YEAR, 0), 1, 4).with(ChronoField.DAY_OF_WEEK, 1);
            long days = 7 * (get(DateField.ISO_WEEK, 1) - 1) + get(DateField.ISO_WEEKDAY, 1) - 1;
            LocalDate date = DateArithmetic.plusDays(monday.atStartOfDay(), days);
            return checked(date, date.get(IsoFields.WEEK_BASED_YEAR) == get(DateField.ISO_YEAR, 0));
        }
        long shortYear = get(DateField.YEAR_OF_CENTURY, 100);
        long year = get(
                DateField.YEAR,
                shortYear >= 100 ? get(DateField.YEAR_OF_CENTURY, 1) : shortYear + (shortYear < 70 ? 2000 : 1900));
        if (fields.containsKey(DateField.DAY_OF_YEAR)) {
            LocalDate date = DateArithmetic.plusDays(
                    DateArithmetic.date(year, 1, 1).atStartOfDay(), get(DateField.DAY_OF_YEAR, 1) - 1);
            return checked(date, date.getYear() == year);
        }
        long month = get(DateField.MONTH, get(DateField.MONTH_NAME, get(DateField.MONTH_ABBREVIATION, 1)));
        return DateArithmetic.date(year, month, get(DateField.DAY, 1));
    }

    private long hour() {
        Long clock = fields.get(DateField.HOUR_OF_HALF);
        if (clock == null) {
            return get(DateField.HOUR, 0);
        }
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
